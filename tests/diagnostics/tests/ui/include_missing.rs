revpeb::transducer! {
    include "absent.peb";
}

fn main() {}
