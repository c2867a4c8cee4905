//! A text that may be a program or a Hoare triple, and whether two such texts mean the same.
//!
//! Whatever rewrites a user's text reads the result again, and compares it here with what was there before.

use whilst_core::{Diagnostic, Nodes};
use whilst_render::Source;

use crate::verify::Triple;
use crate::{Error, Message, Program, Setup};

/// What a text has been read as.
pub(crate) enum Reading<'a> {
    Program(Box<Program<'a>>),
    /// With the program that it is too, if its assertions can be run: `{x = 1}` is also an assignment in braces.
    Triple(Box<Triple<'a>>, Option<Box<Program<'a>>>),
}

/// How a rewritten text fails to mean what the original does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Difference {
    /// It has errors, or passes a limit.
    Unreadable,
    /// It is taken for a program of this other dialect.
    Dialect(&'static str),
    /// It has another syntax tree.
    Syntax,
}

impl<'a> Reading<'a> {
    /// A text that is meant as a triple is read as one, and has the errors of one.
    pub(crate) fn of(source: Source<'a>, setup: &'a Setup<'a>) -> Result<Reading<'a>, Error> {
        match Triple::read(source, setup) {
            Ok(triple) => {
                let as_program = Program::read(source, setup).ok();
                Ok(Reading::Triple(Box::new(triple), as_program.map(Box::new)))
            }
            Err(error) if Triple::is_meant(source, setup) => Err(error),
            Err(_) => Ok(Reading::Program(Box::new(Program::read(source, setup)?))),
        }
    }

    pub(crate) fn warnings(&self) -> &[Diagnostic] {
        match self {
            Reading::Program(program) => program.loaded.program.warnings(),
            Reading::Triple(triple, _) => triple.warnings(),
        }
    }

    /// Which dialect was detected, and the warnings.
    pub(crate) fn introduction(&self) -> Vec<Message> {
        match self {
            Reading::Program(program) => program.introduction(),
            Reading::Triple(triple, _) => triple.introduction(),
        }
    }

    /// The text in canonical layout.
    pub(crate) fn format(&self) -> String {
        match self {
            Reading::Program(program) => {
                program.loaded.program.format(program.source.text, program.setup.look.ascii)
            }
            Reading::Triple(triple, _) => triple.format(),
        }
    }

    /// A layout to fall back on where the canonical one would be misread, if the dialect has one.
    pub(crate) fn format_cautiously(&self) -> Option<String> {
        match self {
            Reading::Program(program) => {
                program.loaded.program.format_cautiously(program.source.text, program.setup.look.ascii)
            }
            Reading::Triple(triple, _) => Some(triple.format_cautiously()),
        }
    }

    /// Fails unless `other` means the same. `agree` compares the names or numerals of two nodes.
    pub(crate) fn compare(
        &self,
        other: &Reading<'_>,
        agree: &dyn Fn(&str, &str) -> bool,
    ) -> Result<(), Difference> {
        match (self, other) {
            (Reading::Program(own), Reading::Program(other)) => compare_programs(own, other, agree),
            (Reading::Triple(own, own_program), Reading::Triple(other, other_program)) => {
                compare_nodes(own.nodes(), other.nodes(), agree)?;
                // It may stop passing for a program, but must not come to pass for another one.
                match (own_program, other_program) {
                    (Some(own), Some(other)) => compare_programs(own, other, agree),
                    _ => Ok(()),
                }
            }
            _ => Err(Difference::Syntax),
        }
    }
}

fn compare_programs(
    own: &Program<'_>,
    other: &Program<'_>,
    agree: &dyn Fn(&str, &str) -> bool,
) -> Result<(), Difference> {
    if own.dialect() != other.dialect() {
        return Err(Difference::Dialect(other.dialect()));
    }
    compare_nodes(own.loaded.program.nodes(), other.loaded.program.nodes(), agree)
}

fn compare_nodes(
    own: Option<Nodes<'_>>,
    other: Option<Nodes<'_>>,
    agree: &dyn Fn(&str, &str) -> bool,
) -> Result<(), Difference> {
    let (Some(mut own), Some(mut other)) = (own, other) else { return Err(Difference::Syntax) };
    loop {
        let are_alike = match (own.next(), other.next()) {
            (None, None) => return Ok(()),
            (Some((kind, text)), Some((other_kind, other_text))) => {
                kind == other_kind && agree(&text, &other_text)
            }
            _ => false,
        };
        if !are_alike {
            return Err(Difference::Syntax);
        }
    }
}
