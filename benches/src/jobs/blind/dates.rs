//! Dates in the finding aids of archives.

use super::{Gen, Texts, fill, is_word, line_from, replace, set_of, skip};

#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
];

fn some_date(g: &mut Gen) -> String {
    let (y, m, d) = (g.int(1780, 2005), g.int(1, 12), g.int(1, 28));
    let (last, name) = (y + g.int(1, 20), MONTHS[m - 1]);
    let month = match g.int(0, 5) {
        0 | 1 if name.len() > 4 => format!("{}.", &name[..if m == 9 { 4 } else { 3 }]),
        2 => name[..3].to_owned(),
        _ => name.to_owned(),
    };
    let nth = ["th", "st", "nd", "rd"].get(d % 10).filter(|_| d / 10 != 1).unwrap_or(&"th");
    match g.int(0, 29) {
        0..=3 => y.to_string(),
        4..=8 => format!("{y}{}{last}", g.pick(&["-", "-", "–", " - "])),
        9..=11 => format!("{month} {d}, {y}"),
        12 | 13 => format!("{d} {month} {y}"),
        14 => format!("{d}{nth}{} {month}, {y}", g.pick(&["", " of"])),
        15 => format!("{month} {d}{nth} {y}"),
        16 => format!("{month} {d}-{}, {y}", d + g.int(1, 3)),
        17 | 18 => format!("{month} {y}"),
        19 => format!("{m}/{d}/{y}"),
        20 => format!("{d:02}.{m:02}.{y}"),
        21 => format!("{} {y}", g.pick(&["Spring", "summer of", "Fall", "autumn", "Winter"])),
        22 | 23 => format!("{} {y}", g.pick(&["circa", "circa", "ca.", "c.", "about"])),
        24 if m > 6 => format!("between {y} and {last}"),
        24 => format!("from {y} to {last}"),
        25 => format!("{} {y}", g.pick(&["before", "after"])),
        26 => format!("{}0{}", y / 10, g.pick(&["s", "s", "'s"])),
        27 if m > 6 => format!("[{y}?]"),
        27 => format!("{}th century", g.int(17, 20)),
        _ => g.pick(&["n.d.", "undated"]).to_owned(),
    }
}

pub(super) fn dates_text(texts: &Texts) -> String {
    let line = line_from(&texts.english);
    fill(1517, texts, |g| {
        format!(
            "Box {}, folder {}: {} {} {}, {}{}",
            g.int(1, 60),
            g.int(1, 40),
            g.pick(&[
                "Letters from the",
                "Photographs of the",
                "Minutes of the",
                "Notes about the"
            ]),
            g.noun(),
            g.noun(),
            some_date(g),
            match g.int(0, 5) {
                0 => format!(" ({} items)", g.int(2, 120)),
                1 => format!("; copied {}", some_date(g)),
                2 => format!(". Inscribed: {}", line(g)),
                _ => String::new(),
            }
        )
    })
}

/// What is left of the text, as a date is read from it.
#[derive(Clone, Copy)]
struct Rest<'a>(&'a [u8]);

impl<'a> Rest<'a> {
    fn eat(&mut self, text: &str) -> Option<()> {
        self.0 = self.0.strip_prefix(text.as_bytes())?;
        Some(())
    }

    fn run(&mut self, such: impl Fn(u8) -> bool) -> &'a [u8] {
        let run;
        (run, self.0) = self.0.split_at(skip(self.0, 0, such));
        run
    }

    fn dash(&mut self) -> Option<()> {
        self.eat("-").or_else(|| self.eat("–"))
    }

    fn nth(&mut self) {
        if let Some((b"st" | b"nd" | b"rd" | b"th", rest)) = self.0.split_first_chunk() {
            self.0 = rest;
        }
    }

    /// A number from 1 to `most`, as two digits.
    fn number(&mut self, most: &[u8; 2]) -> Option<[u8; 2]> {
        let number = match *self.run(|b| b.is_ascii_digit()) {
            [units] => [b'0', units],
            [tens, units] => [tens, units],
            _ => return None,
        };
        (number != *b"00" && number <= *most).then_some(number)
    }

    fn year(&mut self) -> Option<&'a [u8]> {
        Some(self.run(is_word)).filter(|word| is_year(word))
    }

    /// A year after a space, and perhaps a comma.
    fn last_year(&mut self) -> Option<&'a [u8]> {
        self.eat(",");
        self.eat(" ")?;
        self.year()
    }

    /// The number of the month whose name was just read. A short name may have a dot.
    fn month(&mut self, name: &[u8]) -> Option<[u8; 2]> {
        let number = match name {
            b"Jan" | b"January" => b"01",
            b"Feb" | b"February" => b"02",
            b"Mar" | b"March" => b"03",
            b"Apr" | b"April" => b"04",
            b"May" => return Some(*b"05"),
            b"Jun" | b"June" => b"06",
            b"Jul" | b"July" => b"07",
            b"Aug" | b"August" => b"08",
            b"Sep" | b"Sept" | b"September" => b"09",
            b"Oct" | b"October" => b"10",
            b"Nov" | b"November" => b"11",
            b"Dec" | b"December" => b"12",
            _ => return None,
        };
        if name.len() == 3 || name == b"Sept" {
            self.eat(".");
        }
        Some(*number)
    }
}

