//! Sequences, and the declarations among them.
//!
//! The grammar collects whatever stands between `;` as a flat list. In the tree a declaration holds all that
//! follows it, and `;` groups to the right. So the list is built up from its end, which needs no recursion.

use whilst_core::{Declarations, Diagnostic, Int, Name, Span, Unset};
use whilst_syntax::Attempt;
use whilst_syntax::print::Item::{Before, Between, Body, Own, Rest, Separator};
use whilst_syntax::print::{Level, Template};

use super::builder::Builder;
use crate::tree::statements::{BARE_VAR, Written};
use crate::tree::{ExprId, ParameterList, Phrase, Stmt, StmtId};

/// What stands between two `;`. Its span includes any brackets.
pub(crate) enum Element {
    Statement(StmtId, Span),
    Declaration(Declaration, Span),
}

pub(crate) enum Declaration {
    /// `var x := a`, or `var x`.
    Variable { name: Name, initial: Option<ExprId> },
    /// `proc p is S`
    Procedure { name: Name, parameters: ParameterList, body: StmtId },
    /// `int x, y`, by the places of its names.
    Integers(Vec<Span>),
}

impl Element {
    fn span(&self) -> Span {
        match self {
            Element::Statement(_, span) | Element::Declaration(_, span) => *span,
        }
    }

    /// Whether it is a declaration that the plain grammar allows at the start of a block.
    fn is_var_or_proc(&self) -> bool {
        matches!(self, Element::Declaration(Declaration::Variable { .. } | Declaration::Procedure { .. }, _))
    }

    fn is_int(&self) -> bool {
        matches!(self, Element::Declaration(Declaration::Integers(_), _))
    }
}

/// Where a sequence stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    /// It is the whole program, outside all brackets.
    TopLevel,
    Nested,
}

/// All of a block but its first declaration.
#[derive(Clone, Copy)]
struct Block {
    /// What follows the declaration.
    rest: StmtId,
    /// Whether `rest` starts with another declaration of the same block.
    continues: bool,
    span: Span,
}

