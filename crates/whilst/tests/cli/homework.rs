//! What the tests of `conform` and `grade` share.

use std::io::Write;
use std::path::Path;

use serde_json::Value;

use crate::support::{Output, command, folder, root};

pub(crate) const UNCONTAINED: &str = if cfg!(target_os = "linux") { "" } else { "--no-sandbox" };

pub(crate) type Pairs<'a> = &'a [(&'a str, &'a str)];
pub(crate) type Files = Vec<(String, String)>;

pub(crate) fn stand_in(name: &str) -> String {
    std::fs::read_to_string(root().join("crates/whilst/tests/cli/stand-ins").join(name)).unwrap()
}

pub(crate) fn example_interpreter() -> String {
    std::fs::read_to_string(root().join("examples/interpreter/run")).unwrap()
}

#[track_caller]
pub(crate) fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "no {from:?} to replace");
    text.replace(from, to)
}

/// The system's tools first: a version manager's shim takes longer to start than a case does to run.
pub(crate) fn quick_path() -> String {
    format!("/usr/bin:{}", std::env::var("PATH").unwrap())
}

pub(crate) fn run_in(folder: &Path, args: &str) -> Output {
    Output::of(command(args).current_dir(folder).env("PATH", quick_path()), b"")
}

pub(crate) fn folder_of(files: &Files) -> tempfile::TempDir {
    folder(&files.iter().map(|(name, text)| (name.as_str(), text)).collect::<Vec<_>>())
}

pub(crate) fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// Grades into `marks`, and gives `results.json`.
#[track_caller]
pub(crate) fn grade(folder: &Path, args: &str) -> Value {
    let output = run_in(folder, &format!("grade {args} --out marks {UNCONTAINED}"));
    assert_eq!(output.exit, 0, "{}{}", output.stdout, output.stderr);
    serde_json::from_str(&read(folder.join("marks/results.json"))).unwrap()
}

/// As [`grade`], where some are not graded: also gives what was printed.
#[track_caller]
pub(crate) fn grade_some(folder: &Path, args: &str) -> (Value, String) {
    let output = run_in(folder, &format!("grade {args} --out marks {UNCONTAINED}"));
    assert_eq!(output.exit, 1, "{}{}", output.stdout, output.stderr);
    (serde_json::from_str(&read(folder.join("marks/results.json"))).unwrap(), output.stdout)
}

#[track_caller]
pub(crate) fn student<'r>(results: &'r Value, name: &str) -> &'r Value {
    let all = results["submissions"].as_array().unwrap();
    all.iter()
        .find(|submission| submission["student"] == name)
        .unwrap_or_else(|| panic!("no {name} in {results:#}"))
}

pub(crate) fn scores(results: &Value) -> Vec<(&str, f64)> {
    let all = results["submissions"].as_array().unwrap();
    all.iter().map(|one| (one["student"].as_str().unwrap(), one["score"].as_f64().unwrap())).collect()
}

pub(crate) fn zip<C: AsRef<[u8]>>(files: &[(&str, C)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, contents) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(contents.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// An assignment of two cases, worth 5 points each, that a shell script can pass.
pub(crate) const TINY: [(&str, &str); 2] = [
    (
        "tiny.toml",
        r#"version = 1
dialect = "imp"
suites = ["cases"]
hidden = ["tiny/secret"]
[topics]
tiny = 10
[submission]
run = "./run"
expect = ["run"]
[limits]
seconds = 1
memory-mib = 64
output-mib = 1
processes = 16
"#,
    ),
    (
        "cases/tiny.toml",
        r#"version = 1
dialect = "imp"
[[case]]
name = "open"
program = "x := 1"
store = { x = 1 }
[[case]]
name = "secret"
program = "x := 7345"
store = { x = 7345 }
"#,
    ),
];

/// A script that passes [`TINY`] if it gets past `first`.
pub(crate) fn script(first: &str) -> String {
    format!("#!/bin/bash\nread -r x _ n\n{first}\necho \"{{\\\"store\\\":{{\\\"$x\\\":$n}}}}\"\n")
}

pub(crate) fn right() -> String {
    script("")
}

pub(crate) fn half_right() -> String {
    script("n=1")
}

/// A folder with [`TINY`] and these other files.
pub(crate) fn tiny_with<C: AsRef<[u8]>>(files: &[(&str, C)]) -> tempfile::TempDir {
    let own = TINY.iter().map(|(name, text)| (*name, text.as_bytes()));
    folder(&own.chain(files.iter().map(|(name, contents)| (*name, contents.as_ref()))).collect::<Vec<_>>())
}

/// [`TINY`], built by `make`.
pub(crate) const MADE: (&str, &str) = (
    "made.toml",
    "version = 2\nextends = \"tiny.toml\"\n[submission]\nbuild = \"make\"\nexpect = [\"Makefile\", \"run\"]\n[limits]\nseconds = 10\nmemory-mib = 512\nprocesses = 128\n",
);

/// Python, without a first line, that passes [`TINY`].
pub(crate) const PYTHON: &str =
    "import sys\nx, _, n = sys.stdin.read().split()\nprint('{\"store\": {\"%s\": %s}}' % (x, n))\n";

/// A folder with [`MADE`], and a class in which each student has a Makefile with this text and these other files.
pub(crate) fn made_class(class: &[(&str, &str, Pairs<'_>)]) -> tempfile::TempDir {
    let mut files: Vec<(String, &str)> = vec![(MADE.0.to_owned(), MADE.1)];
    for (name, makefile, others) in class {
        let own = [("Makefile", *makefile)].into_iter().chain(others.iter().copied());
        files.extend(own.map(|(file, text)| (format!("class/{name}/{file}"), text)));
    }
    tiny_with(&files.iter().map(|(name, text)| (name.as_str(), text)).collect::<Vec<_>>())
}
