//! `print w` and `write w`: add numbers and strings to the output, which a state holds as `@out`.
//!
//! The two differ only in that `print` ends its line. The parser decides which of them a program means.

use whilst_core::Rule;

use crate::interface::{Applied, BigStep, Denotation, Proved, SmallStep, State, Stepped};
use crate::table::{BigRule, Rules, SmallRule};
use crate::tree::ExprId;

pub(super) static PRINT: Rules = Rules::new(&[&PRINT_NS], &[&PRINT_SOS]).with_operand(&PRINT_CONTEXT);
pub(super) static WRITE: Rules = Rules::new(&[&WRITE_NS], &[&WRITE_SOS]).with_operand(&WRITE_CONTEXT);

/// Adds the value of `w` to the output, and a newline.
fn print<S: State>(w: ExprId, s: &mut S) -> Result<(), S::Stop> {
    let v = s.value(w)?;
    s.print(&(v.printed() + "\n"))
}

/// Adds only the value of `w` to the output.
fn write<S: State>(w: ExprId, s: &mut S) -> Result<(), S::Stop> {
    let v = s.value(w)?;
    s.print(&v.printed())
}

static PRINT_NS: BigRule = BigRule::either(
    Rule::new("print_ns", &[], "⟨print w, s⟩ ⇓ s[@out ↦ s(@out) · 𝒜⟦w⟧s · newline]"),
    Rule::new("print_ns", &["⟨w, s⟩ ⇓ v"], "⟨print w, s⟩ ⇓ s[@out ↦ s(@out) · v · newline]"),
);
static WRITE_NS: BigRule = BigRule::either(
    Rule::new("write_ns", &[], "⟨write w, s⟩ ⇓ s[@out ↦ s(@out) · 𝒜⟦w⟧s]"),
    Rule::new("write_ns", &["⟨w, s⟩ ⇓ v"], "⟨write w, s⟩ ⇓ s[@out ↦ s(@out) · v]"),
);

pub(super) fn print_big_step<S: BigStep>(w: ExprId, s: &mut S) -> Proved<S> {
    print(w, s)?;
    s.by(&PRINT_NS, [])
}

pub(super) fn write_big_step<S: BigStep>(w: ExprId, s: &mut S) -> Proved<S> {
    write(w, s)?;
    s.by(&WRITE_NS, [])
}

static PRINT_SOS: SmallRule =
    SmallRule::new(Rule::new("print_sos", &[], "⟨print w, s⟩ ⇒ s[@out ↦ s(@out) · 𝒜⟦w⟧s · newline]"))
        .or_to_skip(Rule::new("print_sos", &[], "⟨print w, s⟩ ⇒ ⟨skip, s[@out ↦ s(@out) · 𝒜⟦w⟧s · newline]⟩"))
        .or_on_value(Rule::new("print_sos", &[], "⟨print v, s⟩ ⇒ s[@out ↦ s(@out) · v · newline]"))
        .or_both(Rule::new("print_sos", &[], "⟨print v, s⟩ ⇒ ⟨skip, s[@out ↦ s(@out) · v · newline]⟩"));
static WRITE_SOS: SmallRule =
    SmallRule::new(Rule::new("write_sos", &[], "⟨write w, s⟩ ⇒ s[@out ↦ s(@out) · 𝒜⟦w⟧s]"))
        .or_to_skip(Rule::new("write_sos", &[], "⟨write w, s⟩ ⇒ ⟨skip, s[@out ↦ s(@out) · 𝒜⟦w⟧s]⟩"))
        .or_on_value(Rule::new("write_sos", &[], "⟨write v, s⟩ ⇒ s[@out ↦ s(@out) · v]"))
        .or_both(Rule::new("write_sos", &[], "⟨write v, s⟩ ⇒ ⟨skip, s[@out ↦ s(@out) · v]⟩"));
static PRINT_CONTEXT: Rule = Rule::new("print1_sos", &["⟨w, s⟩ ⇒ ⟨w′, s′⟩"], "⟨print w, s⟩ ⇒ ⟨print w′, s′⟩");
static WRITE_CONTEXT: Rule = Rule::new("write1_sos", &["⟨w, s⟩ ⇒ ⟨w′, s′⟩"], "⟨write w, s⟩ ⇒ ⟨write w′, s′⟩");

pub(super) fn print_small_step(w: ExprId, s: &mut impl SmallStep) -> Stepped {
    print(w, s)?;
    s.finish_by(&PRINT_SOS)
}

pub(super) fn write_small_step(w: ExprId, s: &mut impl SmallStep) -> Stepped {
    write(w, s)?;
    s.finish_by(&WRITE_SOS)
}

pub(super) fn print_denotation(w: ExprId, s: &mut impl Denotation) -> Applied {
    print(w, s)?;
    Ok(None)
}

pub(super) fn write_denotation(w: ExprId, s: &mut impl Denotation) -> Applied {
    write(w, s)?;
    Ok(None)
}
