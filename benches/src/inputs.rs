//! Seeded inputs. Lengths vary at random, so that the branch predictor cannot learn them.

pub(crate) const WORDS: &str = "the of and to in a is that for it as was with be by on not he this are or his \
    from at which but have an had they you were their one all we can her has there been if more when \
    will would who so no time people year world school state family student group country problem \
    hand place week company system program question work government number night point home water \
    room mother area money story fact month study book business issue service friend power hour game \
    member community president minute information parent office health person history result change \
    morning reason research moment teacher education development international experience";
const FIRST_NOUN: usize = 49;

pub(crate) struct Gen {
    state: u64,
    words: Vec<&'static str>,
}

impl Gen {
    pub(crate) fn new(seed: u64) -> Gen {
        Gen { state: seed, words: WORDS.split(' ').collect() }
    }
    /// A number in `lo..=hi` (SplitMix64).
    pub(crate) fn int(&mut self, lo: usize, hi: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        lo + ((z ^ z >> 31) % (hi - lo + 1) as u64) as usize
    }
    pub(crate) fn pick(&mut self, from: &[&'static str]) -> &'static str {
        from[self.int(0, from.len() - 1)]
    }
    fn word(&mut self, first: usize) -> &'static str {
        let i = self.int(first, self.words.len() - 1);
        self.words[i]
    }
    pub(crate) fn noun(&mut self) -> &'static str {
        self.word(FIRST_NOUN)
    }
    /// From `lo` to `hi` pieces, concatenated.
    pub(crate) fn some<S: AsRef<str>>(
        &mut self,
        lo: usize,
        hi: usize,
        piece: impl Fn(&mut Gen) -> S,
    ) -> String {
        (0..self.int(lo, hi)).fold(String::new(), |all, _| all + piece(self).as_ref())
    }
    pub(crate) fn digits(&mut self, lo: usize, hi: usize) -> String {
        self.int(1, 9).to_string() + &self.some(lo - 1, hi - 1, |g| g.int(0, 9).to_string())
    }
    fn date(&mut self) -> String {
        format!("{}-{:02}-{:02}", self.int(1999, 2026), self.int(1, 12), self.int(1, 28))
    }
    fn domain(&mut self) -> String {
        let host = self.some(0, 2, |g| {
            g.pick(&["www.", "mail.", "api.", "cdn.", "eu-west.", "static.", "m."])
        });
        let name = self.some(1, 2, Gen::noun);
        format!("{host}{name}.{}", self.pick(&["com", "com", "org", "net", "io", "de", "co.uk"]))
    }
    fn path(&mut self, lo: usize, hi: usize) -> String {
        self.some(lo, hi, |g| format!("/{}", g.noun()))
    }
}

pub(crate) fn lines(seed: u64, size: usize, line: impl Fn(&mut Gen) -> String) -> Vec<u8> {
    let (mut g, mut text) = (Gen::new(seed), Vec::new());
    while text.len() < size {
        text.extend(line(&mut g).bytes().chain([b'\n']));
    }
    text
}

fn capital(word: &str) -> String {
    word[..1].to_uppercase() + &word[1..]
}

/// About 1% of the bytes are HTML specials. There is no `/`, which `v_htmlescape` would escape too.
pub(crate) fn prose(size: usize) -> Vec<u8> {
    lines(1, size, |g| {
        let rest = g.some(6, 18, |g| match (g.int(0, 199), g.word(0)) {
            (0..=3, w) => format!(" {w}'s"),
            (4..=5, w) => format!(" \"{w}\""),
            (6, w) => format!(" <{w}>"),
            (7..=9, w) => format!(" & {w}"),
            (10..=24, w) => format!(", {w}"),
            (25..=34, w) => format!(" {}", capital(w)),
            (_, w) => format!(" {w}"),
        });
        format!("{}{rest}.", capital(g.word(0)))
    })
}

pub(crate) fn urls(size: usize) -> Vec<u8> {
    lines(2, size, |g| {
        let query = g.some(0, 3, |g| match g.int(0, 9) {
            0 => format!("&q=café {}", g.noun()),
            1..=4 => format!("&{}={}", g.noun(), g.digits(1, 8)),
            _ => format!("&{}={}", g.noun(), g.noun()),
        });
        format!("https://{}{}{}", g.domain(), g.path(1, 4), query.replacen('&', "?", 1))
    })
}

pub(crate) fn dna(size: usize) -> Vec<u8> {
    lines(4, size, |g| {
        g.some(150, 150, |g| if g.int(0, 99) == 0 { "N" } else { g.pick(&["A", "C", "G", "T"]) })
    })
}

pub(crate) fn domains(size: usize) -> Vec<u8> {
    lines(5, size, Gen::domain)
}

pub(crate) fn csv(size: usize) -> Vec<u8> {
    lines(6, size, |g| {
        let (id, name) = (g.digits(3, 7), format!("{} {}", capital(g.noun()), capital(g.noun())));
        let (date, city) = (g.date(), capital(g.noun()));
        format!(
            "{id},{name},{date},{city},{}@{}.com,{}.{:02}",
            g.noun(),
            g.noun(),
            g.digits(1, 5),
            g.int(0, 99)
        )
    })
}

/// A timestamp on every line, and now and then a second date, other hyphens, numbers and HTML specials.
pub(crate) fn logs(size: usize) -> Vec<u8> {
    lines(7, size, |g| {
        let time =
            format!("{}T{:02}:{:02}:{:02}Z", g.date(), g.int(0, 23), g.int(0, 59), g.int(0, 59));
        let message = g.some(4, 14, |g| match g.int(0, 39) {
            0 => format!(" due={}", g.date()),
            1 => format!(" \"GET {}\"", g.path(1, 3)),
            2 => format!(" <{}>", capital(g.noun())),
            3 => format!(" req={}-{}", g.digits(4, 4), g.digits(2, 6)),
            4..=7 => format!(" {}={}", g.noun(), g.digits(1, 6)),
            _ => format!(" {}", g.word(0)),
        });
        let level = g.pick(&["INFO", "INFO", "DEBUG", "WARN", "ERROR"]);
        format!("{time} {level} [{}-{}]{message}", g.noun(), g.int(1, 32))
    })
}

/// Words, and one token in four a number of 1 to 10 digits.
pub(crate) fn ledger(size: usize) -> Vec<u8> {
    lines(8, size, |g| {
        let rest = g.some(6, 14, |g| match g.int(0, 3) {
            0 => format!(" {}", g.digits(1, 10)),
            _ => format!(" {}", g.word(0)),
        });
        capital(g.noun()) + &rest
    })
}

pub(crate) fn paths(size: usize) -> Vec<u8> {
    lines(9, size, |g| g.path(2, 8))
}

/// Exactly `size` lowercase letters, with no newline.
pub(crate) fn word(size: usize) -> Vec<u8> {
    let mut g = Gen::new(10);
    (0..size).map(|_| b'a' + g.int(0, 25) as u8).collect()
}
