//! Finding the program among a student's files, where the build leaves none that starts here.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use super::matching::shows;
use super::{Evidence, Repair, stand_ins, tools};
use crate::files;

/// How many files are tried as the program.
const MOST_ENTRIES: usize = 4;

/// The command that runs a source file, by its extension.
const RUNNERS: &[(&str, &[&str])] = &[
    ("py", &["python3"]),
    ("js", &["node"]),
    ("mjs", &["node"]),
    ("sh", &["bash"]),
    ("rb", &["ruby"]),
    ("pl", &["perl"]),
    ("php", &["php"]),
    ("rkt", &["racket"]),
    ("jar", &["java", "-jar"]),
    ("java", &["java"]),
];

/// The system for which a file with this start was compiled, unless that is this one.
fn foreign_system(start: &[u8]) -> Option<&'static str> {
    let own = std::env::current_exe().and_then(|own| files::start_of(&own)).unwrap_or_default();
    match start {
        [0xCF | 0xCE, 0xFA, 0xED, 0xFE, ..] | [0xCA, 0xFE, 0xBA, 0xBE, 0, 0, 0, 0..20, ..] => {
            (!cfg!(target_os = "macos")).then_some("macOS")
        }
        [b'M', b'Z', ..] if start.contains(&0) => (!cfg!(windows)).then_some("Windows"),
        [0x7F, b'E', b'L', b'F', ..] if start.get(18..20) != own.get(18..20) => Some("another processor"),
        _ => None,
    }
}

fn start_of(file: &Path) -> Vec<u8> {
    // A build may have left a link to anywhere, or a pipe.
    let is_plain = file.symlink_metadata().is_ok_and(|metadata| metadata.is_file());
    is_plain.then(|| files::start_of(file).ok()).flatten().unwrap_or_default()
}

/// Whether a file was compiled for another system. Started here, it would be taken for a shell script.
pub(crate) fn is_foreign(file: &Path) -> bool {
    foreign_system(&start_of(file)).is_some()
}

/// What it takes to run the program, if that was handed in ready-made for another system.
pub(super) fn foreign_program(evidence: &Evidence<'_>) -> Option<String> {
    let program = evidence.program?;
    let system = foreign_system(&start_of(&evidence.built.join(program)))?;
    Some(format!("a machine that runs `{}`, which was compiled for {system}", program.display()))
}

/// Whatever was compiled before it was handed in, and which `make` may take as up to date.
pub(super) fn compiled(original: &Path) -> Vec<PathBuf> {
    let is_compiled = |file: &PathBuf| {
        let start = start_of(&original.join(file));
        foreign_system(&start).is_some()
            || start.starts_with(b"\x7FELF")
            || shows(r"\.(?:o|hi|class|cm[iox])$", &files::name_of(file))
    };
    files::files_in(original).into_iter().filter(is_compiled).collect()
}

/// The interpreter that a script's first line names, if there is no such file here.
pub(crate) fn absent_interpreter(script: &Path) -> Option<String> {
    let start = String::from_utf8(start_of(script).split(|&byte| byte == b'\n').next()?.to_vec()).ok()?;
    let interpreter = start.strip_prefix("#!")?.split_whitespace().next()?;
    (!Path::new(interpreter).exists()).then(|| interpreter.to_owned())
}

/// The ways to start a compiled Java class that has a `main`. Its package is some end of its path.
fn main_class(built: &Path, file: &Path) -> Vec<Vec<String>> {
    const MAIN: &[u8] = b"([Ljava/lang/String;)V";
    let has_main =
        std::fs::read(built.join(file)).is_ok_and(|code| code.windows(MAIN.len()).any(|part| part == MAIN));
    let command = |root: &Path| {
        let class = file.with_extension("").strip_prefix(root).ok()?.to_string_lossy().replace('/', ".");
        Some(vec!["java".to_owned(), "-cp".to_owned(), format!("./{}", root.display()), class])
    };
    file.ancestors().skip(1).filter(|_| has_main).filter_map(command).collect()
}

/// The ways to start one file.
fn starts(built: &Path, file: &Path) -> Vec<Vec<String>> {
    let (start, path) =
        (start_of(&built.join(file)), format!("./{}", file.display().to_string().trim_start_matches("./")));
    let by = |runner: &[&str]| {
        runner.iter().map(|&word| word.to_owned()).chain([path.clone()]).collect::<Vec<String>>()
    };
    let runner = RUNNERS.iter().find(|(extension, _)| file.extension().is_some_and(|own| own == *extension));
    match (absent_interpreter(&built.join(file)), runner) {
        (Some(absent), _) => {
            tools::substitutes(&absent).iter().map(|tool| by(&[&tool.to_string_lossy()])).collect()
        }
        _ if start.starts_with(b"#!") => vec![by(&[])],
        _ if file.extension().is_some_and(|own| own == "class") => main_class(built, file),
        (_, Some((_, runner))) => vec![by(runner)],
        _ if start.starts_with(b"\x7FELF")
            && file.extension().is_none_or(|own| own == "out" || own == "exe") =>
        {
            vec![by(&[])]
        }
        _ => Vec::new(),
    }
}

/// Other ways to start the `program`, and then other files to start in its place, the likeliest first.
pub(super) fn other_starts(evidence: &Evidence<'_>, program: &Path) -> Vec<Repair> {
    let name = files::name_of(program);
    let own = start_of(&evidence.built.join(program));
    let mut commands: Vec<Vec<String>> = starts(evidence.built, program);
    commands.retain(|command| command.len() > 1);
    if !own.is_empty() && !own.starts_with(b"#!") && !own.contains(&0) {
        commands
            .extend(["python3", "node", "bash"].map(|runner| vec![runner.to_owned(), format!("./{name}")]));
    }
    let mut repairs: Vec<Repair> = commands.into_iter().map(Repair::Start).collect();
    // A program that starts, and finds its own parts, is the work. Nothing else may be graded in its place.
    let is_unusable = own.is_empty()
        || foreign_system(&own).is_some()
        || shows("not found|No such file|Cannot find module '[./]", evidence.log);
    if is_unusable {
        let is_aside = |file: &PathBuf| {
            file.starts_with(stand_ins::FOLDER)
                || files::is_stale(file)
                || shows(
                    r"(?:^|/)(?:node_modules|site-packages|\.?venv|\.scratch|setup\.py)(?:/|$)",
                    &file.to_string_lossy(),
                )
        };
        let mut others = files::files_in(evidence.built);
        others.retain(|file| !is_aside(file) && *file != Path::new(&name));
        others.sort_by_cached_key(|file| {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
            let size = evidence.built.join(file).metadata().map_or(0, |metadata| metadata.len());
            let is_new = !evidence.original.join(file).exists();
            (
                stem != name,
                !is_new,
                !shows("^(?:main|__main__|index)$", &stem),
                !stem.contains(&name),
                file.components().count(),
                Reverse(size),
            )
        });
        let picks = others.iter().flat_map(|file| starts(evidence.built, file));
        repairs.extend(picks.take(MOST_ENTRIES).map(Repair::Pick));
    }
    repairs
}
