//! `host-keys [FILE]`: prints each host name in FILE, or on standard input, as a sort key.

use std::error::Error;
use std::io::{self, Read};
use std::{env, fs};

use revpeb::{IoSink, Transducer, transducer};

transducer! {
    /// Three stages, composed into one reversible machine with no string in between.
    #[example("DB1.eu.example.org", "org.example.eu.db1")]
    reversible machine HostKey: char = reverse >> reverse_each('.') >> ascii_lower;

    machine HostKeys: char = lines(HostKey);
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut hosts = String::new();
    match env::args_os().nth(1) {
        Some(path) => fs::File::open(&path)
            .map_err(|error| format!("cannot open {}: {error}", path.display()))?
            .read_to_string(&mut hosts)?,
        None => io::stdin().read_to_string(&mut hosts)?,
    };
    let mut output = IoSink::new(io::stdout().lock());
    let written = HostKeys::write(hosts.trim_start_matches('\u{feff}'), &mut output);
    match output.take_error() {
        Some(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        Some(error) => Err(error.into()),
        None => Ok(written?),
    }
}

#[test]
fn keeps_line_ends() {
    assert_eq!(HostKeys::apply("a.B\r\n\nbücher.example").unwrap(), "b.a\r\n\nexample.bücher");
}
