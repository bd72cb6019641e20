//! From the fields of a file to its transducers.

use std::collections::HashMap;

use super::fields::{Line, lines};
use super::flags::Names;
use super::{Arc, Att, State, Symbol, Transducer};
use crate::alphabet::{Alphabet, Letter};

/// The form that reads a file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Att,
    Fst,
    Cascade,
}

struct Reader<'a> {
    att: Att,
    form: Form,
    start: Option<u64>,
    /// The index of the symbol for each field.
    symbols: HashMap<&'a str, usize>,
    flag_names: Names,
    /// The index of each state of the current transducer.
    states: HashMap<u64, usize>,
    /// Whether the fourth of four fields is a weight.
    is_acceptor: bool,
    /// The kinds of warning that have been given.
    warned: Vec<&'static str>,
}

/// An error names its line. `had_returns` says whether the file had a carriage return, before
/// `text` was made of it. With no `start`, the first line of a transducer names that.
pub(crate) fn read(
    text: &str,
    had_returns: &dyn Fn() -> bool,
    alphabet: Alphabet,
    form: Form,
    start: Option<u64>,
) -> Result<Att, String> {
    let (transducers, symbols, flag_names, warnings) = Default::default();
    let att = Att { transducers, symbols, alphabet, flag_names, warnings };
    let (symbols, flag_names, states, warned) = Default::default();
    let mut reader =
        Reader { att, form, start, symbols, flag_names, states, is_acceptor: false, warned };
    let lines = lines(text, had_returns)?;
    let is_divider = |line: &Line<'_>| line.fields[0].starts_with("--");
    let mut dividers = lines.iter().filter(|line| is_divider(line));
    let mut divider = None::<&Line<'_>>;
    for part in lines.split(is_divider) {
        if let Some(Line { number, .. }) = divider.filter(|_| form != Form::Cascade) {
            return Err(format!(
                "line {number}: a second transducer starts here; to apply them in turn, write `fst(.., cascade = true)`"
            ));
        }
        let next = dividers.next();
        if let Some(line) = divider.or(next).filter(|_| part.is_empty()) {
            reader.warn(line, "a transducer beside this has no lines, so every input is rejected");
        }
        let transducer = reader.transducer(part)?;
        reader.att.transducers.push(transducer);
        divider = next;
    }
    if lines.is_empty() {
        reader.att.warnings.push("there are no lines, so every input is rejected".to_owned());
    }
    Ok(Att { flag_names: reader.flag_names.all(), ..reader.att })
}

/// Whether OpenFst could have printed `field` as the weight of an arc. It leaves out a zero.
fn is_weight(field: &str) -> bool {
    let is_numeral = field.bytes().all(|byte| b"0123456789.e+-".contains(&byte));
    field == "Infinity"
        || (is_numeral
            && !field.starts_with(['+', '.'])
            && !field.ends_with('.')
            && field.parse().is_ok_and(|weight: f64| weight != 0.0))
}

impl<'a> Reader<'a> {
    fn warn(&mut self, line: &Line<'_>, warning: &'static str) {
        if !self.warned.contains(&warning) {
            self.warned.push(warning);
            self.att.warnings.push(format!("line {}: {warning}", line.number));
        }
    }