fn is_year(word: &[u8]) -> bool {
    matches!(word, [b'1', b'5'..=b'9', a, b] | [b'2', b'0', a, b] if a.is_ascii_digit() && b.is_ascii_digit())
}

enum Date<'a> {
    Day(&'a [u8], [u8; 2], [u8; 2]),
    Days(&'a [u8], [u8; 2], [u8; 2], [u8; 2]),
    Month(&'a [u8], [u8; 2]),
    /// Digits between two marks.
    Marked(&'a str, &'a [u8], &'a str),
    Range(&'a [u8], &'a [u8]),
    Between(&'a [u8], &'a [u8]),
}

fn from_number<'a>(rest: &mut Rest<'a>) -> Option<Date<'a>> {
    let digits = { *rest }.run(|b| b.is_ascii_digit());
    if is_year(digits) {
        rest.0 = &rest.0[4..];
        if digits[3] == b'0' && rest.eat("s").or_else(|| rest.eat("'s")).is_some() {
            return rest.run(is_word).is_empty().then_some(Date::Marked("", &digits[..3], "X"));
        }
        rest.eat(" ");
        rest.dash()?;
        rest.eat(" ");
        return Some(Date::Range(digits, rest.year()?));
    }
    let first = rest.number(b"31")?;
    if first <= *b"12" && rest.eat("/").is_some() {
        let day = rest.number(b"31")?;
        rest.eat("/")?;
        return Some(Date::Day(rest.year()?, first, day));
    }
    if rest.eat(".").is_some() {
        let month = rest.number(b"12")?;
        rest.eat(".")?;
        return Some(Date::Day(rest.year()?, month, first));
    }
    if (*b"16"..=*b"20").contains(&first)
        && rest.eat("th century").or_else(|| rest.eat("th-century")).is_some()
    {
        let hundreds = [b"15", b"16", b"17", b"18", b"19"][usize::from((first[1] - b'0' + 4) % 10)];
        return rest.run(is_word).is_empty().then_some(Date::Marked("", hundreds, "XX"));
    }
    rest.nth();
    rest.eat(" of");
    rest.eat(" ")?;
    let name = rest.run(is_word);
    let month = rest.month(name)?;
    Some(Date::Day(rest.last_year()?, month, first))
}

fn from_month<'a>(month: [u8; 2], rest: &mut Rest<'a>) -> Option<Date<'a>> {
    let start = *rest;
    if let Some(year) = rest.last_year() {
        return Some(Date::Month(year, month));
    }
    *rest = start;
    rest.eat(" ")?;
    let day = rest.number(b"31")?;
    if rest.dash().is_some() {
        let last = rest.number(b"31")?;
        return Some(Date::Days(rest.last_year()?, month, day, last));
    }
    rest.nth();
    Some(Date::Day(rest.last_year()?, month, day))
}

