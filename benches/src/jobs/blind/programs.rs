//! Lua scripts and GLSL shaders.

use memchr::{memchr, memmem};

use super::{Texts, fill, is_word, line_from, replace, set_of, skip, skip_back};

pub(super) fn lua_text(texts: &Texts) -> String {
    let line = line_from(&texts.english);
    fill(1512, texts, |g| {
        let body = g.some(2, 12, |g| {
            let (a, b, n) = (g.noun(), g.noun(), g.int(0, 99));
            let statement = match g.int(0, 23) {
                0..=2 => format!("-- {}", line(g)),
                3 | 4 => return "\n".to_owned(),
                5 => format!("local {a} = require('{b}.{}')", g.noun()),
                6 | 7 => format!("print(\"{}\\n\")", line(g).replace('"', "\\\"")),
                8 => format!("{a}[{b}[{n}]] = {a}[#{a}] - 1 -- {}", line(g)),
                9..=11 => format!("if not self.{a} then\n    return nil, \"no {b}\"\n  end"),
                12 | 13 => format!("for i, {a} in ipairs({b}) do\n    {b}[i] = {a} * {n}\n  end"),
                14 => format!("db:exec([[\n    SELECT {a} FROM {b} -- newest first\n  ]])"),
                15 => format!("{a} = {b}:gsub('^%-%-', '--{a}')"),
                16..=19 => format!("local {a} = self:get_{b}({}, {n})", g.noun()),
                _ => format!("self.{a} = opts.{b} or {{}}"),
            };
            format!("  {statement}\n")
        });
        let head = match g.int(0, 9) {
            0 => format!("--[[\n{}\n{}\n]]\n", line(g), line(g)),
            1 => format!("--[=[ {} ]=]\n", line(g)),
            2..=5 => format!("--- {}\n-- @param opts table\n", line(g)),
            _ => String::new(),
        };
        format!("{head}function M.{}_{}(self, opts)\n{body}end\n", g.noun(), g.noun())
    })
}

/// The length of the long bracket that starts here.
fn long_bracket(bytes: &[u8]) -> Option<usize> {
    let close: &[u8] = match bytes {
        [b'[', b'[', ..] => b"]]",
        [b'[', b'=', b'[', ..] => b"]=]",
        [b'[', b'=', b'=', b'[', ..] => b"]==]",
        _ => return None,
    };
    let body = &bytes[close.len()..];
    let at = memchr::memchr_iter(b']', body).find(|&at| body[at..].starts_with(close))?;
    Some(at + 2 * close.len())
}

/// The length of the quoted string that starts here.
fn quoted(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr3(bytes[0], b'\\', b'\n', bytes.get(at..)?)?;
        match bytes[at] {
            b'\\' => at += 2,
            b'\n' => return None,
            _ => return Some(at + 1),
        }
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r')
}

pub(super) fn lua(input: &str, out: &mut Vec<u8>) {
    const SPECIAL: [bool; 256] = set_of(b"\"'[-\n");
    let (bytes, mut at, mut line) = (input.as_bytes(), 0, out.len());
    while at <= bytes.len() {
        if out.len() == line {
            at = skip(bytes, at, is_blank);
        }
        let end = skip(bytes, at, |b| !SPECIAL[usize::from(b)]);
        put!(out, bytes[at..end]);
        let rest = &bytes[end..];
        let length = match rest {
            [] | [b'\n', ..] => {
                out.truncate(line + skip_back(&out[line..], out.len() - line, is_blank));
                if out.len() > line {
                    out.push(b'\n');
                    line = out.len();
                }
                Some(1)
            }
            [b'-', b'-', comment @ ..] => match long_bracket(comment) {
                Some(length) => {
                    if out.len() > line {
                        out.push(b' ');
                    }
                    Some(length + 2)
                }
                None => memchr(b'\n', rest).or(Some(rest.len())),
            },
            [b'-', ..] => None,
            [b'[', ..] => long_bracket(rest).inspect(|_| put!(out, "\"\"")),
            _ => quoted(rest).inspect(|_| put!(out, "\"\"")),
        };
        if length.is_none() {
            out.push(rest[0]);
        }
        at = end + length.unwrap_or(1);
    }
}

pub(super) fn lua_regex(input: &str, out: &mut Vec<u8>) {
    let literal = regex!(
        r#"(?s)"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|(?:--)?(?:\[\[.*?\]\]|\[=\[.*?\]=\]|\[==\[.*?\]==\])|--[^\n]*"#
    );
    let mut code = Vec::with_capacity(input.len() + 1);
    // A line comment leaves a space too, which is trimmed with its line.
    replace(literal, input, &mut code, |found, code| {
        put!(code, if found.as_str().starts_with('-') { " " } else { "\"\"" });
    });
    code.push(b'\n');
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', &code) {
        let from = skip(&code, start, is_blank);
        if from < end {
            put!(out, code[from..skip_back(&code, end, is_blank)], "\n");
        }
        start = end + 1;
    }
}

