//! A random lexicon in lexc, with endings, a prefix that flags tie to verbs, and spelling rules.

use std::collections::BTreeSet;

use fastrand::Rng;

pub const STEMS: usize = 50_000;

/// From the lexicon's lower side to spelling.
pub const SPELLING: &str = "[y -> i e || _ \"^\" s] .o. [e -> 0 || _ \"^\" [e | i]] \
    .o. [\"^\" -> e || [s | z | x] _ s] .o. [\"^\" -> 0]";

const ONSETS: &str = "b c d f g h j k l m n p r s t v w z br cl dr fl gr pl sh st th tr";
const VOWELS: &str = "a e i o u a e i o ai ea ou é";
const CODAS: &str = "n r l s t m x ck nd ng st y te ne";

const GRAMMAR: &str = "\
Multichar_Symbols +N +V +A +Sg +Pl +Inf +3Sg +Past +Prog +Cmp Re+ @P.RE.on@ @D.RE@

LEXICON Root
@P.RE.on@ Prefix ;
Stems ;

LEXICON Prefix
Re+:re Stems ;

LEXICON N
+N+Sg:0 Bare ;
+N+Pl:^s Bare ;

LEXICON V
+V+Inf:0 # ;
+V+3Sg:^s # ;
+V+Past:^ed # ;
+V+Prog:^ing # ;

LEXICON A
+A:0 Bare ;
+A+Cmp:^er Bare ;

LEXICON Bare
@D.RE@ # ;

LEXICON Stems
";

/// The source, and words of which most are in it.
pub fn lexicon(rng: &mut Rng) -> (String, Vec<String>) {
    let [onsets, vowels, codas] =
        [ONSETS, VOWELS, CODAS].map(|list| Vec::from_iter(list.split(' ')));
    let mut stems = BTreeSet::new();
    while stems.len() < STEMS {
        let syllables = [&onsets, &vowels].repeat(rng.usize(1..=3));
        let parts = syllables.into_iter().chain([&codas]);
        stems.insert(parts.map(|list| list[rng.usize(..list.len())]).collect::<String>());
    }
    let (mut source, mut words) = (GRAMMAR.to_owned(), Vec::new());
    for stem in stems {
        let (class, endings): (_, &[_]) = match rng.u8(..5) {
            0..=2 => ("N", &["", "s"]),
            3 => ("V", &["", "s", "ed", "ing"]),
            _ => ("A", &["", "er"]),
        };
        source += &format!("{stem} {class} ;\n");
        let prefix = if rng.u8(..10) == 0 { "re" } else { "" };
        words.extend(endings.iter().map(|ending| format!("{prefix}{stem}{ending}")));
    }
    rng.shuffle(&mut words);
    (source, words)
}
