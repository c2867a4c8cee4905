//! Abstract syntax, and how each construct is written.
//!
//! `statements` and `expressions` are the grammar of the textbook. A phrase refers to its parts by `handles` into an
//! `arena`, so it is cheap to copy, and a tree of any depth is dropped without recursion.

mod arena;
pub mod expressions;
mod handles;
mod hash_consing;
mod parameters;
mod shared_form;
pub(crate) mod signature;
pub(crate) mod statements;
mod variables;

pub use arena::Ast;
pub use expressions::Expr;
pub use handles::{ExprId, Numeral, Parameter, ParameterList, Phrase, StmtId};
pub use statements::Stmt;
