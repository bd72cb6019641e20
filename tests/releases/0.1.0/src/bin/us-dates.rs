//! Turns each `2031-03-09` into `03/09/2031`.

revpeb::transducer! {
    #[example("due 2031-03-09.", "due 03/09/2031.")]
    machine UsDates: char = replace {
        r"(?<y>[0-9]{4})-(?<m>[0-9]{2})-(?<d>[0-9]{2})" => m + "/" + d + "/" + y,
    };
}

fn main() -> std::process::ExitCode {
    revpeb::filter::main::<UsDates>()
}
