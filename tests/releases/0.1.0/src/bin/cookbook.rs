//! `cookbook RECIPE TEXT...`: runs a recipe of `docs/cookbook.md` on each text.

use std::process::ExitCode;

use revpeb::{Error, Transducer};

#[allow(unreachable_pub)]
mod recipes {
    revpeb::transducer! { include "src/recipes.peb"; }
}

type Recipe = (&'static str, fn(&str) -> Result<String, Error>);

macro_rules! recipes {
    ($($name:ident)*) => { &[$((stringify!($name), |text| recipes::$name::apply(text))),*] };
}

const RECIPES: &[Recipe] = recipes! {
    HostKey EdgeNgrams PathTokens Kmers ReverseComplement Thousands PriceFirst IsoDates SnakeCase
    HtmlEscape JsonString PercentEncode Explode
};

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let Some((_, recipe)) =
        arguments.next().and_then(|name| RECIPES.iter().find(|recipe| recipe.0 == name))
    else {
        let names: Vec<_> = RECIPES.iter().map(|recipe| recipe.0).collect();
        eprintln!("usage: cookbook RECIPE TEXT...\nrecipes: {}", names.join(" "));
        return ExitCode::from(2);
    };
    match arguments.try_for_each(|text| recipe(&text).map(|output| println!("{output}"))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn the_generated_code_gives_the_known_answers() {
    let known = [
        ("db1.eu.example.org", "org.example.eu.db1"),
        ("red ox", "r re red o ox"),
        ("toys/cars/red", "toys toys/cars toys/cars/red"),
        ("ACGTA", "ACG CGT GTA"),
        ("AACgtRN", "NYacGTT"),
        ("-9876543.2109 and 123 or 1000km", "-9,876,543.2109 and 123 or 1,000km"),
        (r#"17,"pear, ""red""",0.40"#, r#"0.40,17,"pear, ""red""""#),
        ("paid 09 March 2031. 09 Marc 2031", "paid 2031-03-09. 09 Marc 2031"),
        ("readXMLPort2Fast", "read_xml_port2_fast"),
        ("a<b", "a&lt;b"),
        ("\\\t\u{1f}é", r#""\\\t\u001fé""#),
        ("a b/é", "a%20b%2F%C3%A9"),
        ("k7,a;bb", "k7,a;k7,bb"),
    ];
    assert_eq!(known.len(), RECIPES.len());
    for ((name, recipe), (input, output)) in RECIPES.iter().zip(known) {
        assert_eq!(recipe(input).as_deref(), Ok(output), "{name}");
    }
}
