//! AT&T text: how it is read, and what `att` and `fst` make of it.

use std::collections::BTreeSet;
use std::fmt::Write;

use revpeb::{Transducer, transducer};
use revpeb_codegen::__private::{Description, Notation};
use revpeb_testkit::suites::seeds;
use revpeb_testkit::{RandomTransducer, Rng, beside, words_up_to};

const ATT: &str = "machine M: char = uniformize(att(\"file\"));";
const FST: &str = "machine M: char = fst(\"file\");";
const CASCADE: &str = "machine M: char = fst(\"file\", cascade = true);";

fn apply(description: &Description, input: &str) -> Option<String> {
    description.result().unwrap();
    String::from_utf8(description.items().next().unwrap().evaluate(input.as_bytes()).ok()?).ok()
}

#[test]
fn att_symbols_mean_what_the_tools_mean() {
    let cases = [
        ("0\t0\ta\t@0@\n0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0\n", "baéa", Some("bé")),
        ("0\t1\ta\tb\n0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0\n", "b", None),
        ("0\t0\t@_UNKNOWN_SYMBOL_@\t?\n0\t0\ta\ta\n0\n", "xay", Some("?a?")),
        ("0\t1\t@_EPSILON_SYMBOL_@\t+Noun\n1\t2\tch\t<eps>\n2\n", "ch", Some("+Noun")),
        ("0\t0\t@_SPACE_@\t@_TAB_@\t0.000000\n0\t0\t_\t \n0\t0.000000\n", " _", Some("\t ")),
        ("7 3 a <space>\n3 3 b\n3\n7 Infinity\n", "abb", Some(" bb")),
        ("7 3 a <space>\n3 3 b\n3\n7 Infinity\n", "", None),
        ("0\t0\t@0@\tx\n0\t1\ta\tb\n", "a", None),
        ("\u{feff}0\t1\t0\t0\r\n1\r\n", "0", Some("0")),
        // foma writes tabs and line feeds as they are.
        ("0\t0\t,\t\t\n0\t0\t\t\t\t\n0\t0\ta\ta\n0\n", "a,\t", Some("a\t\t")),
        ("0\t0\t\t\ta\n0\t0\t,\t\n\n0\t0\t\n\t\t\n0\n", "\t,\n", Some("a\n\t")),
        ("0\t0\t\n\t\n\n0\t0\t \t\t\n0\n", "\n ", Some("\n\t")),
        ("0\t0\t,\t\t\r\n0\r\n", ",", Some("\t")),
        // A spreadsheet pads every line.
        ("0\t1\ta\t\t\r\n1\t2\tb\tc\t0\r\n2\t\t\t\t\r\n", "ab", Some("ac")),
        ("0\t1\ta\t\n1\n", "a", Some("a")),
        ("0 1 a 1\n1 2 b 2\n2\n", "ab", Some("12")),
        ("0 1 a 0.5 0\n1\n", "a", Some("0.5")),
        ("0 1 a 0.5\n1 2 b c\n2\n", "ab", Some("0.5c")),
    ];
    for ((file, input, output), source) in
        cases.into_iter().flat_map(|case| [(case, ATT), (case, FST)])
    {
        let description = beside(source, file);
        assert_eq!(apply(&description, input).as_deref(), output, "{file:?} on {input:?}");
        assert_eq!(description.warnings(), [""; 0]);
    }
    assert!(
        beside(ATT, "0\t1\ta\tb\t0\n1\t0.5\n").warnings()[0]
            .contains("line 2: weights are ignored")
    );
}

