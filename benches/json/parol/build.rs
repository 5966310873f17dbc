use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    parol::build::Builder::with_cargo_script_output()
        .grammar_file("src/json.par")
        .user_type_name("Reader")
        .user_trait_module_name("reader")
        .minimize_boxed_types()
        .trim_parse_tree()
        .disable_recovery()
        .generate_parser()?;

    // `include!` cannot take the inner attributes that parol writes.
    let actions = Path::new(&env::var("OUT_DIR")?).join("grammar_trait.rs");
    fs::write(&actions, fs::read_to_string(&actions)?.replace("#![", "// #!["))?;
    Ok(())
}
