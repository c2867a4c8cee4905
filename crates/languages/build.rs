//! Finds the built-in data.

fn main() {
    // The link is what a package has. A checkout without links has the folder itself.
    let data = if std::path::Path::new("data").is_dir() { "data" } else { "../../conformance" };
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=DATA={data}");
}
