//! What every dialect shares: values, stores, rules, outcomes, and the algorithms over them.
//!
//! This crate knows no dialect and does no I/O. A dialect describes its transitions as a
//! [`Machine`]; [`execute`] runs, traces, derives and explores any machine.

mod advice;
mod comments;
mod deep;
mod derivation;
mod diagnostic;
mod dialect;
pub mod execute;
mod halt;
mod history;
mod ignored;
#[doc(hidden)]
pub mod inference;
mod input;
mod int;
mod kind;
mod limits;
mod machine;
mod meter;
mod names;
mod notation;
mod operators;
mod outcome;
#[doc(hidden)]
pub mod outline;
mod parsing;
mod recorder;
mod rule;
mod semantics;
mod settings;
#[doc(hidden)]
pub mod signature;
mod slot;
mod stack;
mod store;
mod streams;
mod term;
mod text;
mod textual;
mod tree;
mod unmet;
mod value;

#[doc(hidden)]
pub use advice::{Action, Advice, Command, SettingList, Wording};
pub use comments::Comments;
pub use deep::deep;
pub use derivation::{Condition, Derivation, Node, NodeId, TermId};
pub use diagnostic::{Diagnostic, Fix, Severity, Span, nearest};
#[doc(hidden)]
pub use dialect::Nodes;
pub use dialect::{Approximation, Dialect, Program, Resemblance};
pub use halt::{Halt, Reason, Stuck};
pub use history::{History, Version};
pub use ignored::Ignored;
#[doc(hidden)]
pub use input::{Input, Supply};
pub use int::Int;
pub use limits::{Limit, Limits, Monitor};
pub use machine::{Config, Evaluator, Machine, Premise, SmallStep, Status};
pub use meter::Meter;
#[doc(hidden)]
pub use meter::Screen;
#[doc(hidden)]
pub use names::{INPUT, OUTPUT, is_stream};
pub use names::{Name, Names};
pub use notation::{Bracketing, Notation};
pub use operators::{BinaryOp, Connective, Undefined};
pub use outcome::{Outcome, Run};
#[doc(hidden)]
pub use parsing::Whole;
pub use parsing::{ParseError, ParseOptions};
pub use recorder::Recorder;
pub use rule::{Rule, RuleSet};
pub use semantics::Semantics;
#[doc(hidden)]
pub use settings::StepRules;
pub use settings::{
    Blocks, Bodies, Declarations, Division, Ends, Keywords, Loops, Numbers, Precedence, Scoping,
    SettingError, Settings, Steps, Trees, Unset,
};
pub use slot::Slot;
pub use stack::Stack;
pub use store::{Bindings, Store};
pub use term::{Piece, PlainText, Sink, Subterm, Term, ascii};
#[doc(hidden)]
pub use text::Text;
#[allow(deprecated)]
pub use textual::{Answer, Declared, Inference, Phrase, Premises, Start};
pub use tree::Tree;
pub use unmet::{State, Unmet};
pub use value::Value;
