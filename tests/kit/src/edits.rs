//! Rules whose output is mostly an edit of their input, with rules and cuts inside their arms.

use crate::rust::PARAMETERS;
use crate::{RandomRegex, Rng, pick};

const SOLID: [&str; 16] = [
    "a",
    "b+",
    "[ab]+",
    "é",
    r"\w+",
    r"\s+",
    "[^ ]+",
    "ab?",
    "a{2}",
    "[a7]{1,3}",
    ".",
    "[^a]{2}",
    "a.*?b",
    r"Z(?:[^Z.]|\..)*Z",
    "(?:ab|a7)+",
    "(?i:z)",
];
const OPTIONAL: [&str; 9] =
    ["a*", " ?", "b??", "[^ ]*", "(?:a|é7)*", r"\b", "(?m:^)", "$", r"\.{0,2}"];
const BEHIND: [&str; 4] = ["(?<=a)", "(?<![bé])", "(?<=^|7 )", r"(?<=\b\w{1,2})"];
const AHEAD: [&str; 4] = ["(?=b)", "(?![ é])", "(?=a$|.7)", r"(?!\w\b)"];
const LITERALS: [&str; 6] = [r#""""#, "'-'", "'_'", r#""<>""#, r#""é""#, r#""a long one""#];
const MAPS: [&str; 6] = [
    "input",
    "ascii_upper",
    "map { 'a' => \"\", 'b' => '!' }",
    "map { c @ 'a'..='c' => ('[', c, ']') }",
    "map { ' ' => \"__\" }",
    "reverse",
];

/// Arms that decode a few digits, which are letters of the random words.
const ESCAPES: [&str; 4] = [
    r#""Z(?<h>[0-9a-fA-F]{2})" => h >> unhex"#,
    r#""(?<h>[a-c7][0-9a-f])" => h >> unhex"#,
    r#"r"\.(?<h>[0-7][0-9a-fA-F])" => h >> unhex"#,
    r#""(?<h>7[0-9ab]) ?" => '<' + (h >> unhex) + '>'"#,
];

struct Maker {
    rng: Rng,
    is_text: bool,
    groups: usize,
}

impl Maker {
    /// A regex, and a body that uses some of its groups in their order.
    fn arm(&mut self, is_whole: bool, depth: usize) -> String {
        let (count, mut regex, mut terms) = (self.rng.usize(1..4), String::new(), Vec::new());
        let (solid, uses_groups) = (self.rng.usize(..count), self.rng.bool());
        for index in 0..count {
            let part = match self.rng.u8(..8) {
                _ if index == solid => pick(&mut self.rng, &SOLID).into(),
                0 => RandomRegex::new(&mut self.rng, self.is_text, 0).source,
                1 | 2 => pick(&mut self.rng, &SOLID).into(),
                3 if is_whole => ".*".into(),
                _ => pick(&mut self.rng, &OPTIONAL).into(),
            };
            if !uses_groups || self.rng.bool() {
                regex += &part;
                continue;
            }
            self.groups += 1;
            let name = format!("e{}", self.groups);
            regex += &format!(
                "(?<{name}>{part}){}",
                if index != solid && self.rng.bool() { "?" } else { "" }
            );
            terms.extend(self.rng.bool().then(|| pick(&mut self.rng, &LITERALS).into()));
            terms.push(format!("({name} >> {})", self.body(depth)));
        }
        if terms.is_empty() && self.rng.bool() {
            terms.extend(self.rng.bool().then(|| pick(&mut self.rng, &LITERALS).into()));
            terms.push(self.body(depth));
        }
        if terms.is_empty() || self.rng.bool() {
            terms.push(pick(&mut self.rng, &LITERALS).into());
        }
        let [behind, ahead] = [BEHIND, AHEAD].map(|all| {
            if self.rng.u8(..6) == 0 && !is_whole { pick(&mut self.rng, &all) } else { "" }
        });
        format!("{:?} => {}", format!("{behind}{regex}{ahead}"), terms.join(" + "))
    }

    fn arms(&mut self, is_whole: bool, depth: usize) -> String {
        let count = pick(&mut self.rng, &[1, 1, 2, 3]);
        Vec::from_iter((0..count).map(|_| self.arm(is_whole, depth))).join(", ")
    }

    fn body(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1).filter(|_| self.rng.bool()) else {
            let is_cased = self.is_text && self.rng.u8(..8) == 0;
            return if is_cased { "uppercase" } else { pick(&mut self.rng, &MAPS) }.into();
        };
        match self.rng.u8(..6) {
            0 | 1 => format!("match {{ {}, _ => {} }}", self.arms(true, depth), self.body(0)),
            2 => format!("(match {{ {} }} | '?')", self.arms(true, depth)),
            3 => {
                let join = pick(&mut self.rng, &["", ", join = \"\"", ", join = \"; \""]);
                format!(
                    "each(\"[a ]\", {} + {}{join})",
                    pick(&mut self.rng, &LITERALS),
                    self.body(depth)
                )
            }
            _ => self.rule(depth),
        }
    }

    fn rule(&mut self, depth: usize) -> String {
        if self.rng.u8(..4) > 0 {
            return format!("replace {{ {} }}", self.arms(false, depth));
        }
        let (regex, join) = (pick(&mut self.rng, &SOLID), pick(&mut self.rng, &["", ",", ", "]));
        format!("matches({regex:?}, {}, join = {join:?})", self.body(depth))
    }
}

