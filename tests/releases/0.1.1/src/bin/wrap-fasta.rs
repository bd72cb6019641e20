//! Wraps the sequence of each FASTA record at 60 letters. A record spans lines, so this is a stream.

revpeb::transducer! {
    #[streaming]
    #[example(">a\nAC\nGT\n>b\nT", ">a\nACGT\n>b\nT\n")]
    #[example(">a\rAC \rGT\r>b\r\nT", ">a\nACGT\n>b\nT\n")]
    #[rejects(">a\nA?")]
    machine Wrap: char = replace {
        r"(?mR)^(?<head>>.*)(?<bases>[^>]*)" => head + "\n"
            + (bases >> map { "[[:space:]]" => "" } >> chunks(60, match { "[A-Za-z*-]+" => input + "\n" })),
    };
}

fn main() -> std::process::ExitCode {
    revpeb::filter::stream::<Wrap>()
}
