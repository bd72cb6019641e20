//! Input in pieces. `tests/corpus/streams` has random items on all cuts.

mod feeds;
mod io;
mod refusals;

revpeb::transducer! {
    #[streaming] machine StripAnsi: char = replace { r"\x1b\[[0-?]*[ -/]*[@-~]" => "" };
    #[streaming] machine Uncomment: char = replace { r"(?s)/\*.*?\*/" => "" };
    #[streaming] machine Mails: char = replace { r"\w+@\w+" => "<mail>" };
    #[streaming] machine Prices: char = replace { r"(?<=\$)[0-9]+\b" => "?" };
    #[streaming] machine Sums: char = lines(match { "[0-9]*" => reverse });
    #[streaming] machine Fields: char = each(',', reverse, join = "; ");
    #[streaming] machine Rows: char = split(", *", reverse);
    #[streaming] machine Fours: char = chunks(4, reverse, join = "-");
    #[streaming] machine Lower: char = lowercase;
    #[streaming] machine Json: char = '"' + map { '"' => "\\\"" } + '"';
    #[streaming] machine Framed: char = lines(reverse) >> "<" + Uncomment + ">";
    #[streaming] machine Glossary: char = substitute {
        "car" => "auto", "carpet" => "rug", "a key that is too long for a small table to become a rule" => "!",
    };
    #[streaming] machine Bytes: u8 = unbase64;
    #[streaming] machine Text: u8 -> char = from_utf8;
    #[streaming] machine Later: u8 = lines(reverse) >> unbase64;
    #[streaming] reversible machine Rotated: char = ascii_lower >> translate("abc", "bca");
    #[streaming] machine Percent: char = replace { "%(?<h>[0-9a-f]{2})" => h >> unhex } >> from_utf8;
    #[streaming] machine Blocks: char = chunks(100_000, reverse, join = "|");
    machine AsciiLines: u8 = lines(match { r"[\x00-\x7f]*\xc3?" => "ok" });
    #[streaming] machine Halves: char = AsciiLines >> from_utf8;
}
