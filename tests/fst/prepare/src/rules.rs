//! Random rule sets, in the notation that foma and HFST share.

use fastrand::Rng;

const LETTERS: [&str; 9] = ["a", "e", "i", "h", "k", "n", "s", "t", "é"];

/// Some overlap, and some have letters that are no symbols themselves.
const LONG_SYMBOLS: [&str; 8] = ["ee", "sh", "ts", "tsh", "ng", "aa", "+Pl", "+P"];

const SETTERS: [&str; 6] = ["@P.F.x@", "@P.F.y@", "@U.F.x@", "@U.G.y@", "@N.G.x@", "@C.F@"];

/// The tools disagree on `@D.G.y@` after `@N.G.x@`, and HFST lacks `@E..@`.
const TESTS: [&str; 8] =
    ["@R.F.x@", "@D.F.x@", "@R.F@", "@D.F@", "@U.F.y@", "@U.G.x@", "@R.G.y@", "@D.G.x@"];

/// Regular expressions for transducers that are applied in turn, and pieces to make inputs of.
pub struct RuleSet {
    pub stages: Vec<String>,
    symbols: Vec<&'static str>,
    is_hyphenated: bool,
}

struct Writer<'a> {
    rng: &'a mut Rng,
    symbols: &'a [&'static str],
}

impl RuleSet {
    pub fn new(rng: &mut Rng) -> Self {
        let mut symbols = rng.choose_multiple(LETTERS, 6);
        let long = rng.usize(1..=3);
        symbols.extend(rng.choose_multiple(LONG_SYMBOLS, long));
        let (shape, mut writer) = (rng.u8(..10), Writer { rng, symbols: &symbols });
        let stages = match shape {
            0..=3 => vec![writer.rules(4)],
            4 => vec![format!("{} .o. {}", writer.rules(3), writer.filter())],
            5 => vec![writer.rules(2), writer.filter(), writer.rules(2)],
            6 => vec![writer.flag_loop(), writer.rules(2)],
            7 => vec![writer.flag_loop()],
            _ => vec![writer.agreement()],
        };
        Self { stages, symbols, is_hyphenated: shape > 7 }
    }

    /// Mostly symbols of the rules, with some parts of symbols and some unknown letters.
    pub fn word(&self, rng: &mut Rng) -> String {
        let mut pieces: Vec<_> = (0..rng.usize(..=10))
            .map(|_| match rng.u8(..24) {
                0 => pick(rng, &["z", "€", " ", "+", "g", "P"]),
                1 => pick(rng, &LETTERS),
                _ => pick(rng, &self.symbols),
            })
            .collect();
        if self.is_hyphenated {
            pieces.insert(pieces.len().min(1), "-");
        }
        pieces.concat()
    }
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

impl Writer<'_> {
    fn quoted(&mut self, choices: &[&'static str]) -> String {
        format!("\"{}\"", pick(self.rng, choices))
    }

    fn symbol(&mut self) -> String {
        self.quoted(self.symbols)
    }

    fn any_symbol(&self) -> String {
        format!("[\"{}\"]", self.symbols.join("\" | \""))
    }

    fn pattern(&mut self) -> String {
        let (first, second) = (self.symbol(), self.symbol());
        match self.rng.u8(..6) {
            0 => format!("[{first} {second}]"),
            1 => format!("[{first} | {second}]"),
            _ => first,
        }
    }

    fn context(&mut self) -> String {
        let (first, second) = (self.pattern(), self.pattern());
        match self.rng.u8(..12) {
            0..=2 => String::new(),
            3 | 4 => format!("|| {first} _"),
            5 | 6 => format!("|| _ {first}"),
            7 => format!("|| {first} _ {second}"),
            8 => format!("|| _ [{first} | .#.]"),
            9 => format!("|| .#. _ , {first} _"),
            10 => format!("|| _ ? {first}"),
            _ => format!("|| _ {first}* {second}"),
        }
    }

    fn rule(&mut self) -> String {
        let (from, to, context) = (self.pattern(), self.symbol(), self.context());
        match self.rng.u8(..16) {
            0..=2 => format!("[{from} (->) {to} {context}]"),
            3 => format!("[{from} -> 0 {context}]"),
            4 => format!("[{from}+ @-> {to} {context}]"),
            5 => format!("[{from} @-> \"<b>\" ... \"</b>\" {context}]"),
            6 => format!("[[..] -> {to} || {from} _ {}]", self.symbol()),
            7 => format!("[{from} -> {to}, {to} -> {} {context}]", self.symbol()),
            8 => format!("[{from} -> {to} {} {context}]", self.symbol()),
            _ => format!("[{from} -> {to} {context}]"),
        }
    }

    fn rules(&mut self, most: usize) -> String {
        let rules: Vec<_> = (0..self.rng.usize(1..=most)).map(|_| self.rule()).collect();
        rules.join(" .o. ")
    }

    fn filter(&mut self) -> String {
        format!("~$[{} {}]", self.symbol(), self.symbol())
    }

    /// Two symbols set features, and what happens to another depends on them.
    fn flag_loop(&mut self) -> String {
        let (mut symbols, mut arms) = (self.symbols.to_vec(), Vec::new());
        self.rng.shuffle(&mut symbols);
        for (index, symbol) in symbols.into_iter().enumerate() {
            let (setter, to) = (self.quoted(&SETTERS), self.symbol());
            let [test, other] = [(); 2].map(|()| self.quoted(&TESTS));
            arms.push(match index {
                0 | 1 => format!("\"{symbol}\" {setter}"),
                2 => format!("{test} \"{symbol}\":{to} | {other} \"{symbol}\""),
                _ => format!("\"{symbol}\""),
            });
        }
        format!("[{}]*", arms.join(" | "))
    }

    /// A prefix sets a feature, which chooses the rules for the rest of the word.
    fn agreement(&mut self) -> String {
        let any = self.any_symbol();
        let prefixes = [self.symbol(), self.symbol(), self.symbol()]
            .map(|symbol| format!("{symbol} {}", self.quoted(&SETTERS)));
        let stems = [(); 3].map(|()| {
            let (test, rules) = (self.quoted(&TESTS), self.rules(2));
            format!("[{any}* .o. {rules} .o. [{any} | \"<b>\" | \"</b>\"]*] {test}")
        });
        format!("[{} | {any}] \"-\" [{}]", prefixes.join(" | "), stems.join(" | "))
    }
}
