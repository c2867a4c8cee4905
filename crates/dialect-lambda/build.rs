//! Generates the two parsers.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for grammar in ["../../grammars/lambda.lalrpop", "../../grammars/lambda-w.lalrpop"] {
        println!("cargo::rerun-if-changed={grammar}");
        lalrpop::Configuration::new().set_out_dir(std::env::var("OUT_DIR")?).process_file(grammar)?;
    }
    Ok(())
}
