revpeb::transducer! {
    include "../../../tmp/ui/curly.peb";
}

fn main() {}
