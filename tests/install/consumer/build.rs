fn main() -> Result<(), revpeb_codegen::Error> {
    revpeb_codegen::Build::new().file("src/rules.peb").generate()
}
