//! Writes the domain of each mail address in lower case, and rejects any other line.

revpeb::transducer! {
    #[example("Ann@Example.org", "example.org")]
    #[rejects("Ann")]
    machine Domain: char = match { "[^@ ]+@(?<domain>[^@ ]+)" => domain } >> ascii_lower;
}

fn main() -> std::process::ExitCode {
    revpeb::filter::main::<Domain>()
}
