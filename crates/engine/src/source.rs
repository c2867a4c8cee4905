//! What the engine needs to know of a program. Each dialect shows its own tree as these nodes, so the engine knows no dialect.

use whilst_core::{BinaryOp, Connective, Halt, Name, Names, Rule, Settings, Span, Value};

/// Where a run would be stuck, and the rule that would fail there.
pub type Site = (&'static Rule, Span);

/// One phrase, with its parts as `P`. A statement is an expression whose value nobody asks for.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Node<P> {
    Constant(Value),
    Variable(Name, Site),
    /// Its value is the one that is assigned.
    Assign(Name, P),
    Seq(P, P),
    Negate(P, Site),
    Operate(BinaryOp, P, P, Site),
    /// Here and below, the site is that of a first part that is no truth value.
    Not(P, Site),
    Logic(Connective, P, P, Site),
    /// The condition, and the branches for true and for false.
    If(P, P, P, Site),
    /// The condition, the body, and the place of the whole loop. Its value is `false`.
    While(P, P, Site, Span),
    /// The condition, the body that comes before it, and the place of the whole loop.
    Repeat(P, P, Site, Span),
    /// A variable, its first value, and the body that sees it.
    Block(Name, P, P),
    /// A phrase that has no rule.
    Stuck(Halt),
    /// Adds these values to the output, once it has them all.
    #[doc(hidden)]
    Print {
        output: Name,
        items: Vec<P>,
        ends_line: bool,
    },
    /// The next number of this input.
    #[doc(hidden)]
    Read(Name, Site),
    /// A body, and what takes over if that is stuck by an exception.
    #[doc(hidden)]
    Try(P, P),
    /// Ends the program.
    #[doc(hidden)]
    Halt,
    /// A procedure, and the `rest` of the block that sees it.
    #[doc(hidden)]
    Procedure {
        name: Name,
        parameters: Vec<Parameter>,
        body: P,
        rest: P,
    },
    /// The procedure, its arguments, and the place of the call.
    #[doc(hidden)]
    Call(Name, Vec<P>, Span),
    /// The first of several ways on.
    #[doc(hidden)]
    Choice(P),
}

/// A parameter of a procedure. A result starts at 0, and is copied to its argument at the end of the call.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Parameter {
    pub name: Name,
    pub is_result: bool,
}

/// A program of some dialect.
pub trait Source {
    /// A handle on a phrase.
    type Phrase: Copy;

    /// Whether the program has a value.
    const HAS_VALUE: bool;

    /// The program's names.
    fn names(&self) -> &Names;

    /// The settings under which it runs.
    fn settings(&self) -> &Settings;

    /// The whole program.
    fn root(&self) -> Self::Phrase;

    /// What a phrase is; None if the engine has nothing like it.
    fn node(&self, phrase: Self::Phrase) -> Option<Node<Self::Phrase>>;
}
