//! Each recipe of the cookbook, in under 16 KB of stack.

#![no_std]
#![no_main]

mod recipes {
    revpeb::transducer! { include "../../../examples/cookbook/src/recipes.peb"; }
}

macro_rules! cases {
    ($($name:ident($input:literal, $output:literal),)*) => {
        &[$((stringify!($name), device::write::<recipes::$name>, $input, $output)),*]
    };
}

static CASES: &[device::Case] = cases! {
    HtmlEscape("a<b", "a&lt;b"),
    HtmlUnescape("&Eacute;&#98;&#x63;&#146;s &amp &what;", "Ébc’s & &what;"),
    JsonString("say \"é\"\n\u{1}", r#""say \"é\"\n\u0001""#),
    JsonText(r#""a\t\ud83d\ude42""#, "a\t🙂"),
    PercentEncode("a/é", "a%2F%C3%A9"),
    PercentDecode("a%2F%c3%a9%", "a/é%"),
    MimeEncode("é!", "w6kh\r\n"),
    MimeDecode("w6\r\nkh\r\n", "é!"),
    CsvQuote(r#"5" pipe"#, r#""5"" pipe""#),
    CsvUnquote(r#""5"" pipe""#, r#"5" pipe"#),
    Slug("Crème Brûlée, 2 Ways!", "creme-brulee-2-ways"),
    SnakeCase("readXMLPort2Fast", "read_xml_port2_fast"),
    PascalCase("read-xml_PORT2Fast", "ReadXmlPort2Fast"),
    Redact("a@b.org 10.0.0.255 ::1 4111 1111 1111 1234", "<email> <ip> <ip> **** **** **** 1234"),
    StripAnsi("\x1b[1;31mred\x1b[0m \x1b]0;title\x07ok", "red ok"),
    StripComments("a/* 1 */= \"//\"; // 2\nb", "a = \"//\"; \nb"),
    American("Grey tyres, grey TYRE", "Gray tyres, gray TIRE"),
    IsoDates("paid 9 March 2031 for 12 Lamps 2000", "paid 2031-03-09 for 12 Lamps 2000"),
    PadNumbers("img7-12345.png", "img0007-12345.png"),
    Thousands("-9876543.2109", "-9,876,543.2109"),
    WrapFasta(">a b\nAC\nGT\n>c\nTT", ">a b\nACGT\n>c\nTT\n"),
    ReverseComplement("AACgtRN", "NYacGTT"),
    Kmers("ACGTA", "ACG CGT GTA"),
    HostKey("db1.eu.example.org", "org.example.eu.db1"),
    EdgeNgrams("red ox", "r re red o ox"),
    PathTokens("toys/cars/red", "toys toys/cars toys/cars/red"),
    PriceFirst(r#"17,"pear, red",0.40"#, r#"0.40,17,"pear, red""#),
    Explode("k7,a; bb", "k7,a\nk7,bb"),
};

#[cortex_m_rt::entry]
fn main() -> ! {
    device::run(CASES, 16 * 1024)
}
