//! Option symbols and chemical formulas, one for each call.

use super::{MONTHS, fill, set_of, short, skip};
use crate::inputs::Gen;
use crate::texts::Texts;

pub(super) fn option_symbols(texts: &Texts) -> String {
    fill(105, texts, |g| {
        let root = g.pick(&[
            "SPY", "SPY", "SPXW", "QQQ", "AAPL", "TSLA", "NVDA", "F", "GOOGL", "GE1", "BAC",
        ]);
        let width = if g.int(0, 2) == 0 { 0 } else { 6 };
        let strike = match g.int(0, 5) {
            0 => g.int(1, 120) * 500,
            1 => g.int(4, 120) * 2500,
            2 => g.int(600, 1400) * 5000,
            _ => g.int(10, 700) * 1000,
        };
        let (year, month, day) = (g.int(23, 28), g.int(1, 12), g.int(1, 28));
        format!("{root:width$}{year}{month:02}{day:02}{}{strike:08}", g.pick(&["C", "P"]))
    })
}

/// `tail` is the fifteen bytes of the date, the side and the strike.
fn write_option(root: &[u8], tail: &[u8], out: &mut Vec<u8>) {
    let month = MONTHS[usize::from((tail[2] - b'0') * 10 + (tail[3] - b'0')) - 1];
    let dollars = &tail[skip(&tail[..11], 7, |b| b == b'0')..12];
    put!(out, root, " ", tail[4..6], " ", month[..3], " 20", tail[..2], " $", dollars);
    if let Some(last) = tail[12..].iter().rposition(|&b| b != b'0') {
        put!(out, ".", tail[12..=12 + last]);
    }
    put!(out, if tail[6] == b'C' { " Call" } else { " Put" });
}

pub(super) fn option_symbol(symbol: &str, out: &mut Vec<u8>) {
    if let Some((head, tail)) = symbol.as_bytes().split_last_chunk::<15>() {
        let end = skip(head, 0, |b| b.is_ascii_uppercase() || b.is_ascii_digit());
        if (1..=6).contains(&end)
            && head[0].is_ascii_uppercase()
            && head[end..].iter().all(|&b| b == b' ')
            && tail[..6].iter().all(u8::is_ascii_digit)
            && tail[7..].iter().all(u8::is_ascii_digit)
            && matches!(tail[2..4], [b'0', b'1'..=b'9'] | [b'1', b'0'..=b'2'])
            && matches!(tail[6], b'C' | b'P')
        {
            return write_option(&head[..end], tail, out);
        }
    }
    put!(out, symbol);
}

pub(super) fn option_symbol_regex(symbol: &str, out: &mut Vec<u8>) {
    if !regex!("^[A-Z][A-Z0-9]{0,5} *[0-9]{2}(?:0[1-9]|1[0-2])[0-9]{2}[CP][0-9]{8}$")
        .is_match(symbol)
    {
        return put!(out, symbol);
    }
    let (head, tail) = symbol.as_bytes().split_at(symbol.len() - 15);
    write_option(head.trim_ascii_end(), tail, out);
}

#[rustfmt::skip]
pub(super) fn molecules(texts: &Texts) -> String {
    let formula = |g: &mut Gen| {
        let first = g.pick(&["C", "CC", "CO", "CC(C)", "O=C(O)", "N#C", "Cl", "CCN(CC)", "FC(F)(F)"]);
        let middle = g.some(2, 5, |g| g.pick(&[
            "c1ccc(cc1)", "c2ccccc2", "c1cc(Cl)ccc1", "c3ccncc3", "C(=O)N", "C(=O)O", "CC", "CCC", "N1CCN(CC1)",
            "[C@@H](C)", "[C@H](O)", "S(=O)(=O)", "/C=C/", "c2nc([nH]c2)", "c1sc(Br)cc1", "CO", "C%10CC%10",
        ]));
        let last = g.pick(&["C", "CO", "CN", "CF", "C(C)=O", "C[N+](=O)[O-]", "C.Cl", "C(=O)[O-].[Na+]"]);
        format!("{first}{middle}{last}")
    };
    fill(106, texts, |g| short(g, formula))
}

pub(super) fn smiles_tokens(formula: &str, out: &mut Vec<u8>) {
    const SINGLE: [bool; 256] = set_of(br"BCNOSPFIbcnosp0123456789().=#+\/:~@?>*$-");
    let (start, mut rest) = (out.len(), formula.as_bytes());
    out.reserve(2 * rest.len());
    while let [first, after @ ..] = rest {
        let length = match (first, after) {
            (b'B', [b'r', ..]) | (b'C', [b'l', ..]) => 2,
            _ if SINGLE[*first as usize] => {
                put!(out, [*first, b' ']);
                rest = after;
                continue;
            }
            (b'%', [b'0'..=b'9', b'0'..=b'9', ..]) => 3,
            (b'[', _) => match after.iter().position(|&b| b == b']') {
                Some(end @ 1..) => end + 2,
                _ => 0,
            },
            _ => 0,
        };
        if length > 0 {
            put!(out, rest[..length], " ");
        }
        rest = &rest[length.max(1)..];
    }
    if out.len() > start {
        out.pop();
    }
}

pub(super) fn smiles_tokens_regex(formula: &str, out: &mut Vec<u8>) {
    let tokens = regex!(r"\[[^\]]+\]|Br|Cl|%[0-9]{2}|[BCNOSPFIbcnosp0-9().=#+\\/:~@?>*$-]");
    for (i, token) in tokens.find_iter(formula).enumerate() {
        if i > 0 {
            out.push(b' ');
        }
        put!(out, token.as_str());
    }
}
