//! Source code in C and Ruby.

use memchr::{memchr2, memchr3, memmem};

use super::{fill, is_word, line_from, replace, skip, skip_back};
use crate::inputs::Gen;
use crate::texts::Texts;

/// The end of the literal that opens at `at`, if it is closed on its line.
pub(super) fn literal_end(b: &[u8], at: usize, may_splice: bool) -> Option<usize> {
    let mut end = at + 1;
    loop {
        end += memchr3(b[at], b'\\', b'\n', b.get(end..)?)?;
        match b[end] {
            b'\\' if may_splice || b.get(end + 1) != Some(&b'\n') => end += 2,
            byte => return (byte == b[at]).then_some(end + 1),
        }
    }
}

pub(super) fn c_source(texts: &Texts) -> String {
    let prose = line_from(&texts.english);
    fill(110, texts, |g| {
        let head = match g.int(0, 3) {
            0 => format!("/*\n * {}\n * See https://example.org/{}\n */\n", prose(g), g.noun()),
            1 => g.some(1, 3, |g| format!("// {}\n", prose(g))),
            _ => String::new(),
        };
        let body = g.some(3, 14, |g| {
            let (a, b) = (g.noun(), g.noun());
            match g.int(0, 19) {
                0 | 1 => format!("    // {}\n", prose(g)),
                2 => format!("    {a} += {}; // skip the {b}'s header \n", g.int(1, 64)),
                3 => format!("    fprintf(stderr, \"bad {a} \\\"%s\\\"\\n\", {b});\n"),
                4 => format!(
                    "    if (*{a} == {})\n        return -1;\n",
                    g.pick(&["'/'", "'\"'", r"'\0'", r"'\''"])
                ),
                5 => format!("    {a} = {b} / {}; /* rounds down */\n", g.int(2, 16)),
                6 if g.int(0, 3) == 0 => format!("    // free({a}); /* not ours */\n"),
                6 => format!("    strcpy({a}, \"file:///{b}\");\n"),
                7..=9 => format!("    for (i = 0; i < {a}->count; i++)\n        {b}[i] = 0;\n"),
                10..=14 => format!("    {a}->{b} = get_{b}(ctx, {});\n", g.int(0, 255)),
                _ => format!("    size_t {a}_len = sizeof(struct {b});\n"),
            }
        });
        format!(
            "{head}static int read_{}(struct context *ctx)\n{{\n{body}    return 0;\n}}\n",
            g.noun()
        )
    })
}

fn write_comment(text: &str, out: &mut Vec<u8>) {
    let (text, mut copied) = (text.trim_end().as_bytes(), 0);
    put!(out, "/*");
    for slash in memchr::memchr_iter(b'/', text).filter(|&at| at > 0 && text[at - 1] == b'*') {
        put!(out, text[copied..slash], " ");
        copied = slash;
    }
    put!(out, text[copied..], " */");
}

pub(super) fn block_comments(source: &str, out: &mut Vec<u8>) {
    let (b, mut copied, mut at) = (source.as_bytes(), 0, 0);
    let closer = memmem::Finder::new("*/");
    while let Some(found) = memchr3(b'/', b'"', b'\'', &b[at..]) {
        at += found;
        at = match b[at..] {
            [b'/', b'/', ..] => {
                put!(out, b[copied..at]);
                copied = memchr2(b'\r', b'\n', &b[at..]).map_or(b.len(), |end| at + end);
                write_comment(&source[at + 2..copied], out);
                copied
            }
            [b'/', b'*', ..] => closer.find(&b[at + 2..]).map_or(at + 1, |end| at + end + 4),
            [b'/', ..] => at + 1,
            _ => literal_end(b, at, true).unwrap_or(at + 1),
        };
    }
    put!(out, b[copied..]);
}

pub(super) fn block_comments_regex(source: &str, out: &mut Vec<u8>) {
    let tokens = regex!(r#"(?s)"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|/\*.*?\*/|//[^\r\n]*"#);
    replace(tokens, source, out, |found, out| match found.as_str().strip_prefix("//") {
        Some(text) => write_comment(text, out),
        None => put!(out, found.as_str()),
    });
}

pub(super) fn ruby_source(texts: &Texts) -> String {
    let prose = line_from(&texts.english);
    let pair = |g: &mut Gen| {
        let value = match g.int(0, 4) {
            0 => format!(":{}", g.noun()),
            1 => format!("\"{}\"", g.noun()),
            2 => format!("params[:{}]", g.noun()),
            _ => g.pick(&["true", "false", "nil", "30", "Time.now"]).into(),
        };
        match g.int(0, 11) {
            0 => format!(", '{}' => {value}", g.noun()),
            1 => format!(", :{}=>{value}", g.noun()),
            2 => format!(", :{}_id   => {value}", g.noun()),
            3 => format!(", {}: {value}", g.noun()),
            _ => format!(", :{} => {value}", g.noun()),
        }
    };
    fill(111, texts, |g| {
        let body = g.some(1, 7, |g| {
            let (a, b) = (g.noun(), g.noun());
            match g.int(0, 13) {
                0 => format!("    # {}\n", prose(g)),
                1 | 2 => format!("    render :{a}{}\n", g.some(1, 3, pair)),
                3 => format!(
                    "    @{a} = Record.where(:{b}{} => true{})\n",
                    g.pick(&["", "?"]),
                    g.some(0, 2, pair)
                ),
                4 if g.int(0, 2) == 0 => "  rescue ActiveRecord::RecordNotFound => error\n".into(),
                4..=6 => format!("    return unless {a}.respond_to?(:{b})\n"),
                7..=9 => format!("    {a}.each {{ |item| item.{b} += 1 }}\n"),
                _ => format!("    @{a} ||= Admin::Report.find(params[:{b}])\n"),
            }
        });
        format!("  def {}_{}\n{body}  end\n", g.pick(&["show", "update", "load"]), g.noun())
    })
}

pub(super) fn hash_rockets(source: &str, out: &mut Vec<u8>) {
    let (b, mut copied) = (source.as_bytes(), 0);
    for rocket in memmem::find_iter(b, "=>") {
        let end = skip_back(b, rocket, |c| c == b' ');
        let name_end = end - usize::from(matches!(b[..end], [.., b'?' | b'!']));
        let start = skip_back(b, name_end, is_word);
        if let [before @ .., b':'] = &b[..start]
            && start < name_end
            && !b[start].is_ascii_digit()
            && !before.last().is_some_and(|&c| c == b':' || is_word(c))
        {
            put!(out, b[copied..start - 1], b[start..end], ": ");
            copied = skip(b, rocket + 2, |c| c == b' ');
        }
    }
    put!(out, b[copied..]);
}

pub(super) fn hash_rockets_regex(source: &str, out: &mut Vec<u8>) {
    let pairs = regex!(r"(?-u:\B):[A-Za-z_][A-Za-z0-9_]*[?!]? *=> *");
    replace(pairs, source, out, |found, out| {
        if source[..found.start()].ends_with(':') {
            return put!(out, found.as_str());
        }
        put!(out, found.as_str()[1..].trim_end_matches([' ', '=', '>']), ": ");
    });
}
