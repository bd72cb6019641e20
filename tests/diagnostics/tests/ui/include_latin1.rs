revpeb::transducer! {
    include "../../../tmp/ui/latin1.peb";
}

fn main() {}
