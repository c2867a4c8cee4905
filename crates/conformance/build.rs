//! Lists the suite's files, so that they are built into the library.

use std::fs;
use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The link is what a package has. A checkout without links has the folder itself.
    let root = fs::canonicalize(if Path::new("data").is_dir() { "data" } else { "../../conformance" })?;
    println!("cargo::rustc-env=DATA={}", root.display());
    println!("cargo::rerun-if-changed={}", root.display());

    let mut entries = Vec::new();
    for folder in fs::read_dir(root.join("suite"))? {
        let folder = folder?;
        let dialect = folder.file_name();
        for file in fs::read_dir(folder.path())? {
            let path = file?.path();
            if path.extension().is_some_and(|end| end == "toml") {
                let topic = path.file_stem().unwrap_or_default();
                entries.push(format!(
                    "BuiltIn {{ dialect: {dialect:?}, topic: {topic:?}, text: include_str!({path:?}) }},\n"
                ));
            }
        }
    }
    entries.sort();

    let list = Path::new(&std::env::var("OUT_DIR")?).join("suite.rs");
    fs::write(list, format!("&[\n{}]", entries.concat()))?;
    Ok(())
}
