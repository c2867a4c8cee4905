//! The form of imp that proofs work on.
//!
//! It differs from the syntax tree in three ways. Several programs share one arena, in which equal
//! phrases have equal handles. Blocks and procedures are gone: see `lower`. And assertions have `→`.

mod arena;
mod lower;
mod relevance;
mod text;

pub(crate) use arena::{Annotation, Code, Effect, Expr, ExprId, Loop, Stmt, StmtId, Var, Variable};
pub(crate) use relevance::irrelevant;
pub use text::Text;
