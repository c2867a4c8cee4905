//! The constructors of one Haskell file, and the types of terms made of them.

use std::collections::BTreeSet;

use super::naming;
use crate::library::declared::Library;
use crate::library::loading::load;
use crate::library::project::Project;
use crate::reading::brackets::{DEEPEST, PLAIN};
use crate::reading::haskell::lexer;
use crate::reading::token::{Kind, Token};
use crate::source::{Language, Source};
use crate::types::{Type, split_path};

/// The variables by which a term refers to the parts of its construct.
const PARTS: &[&str] = &["a", "b", "c"];

/// What a student's file declares.
#[derive(Clone, Debug, Default)]
pub struct Constructors {
    declared: Vec<Declared>,
    /// The types of the syntax tree, which terms must have.
    sorts: BTreeSet<String>,
}

#[derive(Clone, Debug)]
struct Declared {
    /// As it is written before its parts: `And`, or `(:&:)`.
    name: String,
    parts: Vec<Type>,
    sort: String,
    is_exported: bool,
}

/// Whether a term can be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// Its constructors are there, and its types agree.
    Yes,
    /// They are, but the export list leaves one out.
    IfExported,
    /// It is more than constructors and variables, so only a compiler can tell.
    Unknown,
    /// It would not compile.
    No,
}

impl Constructors {
    /// Reads a Haskell file; in any other there are none. The terms in `certain` show which types are syntax.
    pub fn read(file: &Source, certain: &[&str]) -> Constructors {
        let project = Project::new(Language::Haskell, std::slice::from_ref(file));
        let modules: Vec<String> = project.modules.keys().cloned().collect();
        let all = load(&project, &modules, &Default::default());
        let exported = load(&project, &[], &Default::default());
        let mut constructors = Constructors { declared: declared(&all, &exported), sorts: BTreeSet::new() };
        for term in certain {
            let head = lexer::tokens(term).first().and_then(|first| constructors.find(first.text));
            constructors.sorts.extend(head.map(|head| head.sort.clone()));
        }
        constructors
    }

    /// All of their names.
    pub fn names(&self) -> Vec<String> {
        self.declared.iter().map(|declared| declared.name.clone()).collect()
    }

    /// The names that a student may have chosen for `word`, such as `BAnd` and `Conj` for "And".
    pub fn named_like(&self, word: &str) -> Vec<String> {
        let mut names = self.names();
        names.retain(|name| naming::says(name.trim_matches(['(', ')']), word));
        names
    }

    /// Whether `term` is a piece of syntax, given that `a`, `b` and `c` are.
    pub fn fit(&self, term: &str) -> Fit {
        let tokens = lexer::tokens(term);
        let fits = self.sorts.iter().map(|sort| self.check(&tokens, &Type::named(sort), 0));
        fits.min().unwrap_or(Fit::Unknown)
    }

    fn find(&self, name: &str) -> Option<&Declared> {
        self.declared.iter().find(|declared| declared.name == name)
    }

    fn check(&self, term: &[Token], wanted: &Type, depth: usize) -> Fit {
        let groups = PLAIN.groups(term);
        let (Some((head, arguments)), Type::Named(sort, parameters)) = (groups.split_first(), wanted.bare())
        else {
            return Fit::Unknown;
        };
        let is_plain = |group: &&[Token]| group[0].kind != Kind::Symbol || group[0].text == "(";
        if depth > DEEPEST || !groups.iter().all(is_plain) {
            return Fit::Unknown;
        }
        let only_if = |is_right: bool| if is_right && arguments.is_empty() { Fit::Yes } else { Fit::No };
        let name: String = head.iter().map(|token| token.text).collect();
        match (self.find(&name), PLAIN.inside(head, "(")) {
            (Some(declared), _) if declared.sort != *sort || declared.parts.len() != arguments.len() => {
                Fit::No
            }
            (Some(_), _) if !parameters.is_empty() => Fit::Unknown,
            (Some(declared), _) => {
                let own = if declared.is_exported { Fit::Yes } else { Fit::IfExported };
                let parts = arguments.iter().zip(&declared.parts);
                parts.map(|(argument, part)| self.check(argument, part, depth + 1)).fold(own, Fit::max)
            }
            (None, Some(inside)) if arguments.is_empty() => self.check(inside, wanted, depth + 1),
            _ if PARTS.contains(&name.as_str()) => only_if(self.sorts.contains(sort)),
            _ if name == "True" || name == "False" => only_if(sort == "Bool"),
            _ => Fit::Unknown,
        }
    }
}

fn declared(all: &Library, exported: &Library) -> Vec<Declared> {
    let mut declared = Vec::new();
    for sort in all.types.keys().filter(|path| !split_path(path).0.is_empty()) {
        for variant in all.variants(sort) {
            let is_operator = variant.name.starts_with(':');
            declared.push(Declared {
                name: if is_operator { format!("({})", variant.name) } else { variant.name.clone() },
                parts: variant.parts.iter().map(|part| all.expand(part)).collect(),
                sort: sort.clone(),
                is_exported: exported.variants(sort).contains(variant),
            });
        }
    }
    declared
}
