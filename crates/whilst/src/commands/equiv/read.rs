//! Finding the one way to read both texts.

use whilst_core::{Bindings, Dialect, ParseOptions, Program, Value};
use whilst_imp::{Expression, Imp, ImpProgram};
use whilst_languages::Language;
use whilst_reason::Pair;
use whilst_render::Source;

use crate::console::say;
use crate::failure::Failure;
use crate::reasoning::refusal;
use crate::task::{Setup, read_as};

pub(super) enum Subjects {
    Statements(Box<[ImpProgram; 2]>),
    Expressions(Box<[Expression; 2]>),
    Programs([Box<dyn Program>; 2]),
}

impl Subjects {
    pub(super) fn pair<'a>(&'a self, language: &'a Language) -> Pair<'a> {
        match self {
            Subjects::Statements(programs) => Pair::Statements(programs.each_ref()),
            Subjects::Expressions(expressions) => Pair::Expressions(expressions.each_ref()),
            Subjects::Programs([a, b]) => Pair::Programs([&**a, &**b], language.dialect, &language.settings),
        }
    }
}

/// Reads both as statements of imp, or else as expressions of imp, or else in another dialect.
pub(super) fn both(
    sources: [Source<'_>; 2],
    as_expressions: bool,
    setup: &Setup,
) -> Result<(Subjects, Language), Failure> {
    let language = setup.selection.language();
    if language.dialect.name() != Imp.name() {
        return match as_expressions {
            true => Err(Failure::usage("`--expressions` is for the dialect imp")),
            false => programs(sources, setup),
        };
    }
    let options = language.options(&Bindings::new(), setup.limits);
    let statements =
        sources.map(|source| ImpProgram::parse(source.text, &options).ok().filter(|_| !as_expressions));
    let expressions = sources.map(|source| Expression::parse(source.text, &options));
    let subjects = match (statements, expressions) {
        ([Some(a), Some(b)], expressions) => {
            if expressions.iter().all(Result::is_ok) {
                say("note: `=` is read as assignment here; to compare conditions, add `--expressions`\n");
            }
            warn([&a, &b], sources, options, setup);
            Subjects::Statements(Box::new([a, b]))
        }
        (_, [Ok(a), Ok(b)]) if a.is_boolean() == b.is_boolean() => Subjects::Expressions(Box::new([a, b])),
        (_, [Ok(_), Ok(_)]) => {
            return Err(Failure::usage("one expression is a number and the other a condition"));
        }
        ([Some(_), None], [_, Ok(_)]) | ([None, Some(_)], [Ok(_), _]) => {
            return Err(Failure::usage(
                "one is a statement and the other an expression; for expression WHILE, add `--dialect while`",
            ));
        }
        (statements, [a, b]) => {
            // Beside an expression, a text that no dialect takes was probably meant to be one too.
            let one_is_expression = statements.iter().all(Option::is_none) && (a.is_ok() || b.is_ok());
            let mut errors =
                [a, b].into_iter().zip(sources).filter_map(|(read, source)| Some((read.err()?, source)));
            return match errors.next() {
                Some((error, source))
                    if as_expressions || (one_is_expression && setup.load(source).is_err()) =>
                {
                    Err(refusal(error, source, setup))
                }
                _ => programs(sources, setup),
            };
        }
    };
    Ok((subjects, language))
}

/// Shows the warnings that would remain if every variable were given, as here it is.
fn warn(programs: [&dyn Program; 2], sources: [Source<'_>; 2], mut options: ParseOptions, setup: &Setup) {
    for (program, source) in
        programs.into_iter().zip(sources).filter(|(program, _)| !program.warnings().is_empty())
    {
        options.given = program.free_variables();
        for warning in ImpProgram::parse(source.text, &options).iter().flat_map(Program::warnings) {
            say(&source.show(warning, setup.look.ascii, setup.look.color_messages));
        }
    }
}

/// Reads both in the dialect that was chosen, or that one of them is detected to be in.
fn programs(sources: [Source<'_>; 2], setup: &Setup) -> Result<(Subjects, Language), Failure> {
    let mut common = setup.clone();
    for source in sources {
        let loaded = setup.load(source)?.loaded;
        if loaded.passed_over.is_some() {
            common.selection.set_dialect(loaded.language.dialect);
        }
    }
    let [a, b] = [common.load(sources[0])?.loaded, common.load(sources[1])?.loaded];
    let dialect = a.language.dialect;
    if !dialect.can_store(&Value::ZERO) {
        return Err(Failure::usage(format!(
            "`equiv` compares what programs do to a store, and {} has none",
            dialect.name()
        )));
    }
    if setup.selection.dialect().is_none() {
        say(&(read_as(dialect) + "\n"));
    }
    Ok((Subjects::Programs([a.program, b.program]), a.language))
}
