//! Reading and writing the phrases of a language whose constructs are known only at run time.
//!
//! One parser reads programs and the terms in rules. It follows the forms of a [`Grammar`], and so does the printer.

mod blocks;
mod built_in;
mod calculations;
mod declaration;
mod form;
mod grammar;
mod layout;
mod leaves;
mod metavariable;
mod parser;
pub(crate) mod print;
mod scanner;
mod source;
mod spellings;
mod tree;

pub(crate) use declaration::declarations;
pub(crate) use form::{Construct, Origin, Sort, Wanted};
pub(crate) use grammar::Grammar;
pub(crate) use layout::lay_out;
pub(crate) use leaves::heading;
pub(crate) use metavariable::{Class, Metavariable};
pub(crate) use parser::Parser;
pub(crate) use scanner::{Mode, Position};

pub(crate) use spellings::Operator;
pub(crate) use tree::{Calculation, Heading, Node, Parameter, State, Syntax};
