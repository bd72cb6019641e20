revpeb::transducer! {
    machine One: char = lines(reverse);
    machine Six: char = One >> One >> One >> One >> One >> One;
    machine M: char = Six >> Six >> Six >> Six >> Six >> Six;
}

fn main() {}
