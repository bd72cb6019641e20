//! Lowering: translates a plan to programs in the `ir`, by recursion on its expression.
//!
//! Each form runs on a *span*: two slots that hold positions on a tape. A line, a field or a group is such a pair, so
//! an operand runs on it with no copy. A form's code leaves those slots as they are, and either writes its output and
//! falls through, or rejects. The other files add methods to [`Lowering`], or encode tables for the runtime.
//!
//! The code may have dead slots and empty blocks, which `optimise` removes. An item past its size limit is an error.

mod arm_bodies;
mod automaton;
mod automaton_code;
mod automaton_table;
mod choice;
mod cuts;
mod fused;
mod interval_table;
mod links;
mod lookup;
mod lowercase;
mod machines;
mod outlining;
mod parameters_and_callouts;
mod perfect_hash;
mod pipes;
mod regex_table;
mod replay;
mod row_displacement;
mod rules;
mod saved_scans;
mod shift_dfa;
mod signature;
mod tabulation;
mod transducer_table;
mod trie;

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use self::rules::PlannedRule;
use self::signature::{Mode, Signature};
use crate::algebra::{Error, Limit};
use crate::alphabet::{Alphabet, LetterSet, Ranges};
use crate::expr::{Callee, Expr, Kind, Rules, Table};
use crate::ir::{
    Blame, Builder, Compiled, Direction, Exit, Function, Keys, Link, Matcher, Memory, Op, Report,
    Rule, Source, Span, Stage, Steps, Tape, Value,
};
use crate::plan::{self, Options, Plan, Tabulations};
use crate::regex::{Regex, Words};

/// Code may be this many times an item's limit. Less could refuse an item that release 0.1.0 accepts.
const CODE_LIMIT_FACTOR: usize = 2;

/// In an item's limit, a block counts as this many states.
const BLOCK_COST: usize = 10;

/// One small store copies this many bytes.
const SHORT_COPY_BYTES: usize = 16;

/// A copy may read this far from where it starts, so each constant text ends in as many zeros.
const TEXT_PADDING: usize = 65;

/// The stages of an item's pipes together get code for this many times the states that the item does.
const STAGES_WITH_CODE: usize = 4;

/// What the programs of one item share.
struct Item<'a> {
    plan: &'a Plan,
    /// `code_states` counts down as automata become code.
    options: Options,
    limit: Limit,
    /// The budgets for code of one stage of a pipe, and of those that are still to come.
    states_of_a_stage: usize,
    spare_states: usize,
    functions: Vec<Function>,
    signatures: HashMap<Signature, usize>,
    /// The blocks that each part took when it was last written out.
    sizes: HashMap<*const Expr, usize>,
    links: Vec<Rc<[plan::Link]>>,
    stages: Vec<Stage>,
    /// The blocks of those functions and stages.
    blocks: usize,
    /// Of all automata and literals so far. One that is used twice is generated twice.
    states: usize,
    transitions: usize,
    /// By the address of the rules, the letters that they read, and whether they have masks too.
    planned: HashMap<(*const Rules, Ranges, bool), Rc<PlannedRule>>,
    /// By its address, how each rule runs.
    reports: Vec<(*const Rules, Report)>,
    matchers: Vec<Matcher>,
    /// The most registers that a watcher among the `matchers` needs (see `rules/partial_match`).
    watcher_registers: usize,
    keys: Vec<Keys>,
    circuits: Vec<Rc<plan::Masks>>,
    callees: Vec<Rc<Callee>>,
    /// The number of the circuit of a rule, by its address, the letters that it reads, and what the sink takes.
    masked: HashMap<(*const Expr, Ranges, Alphabet), Option<usize>>,
    texts: Vec<(Alphabet, Vec<u8>)>,
    /// The number of the keys of a table, and its values, by its address, what the sink takes, and whether keys are whole spans.
    tables: HashMap<(*const Table, Alphabet, bool), (usize, Tape)>,
    tabulations: Tabulations,
}

impl Item<'_> {
    fn has_calls(&self) -> bool {
        self.plan.root.callee.is_some()
    }
}

/// Writes one program: the item's own, a function, a link or a replayed stage.
struct Lowering<'a, 'p> {
    item: &'a mut Item<'p>,
    code: Builder,
    /// The groups in scope, outermost first.
    groups: Vec<Span>,
    /// By its index among those, all that a group can hold, if that is known and little.
    group_words: BTreeMap<usize, Words>,
    /// The letters that the current span can hold.
    letters: Ranges,
    mode: Mode,
    /// The streams below this level are being read.
    free_level: usize,
    /// How many of them this program has opened.
    open_streams: usize,
    /// Whether a choice goes on if this part fails, which it must then do before it writes.
    is_in_choice: bool,
}

pub(crate) fn lower(whole: &Plan, options: Options, limit: Limit) -> Result<Compiled, Error> {
    let root = &whole.root;
    let all = plan::Link::whole(root.clone());
    Ok(program(whole, &all, options, limit, |lowering, span| lowering.expr(root, span))?.0)
}

