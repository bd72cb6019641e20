//! The races: for each an input, the peers, and the generated code.

use revpeb::Transducer;

use crate::inputs;
use crate::peers::{crates, idiomatic, tuned};

#[allow(unreachable_pub)]
mod described {
    revpeb::transducer! { include "workloads.peb"; }
}

#[allow(unreachable_pub)]
mod written {
    revpeb::transducer! { include "written.peb"; }
}

/// Writes the result for the input into the vector, which is empty on entry.
pub(crate) type Runner = fn(&[u8], &mut Vec<u8>);

/// Whose bytes a speed counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Input,
    Output,
}

pub(crate) struct Workload {
    pub(crate) name: &'static str,
    /// Makes whole lines up to at least `size` bytes, or one word of that length.
    pub(crate) input: fn(usize) -> Vec<u8>,
    pub(crate) size: usize,
    pub(crate) side: Side,
    /// The idiomatic one comes first.
    pub(crate) peers: Vec<(&'static str, Runner)>,
    pub(crate) generated: Vec<(&'static str, Runner)>,
}

fn generated<M: Transducer<Input = [u8]>>(input: &[u8], output: &mut Vec<u8>) {
    M::write(input, output).expect("the input is in the domain");
}

macro_rules! workload {
    ($name:ident, $input:ident, $size:expr, $side:ident, [$($label:literal = $peer:ident),*], [$($form:literal = $machine:ty),*]) => {
        Workload {
            name: stringify!($name),
            input: inputs::$input,
            size: $size,
            side: Side::$side,
            peers: vec![("idiomatic", idiomatic::$name), ("tuned", tuned::$name), $(($label, crates::$peer)),*],
            generated: vec![$(($form, generated::<$machine>)),*],
        }
    };
}

#[rustfmt::skip]
pub(crate) fn all() -> Vec<Workload> {
    const SIZE: usize = 8_000_000;
    vec![
        workload!(html_escape, prose, SIZE, Input,
            ["v_htmlescape" = html_v, "html-escape" = html_escape, "aho-corasick" = html_aho],
            ["revpeb" = described::HtmlEscape, "revpeb, written" = written::HtmlEscape]),
        workload!(percent_encode, urls, SIZE, Input, ["percent-encoding" = percent_encode],
            ["revpeb" = described::PercentEncode]),
        workload!(rot13, prose, SIZE, Input, [], ["revpeb" = described::Rot13]),
        workload!(reverse_complement, dna, SIZE, Input, [],
            ["revpeb" = described::ReverseComplement, "revpeb, written" = written::ReverseComplement]),
        workload!(reverse_domain, domains, SIZE, Input, [],
            ["revpeb" = described::ReverseDomain, "revpeb, written" = written::ReverseDomain]),
        workload!(csv_swap, csv, SIZE, Input, ["regex" = csv_regex, "csv" = csv_reader], []),
        workload!(us_dates, logs, SIZE, Input, ["regex" = us_dates], []),
        workload!(thousands, ledger, SIZE, Input, ["regex" = thousands], []),
        workload!(path_prefixes, paths, SIZE, Output, [], []),
        workload!(square_reverse, word, 2_000, Output, [],
            ["revpeb" = described::SquareReverse, "revpeb, written" = written::SquareReverse]),
        workload!(square_square, word, 50, Output, [], ["revpeb, product" = described::SquareSquareProduct]),
        workload!(chain, logs, SIZE, Input, ["regex+html-escape" = chain], []),
    ]
}

#[test]
fn every_runner_gives_the_known_answers() {
    let known = [
        ("a<b>&\"c'\n", "a&lt;b&gt;&amp;&quot;c&#x27;\n"),
        ("a-._~/é %\n", "a-._~%2F%C3%A9%20%25\n"),
        ("@AMNZ[`amnz{\n", "@NZAM[`nzam{\n"),
        ("AACGTN\n\nG\n", "NACGTT\n\nC\n"),
        ("www.example.com\n\nx\n.a..bc\n", "com.example.www\n\nx\nbc..a.\n"),
        ("a,b,c,d,e,f\n,,,,,\n", "e\tb\n\t\n"),
        ("12024-03-1599-01-02 1-2 2024-03-1\n", "103/15/202499-01-02 1-2 2024-03-1\n"),
        ("1 123 1234 x0123456.7890\n", "1 123 1,234 x0,123,456.7,890\n"),
        ("/a/b/c\n/x\n", "/a /a/b /a/b/c\n/x\n"),
        ("abc", "!acb!bac!"),
        ("ab", "!ba!!!a!!b!!!ba!"),
        ("<B> 2024-03-15T\n", "&lt;b&gt; 03/15/2024t\n"),
    ];
    for (workload, (input, expected)) in all().iter().zip(known) {
        for (name, run) in workload.peers.iter().chain(&workload.generated) {
            let mut output = Vec::new();
            run(input.as_bytes(), &mut output);
            assert_eq!(String::from_utf8_lossy(&output), expected, "{}: {name}", workload.name);
        }
    }
}
