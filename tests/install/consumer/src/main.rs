use revpeb::{Error, Transducer};

revpeb::transducer! { machine FromMacro: char = reverse >> each('.', reverse); }

include!(concat!(env!("OUT_DIR"), "/rules.rs"));

fn main() -> Result<(), Error> {
    for host in std::env::args().skip(1) {
        println!("{} {}", FromMacro::apply(&host)?, FromScript::apply(&host)?);
    }
    Ok(())
}