pub(crate) fn lower_link(
    whole: &Plan,
    link: &plan::Link,
    options: Options,
    limit: Limit,
) -> Result<Link, Error> {
    let (code, registers) =
        program(whole, link, options, limit, |lowering, span| lowering.link(link, span))?;
    Ok(Link { code, memory: Memory { behind: link.letters_behind(), registers } })
}

/// The rule at the root of `whole` as the only stage, which yields each match from its one parameter on.
/// The runtime runs its circuit, if it has one.
pub(crate) fn lower_spans(
    whole: &Plan,
    rules: &Rules,
    options: Options,
    limit: Limit,
) -> Result<Compiled, Error> {
    let (all, mut start) = (plan::Link::whole(whole.root.clone()), None);
    let search = |lowering: &mut Lowering<'_, '_>, span| {
        let from = *start.insert(lowering.code.slot());
        lowering.replace(rules, &whole.root, (span, from), None)
    };
    let (mut compiled, _) =
        program(whole, &all, Options { calls: false, ..options }, limit, search)?;
    // A span finds its groups when it is asked for them.
    let plain = |regex: &Regex| Regex { groups: Vec::new(), ..regex.clone() };
    let plain = rules.with(rules.regexes.iter().map(plain).collect());
    let masks = || plan::masks(&whole.root, &plain, &all.letters, all.sink);
    compiled.circuits.extend(options.masks.then(masks).flatten().map(Rc::new));
    let mut nothing = Builder::new(all.stage.input, all.sink);
    nothing.finish(Exit::Accept);
    let program = std::mem::replace(&mut compiled.main, nothing.program);
    let parameters = Vec::from_iter(start.map(|start| (start, None)));
    compiled.stages.push(Stage {
        program,
        level: 0,
        longest: Some(0),
        parameters,
        configuration: 0,
    });
    Ok(compiled)
}

/// What `write` makes of the span that `part` reads, and the most registers that one of its watchers has.
fn program(
    whole: &Plan,
    part: &plan::Link,
    options: Options,
    limit: Limit,
    write: impl FnOnce(&mut Lowering<'_, '_>, Span) -> Result<(), Error>,
) -> Result<(Compiled, usize), Error> {
    let plan = &*part.stage;
    check_size(limit, plan.states, 0)?;
    let mut item = Item {
        plan: whole,
        options,
        limit,
        states_of_a_stage: options.code_states,
        spare_states: STAGES_WITH_CODE.saturating_mul(options.code_states),
        functions: Vec::new(),
        signatures: HashMap::new(),
        sizes: HashMap::new(),
        links: Vec::new(),
        stages: Vec::new(),
        blocks: 0,
        states: 0,
        transitions: 0,
        planned: HashMap::new(),
        reports: Vec::new(),
        matchers: Vec::new(),
        watcher_registers: 0,
        keys: Vec::new(),
        circuits: Vec::new(),
        callees: Vec::new(),
        masked: HashMap::new(),
        texts: Vec::new(),
        tables: HashMap::new(),
        tabulations: Tabulations::default(),
    };
    let mut code = Builder::new(plan.input, part.sink);
    let (low, high) = (code.define(Value::InputStart), code.define(Value::InputEnd));
    let input = Span {
        tape: Tape { source: Source::Input, letters: plan.input },
        low,
        high,
        origin: low,
        blame: Blame::Head,
        is_buffered: item.has_calls() && !part.reads_input,
        longest: None,
    };
    let mode = if options.calls { Mode::Outside } else { Mode::Replayed };
    let mut lowering = Lowering::new(&mut item, code, Vec::new(), part.letters.clone(), mode);
    write(&mut lowering, input)?;
    lowering.code.finish(Exit::Accept);
    let main = lowering.code.program;
    let Item {
        functions,
        stages,
        matchers,
        keys,
        circuits,
        callees,
        reports,
        texts,
        watcher_registers,
        ..
    } = item;
    Ok((
        Compiled {
            main,
            functions,
            stages,
            matchers,
            keys,
            circuits,
            callees,
            reports: reports.into_iter().map(|report| report.1).collect(),
            could_save_stack: whole.could_save_stack,
            texts,
        },
        watcher_registers,
    ))
}

fn check_size(limit: Limit, states: usize, transitions: usize) -> Result<(), Error> {
    // A low `max_states` is meant for the constructions.
    let most = limit.states.max(Limit::default().states).saturating_mul(CODE_LIMIT_FACTOR);
    Limit::states(most).check("code generation", states, transitions)
}

impl<'a, 'p> Lowering<'a, 'p> {
    fn new(
        item: &'a mut Item<'p>,
        code: Builder,
        groups: Vec<Span>,
        letters: Ranges,
        mode: Mode,
    ) -> Self {
        Self {
            item,
            code,
            groups,
            group_words: BTreeMap::new(),
            letters,
            mode,
            free_level: 0,
            open_streams: 0,
            is_in_choice: false,
        }
    }

