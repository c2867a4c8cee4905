//! How a driver marks a constructor that students add, and says which parts it has.
//!
//! ```text
//! "Repeat" -> {{Repeat}} <$> readStm <*> readBexp -- students add to Stm: Stm, Bexp
//! ```

const INTRODUCTION: &str = "students add to ";

/// A constructor that a driver asks for.
#[derive(Debug, PartialEq)]
pub(crate) struct Placeholder {
    pub(crate) name: String,
    pub(crate) sort: String,
    pub(crate) parts: Vec<String>,
}

pub(crate) fn mark(name: &str) -> String {
    format!("{{{{{name}}}}}")
}

/// The text of the comment at the end of the line.
pub(crate) fn comment(sort: &str, parts: &[String]) -> String {
    format!("{INTRODUCTION}{sort}: {}", parts.join(", ")).trim_end().to_owned()
}

pub(crate) fn parse(line: &str) -> Option<Placeholder> {
    let (code, comment) = line.split_once(INTRODUCTION)?;
    let (name, _) = code.split_once("{{")?.1.split_once("}}")?;
    let (sort, parts) = comment.trim_end().trim_end_matches("*)").split_once(':')?;
    let parts = parts.split(',').map(str::trim).filter(|part| !part.is_empty());
    Some(Placeholder {
        name: name.to_owned(),
        sort: sort.to_owned(),
        parts: parts.map(str::to_owned).collect(),
    })
}
