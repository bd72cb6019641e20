//! Each limit gives its refusal, in a process whose memory and processor time are capped.

#![cfg(target_os = "linux")]

use super::{Folder, assert_faulty};

/// A blow-up passes these soon, and is then killed. No refusal comes near them.
const CAPS: &str = "ulimit -v 2000000; ulimit -t 60";

fn check(folder: &Folder, source: &str) -> super::Outcome {
    folder.write("big.peb", source);
    folder.shell(&format!("{CAPS}; revpeb check big.peb"))
}

#[track_caller]
fn assert_refused_in(folder: &Folder, source: &str, cause: &str) {
    let outcome = check(folder, source);
    assert!(outcome.2.len() < 50_000, "{} bytes of errors", outcome.2.len());
    assert_faulty(outcome, cause);
}

#[track_caller]
fn assert_refused(source: &str, cause: &str) {
    assert_refused_in(&Folder::new(), source, cause);
}

fn many(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

fn item(expression: &str) -> String {
    format!("pub machine M: char = {expression};")
}

/// Letters that make no ranges.
fn scattered(number: usize) -> char {
    char::from_u32(0x1_0000 + 2 * number as u32).unwrap()
}

fn table(count: usize) -> String {
    format!("map {{ {} }}", many(count, |n| format!("'{}' => \"<{n}>\",", scattered(n))))
}

/// The body of a machine that counts letters, with `arms` in its first state.
fn ring(count: usize, arms: &str) -> String {
    let state = |n| {
        let arms = if n == 0 { arms } else { "" };
        format!("right q{n} {{ {arms} c => emit(c), goto q{}; end => accept; }}\n", (n + 1) % count)
    };
    format!("{{ start {{ end => goto q0; }} {} }}", many(count, state))
}

#[test]
fn files_and_includes() {
    let folder = Folder::new();
    assert_refused(&" ".repeat((16 << 20) + 1), "past the limit of 16 MiB");
    assert_refused(&item("att(\"/dev/zero\")"), "past the limit of 64 MiB");
    for depth in 0..40 {
        folder.write(&format!("{depth}.peb"), format!("include \"{}.peb\";", depth + 1));
    }
    assert_refused_in(&folder, "include \"0.peb\";", "31.peb:1:9: error: the nesting of includes");
    assert_refused(&many(10_001, |n| format!("machine M{n}: u8 = input;")), "limit of 10000 items");
}

/// The manual allows 5 KB for each state of the limit. The rest of the cap is for the program itself.
#[test]
fn a_rule_file_takes_no_more_memory_than_its_limit_stands_for() {
    let folder = Folder::new();
    let stems = many(100_000, |n| {
        let (source, letter) = (15 + n / 10, char::from(b'a' + (n % 10) as u8));
        format!("{source} {} {letter} {}\n", 15 + (7 * n + 10) % 10_001, n % 7)
    });
    let flags = many(15, |n| {
        let (set, test) = (format!("{n} {}", n + 1), format!("{} {}", 10_015 + n, 10_016 + n));
        format!("{set} @0@ @0@\n{set} @P.F{n}.x@ @0@\n{test} @R.F{n}@ x\n{test} @D.F{n}@ y\n")
    });
    folder.write("flags.att", flags + &stems + "10030\n");
    folder.write("big.peb", format!("#[max_states(20000)] {}", item("fst(\"flags.att\")")));
    let caps = format!("export MALLOC_ARENA_MAX=1; ulimit -v {}", 5 * 20_000 + 100_000);
    assert_faulty(
        folder.shell(&format!("{caps}; revpeb check big.peb")),
        "flag diacritics multiply",
    );
}

#[test]
fn nesting() {
    let folder = Folder::new();
    assert_refused(&item(&("(".repeat(500_000) + &")".repeat(500_000))), "limit of 64 brackets");
    folder.write("deep.json", "[".repeat(1_000_000));
    assert_refused_in(&folder, &item("json(\"deep.json\")"), "recursion limit");
}

#[test]
fn floods_of_errors_and_warnings() {
    let unknown = many(20_000, |n| format!("right q{n} {{ _ => goto r{n}; }}"));
    for source in ["x;".repeat(300_000), format!("machine M: u8 {{ start {{}} {unknown} }}")] {
        assert_refused(&source, "only the first 50 are shown");
    }
    let unreached = many(50_000, |n| format!("right q{n} {{}}"));
    let (status, _, warnings) =
        check(&Folder::new(), &format!("machine M: u8 {{ start {{}} {unreached} }}"));
    assert_eq!((status, warnings.matches("warning: ").count()), (0, 51));
    let name = "A".repeat(300_000);
    assert_faulty(
        check(&Folder::new(), &format!("machine {name}A: u8 = {name}B;")),
        "there is no item",
    );
}

#[test]
fn pebbles_and_states() {
    let folder = Folder::new();
    assert_refused("machine M: u8 { start { end => drop(p64), accept; } }", "`p1` to `p63`");
    let squares = ["square"; 7].join(" >> ");
    assert_refused(&format!("reversible machine M: u8 = {squares};"), "would need 127 pebbles");
    let drops = many(63, |n| format!("'a' => drop(p{}), goto q0;", n + 1));
    assert_refused(
        &format!("machine M: char {}", ring(4000, &drops)),
        "the written machine reached",
    );
    folder.write("long.att", format!("0\t0\t{}\tx\n0\n", "a".repeat(10_000_000)));
    assert_refused_in(&folder, &item("att(\"long.att\")"), "the file reached");
}

#[test]
fn transitions_and_tags() {
    let (folder, letters) = (Folder::new(), many(50_001, |n| scattered(n).into()));
    assert_refused(&item(&table(50_001)), "50001 arms are past the limit");
    assert_refused(&item(&format!("translate({letters:?}, {letters:?})")), "50001 pairs");
    folder.write("wide.att", "0\t0\ta\tx\n".repeat(50_001));
    assert_refused_in(
        &folder,
        &item("uniformize(att(\"wide.att\"))"),
        "50001 transitions from one state",
    );
    let wide = table(10_000);
    assert_refused(
        &format!("reversible machine M: char = {wide} >> {wide};"),
        "composition reached",
    );
    let long = format!("input + \"{}\" >> map {{ _ => \"{0}\" }}", "x".repeat(20_000));
    assert_refused(&format!("reversible machine M: char = {long};"), "composition reached");
    assert_refused(
        &item(&format!("map {{ {} }}", many(1025, |n| format!("T{n}(c) => c,")))),
        "1024 different tags",
    );
}

#[test]
fn the_widest_table_compiles() {
    let example =
        format!("#[example(\"{}a{}\", \"<0>a<49999>\")]", scattered(0), scattered(49_999));
    assert_eq!(check(&Folder::new(), &(example + &item(&table(50_000)))).0, 0);
}

#[test]
fn an_example_on_thousands_of_arms_takes_little_memory() {
    let arms = many(4000, |n| format!("\"word{n};\" => \"<{n}>\","));
    let example = "#[example(\"a word3999;\", \"a <3999>\")]";
    // The faulty item keeps `check` from going on to generate code.
    let source =
        format!("{example} {} machine N: u8 = absent;", item(&format!("replace {{ {arms} }}")));
    let (status, _, errors) = check(&Folder::new(), &source);
    assert!(status == 2 && errors.matches("error: ").count() == 1, "{errors}");
    assert!(errors.contains("`absent`"), "{errors}");
}

#[test]
fn regexes() {
    for (regex, cause) in [
        (r"\pL".repeat(1_000_000), "limit of 200000 bytes"),
        (r"\pL".repeat(10_000), "size limit of 50000"),
        ("(a{1000}){1000}".into(), "size limit of 50000"),
        ("(".repeat(100) + &")".repeat(100), "nesting"),
        (many(1025, |n| format!("(?<g{n}>a)")), "1024 named groups"),
    ] {
        assert_refused(&item(&format!("match {{ {regex:?} => input }}")), cause);
    }
}

#[test]
fn a_regex_with_a_billion_states_compiles() {
    let source = item(r#"match { "[ab]*a[ab]{30}" => input }"#);
    assert_eq!(check(&Folder::new(), &source).0, 0);
}

#[test]
fn definitions_that_double() {
    let shift = r#"= map { c @ '\u{10000}'..='\u{100000}' => c + 1, _ => "" };"#;
    for (keyword, levels, body, last) in [
        ("", 60, "$ + $", "= reverse;"),
        ("", 60, "$ >> $", shift),
        ("", 60, "basic($ + $)", "= reverse;"),
        ("reversible", 60, "$ >> $", "= map { c => (c, c) };"),
        ("", 14, "$ + $", &format!("= {:?};", "x".repeat(1_000_000))),
    ] {
        let level = |n| {
            format!(
                "{keyword} machine M{n}: char = {};\n",
                body.replace('$', &format!("M{}", n + 1))
            )
        };
        assert_refused(
            &format!("{}machine M{levels}: char {last}", many(levels, level)),
            "#[max_states(..)]",
        );
    }
}

#[test]
fn enormous_examples() {
    for (length, count, body) in [
        (50, 1, "square >> square >> square >> map { _ => \"\" }"),
        (100_000, 1, "prefixes(prefixes(input))"),
        (100_000, 1, r#"replace { "x+y|x" => "" }"#),
        (100_000, 1, r#"match { "(x*){2000}" => "" }"#),
        (1500, 1, &format!("prefixes(input) >> {}", table(2000))),
        (1000, 1000, "prefixes(input) >> reject"),
    ] {
        let examples = format!("#[rejects({:?})]", "x".repeat(length)).repeat(count);
        assert_refused(&(examples + &item(body)), "past the limit of 5000000 steps");
    }
}

/// Each pass that would multiply a literal gives way to a chain.
#[test]
fn literals_that_passes_would_multiply() {
    let (folder, long) = (Folder::new(), format!("{:?}", "a".repeat(200_000)));
    let helpers = format!("#[allow(unused)] machine Ring: char {}", ring(1500, "'0' => goto q0;"));
    for expression in [
        r#"lines("a")"#.to_owned() + &r#" >> map { 'a' => "aaaaaaaaaa" }"#.repeat(8),
        format!("Ring >> (input + {long})"),
        format!(r#"replace {{ "[a-z]" => {long} + input, "[A-Z]x" => "b" }} >> Ring"#),
        format!("lines({long}) >> map {{ 'a' => {long} }}"),
    ] {
        folder.write("big.peb", helpers.clone() + &item(&expression));
        let (status, plan, errors) =
            folder.shell(&format!("{CAPS}; revpeb gen big.peb --emit plan"));
        assert!(status == 0 && plan.contains("chain("), "{errors}");
    }
}