impl Builder<'_> {
    /// `var x := a`, or `var x`, for the variable at `word`.
    pub(super) fn variable_declaration(
        &mut self,
        word: Span,
        initial: Option<ExprId>,
        span: Span,
    ) -> Element {
        let name = self.target(word);
        Element::Declaration(Declaration::Variable { name, initial }, span)
    }

    /// The whole program. Outside all brackets, declaring a variable is sugar for assigning the global one.
    pub(super) fn program(&mut self, elements: Vec<Element>) -> StmtId {
        // The plain grammar has only `int x, y`, and only at the start.
        let leading_ints = elements.iter().take_while(|element| element.is_int()).count();

        let mut translated: Vec<Element> = Vec::new();
        for (index, element) in elements.into_iter().enumerate() {
            if index >= leading_ints && self.attempt == Attempt::First {
                translated.push(element);
                continue;
            }
            match element {
                Element::Declaration(Declaration::Integers(words), _) => {
                    for word in words {
                        let x = self.target(word);
                        translated.push(Element::Statement(self.global(x, word), word));
                    }
                }
                Element::Declaration(Declaration::Variable { name, initial }, span) => {
                    let stmt = match initial {
                        Some(a) => self.stmt(Stmt::Assign(name, a), span),
                        None => self.global(name, span),
                    };
                    translated.push(Element::Statement(stmt, span));
                }
                other => translated.push(other),
            }
        }
        self.group(translated, Position::TopLevel)
    }

    /// Outside all brackets, `int x` is `x := 0`. Under `declared=unset` it is `skip`.
    fn global(&mut self, x: Name, span: Span) -> StmtId {
        static FORM: Template = Template::new(Level::Statement, &[Before("int"), Own]);
        if self.options.settings.declared == Declarations::Unset {
            return self.derived(Written::new("skip", &FORM, Some(x), []), Stmt::Skip, span);
        }
        let zero = self.constant(Int::ZERO, span.after());
        self.stmt(Stmt::Assign(x, zero), span)
    }

    /// The body of a loop or a branch.
    pub(super) fn sequence(&mut self, elements: Vec<Element>) -> StmtId {
        self.group(elements, Position::Nested)
    }

    /// What a pair of brackets at `span` holds: declarations, and then statements.
    pub(super) fn block(&mut self, mut elements: Vec<Element>, span: Span) -> StmtId {
        let count = elements.iter().take_while(|element| element.is_var_or_proc()).count();
        let statements = elements.split_off(count);
        let declarations = elements;

        let mut rest = if statements.is_empty() {
            let start = declarations.last().map_or(span.start, |last| last.span().end);
            self.stmt(Stmt::Skip, Span::new(start, span.end))
        } else {
            self.sequence(statements)
        };

        for (index, element) in declarations.into_iter().enumerate().rev() {
            let Element::Declaration(declaration, at) = element else { continue };
            // The first declaration stands for the whole block, opening bracket included.
            let span = if index == 0 { span } else { at.to(span) };
            let continues = index + 1 < count;
            rest = self.declare(declaration, at, Block { rest, continues, span });
        }
        rest
    }

    /// Groups a sequence to the right. A declaration among statements is sugar for a block up to the sequence's end.
    fn group(&mut self, elements: Vec<Element>, position: Position) -> StmtId {
        let end = elements.last().map_or(Span::default(), |last| last.span().after());

        let mut later: Option<StmtId> = None;
        for element in elements.into_iter().rev() {
            match element {
                Element::Statement(first, at) => {
                    later = match later {
                        Some(rest) => Some(self.stmt(Stmt::Seq(first, rest), at.to(end))),
                        None => Some(first),
                    };
                }
                Element::Declaration(declaration, at) if self.attempt == Attempt::First => {
                    self.errors.push(misplaced(&declaration, at));
                }
                Element::Declaration(declaration, at) => {
                    let rest = later.unwrap_or_else(|| self.stmt(Stmt::Skip, end));
                    let block =
                        self.declare(declaration, at, Block { rest, continues: false, span: at.to(end) });
                    if position == Position::TopLevel {
                        self.keep_without_brackets(block);
                    }
                    later = Some(block);
                }
            }
        }
        later.unwrap_or_else(|| self.stmt(Stmt::Skip, end))
    }

    /// Has the formatter write `proc p is S₁; S₂` as it stands. Between `begin` and `end`, an `int x` in `S₂` would
    /// become a local variable.
    fn keep_without_brackets(&mut self, procedure: StmtId) {
        static FORM: Template =
            Template::new(Level::Sequence, &[Before("proc"), Own, Between("is"), Body, Separator(";"), Rest]);
        let written = Written { template: &FORM, ..self.ast[procedure].written() };
        self.ast.derived.insert(procedure, written);
    }

    /// The statement for a `block` that starts with a `declaration`, which the source has `at` some place.
    fn declare(&mut self, declaration: Declaration, at: Span, block: Block) -> StmtId {
        let Block { rest, continues, span } = block;
        match declaration {
            Declaration::Variable { name, initial: None } => self.zeroed_variable(name, at, block),
            Declaration::Variable { name, initial: Some(initial) } => {
                self.stmt(Stmt::Var { name, initial, rest, continues }, span)
            }
            Declaration::Procedure { name, parameters, body } => {
                self.stmt(Stmt::Proc { name, parameters, body, rest, continues }, span)
            }
            Declaration::Integers(words) => {
                let mut block = Block { rest, continues: false, span };
                for word in words.into_iter().rev() {
                    let name = self.target(word);
                    self.refuse_unset_local(word);
                    block.rest = self.zeroed_variable(name, word, block);
                    block.continues = true;
                }
                block.rest
            }
        }
    }

    /// `begin var x; S end` is `begin var x := 0; S end`.
    fn zeroed_variable(&mut self, name: Name, at: Span, block: Block) -> StmtId {
        let Block { rest, continues, span } = block;
        let initial = self.constant(Int::ZERO, at.after());
        let written = Written::new("var", &BARE_VAR, Some(name), [Phrase::Stmt(rest)]);
        self.derived(written, Stmt::Var { name, initial, rest, continues }, span)
    }

    /// In some courses, reading `x` right after `int x` is stuck. A block's variable always has a value here, so
    /// the program would wrongly go on.
    fn refuse_unset_local(&mut self, word: Span) {
        let settings = &self.options.settings;
        if settings.declared == Declarations::Unset && settings.unset == Unset::Stuck {
            let error = Diagnostic::error("a variable of a block cannot be left without a value", word)
                .label("`declared=unset` holds only outside brackets")
                .help("give it one: `int x = 0`");
            self.errors.push(error);
        }
    }
}

/// The error for a declaration among statements, which the plain grammar does not have.
fn misplaced(declaration: &Declaration, span: Span) -> Diagnostic {
    match declaration {
        Declaration::Integers(_) => {
            Diagnostic::error("`int` declarations belong at the start of the program", span)
                .help("move it there; or just assign, since variables need no declaration")
        }
        _ => Diagnostic::error("a declaration must be at the start of a block", span)
            .help("write `begin`, the declarations, the statements that use them, and `end`"),
    }
}
