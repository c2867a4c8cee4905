//! The intermediate language that proofs work on.
//!
//! It differs from the syntax tree in three ways. Several programs share one arena, in which equal
//! phrases have equal handles. Blocks and procedures are gone: see `lower`. And assertions are expressions too.
//!
//! The arena is [`Code`]. Its methods are grouped by what they work on: `variables`, `statements`, the assertions of
//! `logic`, and `substitution`.

mod arena;
mod logic;
mod phrases;
mod print;
mod relevance;
mod statements;
mod substitution;
#[cfg(test)]
mod tests;
mod text;
mod variables;

pub(crate) use arena::{Code, Effect, StandIn};
pub(crate) use phrases::{
    Annotation, Expr, ExprId, Function, FunctionId, HoareTriple, Literal, Loop, LoopKind, Owner, Quantifier,
    Stmt, StmtId, TaggedVar, Var,
};
pub(crate) use relevance::irrelevant_variables;
pub(crate) use substitution::Polarity;
pub use text::Text;
