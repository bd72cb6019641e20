//! `host-keys [FILE]...`: prints each host name in the files, or on standard input, as a sort key.

use std::process::ExitCode;

revpeb::transducer! {
    /// Three stages, composed into one reversible machine with no string in between.
    #[example("DB1.eu.example.org", "org.example.eu.db1")]
    reversible machine HostKey: char = reverse >> reverse_each('.') >> ascii_lower;
}

fn main() -> ExitCode {
    revpeb::filter::main::<HostKey>()
}

#[test]
fn keeps_letters_beyond_ascii() {
    use revpeb::Transducer;

    assert_eq!(HostKey::apply("Bücher.example").unwrap(), "example.bücher");
}
