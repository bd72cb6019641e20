//! Commit subjects and names of actions, one for each call.

use super::{cut, fill, put_lower, short, skip};
use crate::inputs::Gen;
use crate::texts::Texts;

#[rustfmt::skip]
pub(super) fn subjects(texts: &Texts) -> String {
    let subject = |g: &mut Gen| {
        let kind = g.pick(&[
            "feat", "feat", "fix", "fix", "fix", "chore", "docs", "refactor", "test", "Fix", "Feat", "Feature",
            "bugfix", "CI", "Doc",
        ]);
        let scope = match g.int(0, 5) {
            0 | 1 => format!("({})", g.noun()),
            2 => g.pick(&["(API)", "(UI)", "(deps)", "(LoginForm)", "(PROJ-142)", "(Éditeur)"]).into(),
            _ => String::new(),
        };
        let colon = g.pick(&[": ", ": ", ": ", ": ", ": ", ": ", ": ", ":", " : ", "!: "]);
        let verb = g.pick(&[
            "add", "update", "remove", "handle", "use", "bump", "Add", "Update", "Allow", "Added", "added", "Fixed",
            "fixes", "Updated", "removing", "Improved", "README", "OAuth", "Исправить",
        ]);
        let rest = g.some(1, 4, |g| format!("{} {}", g.pick(&["", "", " the", " in", " for"]), g.noun()));
        let end = g.pick(&["", "", "", "", ".", " (#1482)"]);
        match g.int(0, 9) {
            0 => format!("Merge branch '{}' into main", g.noun()),
            1 => format!("{verb}{rest}{end}"),
            _ => format!("{kind}{scope}{colon}{verb}{rest}{end}"),
        }
    };
    fill(107, texts, |g| short(g, subject))
}

fn write_subject(parts: Option<[&str; 5]>, subject: &str, out: &mut Vec<u8>) {
    let Some([kind, scope, breaking, verb, rest]) = parts else { return put!(out, subject) };
    let start = out.len();
    put_lower(kind, out);
    let usual = match &out[start..] {
        b"feature" => "feat",
        b"bugfix" | b"hotfix" => "fix",
        b"doc" => "docs",
        b"tests" => "test",
        b"performance" => "perf",
        b"refactoring" => "refactor",
        _ => "",
    };
    if !usual.is_empty() {
        out.truncate(start);
        put!(out, usual);
    }
    put_lower(scope, out);
    put!(out, breaking, ": ");
    let (start, mut letters) = (out.len(), verb.chars());
    if letters.next().is_some_and(char::is_uppercase)
        && !letters.as_str().is_empty()
        && letters.all(char::is_lowercase)
    {
        put_lower(verb, out);
    } else {
        put!(out, verb);
    }
    let imperative = match &out[start..] {
        b"added" | b"adds" | b"adding" => "add",
        b"fixed" | b"fixes" | b"fixing" => "fix",
        b"updated" | b"updates" | b"updating" => "update",
        b"removed" | b"removes" | b"removing" => "remove",
        b"changed" | b"changes" => "change",
        b"moved" => "move",
        b"renamed" => "rename",
        b"improved" => "improve",
        b"implemented" => "implement",
        b"bumped" => "bump",
        b"made" => "make",
        _ => "",
    };
    if !imperative.is_empty() {
        out.truncate(start);
        put!(out, imperative);
    }
    put!(out, rest.trim_end_matches('.'));
}

fn subject_parts(subject: &str) -> Option<[&str; 5]> {
    let (kind, rest) = subject.split_at(skip(subject.as_bytes(), 0, |b| b.is_ascii_alphabetic()));
    let mut end = 0;
    if rest.starts_with('(') {
        end = skip(rest.as_bytes(), 1, |b| b != b'(' && b != b')') + 1;
        rest.as_bytes().get(end - 1).filter(|&&b| b == b')')?;
    }
    let (scope, rest) = rest.split_at(end);
    let (breaking, rest) = rest.split_at(usize::from(rest.starts_with('!')));
    let rest = rest.trim_start_matches(' ').strip_prefix(':')?.trim_start_matches(' ');
    let (verb, rest) = rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
    (!kind.is_empty()).then_some([kind, scope, breaking, verb, rest])
}

