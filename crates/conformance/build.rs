//! Lists the suite's files, so that they are built into the library.

use std::fs;
use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The link is what a package has. A checkout without links has the folder itself.
    let root = fs::canonicalize(if Path::new("data").is_dir() { "data" } else { "../../conformance" })?;
    println!("cargo::rustc-env=DATA={}", root.display());
    println!("cargo::rerun-if-changed={}", root.display());
    let mut entries: Vec<String> = Vec::new();
    for dialect in fs::read_dir(root.join("suite"))? {
        for file in fs::read_dir(dialect?.path())? {
            let path = file?.path();
            if let (Some(topic), true) = (path.file_stem(), path.extension().is_some_and(|end| end == "toml"))
            {
                let dialect = path.parent().and_then(Path::file_name).unwrap_or_default();
                entries.push(format!("({dialect:?}, {topic:?}, include_str!({path:?})),\n"));
            }
        }
    }
    entries.sort();
    Ok(fs::write(
        Path::new(&std::env::var("OUT_DIR")?).join("suite.rs"),
        format!("&[\n{}]", entries.concat()),
    )?)
}
