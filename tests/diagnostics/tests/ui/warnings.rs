// These stay warnings even so. The one error is the last line's.
#![deny(warnings)]

revpeb::transducer! {
    pub machine Swap: char = replace { r"(\d+)-(\d+)" => "$2-$1" };
    pub machine Airports: char = replace { "LA" => "x", "LAX" => "y" };
    #[allow(unused)]
    pub machine Dashes: char = map { "." => "-" };
    #[allow(deprecated)]
    pub machine Stars: char = map { "." => "*" };
}

fn main() {
    let unused = 0;
}