pub(super) fn commit_subject(subject: &str, out: &mut Vec<u8>) {
    write_subject(subject_parts(subject), subject, out);
}

pub(super) fn commit_subject_regex(subject: &str, out: &mut Vec<u8>) {
    let parts = groups!(r"^([A-Za-z]+)(\([^()]*\))?(!?) *: *(\p{Alphabetic}*)(.*)", subject);
    write_subject(parts, subject, out);
}

#[rustfmt::skip]
pub(super) fn actions(texts: &Texts) -> String {
    let action = |g: &mut Gen| {
        let verb = g.pick(&[
            "create", "create", "update", "update", "delete", "approve", "close", "merge", "invite", "archive",
            "add", "edit", "open", "reopen", "assign", "upload", "view", "comment", "deploy", "fix", "export",
            "copy", "verify", "retry", "pin", "unpin", "tag", "stop", "ban", "ship", "mimic",
            "send", "set", "reset", "run", "pay", "submit", "leave", "hide", "build", "transfer",
        ]);
        let rest = g.some(0, 2, |g| match g.int(0, 2) {
            0 => format!(" #{}", g.digits(1, 5)),
            _ => format!(" {} {}", g.pick(&["in", "for", "from", "to the"]), g.noun()),
        });
        format!("{verb} {}{rest}", g.noun())
    };
    fill(108, texts, |g| short(g, action))
}

/// Whether a verb is one closed syllable.
fn doubles(verb: &[u8]) -> bool {
    let vowel = |b: &u8| matches!(b, b'a' | b'e' | b'i' | b'o' | b'u');
    let [onset @ .., middle, b'b' | b'd' | b'g' | b'm' | b'n' | b'p' | b't'] = verb else {
        return false;
    };
    let onset = onset.strip_prefix(b"un").or(onset.strip_prefix(b"re")).unwrap_or(onset);
    vowel(middle) && !onset.is_empty() && !onset.iter().any(vowel)
}

pub(super) fn past_tense(action: &str, out: &mut Vec<u8>) {
    let verb = cut(action, b' ').map_or(action, |(verb, _)| verb).as_bytes();
    if verb.is_empty() || !verb.iter().all(u8::is_ascii_lowercase) {
        return put!(out, action);
    }
    match verb {
        b"cut" | b"put" | b"read" | b"reset" | b"set" | b"split" => return put!(out, action),
        b"begin" => put!(out, "began"),
        b"bind" => put!(out, "bound"),
        b"build" => put!(out, "built"),
        b"buy" => put!(out, "bought"),
        b"commit" => put!(out, "committed"),
        b"find" => put!(out, "found"),
        b"freeze" => put!(out, "froze"),
        b"get" => put!(out, "got"),
        b"hide" => put!(out, "hid"),
        b"leave" => put!(out, "left"),
        b"make" => put!(out, "made"),
        b"pay" => put!(out, "paid"),
        b"run" => put!(out, "ran"),
        b"sell" => put!(out, "sold"),
        b"send" => put!(out, "sent"),
        b"submit" => put!(out, "submitted"),
        b"take" => put!(out, "took"),
        b"transfer" => put!(out, "transferred"),
        b"undo" => put!(out, "undid"),
        b"write" => put!(out, "wrote"),
        [.., b'e'] => put!(out, verb, "d"),
        [.., b'a' | b'e' | b'i' | b'o' | b'u', b'y'] => put!(out, verb, "ed"),
        [.., _, b'y'] => put!(out, verb[..verb.len() - 1], "ied"),
        [.., b'a' | b'e' | b'i' | b'o' | b'u', b'c'] => put!(out, verb, "ked"),
        [.., last] if doubles(verb) => put!(out, verb, [*last, b'e', b'd']),
        _ => put!(out, verb, "ed"),
    }
    put!(out, action[verb.len()..]);
}
