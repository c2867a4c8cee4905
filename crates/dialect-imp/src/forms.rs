//! Texts to reason about that are not programs: expressions and Hoare triples.

use whilst_core::outline::Outline;
use whilst_core::{Nodes, ParseError, ParseOptions, Program};
use whilst_syntax::{Form, Page};

use crate::assertions::{Conditions, Specification};
use crate::format::{self, DoubtfulNames};
use crate::parse::{ParsedText, RESULT, parse};
use crate::program::ImpProgram;
use crate::tree::{ExprId, Stmt, StmtId};

/// An `a` or a `b` on its own.
#[derive(Debug)]
pub struct Expression(ImpProgram);

impl Expression {
    /// The variable that receives the value. No source can name it.
    pub const RESULT: &str = RESULT;

    /// Reads an expression.
    pub fn parse(source: &str, options: &ParseOptions) -> Result<Expression, ParseError> {
        let parsed = parse(Form::Expression, source, options)?;
        Ok(Expression(ImpProgram::new(parsed, options)))
    }

    /// The program that stores its value in [`Expression::RESULT`]: a truth value as 1 or 0.
    pub fn program(&self) -> &ImpProgram {
        &self.0
    }

    /// The expression itself, for `trace` and `derive`. Its settings must give expressions steps and trees.
    #[doc(hidden)]
    pub fn into_phrase(mut self) -> ImpProgram {
        self.0.is_bare_expression = true;
        self.0
    }

    /// Whether it is a `b`.
    pub fn is_boolean(&self) -> bool {
        matches!(self.0.ast()[self.0.root()], Stmt::If(..))
    }
}

/// `{P} S {Q}`.
///
/// Its handles are into the arena of the program, which has only imp's conditions. An assertion with a function,
/// a quantifier or a substitution is `false` there.
#[derive(Debug)]
pub struct Triple {
    /// `P`
    pub precondition: ExprId,
    /// `S`
    pub program: ImpProgram,
    /// `Q`
    pub postcondition: ExprId,
    /// All that it says about the program, including what imp's conditions cannot express.
    #[doc(hidden)]
    pub specification: Specification,
    conditions: Conditions,
}

impl Triple {
    /// Reads a triple.
    pub fn parse(source: &str, options: &ParseOptions) -> Result<Triple, ParseError> {
        Triple::of_program(parse(Form::Triple, source, options)?, source, options)
    }

    /// Reads the assertions around a program that has been `parsed` already.
    pub(crate) fn of_program(
        mut parsed: ParsedText,
        source: &str,
        options: &ParseOptions,
    ) -> Result<Triple, ParseError> {
        let specification = Specification::parse(source, &parsed.ast, parsed.root, options)?;
        let conditions = Conditions::add_to(&mut parsed.ast, &specification);
        Ok(Triple {
            precondition: conditions.precondition,
            program: ImpProgram::new(parsed, options),
            postcondition: conditions.postcondition,
            specification,
            conditions,
        })
    }

    /// The triple in canonical layout, with the comments of the `source` that it was read from.
    #[doc(hidden)]
    pub fn format(&self, source: &str, ascii: bool) -> String {
        self.laid_out(source, ascii, DoubtfulNames::Bare)
    }

    /// As [`Program::format_cautiously`].
    #[doc(hidden)]
    pub fn format_cautiously(&self, source: &str, ascii: bool) -> String {
        self.laid_out(source, ascii, DoubtfulNames::InParentheses)
    }

    fn laid_out(&self, source: &str, ascii: bool, names: DoubtfulNames) -> String {
        let page = Page::of_triple(source, &self.specification.written, self.program.options(), ascii);
        format::triple(self.program.context(), &self.specification, names, page)
    }

    /// As [`Program::nodes`], followed by all that is said about the program.
    #[doc(hidden)]
    pub fn nodes(&self, source: &str) -> Option<Nodes<'_>> {
        let annotations = self.specification.nodes(self.program.ast(), self.program.root(), source);
        Some(Box::new(self.program.nodes()?.chain(annotations)))
    }

    /// What an editor shows of the `source` that it was read from.
    #[doc(hidden)]
    pub fn outline(&self, source: &str) -> Outline {
        crate::outline::of_triple(source, &self.program, &self.specification)
    }

    /// The invariant that was written for a loop.
    pub fn invariant(&self, iteration: StmtId) -> Option<ExprId> {
        self.conditions.invariants.get(&iteration).copied()
    }

    /// `b₁` and `b₂`, if `assertion` was written as `b₁ → b₂`. The tree has `¬b₁ ∨ b₂` there.
    pub fn implication(&self, assertion: ExprId) -> Option<(ExprId, ExprId)> {
        let implication = self.conditions.implications.get(&assertion)?;
        Some((implication.premise, implication.conclusion))
    }
}
