//! Each job as its users do it today, given every chance: patterns built once, output appended in place.

use std::borrow::Cow;
use std::io::Write;
use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use regex::Regex;

macro_rules! once {
    ($kind:ty, $value:expr) => {{
        static VALUE: LazyLock<$kind> = LazyLock::new(|| $value);
        &*VALUE
    }};
}
pub(super) use once;

/// Lets `fill` write up to `most` bytes after the end of `out`, without the cost of zeroing them.
pub(super) fn append(out: &mut Vec<u8>, most: usize, fill: impl FnOnce(&mut [u8]) -> usize) {
    let start = out.len();
    out.reserve(most);
    // SAFETY: the room is reserved, and `fill` only writes to it.
    let written =
        fill(unsafe { std::slice::from_raw_parts_mut(out.as_mut_ptr().add(start), most) });
    // SAFETY: that many bytes were written.
    unsafe { out.set_len(start + written) }
}

pub(super) fn replace_all(
    regex: &Regex,
    input: &str,
    out: &mut Vec<u8>,
    with: impl Fn(&str) -> &str,
) {
    let mut done = 0;
    for found in regex.find_iter(input) {
        out.extend_from_slice(&input.as_bytes()[done..found.start()]);
        out.extend_from_slice(with(found.as_str()).as_bytes());
        done = found.end();
    }
    out.extend_from_slice(&input.as_bytes()[done..]);
}

pub(super) fn json_serde(input: &str, out: &mut Vec<u8>) {
    serde_json::to_writer(out, input).unwrap();
}

pub(super) fn json_simd(input: &str, out: &mut Vec<u8>) {
    json_escape_simd::escape_into(input, out);
}

pub(super) fn hex_plain(input: &str, out: &mut Vec<u8>) {
    append(out, input.len() * 2, |room| {
        hex::encode_to_slice(input, room).map(|()| room.len()).unwrap()
    });
}

pub(super) fn hex_simd(input: &str, out: &mut Vec<u8>) {
    append(out, input.len() * 2, |room| {
        const_hex::encode_to_slice(input, room).map(|()| room.len()).unwrap()
    });
}

pub(super) fn strip_ansi(input: &str, out: &mut Vec<u8>) {
    anstream::adapter::strip_str(input).for_each(|text| out.extend_from_slice(text.as_bytes()));
}

pub(super) fn crlf_std(input: &str, out: &mut Vec<u8>) {
    out.extend_from_slice(input.replace("\r\n", "\n").as_bytes());
}

pub(super) fn crlf_memchr(input: &str, out: &mut Vec<u8>) {
    let (bytes, mut done) = (input.as_bytes(), 0);
    for at in memchr::memchr_iter(b'\r', bytes).filter(|&at| bytes.get(at + 1) == Some(&b'\n')) {
        out.extend_from_slice(&bytes[done..at]);
        done = at + 1;
    }
    out.extend_from_slice(&bytes[done..]);
}

pub(super) fn squeeze_regex(input: &str, out: &mut Vec<u8>) {
    replace_all(once!(Regex, Regex::new("[ \t]+").unwrap()), input, out, |_| " ");
}

pub(super) fn squeeze_loop(input: &str, out: &mut Vec<u8>) {
    append(out, input.len() + 1, |room| {
        let (mut length, mut in_gap) = (0, false);
        for byte in input.bytes() {
            let is_blank = byte == b' ' || byte == b'\t';
            room[length] = if is_blank { b' ' } else { byte };
            length += usize::from(!(is_blank && in_gap));
            in_gap = is_blank;
        }
        length
    });
}

pub(super) fn trim_lines(input: &str, out: &mut Vec<u8>) {
    for line in input.lines() {
        out.extend_from_slice(line.trim().as_bytes());
        out.push(b'\n');
    }
}

pub(super) fn drop_punctuation(input: &str, out: &mut Vec<u8>) {
    let keeps =
        once!([bool; 256], std::array::from_fn(|byte| !(byte as u8).is_ascii_punctuation()));
    append(out, input.len() + 1, |room| {
        input.bytes().fold(0, |length, byte| {
            room[length] = byte;
            length + usize::from(keeps[usize::from(byte)])
        })
    });
}

pub(super) fn lowercase(input: &str, out: &mut Vec<u8>) {
    out.extend_from_slice(input.to_lowercase().as_bytes());
}

