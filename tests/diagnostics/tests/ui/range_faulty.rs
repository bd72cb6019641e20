revpeb::transducer! {
    machine M: char = map { 'z'..='a' => "" };
    machine N: char = map { 'a'..'z' => "" };
    machine O: char = map { "a"..='z' => "" };
}

fn main() {}
