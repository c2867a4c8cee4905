//! Writing a term so that a student can paste it.

use serde::{Deserialize, Serialize};

use super::value::Term;

/// How terms are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Notation {
    /// `Add (Num 1, Var "x")`
    #[default]
    Ocaml,
    /// `Add (Num 1) (Var "x")`
    Haskell,
    /// `Add(Num(1), Var("x"))`
    Python,
    /// `new Add(new Num(1), new Var("x"))`
    Java,
    /// As a driver writes its answers.
    #[serde(skip)]
    Answer,
}

impl Term {
    pub(crate) fn written(&self, notation: Notation) -> String {
        let joined = |terms: &[Term], separator: &str| {
            terms.iter().map(|term| term.written(notation)).collect::<Vec<String>>().join(separator)
        };
        match (self, notation) {
            (Term::Number(number), _) => number.to_string(),
            (Term::Truth(true), Notation::Haskell | Notation::Python) => "True".to_owned(),
            (Term::Truth(false), Notation::Haskell | Notation::Python) => "False".to_owned(),
            (Term::Truth(truth), _) => truth.to_string(),
            (Term::Text(text), _) => quoted(text, '"'),
            (Term::Letter(letter), _) => quoted(letter, '\''),
            (Term::Opaque(text), _) => text.clone(),
            (Term::Tuple(parts), _) => format!("({})", joined(parts, ", ")),
            (Term::List(items), Notation::Ocaml) => format!("[{}]", joined(items, "; ")),
            (Term::List(items), Notation::Java) => format!("List.of({})", joined(items, ", ")),
            (Term::List(items), _) => format!("[{}]", joined(items, ", ")),
            (Term::Record(fields), _) => record(fields, notation),
            (Term::Store(entries), _) => store(entries, notation),
            (Term::Applied(name, parts), Notation::Python) => format!("{name}({})", joined(parts, ", ")),
            (Term::Applied(name, parts), Notation::Java) => format!("new {name}({})", joined(parts, ", ")),
            (Term::Applied(name, parts), _) => application(name, parts, notation),
        }
    }

    /// The term as an argument of a constructor, which may need brackets.
    fn as_argument(&self, notation: Notation) -> String {
        let needs_brackets = match self {
            Term::Number(number) => *number < 0,
            Term::Applied(_, parts) => !parts.is_empty(),
            Term::Opaque(text) => text.contains(' ') && !text.starts_with(['(', '[', '{', '"']),
            _ => false,
        };
        let text = self.written(notation);
        if needs_brackets { format!("({text})") } else { text }
    }
}

fn application(name: &str, parts: &[Term], notation: Notation) -> String {
    let is_operator = name.starts_with(':');
    if let (true, [left, right]) = (is_operator, parts) {
        return format!("{} {name} {}", left.as_argument(notation), right.as_argument(notation));
    }
    let mut text = if is_operator { format!("({name})") } else { name.to_owned() };
    if notation == Notation::Ocaml && parts.len() > 1 {
        return format!("{text} {}", Term::Tuple(parts.to_vec()).written(notation));
    }
    for part in parts {
        text += &format!(" {}", part.as_argument(notation));
    }
    text
}

fn record(fields: &[(String, Term)], notation: Notation) -> String {
    let fields: Vec<String> =
        fields.iter().map(|(name, value)| format!("{name} = {}", value.written(notation))).collect();
    format!("{{ {} }}", fields.join("; "))
}

/// People read a store as the rest of whilst shows one.
fn store(entries: &[(Term, Term)], notation: Notation) -> String {
    let mut written: Vec<String> = Vec::new();
    for (key, value) in entries {
        let value = value.written(notation);
        written.push(match key {
            _ if notation == Notation::Answer => format!("{}: {value}", key.written(notation)),
            Term::Text(name) | Term::Letter(name) => format!("{name} → {value}"),
            _ => format!("{} → {value}", key.written(notation)),
        });
    }
    format!("{{{}}}", written.join(", "))
}

fn quoted(text: &str, quote: char) -> String {
    let mut written = quote.to_string();
    for c in text.chars() {
        match c {
            '\n' => written += "\\n",
            '\t' => written += "\\t",
            '\r' => written += "\\r",
            _ if c == quote || c == '\\' => written.extend(['\\', c]),
            _ => written.push(c),
        }
    }
    written.push(quote);
    written
}
