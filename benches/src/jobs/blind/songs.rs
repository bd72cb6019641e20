//! Titles of music videos.

use super::{Gen, Texts, fill, replace, skip_back};

pub(super) fn track_text(texts: &Texts) -> String {
    let word = |g: &mut Gen| {
        let noun = g.noun();
        format!(" {}{}", noun[..1].to_uppercase(), &noun[1..])
    };
    fill(1507, texts, |g| {
        loop {
            let line = format!(
                "{}{}{}{}{}{}",
                g.pick(&["The", "DJ", "Lil", "Zoë", "Anna", "Marcus", "Blue"]),
                g.some(0, 2, word),
                g.pick(&[" -", " -", " -", " -", " -", " -", " –", " —", ":"]),
                g.some(1, 4, word),
                g.pick(&[
                    "",
                    "",
                    "",
                    "",
                    "",
                    " (Live)",
                    " (Club Mix)",
                    " ft. Nia",
                    " feat. Big Sam"
                ]),
                g.some(0, 2, |g| g.pick(&[
                    " (Official Video)",
                    " (Official Music Video)",
                    " [OFFICIAL VIDEO]",
                    " (Official Audio)",
                    " (Lyric Video)",
                    " (lyrics)",
                    " [HD]",
                    " [4K]",
                    " (Remastered)",
                    " (Visualizer)",
                ]))
            );
            if (8..=100).contains(&line.len()) {
                break line;
            }
        }
    })
}

fn after<'a>(text: &'a [u8], word: &str) -> Option<&'a [u8]> {
    let (head, rest) = text.split_at_checked(word.len())?;
    head.eq_ignore_ascii_case(word.as_bytes()).then_some(rest)
}

/// What follows the label and its closing bracket.
fn after_label(text: &[u8]) -> Option<&[u8]> {
    let text = after(text, "official ").unwrap_or(text);
    let text = after(text, "music ").or_else(|| after(text, "lyric ")).unwrap_or(text);
    let kinds = ["video", "audio", "visualizer", "lyrics", "hd", "4k", "remastered"];
    match kinds.iter().find_map(|kind| after(text, kind))? {
        [b')' | b']', rest @ ..] => Some(rest),
        _ => None,
    }
}

pub(super) fn track(input: &str, out: &mut Vec<u8>) {
    let (bytes, start, mut copied) = (input.as_bytes(), out.len(), 0);
    for at in memchr::memchr2_iter(b'(', b'[', bytes) {
        if let Some(rest) = after_label(&bytes[at + 1..]) {
            put!(out, bytes[copied..skip_back(bytes, at, |b| b == b' ')]);
            copied = bytes.len() - rest.len();
        }
    }
    put!(out, bytes[copied..]);
    // The row is written after the cleaned title, which is then taken out.
    let end = out.len();
    let dash = (start..end).find_map(|at| match out[at..] {
        [b' ', b'-', b' ', ..] => Some((at, at + 3)),
        [b' ', 0xe2, 0x80, 0x93 | 0x94, b' ', ..] => Some((at, at + 5)),
        _ => None,
    });
    let Some((artist_end, song)) = dash else { return out.push(b'\t') };
    let guest = (song..end).find_map(|at| match out[at..] {
        [b' ', b'f', b't', b'.', b' ', _, ..] => Some((at, at + 5)),
        [b' ', b'f', b'e', b'a', b't', b'.', b' ', _, ..] => Some((at, at + 7)),
        _ => None,
    });
    out.extend_from_within(song..guest.map_or(end, |(song_end, _)| song_end));
    out.push(b'\t');
    out.extend_from_within(start..artist_end);
    if let Some((_, guest)) = guest {
        put!(out, "; ");
        out.extend_from_within(guest..end);
    }
    out.drain(start..end);
}

pub(super) fn track_regex(input: &str, out: &mut Vec<u8>) {
    thread_local!(static CLEAN: std::cell::RefCell<Vec<u8>> = Vec::new().into());
    let label = regex!(
        r"(?i-u) *[(\[](?:official )?(?:music |lyric )?(?:video|audio|visualizer|lyrics|hd|4k|remastered)[)\]]"
    );
    CLEAN.with_borrow_mut(|clean| {
        clean.clear();
        replace(label, input, clean, |_, _| {});
        let title = str::from_utf8(clean).unwrap();
        let Some(dash) = regex!(" [-–—] ").find(title) else { return put!(out, title, "\t") };
        let (artist, song) = (&title[..dash.start()], &title[dash.end()..]);
        match regex!(r" (?:ft|feat)\. ").find(song).filter(|with| with.end() < song.len()) {
            Some(with) => put!(out, song[..with.start()], "\t", artist, "; ", song[with.end()..]),
            None => put!(out, song, "\t", artist),
        }
    });
}
