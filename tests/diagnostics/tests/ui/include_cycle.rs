revpeb::transducer! {
    include "../../../tmp/ui/cycle.peb";
}

fn main() {}
