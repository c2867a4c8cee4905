//! Generates the parser.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammar = "../../grammars/while.lalrpop";
    println!("cargo::rerun-if-changed={grammar}");
    lalrpop::Configuration::new().set_out_dir(std::env::var("OUT_DIR")?).process_file(grammar)
}
