//! Finding the program among a student's files, where the build leaves none that starts here.

use std::cmp::Reverse;
use std::path::Path;

use super::evidence::Evidence;
use super::executable::{self, ELF, SHEBANG};
use super::repair::Repair;
use super::{stand_ins, tools};
use crate::files;
use crate::matcher::Matcher;

/// A program and its arguments.
type CommandLine = Vec<String>;

/// How many other files are tried as the program. Each costs a build.
const MOST_PICKS: usize = 4;

/// What is tried on a script that has neither an extension nor a `#!` line.
const USUAL_INTERPRETERS: [&str; 3] = ["python3", "node", "bash"];

/// What a launcher prints when the file that it should start is not there.
static LAUNCHER_FAILED: Matcher = Matcher::new("not found|No such file|Cannot find module '[./]");

/// Paths of other people's code, and of files that only build the work.
static NOT_THE_WORK: Matcher =
    Matcher::new(r"(?:^|/)(?:node_modules|site-packages|\.?venv|\.scratch|setup\.py)(?:/|$)");

/// Other ways to start the `program`, and then other files to start in its place, the likeliest first.
pub(super) fn other_starts(evidence: &Evidence<'_>, program: &Path) -> Vec<Repair> {
    let name = files::name_of(program);
    let start = executable::start_of(&evidence.built.join(program));

    let mut commands = commands_for(evidence.built, program);
    // Starting it by itself is what has just failed.
    commands.retain(|command| command.len() > 1);
    let is_bare_script = !start.is_empty() && !start.starts_with(SHEBANG) && !start.contains(&0);
    if is_bare_script {
        for interpreter in USUAL_INTERPRETERS {
            commands.push(vec![interpreter.to_owned(), format!("./{name}")]);
        }
    }
    let mut repairs: Vec<Repair> = commands.into_iter().map(Repair::Start).collect();

    // A program that starts, and finds its own parts, is the work. Nothing else may be graded in its place.
    let is_unusable = start.is_empty()
        || executable::foreign_system(&start).is_some()
        || LAUNCHER_FAILED.is_match(evidence.log);
    if is_unusable {
        repairs.extend(picks(evidence, &name));
    }
    repairs
}

/// The likeliest files to start in place of the program of this `name`.
fn picks(evidence: &Evidence<'_>, name: &str) -> Vec<Repair> {
    let mut candidates = files::files_in(evidence.built);
    candidates.retain(|file| may_be_the_work(file) && file != Path::new(name));
    candidates.sort_by_cached_key(|file| Reverse(Likelihood::of(file, name, evidence)));

    let commands = candidates.iter().flat_map(|file| commands_for(evidence.built, file));
    commands.take(MOST_PICKS).map(Repair::Pick).collect()
}

fn may_be_the_work(file: &Path) -> bool {
    !file.starts_with(stand_ins::FOLDER)
        && !files::is_stale(file)
        && !NOT_THE_WORK.is_match(&file.to_string_lossy())
}

/// How likely a file is to be the program. The fields are compared in this order, and the greatest is likeliest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Likelihood {
    has_the_name: bool,
    is_made_by_the_build: bool,
    is_called_main: bool,
    contains_the_name: bool,
    nearness_to_the_top: Reverse<usize>,
    size: u64,
}

impl Likelihood {
    fn of(file: &Path, program_name: &str, evidence: &Evidence<'_>) -> Likelihood {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        Likelihood {
            has_the_name: stem == program_name,
            is_made_by_the_build: !evidence.original.join(file).exists(),
            is_called_main: matches!(stem.as_str(), "main" | "__main__" | "index"),
            contains_the_name: stem.contains(program_name),
            nearness_to_the_top: Reverse(file.components().count()),
            size: evidence.built.join(file).metadata().map_or(0, |metadata| metadata.len()),
        }
    }
}

/// The ways to start one file in the folder `built`.
fn commands_for(built: &Path, file: &Path) -> Vec<CommandLine> {
    let path = format!("./{}", file.display().to_string().trim_start_matches("./"));
    if let Some(absent) = executable::absent_interpreter(&built.join(file)) {
        let started_by = |tool: &Path| vec![tool.to_string_lossy().into_owned(), path.clone()];
        return tools::substitutes(&absent).iter().map(|tool| started_by(tool)).collect();
    }

    let start = executable::start_of(&built.join(file));
    if start.starts_with(SHEBANG) {
        return vec![vec![path]];
    }

    let extension = file.extension().map(|extension| extension.to_string_lossy());
    let interpreter: &[&str] = match extension.as_deref() {
        Some("class") => return commands_for_class(built, file),
        Some("py") => &["python3"],
        Some("js" | "mjs") => &["node"],
        Some("sh") => &["bash"],
        Some("rb") => &["ruby"],
        Some("pl") => &["perl"],
        Some("php") => &["php"],
        Some("rkt") => &["racket"],
        Some("jar") => &["java", "-jar"],
        Some("java") => &["java"],
        None | Some("out" | "exe") if start.starts_with(ELF) => &[],
        _ => return Vec::new(),
    };
    let mut command: CommandLine = interpreter.iter().map(|&word| word.to_owned()).collect();
    command.push(path);
    vec![command]
}

/// The ways to start a compiled Java class, if it has a `main`.
///
/// Its package is some end of its path: `out/hw/Main.class` may be `Main`, `hw.Main` or `out.hw.Main`.
fn commands_for_class(built: &Path, file: &Path) -> Vec<CommandLine> {
    /// How a class file spells the type of `void main(String[])`.
    const TYPE_OF_MAIN: &[u8] = b"([Ljava/lang/String;)V";

    let code = std::fs::read(built.join(file)).unwrap_or_default();
    if !code.windows(TYPE_OF_MAIN.len()).any(|bytes| bytes == TYPE_OF_MAIN) {
        return Vec::new();
    }

    let without_extension = file.with_extension("");
    let mut commands: Vec<CommandLine> = Vec::new();
    for class_path in file.ancestors().skip(1) {
        let Ok(inner) = without_extension.strip_prefix(class_path) else { continue };
        let class = inner.to_string_lossy().replace('/', ".");
        commands.push(vec![
            "java".to_owned(),
            "-cp".to_owned(),
            format!("./{}", class_path.display()),
            class,
        ]);
    }
    commands
}
