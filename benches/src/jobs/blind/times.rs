//! Timestamps in many spellings.

use super::{MONTHS, fill, is_word, line_from, skip};
use crate::texts::Texts;

const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/// The logs of a dozen programs, merged.
pub(super) fn logs(texts: &Texts) -> String {
    let prose = line_from(&texts.english);
    fill(109, texts, |g| {
        let (y, m, d, h) = (g.int(2019, 2026), g.int(1, 12), g.int(1, 28), g.int(0, 23));
        let rest = format!("{:02}:{:02}", g.int(0, 59), g.int(0, 59));
        let (t, ms) = (format!("{h:02}:{rest}"), format!("{:03}", g.int(0, 999)));
        let half = format!("{}:{rest} {}", (h + 11) % 12 + 1, if h < 12 { "AM" } else { "PM" });
        let (month, day) = (MONTHS[m - 1], g.pick(&WEEKDAYS));
        let (mon, zone) = (&month[..3], g.pick(&["+0000", "+0000", "-0700", "+0530"]));
        let (level, pid) = (g.pick(&["INFO", "INFO", "DEBUG", "WARN", "ERROR"]), g.digits(3, 5));
        let message = match g.int(0, 3) {
            0 => prose(g).into(),
            1 => format!("Loaded {} {} rows in {} ms", g.digits(1, 5), g.noun(), g.digits(1, 3)),
            2 => {
                format!("Connection from 192.0.2.{} port {} closed", g.int(1, 254), g.digits(5, 5))
            }
            _ => format!(
                "{}-service v{}.{}.0: {} not found",
                g.noun(),
                g.int(1, 9),
                g.int(0, 30),
                g.noun()
            ),
        };
        match g.int(0, 14) {
            0 | 1 => format!("{y}-{m:02}-{d:02} {t},{ms} {level} [{}] {message}", g.noun()),
            2 => format!("{y}-{m:02}-{d:02}T{t}.{ms}Z {level} {message}"),
            3 => format!("{y}-{m:02}-{d:02} {t}.{ms} UTC [{pid}] LOG:  {message}"),
            4 => format!("{y}/{m:02}/{d:02} {t} [error] {pid}#0: {message}"),
            5 | 6 => format!(
                "198.51.100.{} - - [{d:02}/{mon}/{y}:{t} {zone}] \"GET /{} HTTP/1.1\" 200 {pid}",
                g.int(1, 254),
                g.noun()
            ),
            7 => format!("{pid}:M {d:02} {mon} {y} {t}.{ms} * {message}"),
            8 => format!("{d:02}-{mon}-{y} {t}.{ms} {level} [main] {message}"),
            9 => {
                format!("[{day} {mon} {d:2} {t}.{ms}{ms} {y}] [core:notice] [pid {pid}] {message}")
            }
            10 => format!("< Last-Modified: {day}, {d:02} {mon} {y} {t} GMT"),
            11 if g.int(0, 2) == 0 => format!("Backup of {month} {d}, {y} at {half}: {message}"),
            11 => format!("{mon} {d}, {y} {half} org.example.Server start\n{level}: {message}"),
            12 => format!("Information\t{m}/{d}/{y} {half}\t{pid}\t{message}"),
            13 => format!("{d:02}.{m:02}.{y} {t} *{level}* {message}"),
            _ => {
                format!("\tat org.example.{}.Worker.run(Worker.java:{})", g.noun(), g.digits(2, 3))
            }
        }
    })
}

fn two(number: u8) -> [u8; 2] {
    [b'0' + number / 10, b'0' + number % 10]
}

fn month_number(name: &[u8]) -> Option<u8> {
    Some(match name {
        b"Jan" | b"January" => 1,
        b"Feb" | b"February" => 2,
        b"Mar" | b"March" => 3,
        b"Apr" | b"April" => 4,
        b"May" => 5,
        b"Jun" | b"June" => 6,
        b"Jul" | b"July" => 7,
        b"Aug" | b"August" => 8,
        b"Sep" | b"September" => 9,
        b"Oct" | b"October" => 10,
        b"Nov" | b"November" => 11,
        b"Dec" | b"December" => 12,
        _ => return None,
    })
}

struct Time<'a> {
    hour: u8,
    /// `:mm:ss`
    rest: &'a [u8],
    fraction: &'a [u8],
    /// `Z`, `+hhmm`, `+hh:mm` or nothing.
    zone: &'a [u8],
}

type Stamp<'a> = (&'a [u8], u8, u8, Time<'a>);