pub(super) fn romanize(input: &str, out: &mut Vec<u8>) {
    const LOWER: [&str; 32] = [
        "a", "b", "v", "g", "d", "e", "zh", "z", "i", "y", "k", "l", "m", "n", "o", "p", "r", "s",
        "t", "u", "f", "kh", "ts", "ch", "sh", "shch", "", "y", "", "e", "yu", "ya",
    ];
    const UPPER: [&str; 32] = [
        "A", "B", "V", "G", "D", "E", "Zh", "Z", "I", "Y", "K", "L", "M", "N", "O", "P", "R", "S",
        "T", "U", "F", "Kh", "Ts", "Ch", "Sh", "Shch", "", "Y", "", "E", "Yu", "Ya",
    ];
    for c in input.chars() {
        match c {
            'а'..='я' => out.extend_from_slice(LOWER[c as usize - 'а' as usize].as_bytes()),
            'А'..='Я' => out.extend_from_slice(UPPER[c as usize - 'А' as usize].as_bytes()),
            '\0'..='\x7f' => out.push(c as u8),
            _ => out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}

pub(super) fn title_case(input: &str, out: &mut Vec<u8>) {
    let mut in_word = false;
    out.extend(input.bytes().map(|byte| {
        let was_in_word = std::mem::replace(&mut in_word, byte.is_ascii_alphabetic());
        if was_in_word { byte.to_ascii_lowercase() } else { byte.to_ascii_uppercase() }
    }));
}

pub(super) fn snake_case(input: &str, out: &mut Vec<u8>) {
    write!(out, "{}", heck::AsSnakeCase(input)).unwrap();
}

pub(super) fn slug(input: &str, out: &mut Vec<u8>) {
    let (start, mut owes_dash) = (out.len(), false);
    for byte in input.bytes() {
        if !byte.is_ascii_alphanumeric() {
            owes_dash = out.len() > start;
            continue;
        }
        if std::mem::take(&mut owes_dash) {
            out.push(b'-');
        }
        out.push(byte.to_ascii_lowercase());
    }
}

pub(super) fn redact(input: &str, out: &mut Vec<u8>) {
    const RULES: &str =
        r"[A-Za-z0-9._+-]+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+|(?:[0-9]{1,3}\.){3}[0-9]{1,3}";
    let regex = once!(Regex, Regex::new(RULES).unwrap());
    replace_all(regex, input, out, |found| if found.contains('@') { "<email>" } else { "<ip>" });
}

pub(super) struct Table(AhoCorasick, Vec<&'static str>);

impl Table {
    /// From lines of a key, a tab and its value. The longest key at the leftmost place wins.
    pub(super) fn new(rows: &'static str) -> Self {
        let (keys, values): (Vec<_>, _) =
            rows.lines().map(|row| row.split_once('\t').unwrap()).unzip();
        let mut builder = AhoCorasick::builder();
        builder.match_kind(MatchKind::LeftmostLongest).kind(Some(AhoCorasickKind::DFA));
        Self(builder.build(keys).unwrap(), values)
    }

    pub(super) fn replace(&self, input: &str, out: &mut Vec<u8>) {
        self.0.replace_all_with_bytes(input.as_bytes(), out, |found, _, out| {
            out.extend_from_slice(self.1[found.pattern()].as_bytes());
            true
        });
    }
}

const RUSSIAN_NAMES: &str =
    "Москва\tMoscow\nПариж\tParis\nЛондон\tLondon\nдоктор\tdoctor\nполиция\tpolice";
const CHINESE_NAMES: &str =
    "北京\tBeijing\n上海\tShanghai\n伦敦\tLondon\n医生\tdoctor\n警察\tpolice";

fn replace_each(rows: &str, input: &str, out: &mut Vec<u8>) {
    let rows = rows.lines().map(|row| row.split_once('\t').unwrap());
    let text = rows.fold(Cow::from(input), |text, (key, value)| text.replace(key, value).into());
    out.extend_from_slice(text.as_bytes());
}

pub(super) fn russian_std(input: &str, out: &mut Vec<u8>) {
    replace_each(RUSSIAN_NAMES, input, out);
}

pub(super) fn russian_names(input: &str, out: &mut Vec<u8>) {
    once!(Table, Table::new(RUSSIAN_NAMES)).replace(input, out);
}

pub(super) fn chinese_std(input: &str, out: &mut Vec<u8>) {
    replace_each(CHINESE_NAMES, input, out);
}

pub(super) fn chinese_names(input: &str, out: &mut Vec<u8>) {
    once!(Table, Table::new(CHINESE_NAMES)).replace(input, out);
}

fn log_record(fields: [&str; 6], out: &mut Vec<u8>) {
    const BEFORE: [&str; 6] = [
        "{\"host\":\"",
        "\",\"time\":\"",
        "\",\"method\":\"",
        "\",\"path\":\"",
        "\",\"status\":",
        ",\"size\":",
    ];
    for (before, field) in BEFORE.iter().zip(fields) {
        out.extend_from_slice(before.as_bytes());
        out.extend_from_slice(field.as_bytes());
    }
    out.extend_from_slice(b"}\n");
}

pub(super) fn log_regex(input: &str, out: &mut Vec<u8>) {
    const LINE: &str =
        r#"^([^ ]+) [^ ]+ [^ ]+ \[([^\]]+)\] "([^ ]+) ([^ ]+) [^"]*" ([0-9]+) ([0-9]+)$"#;
    let regex = once!(Regex, Regex::new(LINE).unwrap());
    let mut groups = regex.capture_locations();
    for line in input.lines() {
        regex.captures_read(&mut groups, line).unwrap();
        log_record(
            [1, 2, 3, 4, 5, 6]
                .map(|group| groups.get(group).map(|(from, to)| &line[from..to]).unwrap()),
            out,
        );
    }
}

pub(super) fn log_split(input: &str, out: &mut Vec<u8>) {
    for mut rest in input.lines() {
        let mut until = |end: u8| {
            let at = rest.bytes().position(|byte| byte == end).unwrap();
            let field = &rest[..at];
            rest = &rest[at + 1..];
            field
        };
        let [host, _, time, _, method, path, _, _, status] = b" []\"  \"  ".map(&mut until);
        log_record([host, time, method, path, status, rest], out);
    }
}

pub(super) fn pick_split(input: &str, out: &mut Vec<u8>) {
    for line in input.lines() {
        let mut fields = line.as_bytes().split(|&byte| byte == b';');
        let [code, name, category] = [(); 3].map(|()| fields.next().unwrap());
        [category, b"\t", code, b"\t", name, b"\n"]
            .iter()
            .for_each(|part| out.extend_from_slice(part));
    }
}

pub(super) fn pick_csv(input: &str, out: &mut Vec<u8>) {
    let mut reader =
        csv::ReaderBuilder::new().delimiter(b';').has_headers(false).from_reader(input.as_bytes());
    let mut row = csv::ByteRecord::new();
    while reader.read_byte_record(&mut row).unwrap() {
        [&row[2], b"\t", &row[0], b"\t", &row[1], b"\n"]
            .iter()
            .for_each(|part| out.extend_from_slice(part));
    }
}

/// Five rules, one after the other.
pub(super) fn clean_up(input: &str, out: &mut Vec<u8>) {
    const RULES: [(&str, &str); 5] =
        [("[ \t]+", " "), ("(?m)^ | $", ""), (r"\.\.\.", "…"), ("'", "’"), ("(?m)^- ?", "— ")];
    let regexes = once!([Regex; 5], RULES.map(|rule| Regex::new(rule.0).unwrap()));
    let mut text = input.to_owned();
    for (regex, (_, with)) in regexes.iter().zip(RULES) {
        text = regex.replace_all(&text, regex::NoExpand(with)).into_owned();
    }
    out.extend_from_slice(text.as_bytes());
}

pub(super) fn other_strand(input: &str, out: &mut Vec<u8>) {
    let pair = once!(
        [u8; 256],
        std::array::from_fn(|byte| b"ACGT"
            .iter()
            .position(|&base| usize::from(base) == byte)
            .map_or(byte as u8, |at| b"TGCA"[at]))
    );
    let mut bases = Vec::new();
    for (head, wrapped) in input.split('>').filter_map(|record| record.split_once('\n')) {
        bases.clear();
        wrapped
            .lines()
            .rev()
            .for_each(|line| bases.extend(line.bytes().rev().map(|base| pair[usize::from(base)])));
        writeln!(out, ">{head}").unwrap();
        for line in bases.chunks(60) {
            out.extend_from_slice(line);
            out.push(b'\n');
        }
    }
}
