//! The commands that students' builds call: where they come from, and what can take their place.

use std::path::{Path, PathBuf};

use super::matching::shows;
use super::need::{Need, Package};

/// A pattern for a command's names, the Debian package that has it, and the commands that do the same job.
const TOOLS: &[(&str, &str, &[&str])] = &[
    ("python", "python-is-python3", &["python3", "python2"]),
    (r"python2[.\d]*", "python2", &["python2", "python3"]),
    (r"python3[.\d]*|pypy3?|py", "python3", &["python3"]),
    ("node|nodejs", "nodejs", &["node", "nodejs"]),
    ("npm|npx", "npm", &[]),
    (r"clang\+\+(-\d+)?", "clang", &["g++"]),
    (r"clang(-\d+)?", "clang", &["gcc"]),
    (r"[gc]\+\+(-\d+)?", "g++", &["g++", "clang++"]),
    (r"g?cc(-\d+)?", "gcc", &["gcc", "clang"]),
    (r"ghc(-[.\d]+)?", "ghc", &["ghc"]),
    ("runghc|runhaskell|ghci", "ghc", &[]),
    ("g?make", "make", &["make"]),
    ("zsh", "zsh", &["bash"]),
    ("bash", "bash", &["bash"]),
    ("f?lex", "flex", &["flex"]),
    ("bison|yacc", "bison", &[]),
    ("alex", "alex", &[]),
    ("happy", "happy", &[]),
    ("cmake", "cmake", &[]),
    ("java|javac|jar", "default-jdk", &[]),
    ("mvn", "maven", &[]),
    ("ant", "ant", &[]),
    ("gradle", "gradle", &[]),
    ("antlr4?", "antlr4", &[]),
    ("scalac?", "scala", &[]),
    ("kotlinc?", "kotlin", &[]),
    ("clojure", "clojure", &[]),
    ("ocaml(c|opt|lex|yacc)?", "ocaml-nox", &[]),
    ("ocamlfind", "ocaml-findlib", &[]),
    ("ocamlbuild", "ocamlbuild", &[]),
    ("dune", "ocaml-dune", &[]),
    ("menhir", "menhir", &[]),
    ("cargo|rustc", "cargo", &[]),
    ("go", "golang-go", &[]),
    ("ruby", "ruby", &["ruby"]),
    ("perl", "perl", &["perl"]),
    ("php", "php-cli", &["php"]),
    ("lua", "lua5.4", &[]),
    ("racket|raco", "racket", &[]),
    ("swipl", "swi-prolog-nox", &[]),
    ("sbcl", "sbcl", &[]),
    ("mono|mcs", "mono-mcs", &[]),
    ("dotnet|swiftc?|julia|deno|bun|sbt", "", &[]),
];

/// Commands that come with a Node package.
const FROM_NODE: &[(&str, &str)] = &[
    ("tsc", "typescript"),
    ("ts-node", "ts-node"),
    ("nearleyc", "nearley"),
    ("pegjs", "pegjs"),
    ("jison", "jison"),
];

fn entry(command: &str) -> Option<&'static (&'static str, &'static str, &'static [&'static str])> {
    let name = command.rsplit('/').next()?;
    TOOLS.iter().find(|(pattern, ..)| shows(&format!("^(?:{pattern})$"), name))
}

pub(super) fn is_known(command: &str) -> bool {
    entry(command).is_some() || FROM_NODE.iter().any(|(name, _)| *name == command)
}

pub(super) fn need(command: &str) -> Need {
    match FROM_NODE.iter().find(|(name, _)| *name == command) {
        Some((_, package)) => Need::of(Package::Node((*package).to_owned())),
        // A package would put it somewhere else.
        None if command.starts_with('/') => Need::new(format!("a program at `{command}`"), None),
        None => {
            let package = entry(command).map(|(_, package, _)| *package).filter(|name| !name.is_empty());
            Need::new(format!("the command `{command}`"), package)
        }
    }
}

/// The installed programs that could take the place of a command.
pub(super) fn substitutes(command: &str) -> Vec<PathBuf> {
    entry(command)
        .into_iter()
        .flat_map(|(.., others)| others.iter())
        .filter_map(|name| installed(name))
        .collect()
}

/// pyenv puts a command on `PATH` for each of its Pythons, which fails unless that one is selected.
pub(super) fn installed(name: &str) -> Option<PathBuf> {
    let in_pyenv = || (name == "python2").then(|| pyenv_pythons("2.").pop()).flatten();
    in_pyenv().or_else(|| which::which(name).ok())
}

/// pyenv's interpreters whose version starts so, the newest last.
fn pyenv_pythons(version: &str) -> Vec<PathBuf> {
    let root = std::env::var_os("PYENV_ROOT")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".pyenv")));
    let folders = root.iter().flat_map(|root| root.join("versions").read_dir()).flatten().flatten();
    let mut found: Vec<(Vec<u32>, PathBuf)> = folders
        .filter_map(|folder| {
            let name = folder.file_name().into_string().ok().filter(|name| name.starts_with(version))?;
            Some((
                name.split('.').filter_map(|part| part.parse().ok()).collect(),
                folder.path().join("bin/python"),
            ))
        })
        .collect();
    found.sort();
    found.into_iter().map(|(_, path)| path).filter(|path| path.is_file()).collect()
}

/// The newest and the oldest Python 3 that is installed beside the usual one.
pub(super) fn other_pythons() -> Vec<PathBuf> {
    let is_real = |path: &PathBuf| !path.parent().is_some_and(|folder: &Path| folder.ends_with("shims"));
    let by_version = |minor: u32| {
        let on_path = which::which_all(format!("python3.{minor}")).into_iter().flatten().find(is_real);
        on_path.or_else(|| pyenv_pythons(&format!("3.{minor}.")).pop())
    };
    let all: Vec<PathBuf> = (7..20).filter_map(by_version).collect();
    all.last().into_iter().chain(all.first().filter(|_| all.len() > 1)).cloned().collect()
}
