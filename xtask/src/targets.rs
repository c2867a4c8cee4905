//! Running cargo for another target, with whatever this machine has for that.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::process::{build_folder, cargo, output, run};

pub(crate) const WASM: &str = "wasm32-unknown-unknown";

/// A cargo `subcommand` for a `target`, and the folder in which it builds.
pub(crate) fn cargo_for(subcommand: &str, target: &str) -> Result<(Command, PathBuf)> {
    let libraries = sysroot()?.join("lib/rustlib");
    let has_standard_library = libraries.join(target).exists() || add_with_rustup(target);

    let mut command = cargo();
    let mut folder = build_folder()?;
    if !has_standard_library {
        command = debians_cargo(target, &libraries)?;
        // A folder of their own keeps the two compilers from undoing each other's work.
        folder.push("debian");
    }

    command.args([subcommand, "--locked", "--target", target, "--target-dir"]).arg(&folder);
    if !has_standard_library {
        command.arg("-Zbuild-std=std,panic_abort");
    }
    Ok((command, folder.join(target)))
}

fn sysroot() -> Result<PathBuf> {
    let printed = output(Command::new("rustc").args(["--print", "sysroot"]))?;
    Ok(PathBuf::from(String::from_utf8(printed)?.trim()))
}

/// Tells whether that worked.
fn add_with_rustup(target: &str) -> bool {
    let status = Command::new("rustup").args(["target", "add", target]).stderr(Stdio::null()).status();
    status.is_ok_and(|status| status.success())
}

/// Debian has the source of the standard library, from which its own cargo can build any target.
/// The linker for WebAssembly is borrowed from the `libraries` of the usual toolchain.
fn debians_cargo(target: &str, libraries: &Path) -> Result<Command> {
    ensure!(
        Path::new("/usr/bin/cargo").exists() && Path::new("/usr/lib/rustlib/src").exists(),
        "run `rustup target add {target}`, or install Debian's rustc-web, cargo-web and rust-web-src"
    );
    let mut linkers = libraries.read_dir()?.flatten().map(|host| host.path().join("bin/rust-lld"));
    let linker = linkers.find(|path| path.exists()).context("the toolchain has no rust-lld")?;

    let mut command = Command::new("/usr/bin/cargo");
    command.env("RUSTC", "/usr/bin/rustc");
    command.env("RUSTC_BOOTSTRAP", "1");
    command.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    Ok(command)
}

/// Type-checks the command for the systems on which no test runs.
pub(crate) fn check_others() -> Result<()> {
    // Some dependencies have a little C or assembly. A check links nothing, so a compiler that does nothing will do.
    let idle_compiler = std::path::absolute(".ci/no-compiler")?;
    for target in ["x86_64-pc-windows-gnu", "aarch64-apple-darwin"] {
        let (mut command, _) = cargo_for("check", target)?;
        for tool in ["CC", "AR"] {
            command.env(format!("{tool}_{}", target.replace('-', "_")), &idle_compiler);
        }
        run(command.args(["--package", "whilst"]).env("RUSTFLAGS", "--deny warnings"))?;
    }
    Ok(())
}
