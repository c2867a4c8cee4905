//! From bytes to the tokens that a grammar reads, and from a grammar's errors to advice.
//!
//! The passes, in order: [`decode`] the file; lex; decide which words are keywords; rewrite other courses' sugar; [`Layout`]
//! turns every block style into one; the dialect's grammar builds a tree. [`parse`] drives the last
//! five, mending each error and trying again so that one pass reports several.

mod attempt;
mod decode;
mod depth;
#[doc(hidden)]
pub mod describe;
mod errors;
mod fault;
mod form;
mod layout;
mod lexemes;
mod lexer;
mod literals;
#[doc(hidden)]
pub mod other_comments;
mod page;
mod parse;
#[doc(hidden)]
pub mod print;
mod style;
mod sugar;
mod token;
mod tokens;
#[doc(hidden)]
pub mod triple;
mod usage;
mod words;

#[doc(hidden)]
pub use attempt::Attempt;
pub use decode::{DecodeError, decode};
pub use depth::{Nesting, check_depth};
pub use form::Form;
pub use layout::Layout;
#[doc(hidden)]
pub use lexemes::lexemes;
pub use lexer::{comments_before_code, double_dash, is_name};
pub use literals::Literals;
pub use page::Page;
pub use parse::{GrammarError, Parsed, parse, parse_as};
pub use style::Style;
pub use token::Kind;
#[doc(hidden)]
pub use token::{UPDATES, update_symbol};
pub use usage::Usage;
pub use words::{may_be_keyword, spelling};
