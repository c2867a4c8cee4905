//! From the annotations of a text to their formulas.

use lalrpop_util::ParseError as GrammarError;
use whilst_core::{BinaryOp, Connective, Diagnostic, Int, ParseError, ParseOptions, Span};
use whilst_syntax::triple::{Annotation, Annotations, Role};
use whilst_syntax::{Literals, spelling};

use super::sorts::{Checker, Sort};
use super::{Formula, FormulaId, Formulas, Specification, built_in, place};
use crate::tree::{Ast, StmtId};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic, unreachable_pub)]
    grammar,
    "/assertion.rs"
);

/// What the grammar makes of one annotation.
pub(crate) enum Said {
    Formula(FormulaId),
    /// The name, the parameters and the body.
    Function(Span, Vec<Span>, FormulaId),
}

impl Specification {
    /// Reads what `source` says about its program, which is `root`.
    pub(crate) fn parse(
        source: &str,
        ast: &Ast,
        root: StmtId,
        options: &ParseOptions,
    ) -> Result<Specification, ParseError> {
        let written = Annotations::of(source, options)?;
        let (formulas, said) = read(source, &written.all, built_in(), options)?;
        let (Some(&(_, precondition)), Some(&(_, postcondition))) = (said.first(), said.last()) else {
            return Err(ParseError::Invalid(Vec::new()));
        };
        let decorations =
            place::all(&said[1..], ast, root, source).map_err(|error| ParseError::Invalid(vec![*error]))?;
        Ok(Specification {
            formulas,
            precondition,
            postcondition,
            decorations,
            is_total: written.is_total,
            written,
        })
    }
}

impl Formulas {
    /// Reads a text that only defines functions, which may call the `known` ones.
    pub fn of_functions(text: &str, known: &Formulas) -> Result<Formulas, ParseError> {
        let (source, options) = (format!("{text} {{true}} skip {{true}}"), ParseOptions::default());
        Ok(read(&source, &Annotations::of(&source, &options)?.all, known, &options)?.0)
    }
}

type Meanings<'a> = Vec<(&'a Annotation, FormulaId)>;

/// The formula of each annotation that is not a function.
fn read<'a>(
    source: &str,
    annotations: &'a [Annotation],
    known: &Formulas,
    options: &ParseOptions,
) -> Result<(Formulas, Meanings<'a>), ParseError> {
    let (formulas, literals, errors) = Default::default();
    let (mut builder, mut said) = (Builder { source, options, formulas, literals, errors }, Vec::new());
    for annotation in annotations {
        let parsed =
            grammar::AnnotationParser::new().parse(&mut builder, annotation.tokens.iter().copied().map(Ok));
        let mut checker = Checker::new(&mut builder.formulas, known, &mut builder.errors);
        match parsed {
            Ok(Said::Formula(formula)) => {
                checker.expect(
                    formula,
                    if annotation.role == Role::Variant { Sort::Number } else { Sort::Condition },
                );
                said.push((annotation, formula));
            }
            Ok(Said::Function(name, parameters, body)) => {
                let word = |span: Span| spelling(span.text(source)).into_owned();
                checker.define((word(name), name), parameters.into_iter().map(word).collect(), body);
            }
            Err(GrammarError::UnrecognizedToken { token: (start, _, end), expected }) => {
                builder.errors.push(unexpected(Span::new(start, end), &expected, annotation));
            }
            Err(_) => builder.errors.push(unexpected(annotation.span, &[], annotation)),
        }
        // A later annotation would only complain of a function that is missing now.
        if annotation.role == Role::Function && !builder.errors.is_empty() {
            break;
        }
    }
    builder.literals.check()?;
    builder.errors.truncate(20);
    if builder.errors.is_empty() {
        Ok((builder.formulas, said))
    } else {
        Err(ParseError::Invalid(builder.errors))
    }
}

fn unexpected(place: Span, expected: &[String], annotation: &Annotation) -> Diagnostic {
    let has = |terminal: &str| expected.iter().any(|name| name.trim_matches('"') == terminal);
    let closer = [")", "]", "then", "else"].into_iter().find(|closer| has(closer));
    let wanted = match closer {
        _ if has("Number") => "an expression".to_owned(),
        _ if has("Name") => "a name".to_owned(),
        Some(closer) => format!("`{closer}` or an operator"),
        None if has("+") => "an operator".to_owned(),
        None => "something else".to_owned(),
    };
    match annotation.role {
        Role::Function => Diagnostic::error(format!("expected {wanted} in this function"), place)
            .help("a function is written `function f(x, y) = if b then a else a`"),
        _ => Diagnostic::error(format!("expected {wanted} in this assertion"), place)
            .help("an assertion is a condition, which may also use `->`, `forall x. P`, `exists x. P`, `n!`, `a^b` and functions"),
    }
}

pub(crate) struct Builder<'s> {
    source: &'s str,
    options: &'s ParseOptions,
    formulas: Formulas,
    literals: Literals,
    errors: Vec<Diagnostic>,
}

impl Builder<'_> {
    fn add(&mut self, formula: Formula, start: u32, end: u32) -> FormulaId {
        self.formulas.nodes.push((formula, Span::new(start, end)));
        FormulaId(self.formulas.nodes.len() - 1)
    }

    fn name(&self, word: Span) -> String {
        spelling(word.text(self.source)).into_owned()
    }

    fn number(&mut self, start: u32, end: u32) -> FormulaId {
        let number = self.literals.numeral(self.source, Span::new(start, end), self.options);
        self.add(Formula::Number(number), start, end)
    }

    /// `-3` is a constant, as in a program.
    fn negation(&mut self, a: FormulaId, start: u32, end: u32) -> FormulaId {
        match &self.formulas.nodes[a.0] {
            (Formula::Number(n), span) if span.end == end && !n.is_negative() => {
                let negative = -n;
                self.errors.extend(Literals::refusal(&negative, Span::new(start, end), self.options));
                self.add(Formula::Number(negative), start, end)
            }
            _ => self.add(Formula::Negate(a), start, end),
        }
    }

    /// `a²` or `a³`
    fn raised(&mut self, a: FormulaId, start: u32, digit: Span) -> FormulaId {
        let exponent = Formula::Number(Int::from(if digit.text(self.source) == "²" { 2 } else { 3 }));
        let exponent = self.add(exponent, digit.start, digit.end);
        self.add(Formula::BuiltIn("pow", vec![a, exponent]), start, digit.end)
    }

    /// One more comparison in a `chain`, which comes with its last operand.
    fn link(
        &mut self,
        (chain, last): (FormulaId, FormulaId),
        op: BinaryOp,
        a: FormulaId,
        start: u32,
        end: u32,
    ) -> FormulaId {
        let comparison = self.add(Formula::Binary(op, last, a), self.formulas.nodes[last.0].1.start, end);
        self.add(Formula::Logic(Connective::And, chain, comparison), start, end)
    }

    /// `p ↔ q` is `(p → q) ∧ (q → p)`.
    fn equivalence(&mut self, p: FormulaId, q: FormulaId) -> FormulaId {
        let Span { start, end } = self.formulas.nodes[p.0].1.to(self.formulas.nodes[q.0].1);
        let [forth, back] =
            [Formula::Implies(p, q), Formula::Implies(q, p)].map(|half| self.add(half, start, end));
        self.add(Formula::Logic(Connective::And, forth, back), start, end)
    }
}