fn write_stamp((year, month, day, time): Stamp<'_>, out: &mut Vec<u8>) {
    put!(out, year, "-", two(month), "-", two(day), "T", two(time.hour), time.rest);
    if !time.fraction.is_empty() {
        put!(out, ".", time.fraction);
    }
    match time.zone.len() {
        5 => put!(out, time.zone[..3], ":", time.zone[3..]),
        _ => put!(out, time.zone),
    }
}

/// What is left to read.
#[derive(Clone, Copy)]
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> &'a [u8] {
        let taken;
        (taken, self.0) = self.0.split_at(length);
        taken
    }
    fn run(&mut self, such: impl Fn(u8) -> bool) -> &'a [u8] {
        self.take(skip(self.0, 0, such))
    }
    fn eat(&mut self, text: &[u8]) -> bool {
        self.0.strip_prefix(text).map(|rest| self.0 = rest).is_some()
    }
    fn one_of(&mut self, bytes: &[u8]) -> Option<u8> {
        bytes.contains(self.0.first()?).then(|| self.take(1)[0])
    }
    fn number(&mut self, least: u8, most: u8) -> Option<u8> {
        let number = match *self.run(|b| b.is_ascii_digit()) {
            [a] => a - b'0',
            [a, b] => (a - b'0') * 10 + (b - b'0'),
            _ => return None,
        };
        (least..=most).contains(&number).then_some(number)
    }
    fn year(&mut self) -> Option<&'a [u8]> {
        let digits = self.run(|b| b.is_ascii_digit());
        matches!(digits, [b'1', b'9', _, _] | [b'2', b'0', _, _]).then_some(digits)
    }
    fn month(&mut self) -> Option<u8> {
        month_number(self.run(|b| b.is_ascii_alphabetic()))
    }
    fn ends_word(self) -> bool {
        !self.0.first().is_some_and(|&b| is_word(b))
    }

    fn time(&mut self) -> Option<Time<'a>> {
        let mut hour = self.number(0, 23)?;
        let [b':', b'0'..=b'5', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9', ..] = self.0 else {
            return None;
        };
        let (rest, mut fraction) = (self.take(6), &[][..]);
        if let [b'.' | b',', b'0'..=b'9', ..] = self.0 {
            self.take(1);
            fraction = self.run(|b| b.is_ascii_digit());
        }
        if self.eat(b" AM") {
            hour = if hour == 12 { 0 } else { hour };
        } else if self.eat(b" PM") && (1..12).contains(&hour) {
            hour += 12;
        }
        let mut ahead = *self;
        ahead.eat(b" ");
        let next = ahead.0;
        let zone = match next {
            [b'+' | b'-', b'0'..=b'9', b'0'..=b'9', b':', b'0'..=b'9', b'0'..=b'9', ..] => {
                ahead.take(6)
            }
            [b'+' | b'-', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', ..] => ahead.take(5),
            _ if (ahead.eat(b"Z") || ahead.eat(b"UTC") || ahead.eat(b"GMT"))
                && ahead.ends_word() =>
            {
                b"Z"
            }
            _ => return Some(Time { hour, rest, fraction, zone: &[] }),
        };
        *self = ahead;
        Some(Time { hour, rest, fraction, zone })
    }

    /// What follows the day and its separator in `3 Oct 2025 12:00:00`.
    fn after_day(&mut self, day: u8) -> Option<Stamp<'a>> {
        let (month, _) = (self.month()?, self.one_of(b"-/ ")?);
        let (year, _) = (self.year()?, self.one_of(b" :")?);
        Some((year, month, day, self.time()?))
    }

    fn numeric(&mut self) -> Option<Stamp<'a>> {
        if self.0.get(..3)?.iter().all(u8::is_ascii_digit) {
            let (year, _) = (self.year()?, self.one_of(b"-/.")?);
            let (month, _) = (self.number(1, 12)?, self.one_of(b"-/.")?);
            let (day, _) = (self.number(1, 31)?, self.one_of(b" T")?);
            return Some((year, month, day, self.time()?));
        }
        let (first, mark) = (self.number(1, 31)?, self.one_of(b"-/. ")?);
        let (month, day) = match mark {
            b'.' => (self.number(1, 12)?, first),
            b'/' if first <= 12 && self.0.first()?.is_ascii_digit() => (first, self.number(1, 31)?),
            _ => return self.after_day(first),
        };
        let (_, year) = (self.one_of(&[mark])?, self.year()?);
        self.eat(b",");
        self.one_of(b" ")?;
        Some((year, month, day, self.time()?))
    }

    fn named(&mut self) -> Option<Stamp<'a>> {
        let word = self.run(|b| b.is_ascii_alphabetic());
        if !matches!(word, b"Mon" | b"Tue" | b"Wed" | b"Thu" | b"Fri" | b"Sat" | b"Sun") {
            let (month, _) = (month_number(word)?, self.one_of(b" ")?);
            let (day, _) = (self.number(1, 31)?, self.eat(b", ").then_some(())?);
            let year = self.year()?;
            (self.eat(b" at ") || self.eat(b", ") || self.eat(b" ")).then_some(())?;
            return Some((year, month, day, self.time()?));
        }
        if self.eat(b", ") {
            let (day, _) = (self.number(1, 31)?, self.one_of(b"-/ ")?);
            return self.after_day(day);
        }
        let (_, month, _) = (self.one_of(b" ")?, self.month()?, self.one_of(b" ")?);
        self.run(|b| b == b' ');
        let (day, _) = (self.number(1, 31)?, self.one_of(b" ")?);
        let (time, _, year) = (self.time()?, self.one_of(b" ")?, self.year()?);
        self.ends_word().then_some((year, month, day, time))
    }
}

