//! Runs a cascade of foma rewrite rules as native code.

revpeb::transducer! {
    #[example("phonic knox, nice stations.", "fonik noks, nise stashuns.")]
    machine Respell: char = uniformize(att("rules/respell.att"));
}

fn main() -> std::process::ExitCode {
    revpeb::filter::main::<Respell>()
}
