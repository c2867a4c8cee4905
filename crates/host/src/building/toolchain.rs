//! The compiler of each language, set to build quickly rather than to build fast programs.

use crate::source::{Language, Source, extension, file_name};

pub(crate) const RUN: &str = "./whilst-driver";
/// Where a build command takes the course's files.
pub(crate) const SOURCES: &str = "{{sources}}";

pub(crate) struct Toolchain {
    pub(crate) build: String,
    /// Succeeds if the compiler is installed.
    pub(crate) check: &'static str,
    pub(crate) package: &'static str,
}

pub(crate) fn of(language: Language, starter: &[Source]) -> Toolchain {
    let driver = language.driver_file();
    match language {
        Language::Ocaml => Toolchain {
            build: format!("ocamlc -w -a -o whilst-driver {SOURCES} {driver}"),
            check: "ocamlc -version",
            package: "ocaml-nox",
        },
        Language::Haskell => {
            let flags: String = default_extensions(starter).iter().map(|name| format!(" -X{name}")).collect();
            // Without a limit, endless recursion takes most of the machine's memory before it is stopped.
            let stack = "-with-rtsopts=-K128m";
            Toolchain {
                build: format!(
                    "ghc -O0 -v0 -w{flags} {stack} -outputdir whilst-build -o whilst-driver {SOURCES} {driver}"
                ),
                check: "ghc --version",
                package: "ghc",
            }
        }
    }
}

/// The first list of default extensions in a `.cabal` file or a `package.yaml`.
fn default_extensions(starter: &[Source]) -> Vec<String> {
    const FIELD: &str = "default-extensions:";
    let describes_package =
        |file: &&Source| extension(&file.path) == "cabal" || file_name(&file.path) == "package.yaml";
    let lines = starter.iter().filter(describes_package).flat_map(|file| file.text.lines());
    let mut lines = lines.skip_while(|line| !line.trim_start().to_lowercase().starts_with(FIELD));
    let Some((_, first)) = lines.next().and_then(|line| line.split_once(':')) else {
        return Vec::new();
    };
    let is_name =
        |word: &str| word.starts_with(char::is_uppercase) && word.chars().all(char::is_alphanumeric);
    let continues = |line: &&str| line.starts_with([' ', '\t', '-']) && !line.contains(':');
    let mut names = Vec::new();
    for line in [first].into_iter().chain(lines.take_while(continues)) {
        let line = line.split("--").next().and_then(|code| code.split('#').next()).unwrap_or_default();
        names.extend(line.split([' ', '\t', ',', '[', ']']).filter(|word| is_name(word)).map(str::to_owned));
    }
    names
}
