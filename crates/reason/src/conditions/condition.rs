//! A verification condition as the user sees it: what it claims, and whether it holds.

use whilst_core::{Bindings, Span};

use crate::{Obstacle, Purpose, Step, Text};

/// A verification condition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Condition {
    /// What it is for.
    pub purpose: Purpose,
    /// Which part of that it is.
    pub step: Step,
    /// The assertion between statements that it leads to, if there is one.
    pub target: Option<Span>,
    /// The implication.
    pub formula: Text,
    /// What else its proof needs: facts from before a loop, about what the loop does not assign.
    pub frame: Option<Text>,
    /// Whether it holds in every state.
    pub status: Status,
    /// Whether it fails, but holds in the usual domain of `^` and `!`.
    #[doc(hidden)]
    pub fails_only_outside_domain: bool,
}

impl Condition {
    /// Where such a condition fails, in words.
    #[doc(hidden)]
    pub const OUTSIDE_DOMAIN: &str = "only where an exponent or the argument of `!` is negative";

    /// What it claims, in words. `position` gives the line and column of a place.
    #[doc(hidden)]
    pub fn claim(&self, position: &dyn Fn(Span) -> (usize, usize)) -> String {
        let assertion_at = |place: Span| {
            let (line, column) = position(place);
            format!("the assertion at {line}:{column}")
        };
        let line = match self.purpose {
            // Nothing below mentions a line for this purpose.
            Purpose::Start => 0,
            Purpose::Preservation(place) | Purpose::Exit(place) => position(place).0,
        };

        if let Some(target) = self.target {
            let source = match (self.step, self.purpose) {
                (Step::From(place), _) => assertion_at(place),
                (_, Purpose::Start) => "the precondition".to_owned(),
                (_, Purpose::Preservation(_)) => format!("the start of the loop's body on line {line}"),
                (_, Purpose::Exit(_)) => format!("the end of the loop on line {line}"),
            };
            return format!("{source} leads to {}", assertion_at(target));
        }
        match self.step {
            Step::First => match self.purpose {
                Purpose::Start => "the precondition is strong enough".to_owned(),
                Purpose::Preservation(_) => format!("the loop on line {line} keeps its invariant"),
                Purpose::Exit(_) => format!("the invariant on line {line} is strong enough for what follows"),
            },
            Step::From(place) => format!("{} is strong enough for what follows", assertion_at(place)),
            Step::Test => format!("the test of the loop on line {line} has a value"),
            Step::Bounded => format!("the variant on line {line} is not negative when the loop goes round"),
            Step::Decreases => format!("the variant on line {line} gets smaller each time round"),
            Step::NoVariant => format!("the loop on line {line}, which has no variant, never goes round"),
        }
    }
}

/// Whether a condition holds in every state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// It does.
    Holds,
    /// In this state its left side is true and its right side is false.
    Fails(Bindings),
    /// In this state its left side is true and its right side divides by zero.
    Undefined(Bindings),
    /// It is not known.
    Undecided(Obstacle),
}
