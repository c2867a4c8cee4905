//! The playground: one page with the engine as WebAssembly.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::process::{build_folder, cargo, run};
use crate::targets::{WASM, cargo_for};

/// Compiles the engine, writes its bindings for JavaScript, and bundles the page. Gives the page's path.
pub(crate) fn build() -> Result<PathBuf> {
    let (mut command, folder) = cargo_for("build", WASM)?;
    run(command.args(["--profile", "web", "--package", "whilst-playground"]))?;

    let module = folder.join("web/whilst_playground.wasm");
    run(cargo()
        .args(["run", "--quiet", "--locked", "--package", "whilst-bindgen", "--"])
        .arg(module)
        .arg("web/build"))?;

    if !Path::new("web/node_modules").exists() {
        run(npm().args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]))?;
    }
    let page = build_folder()?.join("playground.html");
    run(npm().args(["run", "--silent", "build", "--"]).arg(&page))?;
    Ok(page)
}

fn npm() -> Command {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    command.current_dir("web");
    command
}