/// Matches of every length end at every place of a block, with and without letters of several bytes.
pub fn crowded_text(rng: &mut Rng) -> String {
    let letters = [
        &['a', 'b', ' '][..],
        &['a', 'b', '7', 'Z', '.', ' ', '\n'],
        &['a', 'é', ' ', 'я', '😀'],
        &['Z', 'Z', 'Σ', 'a'],
    ];
    let (letters, length) = (pick(rng, &letters), rng.usize(..240));
    let mut text = String::new();
    while text.len() < length {
        let count = if rng.u8(..30) == 0 { rng.usize(..70) } else { 1 };
        text.extend(std::iter::repeat_n(pick(rng, letters), count));
    }
    text
}

fn item(name: &str, is_text: bool, rule: &str) -> String {
    match is_text {
        true => format!("pub machine {name}: char = {rule};\n"),
        false => format!("pub machine {name}: u8 = {rule};\n").replace("é]", "c]"),
    }
}

/// The item `E<seed>`.
pub fn random_edit_item(seed: u64) -> String {
    let is_text = !seed.is_multiple_of(3);
    let mut maker = Maker { rng: Rng::with_seed(seed), is_text, groups: 0 };
    let rule = match seed % 12 {
        3 => format!("replace {{ {}, {} }}", pick(&mut maker.rng, &ESCAPES), maker.arm(false, 0)),
        4 => format!(
            "split({:?}, {})",
            pick(&mut maker.rng, &SOLID),
            pick(&mut maker.rng, &["lowercase", "uppercase", MAPS[2]])
        ),
        _ => maker.rule(2),
    };
    item(&format!("E{seed}"), is_text, &rule)
}

/// The item `I<seed>`: a rule whose matches are all empty.
pub fn random_insertion_item(seed: u64) -> String {
    const ASSERTIONS: [&str; 8] = ["", "", "", r"\b", r"\B", "(?m:^)", "(?m:$)", "$"];
    let (is_text, rng) = (!seed.is_multiple_of(3), &mut Rng::with_seed(seed));
    let way = |rng: &mut Rng| {
        let [behind, ahead] =
            [BEHIND, AHEAD].map(|all| if rng.u8(..3) > 0 { pick(rng, &all) } else { "" });
        [behind, pick(rng, &ASSERTIONS), ahead].concat()
    };
    let arm = |rng: &mut Rng| {
        let regex = Vec::from_iter((0..pick(rng, &[1, 1, 2])).map(|_| way(rng))).join("|");
        format!("{regex:?} => {}{}", pick(rng, &["", "", "input + "]), pick(rng, &LITERALS))
    };
    let arms = Vec::from_iter((0..rng.usize(1..4)).map(|_| arm(rng))).join(", ");
    let rule = match rng.u8(..6) {
        0 => format!("replace {{ {arms} }} >> {}", pick(rng, &MAPS[..5])),
        1 => format!("each('.', replace {{ {arms} }})"),
        2 => format!("split({:?}, {}, join = '-')", way(rng), pick(rng, &MAPS)),
        _ => format!("replace {{ {arms} }}"),
    };
    item(&format!("I{seed}"), is_text, &rule)
}

/// The item `F<seed>`: parts that can get only a few words, which are groups or those of a `match`.
pub fn random_finite_item(seed: u64) -> String {
    const FINITE: [&str; 9] =
        ["a", "ab?", "[ab7]{2}", "é|Z", "(?i:z)a{0,2}", r"\bb", "", "7[ab]?$", r"(?:ab|\.)b??"];
    let is_text = !seed.is_multiple_of(3);
    let mut maker = Maker { rng: Rng::with_seed(seed), is_text, groups: 0 };
    let arm = |_| format!("{:?} => {}", pick(&mut maker.rng, &FINITE), maker.body(1));
    let arms = Vec::from_iter((0..5).map(arm)).join(", ");
    let last = pick(&mut maker.rng, &["", ", _ => input", ", _ => '?'", ", _ => reverse"]);
    let [first, second] = [(); 2].map(|()| pick(&mut maker.rng, &FINITE));
    let stages = format!("{} >> {}", maker.body(1), maker.body(2));
    let rule = match seed % 4 {
        0 => format!("each(' ', match {{ {arms}{last} }} | '!')"),
        1 => format!("chunks(2, match {{ {arms}{last} }})"),
        2 => format!(
            r#"replace {{ r"(?<f>{first})?[ a](?<g>{second})" => (g >> {stages}) + (f >> match {{ {arms}{last} }} | f) }}"#
        ),
        _ => format!(r#"matches(r"(?<g>{first}|{second})(?<f>.)", f + (g >> {stages}))"#),
    };
    item(&format!("F{seed}"), is_text, &rule)
}

/// The same as [`random_edit_item`], with parameters in place of most of its literals.
pub fn random_given_edit_item(seed: u64) -> String {
    let parameters = PARAMETERS[usize::from(seed.is_multiple_of(3))];
    let item = random_edit_item(seed).replacen(':', &format!("{parameters}:"), 1);
    let literals = [
        ("'-'", "letter"),
        ("'!'", "letter"),
        ("\"<>\"", "word"),
        ("\"a long one\"", "word"),
        ("join = \",\"", "join = letter"),
        ("join = \", \"", "join = word"),
    ];
    literals.iter().fold(item, |item, (literal, name)| item.replace(literal, name))
}