pub(super) fn log_times(log: &str, out: &mut Vec<u8>) {
    let (b, mut copied, mut at) = (log.as_bytes(), 0, 0);
    loop {
        at = skip(b, at, |c| !c.is_ascii_digit() && !c.is_ascii_uppercase());
        if at == b.len() {
            return put!(out, b[copied..]);
        }
        let mut reader = Reader(&b[at..]);
        let stamp = match b[at] {
            _ if at > 0 && is_word(b[at - 1]) => None,
            b'0'..=b'9' => reader.numeric(),
            _ => reader.named(),
        };
        if let Some(stamp) = stamp {
            put!(out, b[copied..at]);
            write_stamp(stamp, out);
            at = b.len() - reader.0.len();
            copied = at;
        } else {
            at = skip(b, at, is_word);
        }
    }
}

pub(super) fn log_times_regex(log: &str, out: &mut Vec<u8>) {
    /// For each spelling, which of its groups are the year, month, day and time.
    const ORDERS: [[usize; 4]; 6] =
        [[0, 1, 2, 3], [2, 1, 0, 3], [3, 0, 1, 2], [2, 0, 1, 3], [2, 0, 1, 3], [2, 1, 0, 3]];
    let stamps = regex!(&{
        let (y, m, d) = ("((?:19|20)[0-9]{2})", "(0?[1-9]|1[0-2])", "(0?[1-9]|[12][0-9]|3[01])");
        let n = format!("({}|{})", MONTHS.join("|"), MONTHS.map(|month| &month[..3]).join("|"));
        let w = format!("(?:{})", WEEKDAYS.join("|"));
        let zone = r"(?: ?(?:(?:Z|UTC|GMT)\b|[+-][0-9]{2}:?[0-9]{2}))?";
        let t = format!(
            "((?:[01]?[0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:[.,][0-9]+)?(?: [AP]M)?{zone})"
        );
        let spellings = [
            format!("{y}[-/.]{m}[-/.]{d}[ T]{t}"),
            format!("(?:{w}, )?{d}[-/ ]{n}[-/ ]{y}[ :]{t}"),
            format!(r"{w} {n} +{d} {t} {y}\b"),
            format!("{n} {d}, {y}(?: at|,)? {t}"),
            format!("{m}/{d}/{y},? {t}"),
            format!(r"{d}\.{m}\.{y},? {t}"),
        ];
        format!(r"(?-u)\b(?:{})", spellings.join("|"))
    });
    let (mut places, mut copied) = (stamps.capture_locations(), 0);
    while let Some(found) = stamps.captures_read_at(&mut places, log, copied) {
        let spelling = (0..6).find(|i| places.get(4 * i + 1).is_some()).unwrap();
        let [year, month, day, time] = ORDERS[spelling].map(|i| {
            let (from, to) = places.get(4 * spelling + 1 + i).unwrap();
            &log.as_bytes()[from..to]
        });
        let month = month_number(month).or_else(|| Reader(month).number(1, 12)).unwrap();
        put!(out, log[copied..found.start()]);
        write_stamp(
            (year, month, Reader(day).number(1, 31).unwrap(), Reader(time).time().unwrap()),
            out,
        );
        copied = found.end();
    }
    put!(out, log[copied..]);
}
