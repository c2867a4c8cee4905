//! From what the parsers have read to the intermediate language, [`Code`](crate::code::Code).
//!
//! The entry points are methods of `Code`: `add_program` and `add_schema` for imp, `add_triple` for a Hoare triple, and
//! `add_while_expression` for expression WHILE.

mod assertions;
mod calls;
mod expression_while;
mod expressions;
mod functions;
mod lemmas;
mod lowering;
mod statements;
mod triples;