pub(super) fn glsl_text(texts: &Texts) -> String {
    let line = line_from(&texts.english);
    let names = ["color", "normal", "light", "uv", "offset", "depth", "albedo", "fog", "n", "tint"];
    fill(1513, texts, |g| {
        let head = g.some(2, 7, |g| {
            let kind = g.pick(&[
                "uniform sampler2D u",
                "uniform float u",
                "uniform vec3 u",
                "varying vec2 v",
            ]);
            format!("{kind}_{};\n", g.pick(&names))
        });
        let body = g.some(4, 24, |g| {
            let (a, b, x) = (g.pick(&names), g.pick(&names), g.int(1, 999));
            match g.int(0, 19) {
                0 | 1 => format!("    // {}\n", line(g)),
                2 => format!("    /* {a} = texture2D(u_{b}, v_uv); */\n"),
                3 | 4 => format!("    vec4 {a} = texture2D(u_{b}, v_uv + vec2(0.{x}, 0.0));\n"),
                5 => {
                    let call = g.pick(&["textureCube", "textureCubeLodEXT", "texture2DProj"]);
                    format!("    vec4 sample = {call}(u_{a}, {b}.xyz);\n")
                }
                6..=8 => format!("    float {a} = max(dot(normalize({b}), u_light), 0.0);\n"),
                9..=11 => {
                    format!("    {a}.rgb = mix({a}.rgb, u_{b}, smoothstep(0.0, 0.{x}, t));\n")
                }
                12 => format!("    if ({a}.a < 0.{x}) discard;\n"),
                13..=15 => format!("    {a} += {b} / {}.0;\n", g.int(2, 16)),
                _ => format!("    vec3 {a} = clamp({b}.xyz * 0.{x}, 0.0, 1.0);\n"),
            }
        });
        format!(
            "#version 100\nprecision mediump float;\n{head}\nvoid main() {{\n{body}    gl_FragColor = {};\n}}\n",
            g.pick(&names)
        )
    })
}

const NEW_VERSION: &str = "#version 300 es\nout highp vec4 fragColor;";

fn new_glsl(word: &[u8]) -> Option<&'static str> {
    Some(match word {
        b"varying" => "in",
        b"gl_FragColor" => "fragColor",
        b"gl_FragDepthEXT" => "gl_FragDepth",
        b"texture2D" | b"textureCube" => "texture",
        b"texture2DProj" => "textureProj",
        b"texture2DLodEXT" | b"textureCubeLodEXT" => "textureLod",
        b"texture2DGradEXT" => "textureGrad",
        b"texture" => "texture_",
        b"sample" => "sample_",
        b"smooth" => "smooth_",
        b"layout" => "layout_",
        b"centroid" => "centroid_",
        _ => return None,
    })
}

pub(super) fn glsl(input: &str, out: &mut Vec<u8>) {
    let (bytes, mut at, mut copied) = (input.as_bytes(), 0, 0);
    let close = memmem::Finder::new("*/");
    while at < bytes.len() {
        let rest = &bytes[at..];
        let (length, new) = match rest {
            [first, ..] if is_word(*first) => {
                let length = skip(rest, 1, is_word);
                (length, new_glsl(&rest[..length]))
            }
            [b'/', b'/', ..] => (memchr(b'\n', rest).unwrap_or(rest.len()), None),
            [b'/', b'*', comment @ ..] => (close.find(comment).map_or(1, |end| end + 4), None),
            [b'#', ..] if rest.starts_with(b"#version 100") => (12, Some(NEW_VERSION)),
            _ => (1, None),
        };
        if let Some(new) = new {
            put!(out, bytes[copied..at], new);
            copied = at + length;
        }
        at += length;
    }
    put!(out, bytes[copied..]);
}

pub(super) fn glsl_regex(input: &str, out: &mut Vec<u8>) {
    let old = regex!(
        r"//.*|(?s:/\*.*?\*/)|#version 100|(?-u:\b(?:varying|gl_Frag\w+|texture\w*|sample|smooth|layout|centroid)\b)"
    );
    replace(old, input, out, |found, out| match found.as_str() {
        "#version 100" => put!(out, NEW_VERSION),
        text => put!(out, new_glsl(text.as_bytes()).unwrap_or(text)),
    });
}
