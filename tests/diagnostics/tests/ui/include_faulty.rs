revpeb::transducer! {
    include "../../../tmp/ui/faulty.peb";
}

fn main() {}