    /// Writes the output of `plan` on `span`, whose slots it leaves as they are.
    ///
    /// The output goes to a sink, which takes text as bytes and ASCII as text. So nothing has to be
    /// done to recode it.
    fn expr(&mut self, plan: &Expr, span: Span) -> Result<(), Error> {
        if !self.is_worth_a_call(plan) {
            return self.inline(plan, span);
        }
        let free_slot = self.code.free_slot;
        self.call_part(plan, span)?;
        self.code.free_slot = free_slot;
        self.code.loop_top();
        self.check_size()
    }

    /// The same, with its code written out here.
    fn inline(&mut self, plan: &Expr, span: Span) -> Result<(), Error> {
        let (free_slot, first) = (self.code.free_slot, self.code.program.blocks.len());
        match &plan.kind {
            Kind::Machine(machine) => self.machine(machine, span)?,
            Kind::Input | Kind::Recode => self.copy(span),
            Kind::Literal(word) => {
                self.item.transitions += Limit::weight(word.len());
                self.literal(&plan.output.encode(word.iter().map(|letter| letter.value)))
            }
            Kind::Group(later, _) => self.copy(self.group(*later)),
            Kind::Uppercase => self.span(span, Rule::Uppercase),
            Kind::Lowercase => self.lowercase(span, None),
            Kind::Decode(spelling) => self.steps(Steps::Text(*spelling), span, None),
            Kind::Lookup(table) => self.lookup(table, None, span),
            Kind::Substitute(table) => self.substitute(table, span, None),
            Kind::Parameter(index, _) => self.parameter(*index),
            Kind::Call(callee) => self.callout(callee, span),
            Kind::If(flag) => self.if_parameter(*flag, plan, span)?,
            Kind::Shortfall(width) => self.shortfall(*width, &plan.operands[0], span)?,
            Kind::Choice => self.choice(plan, span)?,
            Kind::Pipe => match (self.item.plan.fused(plan), self.item.plan.if_short(plan)) {
                (Some(fused), _) => self.fused(fused, span, None)?,
                (_, Some(short)) => self.joined_or_pipe(plan, short, span)?,
                _ => self.tabulated_pipe(plan, span)?,
            },
            Kind::Concat | Kind::Reversible => {
                plan.operands.iter().try_for_each(|part| self.expr(part, span))?
            }
            Kind::Pieces(cut) => self.pieces(cut, plan, span)?,
            Kind::Replace(rules) => self.replace(rules, plan, (span, span.low), None)?,
            Kind::Match(rules) => self.tabulated_match(rules, plan, span)?,
        }
        self.code.free_slot = free_slot;
        // Size is counted in blocks, so a part with no branch must take one too.
        self.code.loop_top();
        if self.mode != Mode::Replayed {
            self.item.sizes.insert(plan, self.code.program.blocks.len() - first);
        }
        self.check_size()
    }

    fn check_size(&self) -> Result<(), Error> {
        let Item { limit, blocks, states, transitions, .. } = *self.item;
        let blocks = blocks + self.code.program.blocks.len();
        check_size(limit, states.max(blocks * BLOCK_COST), transitions)
    }

    /// As [`Self::expr`], for an operand of `plan` on its part of the input.
    fn operand(&mut self, plan: &Expr, index: usize, span: Span) -> Result<(), Error> {
        let letters = plan.kind.operand_input(index, &LetterSet::from_plain(self.letters.clone()));
        self.with_letters(letters.values(), |lowering| lowering.expr(&plan.operands[index], span))
    }

    fn with_letters<T>(&mut self, letters: Ranges, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.letters, letters);
        let result = lower(self);
        self.letters = outer;
        result
    }

    fn group(&self, later: usize) -> Span {
        self.groups[self.groups.len() - 1 - later]
    }

    /// A tape over a constant, in the letters of the sink.
    fn text(&mut self, mut bytes: Vec<u8>) -> Tape {
        let (number, letters) = (self.item.texts.len(), self.code.program.output);
        bytes.resize(bytes.len() + TEXT_PADDING, 0);
        self.item.texts.push((letters, bytes));
        Tape { source: Source::Text(number), letters }
    }

    fn literal(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.code.push(Op::Literal(bytes.to_vec()));
        }
    }

    fn span(&mut self, Span { tape, low, high, longest, .. }: Span, rule: Rule) {
        self.code.push(Op::Span {
            tape,
            from: low,
            to: high,
            direction: Direction::Forward,
            rule: Rc::new(rule),
            is_short: longest.is_some_and(|longest| longest <= SHORT_COPY_BYTES),
        });
    }

    fn copy(&mut self, span: Span) {
        self.span(span, Rule::new(&BTreeMap::new(), span.tape.letters, self.code.program.output));
    }
}
