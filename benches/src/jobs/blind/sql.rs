//! Database dumps.

use memchr::{memchr, memrchr};

use super::source::literal_end;
use super::{fill, is_word, line_from, replace, set_of, skip};
use crate::inputs::Gen;
use crate::texts::Texts;

#[rustfmt::skip]
const COLUMNS: [&str; 10] = [
    "int(11) NOT NULL", "bigint(20) unsigned DEFAULT NULL", "tinyint(1) NOT NULL DEFAULT '0'",
    "int DEFAULT NULL COMMENT 'the owner\\'s number'", "varchar(255) COLLATE utf8mb4_unicode_ci NOT NULL",
    "text CHARACTER SET utf8mb4", "varchar(64) DEFAULT NULL", "enum('new','open','done') NOT NULL",
    "decimal(10,2) DEFAULT NULL", "timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP",
];

pub(super) fn mysql_dump(texts: &Texts) -> String {
    let prose = line_from(&texts.english);
    fill(112, texts, |g| {
        let table = format!("`{}_{}`", g.noun(), g.noun());
        let kinds: Vec<_> = (0..g.int(2, 9)).map(|_| g.pick(&COLUMNS)).collect();
        let columns: String =
            kinds.iter().map(|kind| format!("  `{}` {kind},\n", g.noun())).collect();
        let keys = g.some(0, 2, |g| {
            format!(",\n  {}KEY `by_{1}` (`{1}`)", g.pick(&["", "", "UNIQUE "]), g.noun())
        });
        let value = |g: &mut Gen, kind: &str| match &kind[..4] {
            _ if kind.contains("DEFAULT NULL") && g.int(0, 3) == 0 => "NULL".into(),
            "varc" => format!("'{}'", g.noun()),
            "text" => {
                let text =
                    g.some(1, 2, |g| format!("{}\n", prose(g))).trim_end().replace('\\', r"\\");
                format!("'{}'", text.replace('\'', r"\'").replace('"', "\\\"").replace('\n', r"\n"))
            }
            "enum" => g.pick(&["'new'", "'open'", "'done'"]).into(),
            "time" => {
                format!("'2024-{:02}-{:02} 12:{:02}:00'", g.int(1, 12), g.int(1, 28), g.int(0, 59))
            }
            "tiny" => g.int(0, 1).to_string(),
            _ => g.digits(1, 6),
        };
        let count = g.int(3, 60);
        let row = |id| {
            format!(
                "({id}{})",
                kinds.iter().map(|kind| format!(",{}", value(g, kind))).collect::<String>()
            )
        };
        let rows: Vec<_> = (1..=count).map(row).collect();
        format!(
            "--\n-- Table {table}\n--\n\nDROP TABLE IF EXISTS {table};\n\
             /*!40101 SET character_set_client = utf8 */;\n\
             CREATE TABLE {table} (\n  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,\n{columns}  PRIMARY KEY (`id`){keys}\n\
             ) ENGINE=InnoDB AUTO_INCREMENT={} DEFAULT CHARSET=utf8mb4;\n\nLOCK TABLES {table} WRITE;\n\
             /*!40000 ALTER TABLE {table} DISABLE KEYS */;\nINSERT INTO {table} VALUES {};\nUNLOCK TABLES;\n",
            rows.len() + 1,
            rows.join(",")
        )
    })
}

fn write_sql_text(mut text: &[u8], out: &mut Vec<u8>) {
    while let Some(at) = memchr(b'\\', text) {
        put!(out, text[..at]);
        match text[at + 1] {
            b'\'' => put!(out, "''"),
            b'n' => out.push(b'\n'),
            b'r' => out.push(b'\r'),
            byte @ (b'"' | b'\\') => out.push(byte),
            byte => put!(out, [b'\\', byte]),
        }
        text = &text[at + 2..];
    }
    put!(out, text);
}

