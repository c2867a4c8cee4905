//! Source files, and the languages that they are in.

/// A language for which drivers are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    /// OCaml, 4.08 or later.
    Ocaml,
    /// Haskell, as GHC compiles it.
    Haskell,
}

impl Language {
    /// What an assignment file calls it.
    pub fn name(self) -> &'static str {
        match self {
            Language::Ocaml => "ocaml",
            Language::Haskell => "haskell",
        }
    }

    /// The language with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Language> {
        [Language::Ocaml, Language::Haskell].into_iter().find(|language| language.name() == name)
    }

    /// The language of a file, by its extension.
    pub fn of_file(path: &str) -> Option<Language> {
        match extension(path).as_str() {
            "ml" | "mli" | "mll" | "mly" => Some(Language::Ocaml),
            "hs" | "lhs" => Some(Language::Haskell),
            _ => None,
        }
    }

    /// Where a driver is put among the files to build.
    pub fn driver_file(self) -> &'static str {
        match self {
            Language::Ocaml => "whilst_driver.ml",
            Language::Haskell => "WhilstDriver.hs",
        }
    }
}

/// A text file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// Where it is, relative to its folder, with slashes.
    pub path: String,
    /// What it holds.
    pub text: String,
}

impl Source {
    /// The file at `path` that holds `text`.
    pub fn new(path: impl Into<String>, text: impl Into<String>) -> Source {
        Source { path: path.into(), text: text.into() }
    }
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

/// The folder of `src/eval.ml` is `src`, and that of `eval.ml` is empty.
pub(crate) fn folder(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

/// The file's name up to its first dot.
pub(crate) fn stem(path: &str) -> &str {
    let name = file_name(path);
    name.split_once('.').map_or(name, |(stem, _)| stem)
}

/// In lower case, and without the dot.
pub(crate) fn extension(path: &str) -> String {
    file_name(path).rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_lowercase())
}
