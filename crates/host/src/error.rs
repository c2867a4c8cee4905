//! Why no driver can be written for a course. Each message ends with the way on.

const BY_HAND: &str = "write a driver by hand: see docs/adopting.md";

/// Why a course cannot be read, or its entry cannot be driven.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the message says what each variant is")]
pub enum HostError {
    #[error(
        "the starter has no OCaml or Haskell file. For a course in another language, use `--from imp` (or another \
         built-in assignment) for a text protocol, or {BY_HAND}"
    )]
    OtherLanguage,
    #[error(
        "which language do students write in? The solution changes both {ocaml} and {haskell}. Name the function \
         to grade with `--entry`"
    )]
    WhichLanguage { ocaml: String, haskell: String },
    #[error(
        "the solution changes no source file of the starter. Give `--solution` a folder in which the finished \
         files have the same paths as in the starter"
    )]
    NothingDiffers,
    #[error("which function runs a whole program: {}? Name it with `--entry`", .candidates.join(" or "))]
    WhichEntry { candidates: Vec<String> },
    #[error(
        "which function runs a whole program? None in {files} takes a syntax tree, as far as its type is known. \
         Give it a type in the starter and name it with `--entry`, or {BY_HAND}"
    )]
    NoEntry { files: String },
    #[error(
        "the starter and the solution do not both offer a function `{name}`. Name another with `--entry`"
    )]
    NoSuchEntry { name: String },
    #[error("`{entry}` cannot be graded: {reason}. Name another function with `--entry`, or {BY_HAND}")]
    Undrivable { entry: String, reason: String },
    #[error(
        "{file}:{line}: the declaration of `{name}` cannot be read. Write it with plain constructors, records or \
         synonyms, or {BY_HAND}"
    )]
    Unreadable { name: String, file: String, line: usize },
    #[error("no program of type `{program}` can be built: {reason}. Check its declaration, or {BY_HAND}")]
    NoPrograms { program: String, reason: String },
}
