//! A Python wheel that holds the binary, so that pip can install whilst on a machine without Rust.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use sha2::{Digest, Sha256};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// One file within the wheel, which is a zip archive.
struct Entry {
    path: String,
    contents: Vec<u8>,
}

/// Writes the wheel beside the `binary`, and gives its path.
pub(crate) fn write(binary: &Path, playground: &Path) -> Result<PathBuf> {
    let program = fs::read(binary)?;
    let name = format!("whilst-{VERSION}");
    let tag = format!("py3-none-{}", platform(&program)?);

    let about = format!("Wheel-Version: 1.0\nGenerator: xtask\nRoot-Is-Purelib: false\nTag: {tag}\n");
    let mut entries = vec![
        Entry { path: format!("{name}.data/scripts/whilst{EXE_SUFFIX}"), contents: program },
        Entry {
            path: format!("{name}.data/data/share/whilst/playground.html"),
            contents: fs::read(playground)?,
        },
        Entry { path: format!("{name}.dist-info/LICENSE"), contents: fs::read("LICENSE")? },
        Entry { path: format!("{name}.dist-info/METADATA"), contents: metadata()?.into() },
        Entry { path: format!("{name}.dist-info/WHEEL"), contents: about.into() },
    ];
    entries.push(record(format!("{name}.dist-info/RECORD"), &entries));

    let path = binary.with_file_name(format!("{name}-{tag}.whl"));
    let mut wheel = ZipWriter::new(File::create(&path)?);
    for entry in entries {
        let mode = if entry.path.contains("/scripts/") { 0o755 } else { 0o644 };
        wheel.start_file(entry.path, SimpleFileOptions::default().unix_permissions(mode))?;
        wheel.write_all(&entry.contents)?;
    }
    wheel.finish()?;
    Ok(path)
}

/// What pip and a package index show of the package.
fn metadata() -> Result<String> {
    let readme = fs::read_to_string("README.md")?;
    Ok(format!(
        "Metadata-Version: 2.1\n\
         Name: whilst\n\
         Version: {VERSION}\n\
         Summary: The operational semantics of the While languages, executable\n\
         License: MIT\n\
         Provides-Extra: z3\n\
         Requires-Dist: z3-solver; extra == \"z3\"\n\
         Description-Content-Type: text/markdown\n\
         \n\
         {readme}"
    ))
}

/// The file that lists every other with its hash and its size, and then itself with neither.
fn record(path: String, others: &[Entry]) -> Entry {
    let mut lines = String::new();
    for other in others {
        let hash = URL_SAFE_NO_PAD.encode(Sha256::digest(&other.contents));
        lines += &format!("{},sha256={hash},{}\n", other.path, other.contents.len());
    }
    lines += &format!("{path},,\n");
    Entry { path, contents: lines.into() }
}

/// The tag for the systems on which the program runs.
fn platform(program: &[u8]) -> Result<String> {
    Ok(match (OS, ARCH) {
        ("linux", _) => {
            let minor = newest_glibc(program).context("the binary does not use glibc")?;
            format!("manylinux_2_{minor}_{ARCH}")
        }
        ("macos", "aarch64") => "macosx_11_0_arm64".to_owned(),
        ("macos", "x86_64") => "macosx_10_12_x86_64".to_owned(),
        ("windows", "x86_64") => "win_amd64".to_owned(),
        _ => bail!("there is no wheel for {OS} on {ARCH}"),
    })
}

/// A program names each version of glibc that it needs, in a string such as `GLIBC_2.34`. That one gives 34.
fn newest_glibc(program: &[u8]) -> Option<u32> {
    let minor_version = |string: &[u8]| {
        let rest = string.strip_prefix(b"GLIBC_2.")?;
        let digits = rest.split(|byte| !byte.is_ascii_digit()).next()?;
        str::from_utf8(digits).ok()?.parse::<u32>().ok()
    };
    program.split(|&byte| byte == 0).filter_map(minor_version).max()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_newest_glibc_is_found_by_number() {
        assert_eq!(super::newest_glibc(b"\0GLIBC_2.3.4\0GLIBC_2.34\0GLIBC_2.9\0GLIBC_PRIVATE\0"), Some(34));
        assert_eq!(super::newest_glibc(b"musl\0"), None);
    }
}