#[test]
fn att_without_a_meaning_is_refused_with_its_line() {
    let cases = [
        (ATT, &b"0\t1\t@P.CASE.NOM@\t@P.CASE.NOM@"[..], "line 2: the flag diacritic"),
        (ATT, b"0\t1\ta\t@_UNKNOWN_SYMBOL_@", "line 2: an arbitrary unknown output"),
        (ATT, b"0\t1\t@_IDENTITY_SYMBOL_@\ta", "line 2: the identity symbol"),
        (ATT, b"0\tx\ta\ta", "line 2: \"x\" is not the number of a state"),
        (ATT, b"0\t1\ta\ta\theavy", "line 2: \"heavy\" is not a weight"),
        (ATT, b"--", "line 2: a second transducer"),
        (FST, b"--", "write `fst(.., cascade = true)`"),
        (ATT, b"0\t1\t@R.F@\t@R.F@", "`fst` obeys it"),
        (FST, b"0\t1\t@P.F@\t@P.F@", "line 2: the flag diacritic @P.F@ needs a value"),
        (FST, b"0\t1\tb\t\r\n1", "line 2: a symbol is empty, or is a line break"),
        (FST, b"0\t1\t\r\tb\n1", "line 2: a symbol is empty, or is a line break"),
        (FST, b"0\t1\t\n\tb\n1\n1\tx", "line 5: \"x\" is not a weight"),
        ("machine M: char = fst(\"file\", cascade = 1);", b"", "expected boolean literal"),
        ("machine M: char = fst(\"file\", casade = true);", b"", "did you mean `cascade`"),
        ("machine M: char = att(\"file\", cascade = true);", b"", "`start`"),
        ("machine M: char = json(\"file\", start = 0);", b"", "`json` takes only a path"),
        (ATT, b"0\t1\t\xe9\ta", "line 2: the text here is not in a Unicode encoding"),
        ("machine M: u8 = att(\"file\");", "0\t1\té\ta".as_bytes(), "line 2: \"é\" is not ASCII"),
        ("machine M: char = att(\"file\");", b"0\t1\ta\tc", "needs `uniformize(..)`"),
    ];
    for (source, line, expected) in cases {
        let error =
            beside(source, [b"0\t1\ta\tb\n", line].concat()).result().unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

fn only_warning(description: &Description) -> String {
    description.result().unwrap();
    let [warning] = description.warnings().try_into().unwrap();
    warning
}

fn states(description: &Description) -> usize {
    description.items().next().unwrap().machine().unwrap().states().len()
}

#[test]
fn what_may_be_misread_gets_a_warning() {
    let cases = [
        ("0 1 a 0.5\n1 2 b\n2\n", "ab", "ab", "line 1: weights are ignored"),
        ("0 1 a\n1 2 b 2\n2\n", "ab", "a2", "line 2: this number is read as an output"),
        ("0\t1\ta\tb\t\n1\n", "a", "b", "line 1: the tab or blank line after this arc"),
        ("0\t1\ta\tb\n\n1\n", "a", "b", "line 1: the tab or blank line after this arc"),
        ("0\t1\ta\tb \n1 \n", "a", "b ", "line 1: the space at the end of this line"),
        ("0 1 a @_UNKNOWN_SYMBOL_@\n1\n", "a", "?", "line 1: an arbitrary unknown output"),
    ];
    for (file, input, output, expected) in cases {
        let description = beside(FST, file);
        assert_eq!(apply(&description, input).unwrap(), output);
        assert!(only_warning(&description).contains(expected), "{file:?}");
    }
    assert!(only_warning(&beside(CASCADE, "0 0 a\n0\n--\n")).contains("line 3: a transducer"));
    for source in [ATT, FST] {
        let empty = beside(source, "");
        assert!(apply(&empty, "").is_none() && only_warning(&empty).contains("there are no lines"));
        let error = beside(source, "0 1 a 0.5\n1\n").result().unwrap_err().to_string();
        assert!(error.contains("line 1: \"0.5\" may be an output, or the weight"), "{error}");
    }
}

#[test]
fn fst_cuts_the_longest_symbols_and_att_warns() {
    transducer! {
        // k -> g || _ e .o. x -> "ee"
        #[example("kee ke x", "kee ge ee")]
        machine Voice: char = fst("tests/rules/voice.att");
        #[allow(unused)]
        machine Letters: char = uniformize(att("tests/rules/voice.att"));
        reversible machine Back: u8 = fst("tests/rules/voice.att") >> reverse;
        // [{cat} | {dog} | {cow}] @-> "<b>" ... "</b>"
        machine Bold: char = fst("tests/rules/bold.att");
        machine BoldLetters: char = uniformize(att("tests/rules/bold.att"));
    }
    assert_eq!(Voice::apply("kee ke keé").unwrap(), "kee ge geé");
    assert_eq!(Letters::apply("kee").unwrap(), "gee");
    assert_eq!(Back::apply(b"kee ke").unwrap(), b"eg eek");
    for bold in [Bold::apply("<b>cocow</b> <do"), BoldLetters::apply("<b>cocow</b> <do")] {
        assert_eq!(bold.unwrap(), "<b>co<b>cow</b></b> <do");
    }
    let warning = only_warning(&beside(ATT, include_str!("rules/voice.att")));
    assert!(warning.contains(r#"on "kee", `att` gives "gee" and `fst` gives "kee""#), "{warning}");
    for source in [ATT, FST] {
        let description = beside(source, include_str!("rules/bold.att"));
        assert!(description.warnings().is_empty() && states(&description) < 30);
    }
}

#[test]
fn an_ambiguous_rule_gives_a_small_machine() {
    // b b -> b, d d -> d, and so on over `bdfglmnprstz`.
    let file = include_str!("rules/geminates.att");
    for source in [ATT, FST] {
        let description = beside(source, file);
        assert_eq!(apply(&description, "abba zzz").unwrap(), "aba zz");
        assert!(states(&description) < 100, "{}", states(&description));
    }
}

#[test]
fn a_trie_loads_up_to_the_items_limit() {
    let mut rng = Rng::with_seed(1);
    let words: BTreeSet<String> =
        (0..4000).map(|_| (0..9).map(|_| rng.lowercase()).collect()).collect();
    let prefixes: BTreeSet<_> = words.iter().flat_map(|word| (0..=9).map(|n| &word[..n])).collect();
    let (prefixes, mut file) = (Vec::from_iter(prefixes), String::new());
    for (state, prefix) in prefixes.iter().enumerate().skip(1) {
        let (before, letter) = prefix.split_at(prefix.len() - 1);
        let source = prefixes.binary_search(&before).unwrap();
        writeln!(file, "{source} {state} {letter} {}", letter.to_uppercase()).unwrap();
        file.extend((prefix.len() == 9).then(|| format!("{state}\n")));
    }
    assert!(prefixes.len() > 24_000);
    for source in [ATT, FST] {
        let description = beside(source, &file);
        for word in &words {
            assert_eq!(apply(&description, word), Some(word.to_uppercase()));
            assert_eq!(apply(&description, &word[1..]), None);
        }
        let error = beside(&format!("#[max_states(9000)] {source}"), &file).result().unwrap_err();
        assert!(error.to_string().contains("raise it with `#[max_states(..)]`"), "{error}");
    }
}

#[test]
fn the_first_line_is_the_start_unless_one_is_given() {
    let file = "1 2 b y\n0 1 a x\n2\n";
    for (source, form) in [(ATT, "att"), (FST, "fst")] {
        let starting =
            |state| beside(&source.replace("file\"", &format!("file\", start = {state}")), file);
        let outputs =
            |description: &Description| ["b", "ab", ""].map(|input| apply(description, input));
        let only =
            |index, output: &str| [0, 1, 2].map(|own| (own == index).then(|| output.to_owned()));
        let plain = beside(source, file);
        assert_eq!(outputs(&plain), only(0, "y"), "{form}");
        assert!(only_warning(&plain).contains("write `start = 0` or `start = 1`"), "{form}");
        for (state, expected) in [(0, only(1, "xy")), (1, only(0, "y")), (2, only(2, ""))] {
            assert_eq!((outputs(&starting(state)), starting(state).warnings()), (expected, vec![]));
        }
        assert!(starting(3).result().unwrap_err().to_string().contains("has no state 3"), "{form}");
    }
    let cascade = "0 1 c a\n1 2 d b\n2\n--\n".to_owned() + file;
    assert!(only_warning(&beside(CASCADE, &cascade)).contains("line 5: the first line makes 1"));
    let settled = beside(&CASCADE.replace("true", "true, start = 0"), &cascade);
    assert_eq!(apply(&settled, "cd").unwrap(), "xy");
}

#[test]
fn a_machine_file_may_be_larger_than_a_description() {
    let file = format!("0 1 a b\n{}\n1\n", " ".repeat(17 << 20));
    assert_eq!(apply(&beside(FST, file), "a").unwrap(), "b");
}

#[test]
fn a_cycle_that_reads_nothing_is_not_followed() {
    let description = beside(FST, "0 1 @0@ x\n1 0 @0@ y\n1 2 a\n2\n");
    assert_eq!(apply(&description, "a").unwrap(), "xa");
    assert!(only_warning(&description).contains(r#""a" has two outputs, "xa" and "xyxa""#));
}

#[test]
fn a_name_from_before_fst_keeps_its_meaning() {
    transducer! {
        #[allow(non_camel_case_types)]
        machine fst: char = reverse;
        machine Pair: char = fst >> match { "(?<fst>.)(?<snd>.*)" => snd + fst };
    }
    assert_eq!(Pair::apply("abc").unwrap(), "bac");
}

/// The strings that the first line of a warning quotes.
fn quotes(warning: &str) -> Vec<&str> {
    warning.lines().next().unwrap().split('"').skip(1).step_by(2).collect()
}

/// `outputs` gives all of a word's outputs. Returns whether any word has two.
fn check_ambiguity(
    description: &Description,
    words: &[String],
    outputs: impl Fn(&str) -> Vec<String>,
) -> bool {
    let has_two = |word: &&String| BTreeSet::from_iter(outputs(word)).len() > 1;
    let Some(warning) = description.warnings().pop() else {
        assert_eq!(words.iter().find(has_two), None);
        return false;
    };
    let [input, first, second] = quotes(&warning)[..] else { panic!("{warning}") };
    let all = outputs(input);
    assert!(first != second && all.contains(&first.into()) && all.contains(&second.into()));
    true
}

#[test]
fn random_files_give_their_first_output() {
    let (mut ambiguous, mut with_pebble, mut accepted) = (0, 0, 0);
    let runs = seeds(200).count();
    for seed in seeds(200) {
        let transducer = RandomTransducer::new(&mut Rng::with_seed(seed), seed % 2 == 0);
        let (file, words) = (transducer.text(), words_up_to("abcé", 4));
        let description = beside(FST, &file);
        for word in words.iter().chain(&words_up_to("ab", 5)) {
            let expected = transducer.outputs(word).into_iter().next();
            accepted += usize::from(expected.is_some());
            assert_eq!(apply(&description, word), expected, "{file} on {word}");
        }
        ambiguous +=
            usize::from(check_ambiguity(&description, &words, |word| transducer.outputs(word)));
        with_pebble += description.items().next().unwrap().machine().unwrap().pebbles();
    }
    assert!(
        ambiguous > runs / 8 && with_pebble > runs / 20 && accepted > 25 * runs,
        "{ambiguous} {with_pebble} {accepted}"
    );
}

#[test]
fn att_warns_just_where_fst_differs() {
    let mut warned = 0;
    for seed in seeds(120) {
        let file = RandomTransducer::new(&mut Rng::with_seed(seed), false).text();
        let (att, fst) = (beside(ATT, &file), beside(FST, &file));
        let differs = |word: &str| apply(&att, word) != apply(&fst, word);
        match att.warnings().pop() {
            Some(warning) => assert!(differs(quotes(&warning)[0]), "{file}{warning}"),
            None => assert!(!words_up_to("abcé", 4).iter().any(|word| differs(word)), "{file}"),
        }
        warned += att.warnings().len();
    }
    assert!((20..88).contains(&(100 * warned / seeds(120).count())), "{warned}");
}

#[test]
fn a_cascade_tries_every_output_of_a_stage() {
    let (mut needs_later_output, mut too_large) = (0, 0);
    for seed in seeds(100) {
        let mut rng = Rng::with_seed(seed);
        let stages: Vec<_> =
            (0..2 + seed % 2).map(|n| RandomTransducer::new(&mut rng, n == 1)).collect();
        let file = stages.iter().map(RandomTransducer::text).collect::<Vec<_>>().join("--\n");
        let description = beside(&format!("#[max_states(3000)] {CASCADE}"), &file);
        if description.result().is_err_and(|error| error.to_string().contains("past the limit")) {
            too_large += 1;
            continue;
        }
        let outputs = |word: &str| {
            stages.iter().fold(vec![word.to_owned()], |words, stage| {
                BTreeSet::from_iter(words.iter().flat_map(|word| stage.outputs(word)))
                    .into_iter()
                    .collect()
            })
        };
        // Each stage multiplies the outputs that must be listed.
        let words = words_up_to("abcé", 5 - stages.len());
        for word in words.iter().cloned() {
            let (all, output) = (outputs(&word), apply(&description, &word));
            assert!(
                output.map_or(all.is_empty(), |output| all.contains(&output)),
                "{file} on {word}"
            );
            let first =
                |word: String, stage: &RandomTransducer| stage.outputs(&word).into_iter().next();
            needs_later_output +=
                usize::from(!all.is_empty() && stages.iter().try_fold(word, first).is_none());
        }
        check_ambiguity(&description, &words, outputs);
    }
    let runs = seeds(100).count();
    assert!(
        needs_later_output >= runs / 7 && too_large <= runs / 5,
        "{needs_later_output} {too_large}"
    );
}

#[test]
fn a_later_stage_may_want_any_of_many_outputs() {
    let file = "0 1 @0@ x\n0 1 @0@ y\n0 1 @0@ z\n1 1 @0@ z\n1 2 a\n2\n--\n0 1 z\n1 2 z\n2 3 z\n3 4 a !\n4\n";
    assert_eq!(apply(&beside(CASCADE, file), "a").unwrap(), "zzz!");
}

#[test]
fn a_cascade_of_functions_need_not_be_one_machine() {
    // Changes the letter if it is the `period`th, and so on. Together these count to 30,030.
    let stage = |(period, letter): (usize, char)| {
        let state = |state| {
            let next = (state + 1) % period;
            let written = if next == 0 { letter } else { 'a' };
            format!("{state} {next} a {written}\n{state} {next} @_IDENTITY_SYMBOL_@\n{state}\n")
        };
        (0..period).map(state).collect::<String>()
    };
    let stages = [13, 11, 7, 5, 3, 2].into_iter().zip('b'..).map(stage).collect::<Vec<_>>();
    let description = beside(&format!("#[max_states(5000)] {CASCADE}"), stages.join("--\n"));
    assert_eq!(apply(&description, "aaaaaaaaaaaaaaa").unwrap(), "agfgefdgfecfbde");
}

/// The plain item holds its output back or looks ahead, and the `reversible` ones do neither.
#[test]
fn every_route_makes_the_same_choice() {
    let mut compared = 0;
    for seed in seeds(100) {
        let form = ["fst(\"file\")", "uniformize(att(\"file\"))"][seed as usize % 2];
        let file = RandomTransducer::new(&mut Rng::with_seed(seed), seed % 4 == 0).text();
        let limit = "#[max_states(5000)] reversible machine";
        let source =
            format!("machine M: char = {form}; {limit} A: char = M; {limit} B: char = {form};");
        let description = beside(&source, &file);
        let [plain, others @ ..] = &description.items().collect::<Vec<_>>()[..] else { panic!() };
        let export = Description::from_text("export", &plain.export(Notation::Peb).unwrap());
        compared += others.len();
        for word in words_up_to("abcé", 3).iter().map(String::as_bytes) {
            for other in others.iter().copied().chain([export.items().next().unwrap()]) {
                assert_eq!(
                    plain.evaluate(word).ok(),
                    other.evaluate(word).ok(),
                    "{file} on {word:?}"
                );
            }
        }
    }
    assert!(compared > seeds(100).count(), "{compared}");
}