    fn transducer(&mut self, lines: &[Line<'a>]) -> Result<Transducer, String> {
        let mut transducer = Transducer::default();
        self.states = HashMap::new();
        self.is_acceptor = self.is_weighted_acceptor(lines)?;
        if let Some(start) = self.start.filter(|_| !lines.is_empty()) {
            self.index(start, &mut transducer);
        }
        for line in lines {
            self.line(line, &mut transducer)
                .map_err(|cause| format!("line {}: {cause}", line.number))?;
        }
        if let (Some(first), Some(state)) = (lines.first(), transducer.states.first()) {
            self.check_start(first.number, state.number, lines)?;
        }
        Ok(transducer)
    }

    /// foma and HFST start in state 0, and OpenFst in that of the first line.
    fn check_start(&mut self, line: usize, start: u64, lines: &[Line<'_>]) -> Result<(), String> {
        let names_start = |line: &Line<'_>| {
            let states = &line.fields[..if line.fields.len() > 2 { 2 } else { 1 }];
            states.iter().any(|field| field.trim().parse() == Ok(start))
        };
        if !lines.iter().any(names_start) {
            return Err(format!(
                "line {line}: the transducer that begins here has no state {start} to start in"
            ));
        }
        if self.start.is_none() && start != 0 && self.states.contains_key(&0) {
            self.att.warnings.push(format!(
                "line {line}: the first line makes {start} the start, as in OpenFst, but foma and HFST \
                 start in state 0; after the path, write `start = 0` or `start = {start}`"
            ));
        }
        Ok(())
    }

    /// An acceptor's arc with a weight has four fields, as has a transducer's without one.
    fn is_weighted_acceptor(&mut self, lines: &[Line<'_>]) -> Result<bool, String> {
        let of_width = |width| lines.iter().filter(move |line| line.fields.len() == width);
        let may_be_weighted =
            |line: &Line<'_>| is_weight(line.fields[3]) && line.fields[2] != line.fields[3];
        if !of_width(4).all(may_be_weighted) || of_width(5).next().is_some() {
            return Ok(false);
        }
        let is_whole = |line: &&Line<'_>| line.fields[3].parse::<i64>().is_ok();
        match (of_width(4).find(|line| !is_whole(line)), of_width(3).next()) {
            (Some(_), Some(_)) => return Ok(true),
            (Some(Line { number, fields, .. }), None) => {
                return Err(format!(
                    "line {number}: {:?} may be an output, or the weight of an acceptor; print the file \
                     without `--acceptor`, or if it is an output, add a weight of 0 after it",
                    fields[3]
                ));
            }
            (None, Some(_)) => of_width(4).take(1).for_each(|line| {
                self.warn(line, "this number is read as an output; if it is a weight, print the file without `--acceptor`");
            }),
            (None, None) => {}
        }
        Ok(false)
    }

    fn line(&mut self, line: &Line<'a>, transducer: &mut Transducer) -> Result<(), String> {
        let (arc, weight) = match line.fields[..] {
            [_] => (None, None),
            [_, weight] => (None, Some(weight)),
            [_, target, both] => (Some((target, both, both)), None),
            [_, target, both, weight] if self.is_acceptor => {
                (Some((target, both, both)), Some(weight))
            }
            [_, target, input, output] => (Some((target, input, output)), None),
            [_, target, input, output, weight] => (Some((target, input, output)), Some(weight)),
            ref fields => {
                return Err(format!(
                    "a line has from 1 to 5 fields, but this has {}",
                    fields.len()
                ));
            }
        };
        let source = self.state(line.fields[0], transducer)?;
        let arc = match arc {
            Some((target, input, output)) => {
                let target = self.state(target, transducer)?;
                Some(self.arc(line, target, input, output)?)
            }
            None => None,
        };
        let has_weight = weight.is_some();
        let weight: f64 = match weight {
            Some(field) => {
                field.trim().parse().map_err(|_| format!("{field:?} is not a weight"))?
            }
            None => 0.0,
        };
        let state = &mut transducer.states[source];
        if weight == f64::INFINITY {
            state.unused.extend(arc.iter().flat_map(|arc| [arc.input, arc.output]));
            return Ok(());
        }
        state.lines.push(arc);
        if weight != 0.0 {
            self.warn(line, "weights are ignored, and this one is not zero");
        }
        let last = line.fields[line.fields.len() - 1];
        if arc.is_some() && !has_weight && last.ends_with(' ') && !last.trim().is_empty() {
            self.warn(line, "the space at the end of this line is part of its symbol; delete it, or write it as @_SPACE_@");
        }
        if line.has_loose_end {
            self.warn(line, "the tab or blank line after this arc is ignored, though foma writes the same for a symbol that ends in a tab or line break");
        }
        Ok(())
    }

    fn state(&mut self, field: &str, transducer: &mut Transducer) -> Result<usize, String> {
        let number =
            field.trim().parse().map_err(|_| format!("{field:?} is not the number of a state"))?;
        Ok(self.index(number, transducer))
    }

    fn index(&mut self, number: u64, transducer: &mut Transducer) -> usize {
        *self.states.entry(number).or_insert_with(|| {
            transducer.states.push(State { number, lines: Vec::new(), unused: Vec::new() });
            transducer.states.len() - 1
        })
    }

    fn arc(
        &mut self,
        line: &Line<'_>,
        target: usize,
        input: &'a str,
        output: &'a str,
    ) -> Result<Arc, String> {
        let arc = Arc { target, input: self.symbol(input)?, output: self.symbol(output)? };
        match (&self.att.symbols[arc.input], &self.att.symbols[arc.output]) {
            (_, Symbol::Unknown) if self.form == Form::Att => {
                return Err(
                    "an arbitrary unknown output has no meaning in `att`; `fst` writes `?`".into(),
                );
            }
            (Symbol::Identity, Symbol::Identity) => {}
            (Symbol::Identity, _) | (_, Symbol::Identity) => {
                return Err(format!(
                    "the identity symbol must stand on both sides, but these are {input:?} and {output:?}"
                ));
            }
            (_, Symbol::Unknown) => {
                self.warn(line, "an arbitrary unknown output is written as `?`, as by `flookup`");
            }
            _ => {}
        }
        Ok(arc)
    }

    fn symbol(&mut self, field: &'a str) -> Result<usize, String> {
        if let Some(&index) = self.symbols.get(field) {
            return Ok(index);
        }
        let symbol = self.new_symbol(field)?;
        self.symbols.insert(field, self.att.symbols.len());
        self.att.symbols.push(symbol);
        Ok(self.att.symbols.len() - 1)
    }

    fn new_symbol(&mut self, field: &str) -> Result<Symbol, String> {
        let text = match field {
            "@_IDENTITY_SYMBOL_@" => return Ok(Symbol::Identity),
            "@_UNKNOWN_SYMBOL_@" => return Ok(Symbol::Unknown),
            "" => return Err("a symbol is empty; write a tab as @_TAB_@".into()),
            "@0@" | "@_EPSILON_SYMBOL_@" | "<eps>" | "<epsilon>" => String::new(),
            "<space>" => " ".into(),
            "<tab>" => "\t".into(),
            _ => field.replace("@_SPACE_@", " ").replace("@_TAB_@", "\t").replace("@_COLON_@", ":"),
        };
        match text.as_bytes() {
            [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', _, .., b'@'] => {
                match self.form {
                    Form::Att => Err(format!(
                        "the flag diacritic {text} has no meaning in `att`; `fst` obeys it"
                    )),
                    _ => self.flag_names.flag(&text).map(Symbol::Flag),
                }
            }
            [b'@', b'_', _, .., b'_', b'@'] => {
                Err(format!("the special symbol {text} has no meaning here"))
            }
            // The identity would let the bytes of such a letter through one by one.
            _ if self.att.alphabet == Alphabet::Byte && !text.is_ascii() => {
                Err(format!("{text:?} is not ASCII, so this file can only read `char`"))
            }
            _ => Ok(Symbol::Text(
                self.att.alphabet.letters(&text).into_iter().map(Letter::value).collect(),
            )),
        }
    }
}