fn date<'a>(rest: &mut Rest<'a>) -> Option<Date<'a>> {
    let year_after = |rest: &mut Rest<'a>, text| rest.eat(text).and_then(|()| rest.year());
    let season = |rest: &mut Rest<'a>, code: &[u8; 2]| {
        rest.eat(" of");
        Some(Date::Month(year_after(rest, " ")?, *code))
    };
    if rest.0[0].is_ascii_digit() {
        return from_number(rest);
    }
    if rest.0[0] == b'[' {
        let year = year_after(rest, "[")?;
        return rest.eat("?]").map(|()| Date::Marked("", year, "?"));
    }
    Some(match rest.run(is_word) {
        b"Spring" | b"spring" => season(rest, b"21")?,
        b"Summer" | b"summer" => season(rest, b"22")?,
        b"Autumn" | b"autumn" | b"Fall" | b"fall" => season(rest, b"23")?,
        b"Winter" | b"winter" => season(rest, b"24")?,
        b"ca" | b"c" if rest.0.starts_with(b".") => Date::Marked("", year_after(rest, ". ")?, "~"),
        b"circa" | b"about" | b"ca" => Date::Marked("", year_after(rest, " ")?, "~"),
        b"between" => Date::Between(year_after(rest, " ")?, year_after(rest, " and ")?),
        b"from" => Date::Range(year_after(rest, " ")?, year_after(rest, " to ")?),
        b"before" => Date::Marked("[..", year_after(rest, " ")?, "]"),
        b"after" => Date::Marked("[", year_after(rest, " ")?, "..]"),
        b"n" => rest.eat(".d.").map(|()| Date::Marked("", b"XXXX", ""))?,
        b"undated" => Date::Marked("", b"XXXX", ""),
        name => from_month(rest.month(name)?, rest)?,
    })
}

fn put_date(date: &Date, out: &mut Vec<u8>) {
    match date {
        Date::Day(y, m, d) => put!(out, y, "-", m, "-", d),
        Date::Days(y, m, d, last) => put!(out, y, "-", m, "-", d, "/", y, "-", m, "-", last),
        Date::Month(y, m) => put!(out, y, "-", m),
        Date::Marked(before, digits, after) => put!(out, before, digits, after),
        Date::Range(first, last) => put!(out, first, "/", last),
        Date::Between(first, last) => put!(out, "[", first, "..", last, "]"),
    }
}

pub(super) fn dates(input: &str, out: &mut Vec<u8>) {
    const STARTS: [bool; 256] = set_of(b"0123456789[ADFJMNOSWabcfnsuw");
    let (bytes, mut at, mut copied) = (input.as_bytes(), 0, 0);
    while let Some(&byte) = bytes.get(at) {
        let mut rest = Rest(&bytes[at..]);
        if STARTS[usize::from(byte)]
            && let Some(date) = date(&mut rest)
        {
            put!(out, bytes[copied..at]);
            put_date(&date, out);
            at = bytes.len() - rest.0.len();
            copied = at;
        } else {
            at = skip(bytes, at, is_word).max(at + 1);
        }
    }
    put!(out, bytes[copied..]);
}

/// The regex finds each date, and the loop's reader takes it apart, with no search for groups.
pub(super) fn dates_regex(input: &str, out: &mut Vec<u8>) {
    let spellings = regex!(&{
        let (y, d, m) =
            ("(?:1[5-9]|20)[0-9]{2}", "(?:3[01]|[12][0-9]|0?[1-9])", "(?:1[0-2]|0?[1-9])");
        let (nth, long) = ("(?:st|nd|rd|th)?", MONTHS.join("|"));
        let month = format!(r"(?:{long}|(?:Jan|Feb|Mar|Apr|Ju[nl]|Aug|Sept?|Oct|Nov|Dec)\.?)");
        let words = [
            format!("{d}{nth}(?: of)? {month},? {y}|{month}(?: {d}(?:{nth}|[-–]{d}))?,? {y}"),
            format!(r"{m}/{d}/{y}|{d}\.{m}\.{y}|(?:circa|about|ca\.?|c\.|before|after) {y}"),
            format!("(?:[Ss]pring|[Ss]ummer|[Aa]utumn|[Ff]all|[Ww]inter)(?: of)? {y}"),
            format!("between {y} and {y}|from {y} to {y}|{y} ?[-–] ?{y}"),
            "(?:1[5-9]|20)[0-9]0'?s|(?:1[6-9]|20)th[ -]century|undated".to_owned(),
        ];
        format!(r"(?-u:\b)(?:(?:{})(?-u:\b)|n\.d\.)|\[{y}\?\]", words.join("|"))
    });
    replace(spellings, input, out, |found, out| {
        put_date(&date(&mut Rest(found.as_str().as_bytes())).unwrap(), out);
    });
}