/// The length of the clause that follows a space, and what takes the place of both.
fn clause(b: &[u8]) -> Option<(usize, &'static str)> {
    let after = |text: &str| b.starts_with(text.as_bytes()).then_some(text.len());
    let word = skip(b, 0, is_word);
    let name = |at| {
        let end = skip(b, at, |c| matches!(c, b'a'..=b'z' | b'0'..=b'9' | b'_'));
        (end > at).then_some((end, ""))
    };
    match &b[..word] {
        b"int" | b"tinyint" | b"smallint" | b"mediumint" | b"bigint" => {
            let close = skip(b, word + 1, |c| c.is_ascii_digit());
            let sized = close > word + 1 && b[word] == b'(' && b.get(close) == Some(&b')');
            let end = if sized { close + 1 } else { word };
            Some((if b[end..].starts_with(b" unsigned") { end + 9 } else { end }, " INTEGER"))
        }
        b"enum" => {
            let end = skip(b, after("enum(")?, |c| c != b')' && c != b'\n');
            (b.get(end) == Some(&b')')).then_some((end + 1, " TEXT"))
        }
        b"ENGINE" => Some((skip(b, after("ENGINE=")?, |c| c != b';' && c != b'\n'), "")),
        b"ON" => Some((after("ON UPDATE CURRENT_TIMESTAMP")?, "")),
        b"CHARACTER" => name(after("CHARACTER SET ")?),
        b"COLLATE" => name(after("COLLATE ")?),
        b"COMMENT" => Some((literal_end(b, after("COMMENT '")? - 1, false)?, "")),
        _ => Some((after("AUTO_INCREMENT")?, "")),
    }
}

pub(super) fn sqlite_dump(dump: &str, out: &mut Vec<u8>) {
    const STOPS: [bool; 256] = set_of(b"'` \n");
    let (b, mut copied, mut at) = (dump.as_bytes(), 0, 0);
    let line_end = |at: usize| memchr(b'\n', &b[at..]).map_or(b.len(), |end| at + end);
    let starts =
        |at: usize, texts: &[&str]| texts.iter().any(|text| b[at..].starts_with(text.as_bytes()));
    loop {
        while (at == 0 || b[at - 1] == b'\n')
            && starts(at, &["--", "/*!", "LOCK TABLES", "UNLOCK TABLES"])
        {
            put!(out, b[copied..at]);
            at = b.len().min(line_end(at) + 1);
            copied = at;
        }
        let stop = skip(b, at, |c| !STOPS[c as usize]);
        at = stop + 1;
        match b.get(stop) {
            None => return put!(out, b[copied..]),
            Some(b'\'') => {
                let Some(end) = literal_end(b, stop, false) else { continue };
                put!(out, b[copied..stop]);
                write_sql_text(&b[stop..end], out);
                at = end;
            }
            Some(b'`') => {
                let end = skip(b, at, |c| c != b'`' && c != b'\n');
                let Some(b'`') = b.get(end) else { continue };
                put!(out, b[copied..stop], "\"", b[at..end], "\"");
                at = end + 1;
            }
            Some(b' ') => {
                let Some((length, text)) = clause(&b[at..]) else { continue };
                put!(out, b[copied..stop], text);
                at += length;
            }
            _ if b[copied..stop].ends_with(b",")
                && starts(at, &["  KEY ", "  UNIQUE KEY ", "  FULLTEXT KEY "]) =>
            {
                let Some(close) = memrchr(b')', &b[at..line_end(at)]) else { continue };
                put!(out, b[copied..stop - 1]);
                at += close + 1;
            }
            _ => continue,
        }
        copied = at;
    }
}

pub(super) fn sqlite_dump_regex(dump: &str, out: &mut Vec<u8>) {
    let rules = regex!(concat!(
        r"'(?:[^'\\\n]|\\.)*'|`[^`\n]*`|(?m:^)(?:--|/\*!|LOCK TABLES|UNLOCK TABLES).*\n?",
        r"|,\n  (?:UNIQUE |FULLTEXT )?KEY .*\)| ENGINE=[^;\n]*| enum\([^)\n]*\)",
        r"| (?:tiny|small|medium|big)?int(?-u:\b)(?:\([0-9]+\))?(?: unsigned)?",
        r"| AUTO_INCREMENT| ON UPDATE CURRENT_TIMESTAMP| (?:CHARACTER SET|COLLATE) [a-z0-9_]+",
        r"| COMMENT '(?:[^'\\\n]|\\.)*'",
    ));
    replace(rules, dump, out, |found, out| match found.as_str().as_bytes() {
        text @ [b'\'', ..] => write_sql_text(text, out),
        [b'`', name @ .., _] => put!(out, "\"", name, "\""),
        [b' ', b'e', ..] => put!(out, " TEXT"),
        [b' ', b'a'..=b'z', ..] => put!(out, " INTEGER"),
        _ => {}
    });
}
