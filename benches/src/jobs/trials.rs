//! Jobs that were written from the manual alone, each against a plain loop.

use revpeb::Transducer;

use super::{Calls, race, trial_peers};
use crate::inputs::Gen;
use crate::race::Race;
use crate::texts::Texts;

#[allow(unreachable_pub)]
mod described {
    revpeb::transducer! { include "trials.peb"; }
}

/// Records, each with `end` after it, about as long as the English text.
fn fill(texts: &Texts, end: &str, record: impl Fn(&mut Gen) -> String) -> String {
    let (mut g, mut all) = (Gen::new(17), String::new());
    while all.len() < texts.english.len() {
        all += &(record(&mut g) + end);
    }
    all
}

fn hex(g: &mut Gen, digits: usize) -> String {
    g.some(digits, digits, |g| format!("{:x}", g.int(0, 15)))
}

fn uuid(g: &mut Gen) -> String {
    [8, 4, 4, 4, 12].map(|digits| hex(g, digits)).join("-")
}

const NOUNS: &[&str] =
    &["users", "orders", "order_items", "accounts", "sessions", "invoices", "products", "comments"];

fn statements(texts: &Texts) -> String {
    let lines: Vec<_> = texts.english.lines().collect();
    const COLUMNS: &[&str] =
        &["id", "user_id", "created_at", "status", "total", "address1", "name", "email", "sku"];
    fill(texts, "\0", |g| {
        let (t, u, a, b) = (g.pick(NOUNS), g.pick(NOUNS), g.pick(COLUMNS), g.pick(COLUMNS));
        let s = lines[g.int(0, lines.len() - 1)].replace('\'', "''");
        match g.int(0, 4) {
            0 => format!("SELECT {t}.* FROM {t} WHERE {t}.{a} = {} LIMIT 1", g.digits(2, 7)),
            1 => {
                let ids: Vec<_> = (0..g.int(1, 12)).map(|_| g.digits(2, 7)).collect();
                format!(
                    "SELECT {a}, {b} FROM {t} WHERE id IN ({}) ORDER BY {b} DESC",
                    ids.join(", ")
                )
            }
            2 => format!(
                "INSERT INTO {t} (id, {a}, {b}) VALUES ('{}', '{s}', {}.{:02})",
                uuid(g),
                g.int(0, 899),
                g.int(0, 99)
            ),
            3 => format!(
                "UPDATE {t} SET {a} = '{s}', updated_at = NOW() WHERE id = {}",
                g.digits(2, 7)
            ),
            _ => format!(
                "SELECT t1.{a}, COUNT(*)\n    FROM {t} t1\n    JOIN {u} t2 ON t2.{b} = t1.id\n   WHERE t1.created_at > '2031-03-{:02}'\n   GROUP BY t1.{a}\n   LIMIT {}",
                g.int(1, 28),
                g.int(0, 499)
            ),
        }
    })
}

fn paths(texts: &Texts) -> String {
    fill(texts, "\n", |g| {
        let (a, b) = (g.pick(NOUNS), g.pick(NOUNS));
        let path = match g.int(0, 7) {
            0 => g.pick(&["/", "/healthz", "/metrics", "/login", "/favicon.ico"]).into(),
            1 => format!("/api/v1/{a}"),
            2 | 3 => format!("/api/v1/{a}/{}", g.digits(2, 7)),
            4 => format!("/api/v2/{a}/{}/{b}/{}", g.digits(2, 7), g.digits(2, 7)),
            5 => format!("/api/v2/{a}/{}/{b}", uuid(g)),
            6 => format!("/blobs/{}/raw", hex(g, 40)),
            _ => format!("/static/js/{a}.{}.js", hex(g, 8)),
        };
        if g.int(0, 3) == 0 { format!("{path}?page={}&sort={b}", g.int(0, 49)) } else { path }
    })
}

fn logfmt(texts: &Texts) -> String {
    let lines: Vec<_> = texts.english.lines().collect();
    fill(texts, "\n", |g| {
        let mut s = format!(
            "ts=2031-03-09T{:02}:{:02}:{:02}.{:03}Z level={} caller={}.go:{} msg=\"{}\"",
            g.int(0, 23),
            g.int(0, 59),
            g.int(0, 59),
            g.int(0, 999),
            g.pick(&["info", "info", "debug", "warn", "error"]),
            g.pick(NOUNS),
            g.int(0, 899),
            lines[g.int(0, lines.len() - 1)].replace('\\', r"\\").replace('"', "\\\"")
        );
        if g.int(0, 1) == 0 {
            s += &format!(
                " method={} path=/api/{}/{} status={}",
                g.pick(&["GET", "POST"]),
                g.pick(NOUNS),
                g.digits(2, 7),
                g.pick(&["200", "404"])
            )
        }
        if g.int(0, 1) == 0 {
            s += &format!(" trace.id={} duration={}ms", hex(g, 16), g.int(0, 2999))
        }
        if g.int(0, 29) == 0 {
            s += r" file=C:\data\in.csv"
        }
        if g.int(0, 9) == 0 {
            s += " cached"
        }
        s
    })
}

/// The subtitles, twelve lines to a paragraph.
fn paragraphs(texts: &Texts) -> String {
    texts.russian.lines().collect::<Vec<_>>().chunks(12).map(|p| p.join(" ") + "\n").collect()
}

pub(crate) fn races(texts: &Texts) -> Vec<Race> {
    macro_rules! trial {
        ($name:ident, $item:ident, $calls:ident, $text:expr) => {
            race(
                stringify!($name).into(),
                $text,
                Calls::$calls,
                &[("by hand", trial_peers::$name)],
                &[("revpeb", |input, out| described::$item::write(input, out).unwrap())],
            )
        };
    }
    vec![
        trial!(sql_fingerprint, SqlFingerprint, PerRecord, statements(texts)),
        trial!(route_label, RouteLabel, PerLine, paths(texts)),
        trial!(cjk_bigrams, CjkBigrams, Once, texts.chinese.clone()),
        trial!(logfmt_json, LogfmtJson, Once, logfmt(texts)),
        trial!(wrap, Wrap, Once, paragraphs(texts)),
    ]
}

#[test]
fn every_runner_agrees_with_its_peer() {
    races(&Texts::seeded(20_000)).iter().for_each(|race| race.check(&mut Vec::new()));
}
