//! Random cases of each law, as a description and as Rust.

use std::fmt::Write;

use crate::inputs::Gen;

/// The arms of a rule, with `U` for the flag that turns Unicode on or off.
const CLASSES: [&str; 8] = [
    r##"r"(?U)\d+" => "#""##,
    r#"r"(?U)\s+" => " ""#,
    r#"r"(?U)\w+" => "<" + input + ">""#,
    r#"r"(?U)\b(the|you)\b" => ascii_upper"#,
    r#"r"(?U)(?i)something|doctor" => "?""#,
    r#"r"(?U)(?<first>\w+)\s+(?<second>\w+)" => second + " " + first"#,
    r#"r"(?U)\b\w{1,3}\b" => """#,
    r#"r"(?U)\w+ing\b" => "-ing""#,
];

/// A form that cuts its input, with `F` for its operand, and the function of `racer` that does the same.
const CUTS: [(&str, &str); 6] = [
    ("lines(F)", "lines::<F>"),
    ("each(' ', F)", "each::<F, ' '>"),
    (r#"each(' ', F, join = "|")"#, "each::<F, '|'>"),
    (r#"split(", ", F, join = "|")"#, "split::<F>"),
    (r#"matches("[^ ,.\n]+", F)"#, "matches::<F, false>"),
    (r#"matches("[^ ,.\n]+", F, join = "|")"#, "matches::<F, true>"),
];

struct Stage<'a> {
    source: &'a str,
    may_reject: bool,
    is_small: bool,
}

pub(super) struct Draw {
    /// The description.
    pub(super) items: String,
    /// A `Case` of `racer` for each, with a comma after it.
    pub(super) cases: String,
}

fn parse(list: &str) -> Vec<Stage<'_>> {
    let stage = |line| {
        let source = str::trim_start_matches(line, ['?', '!', ' ']);
        let marks = &line[..line.len() - source.len()];
        Stage { source, may_reject: marks.contains('?'), is_small: !marks.contains('!') }
    };
    list.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(stage)
        .collect()
}

impl Draw {
    /// `list` has a stage in each line.
    pub(super) fn new(
        list: &str,
        seed: u64,
        count: usize,
        only: &str,
    ) -> Result<Self, &'static str> {
        let (stages, mut draw) = (parse(list), Self { items: String::new(), cases: String::new() });
        let those = |is_wanted: fn(&Stage<'_>) -> bool| {
            let found: Vec<_> =
                stages.iter().filter(|stage| is_wanted(stage)).map(|stage| stage.source).collect();
            (!found.is_empty())
                .then_some(found)
                .ok_or("the list needs a stage with no mark, and one with `?`")
        };
        let total = those(|stage| !stage.may_reject)?;
        let partial = those(|stage| stage.may_reject)?;
        let small = those(|stage| stage.is_small && !stage.may_reject)?;
        for law in ["pipe", "choice", "cut", "reversible", "classes"]
            .into_iter()
            .filter(|law| law.contains(only))
        {
            // So that `only` does not change what a law draws.
            let random = &mut Gen::new(
                law.bytes().fold(seed, |seed, byte| seed.rotate_left(8) ^ u64::from(byte)),
            );
            for _ in 0..count {
                let mut pick = |from: &[&str]| format!("({})", from[random.int(0, from.len() - 1)]);
                let [f, g, h, i] = [(); 4].map(|()| pick(&total));
                let (rejecting, machine, rule) = (pick(&partial), pick(&small), pick(&CLASSES));
                match law {
                    "pipe" => draw.pipe(&[f, g, h, i][..random.int(2, 4)]),
                    "choice" => {
                        // Half of them have written something by the time they reject.
                        let first = if random.int(0, 1) == 0 {
                            rejecting
                        } else {
                            format!("({f} + {rejecting})")
                        };
                        let parts =
                            format!("choice::<{}, {}>", draw.item("", &first), draw.item("", &g));
                        draw.case(law, "", &format!("{first} | {g}"), &parts);
                    }
                    "cut" => {
                        let (form, parts) = CUTS[random.int(0, CUTS.len() - 1)];
                        let parts = parts.replace('F', &draw.item("", &f));
                        draw.case(law, "", &form.replace('F', &f), &parts);
                    }
                    "reversible" => {
                        let body =
                            if random.int(0, 2) == 0 { format!("lines{machine}") } else { machine };
                        let plain = format!("alone::<{}>", draw.item("", &body));
                        draw.case(law, "reversible", &body, &plain);
                    }
                    _ => {
                        let form = |flag| {
                            format!(
                                "replace {{ {} }}",
                                rule[1..rule.len() - 1].replace("(?U)", flag)
                            )
                        };
                        let ascii = format!("alone::<{}>", draw.item("", &form("(?-u)")));
                        draw.case(law, "", &form(""), &ascii);
                    }
                }
            }
        }
        Ok(draw)
    }

    /// The name of an item with this body, which is added unless it is there.
    fn item(&mut self, keyword: &str, body: &str) -> String {
        let line = |number| format!("pub {keyword} machine M{number}: char = {body};");
        let known = self.items.lines().enumerate().position(|(number, old)| old == line(number));
        let number = known.unwrap_or_else(|| {
            let number = self.items.lines().count();
            _ = writeln!(self.items, "{}", line(number));
            number
        });
        format!("M{number}")
    }

    fn case(&mut self, law: &str, keyword: &str, body: &str, parts: &str) {
        let whole = self.item(keyword, body);
        _ = writeln!(
            self.cases,
            "Case {{ law: {law:?}, source: {body:?}, whole: alone::<{whole}>, parts: {parts} }},"
        );
    }

    fn pipe(&mut self, stages: &[String]) {
        let names: Vec<_> = stages.iter().map(|stage| self.item("", stage)).collect();
        let parts = format!("pipe_of_{}::<{}>", names.len(), names.join(", "));
        self.case("pipe", "", &stages.join(" >> "), &parts);
    }
}

#[test]
fn a_seed_decides_the_cases() {
    let draw =
        |seed, only| Draw::new(include_str!("../../stages.txt"), seed, 6, only).unwrap().cases;
    assert_eq!(draw(1, "").lines().count(), 30);
    assert!(draw(1, "") == draw(1, "") && draw(1, "") != draw(2, ""));
    let sources = |cases: String| -> Vec<String> {
        let choices = cases.lines().filter(|case| case.contains("law: \"choice\""));
        choices.map(|case| case.split(", whole").next().unwrap().into()).collect()
    };
    assert_eq!(sources(draw(1, "")), sources(draw(1, "choice")));
    assert!(Draw::new("reverse", 1, 1, "").is_err());
}
