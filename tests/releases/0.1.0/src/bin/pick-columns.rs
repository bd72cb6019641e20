//! Writes the fifth and the second of six columns, and rejects any other line.

revpeb::transducer! {
    #[example("a,b,c,d,e,f", "e\tb")]
    #[rejects("a,b")]
    machine Pick: u8 = match {
        r"[^,]*,(?<second>[^,]*),[^,]*,[^,]*,(?<fifth>[^,]*),[^,]*" => fifth + "\t" + second,
    };
}

fn main() -> std::process::ExitCode {
    revpeb::filter::main::<Pick>()
}
