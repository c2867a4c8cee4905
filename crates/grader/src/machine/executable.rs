//! Telling from its first bytes what kind of program a file is, and whether it can run here.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::files;
use crate::matcher::Matcher;

/// How a program for Linux starts.
pub(super) const ELF: &[u8] = b"\x7FELF";

/// The bytes of an ELF header that name the processor.
const ELF_PROCESSOR: Range<usize> = 18..20;

/// How a script starts that names its interpreter.
pub(super) const SHEBANG: &[u8] = b"#!";

/// What the compilers for C, Haskell, Java and OCaml leave beside a source file.
static OBJECT_FILE: Matcher = Matcher::new(r"\.(?:o|hi|class|cm[iox])$");

/// The first bytes of a regular file. A build may have left a link or a pipe there, and those give nothing.
pub(super) fn start_of(file: &Path) -> Vec<u8> {
    if !file.symlink_metadata().is_ok_and(|metadata| metadata.is_file()) {
        return Vec::new();
    }
    files::start_of(file).unwrap_or_default()
}

/// The system for which a file with this start was compiled, unless that is this one.
pub(super) fn foreign_system(start: &[u8]) -> Option<&'static str> {
    if is_for_macos(start) && !cfg!(target_os = "macos") {
        Some("macOS")
    } else if is_for_windows(start) && !cfg!(windows) {
        Some("Windows")
    } else if start.starts_with(ELF) && !is_for_this_processor(start) {
        Some("another processor")
    } else {
        None
    }
}

fn is_for_macos(start: &[u8]) -> bool {
    let is_for_one_processor = matches!(start, [0xCF | 0xCE, 0xFA, 0xED, 0xFE, ..]);
    // A Java class has the same four bytes. There they are followed by a version of 45 or more, and here by a
    // small count of processors.
    let is_universal = matches!(start, [0xCA, 0xFE, 0xBA, 0xBE, 0, 0, 0, 0..20, ..]);
    is_for_one_processor || is_universal
}

/// A text may start with `MZ` too, but has no zero byte.
fn is_for_windows(start: &[u8]) -> bool {
    start.starts_with(b"MZ") && start.contains(&0)
}

fn is_for_this_processor(elf: &[u8]) -> bool {
    let whilst = std::env::current_exe().and_then(|path| files::start_of(&path)).unwrap_or_default();
    elf.get(ELF_PROCESSOR) == whilst.get(ELF_PROCESSOR)
}

/// Whether a file was compiled for another system. Started here, it would be taken for a shell script.
pub(crate) fn is_foreign(file: &Path) -> bool {
    foreign_system(&start_of(file)).is_some()
}

/// Whatever was compiled before it was handed in, and which `make` may take as up to date.
pub(super) fn compiled_files(original: &Path) -> Vec<PathBuf> {
    let is_compiled = |file: &PathBuf| {
        let start = start_of(&original.join(file));
        foreign_system(&start).is_some()
            || start.starts_with(ELF)
            || OBJECT_FILE.is_match(&files::name_of(file))
    };
    files::files_in(original).into_iter().filter(is_compiled).collect()
}

/// The interpreter that a script's first line names, if there is no such file here.
pub(crate) fn absent_interpreter(script: &Path) -> Option<String> {
    let start = start_of(script);
    let first_line = start.strip_prefix(SHEBANG)?.split(|&byte| byte == b'\n').next()?;
    let interpreter = str::from_utf8(first_line).ok()?.split_whitespace().next()?;
    if Path::new(interpreter).exists() { None } else { Some(interpreter.to_owned()) }
}
