//! What each rule asks of the assertions in one inference.
//!
//! Assertions are compared by their meaning, so `x = 1 ∧ y = 2` may stand for `y = 2 ∧ 1 = x`. But only the rule of
//! consequence lets one be stronger than the other.

use whilst_core::Monitor;

use super::rule::Rule;
use super::slip::SlipKind;
use crate::code::{Code, ExprId, HoareTriple, Loop, Stmt, StmtId};
use crate::outline::partial_precondition;

/// Two assertions, of which the first must imply the second.
pub(super) struct Link {
    pub(super) given: ExprId,
    pub(super) needed: ExprId,
    /// Whether the second must imply the first too.
    pub(super) is_exact: bool,
    /// What the rule asks for here, in words.
    pub(super) demand: &'static str,
}

/// Why the premises do not fit the rule at all.
pub(super) struct Misfit(pub(super) SlipKind, pub(super) String);

/// What must hold for `rule` to give the `conclusion` from the `premises`.
pub(super) fn links(
    code: &mut Code,
    rule: Rule,
    conclusion: HoareTriple,
    premises: &[HoareTriple],
    monitor: &Monitor,
) -> Result<Vec<Link>, Misfit> {
    let HoareTriple { pre, program, post } = conclusion;
    match code.stmt(program) {
        _ if rule == Rule::Consequence => {
            let [premise] = about(premises, [program], "one premise, about the same statement")?;
            Ok(vec![
                implies(pre, premise.pre, "the precondition must imply that of the premise"),
                implies(premise.post, post, "the postcondition of the premise must imply this one"),
            ])
        }
        Stmt::Seq(..) => composition(code, conclusion, premises),
        Stmt::If(b, s1, s2) => conditional(code, conclusion, b, [s1, s2], premises),
        Stmt::Choice(s1, s2) => {
            let [first, second] = branches(premises, [s1, s2])?;
            let both = code.and(first.pre, second.pre);
            Ok(vec![
                same(pre, both, "the precondition must be that of both branches"),
                same(first.post, post, SAME_END),
                same(second.post, post, SAME_END),
            ])
        }
        Stmt::Loop(the_loop) if rule == Rule::While => {
            let [body] = about(premises, [the_loop.body], "one premise, about the loop's body")?;
            let on_entry = code.and(pre, the_loop.test);
            let test_fails = code.not(the_loop.test);
            let on_exit = code.and(pre, test_fails);
            Ok(vec![
                same(on_entry, body.pre, "the body must start from the invariant and the test"),
                same(body.post, pre, "the body must end in the invariant"),
                same(on_exit, post, "the loop must end in the invariant and the negated test"),
            ])
        }
        Stmt::Loop(the_loop) => repeat(code, conclusion, the_loop, premises),
        simple => {
            let [] = about(premises, [], "no triple as a premise")?;
            let weakest = partial_precondition(code, simple, post, monitor).map_err(|obstacle| {
                Misfit(SlipKind::Undecided, format!("this is not checked, since {obstacle}"))
            })?;
            Ok(axiom(code, simple, pre, weakest))
        }
    }
}

const SAME_END: &str = "each branch must end in the postcondition";

fn implies(given: ExprId, needed: ExprId, demand: &'static str) -> Link {
    Link { given, needed, is_exact: false, demand }
}

fn same(given: ExprId, needed: ExprId, demand: &'static str) -> Link {
    Link { given, needed, is_exact: true, demand }
}

/// The premises, if they are about just these statements.
fn about<const N: usize>(
    premises: &[HoareTriple],
    parts: [StmtId; N],
    wanted: &str,
) -> Result<[HoareTriple; N], Misfit> {
    match <[HoareTriple; N]>::try_from(premises) {
        Ok(fitting) if fitting.map(|premise| premise.program) == parts => Ok(fitting),
        _ => {
            let kind = if premises.len() < N { SlipKind::MissingPremise } else { SlipKind::WrongPremise };
            Err(Misfit(kind, format!("the rule needs {wanted}")))
        }
    }
}

/// The premises for two branches, which may be written in either order.
fn branches(premises: &[HoareTriple], [s1, s2]: [StmtId; 2]) -> Result<[HoareTriple; 2], Misfit> {
    let wanted = "a premise about each branch";
    about(premises, [s1, s2], wanted).or_else(|_| {
        let [second, first] = about(premises, [s2, s1], wanted)?;
        Ok([first, second])
    })
}

fn axiom(code: &mut Code, stmt: Stmt, pre: ExprId, weakest: ExprId) -> Vec<Link> {
    let demand = match stmt {
        Stmt::Skip => "`skip` must have the same assertion before and after it",
        Stmt::Assign(..) => {
            "the precondition must be the postcondition with the expression in place of the variable"
        }
        Stmt::Abort => return Vec::new(),
        _ => "the precondition must be the weakest that gives the postcondition",
    };
    // Where the statement gets stuck, the precondition may be true or false.
    let is_defined = stmt.operand().and_then(|e| code.definedness(e).ok()).unwrap_or_else(|| code.truth());
    vec![same(code.and(is_defined, pre), code.and(is_defined, weakest), demand)]
}

/// `{P} S₁; S₂ {R}` from `{P} S₁ {Q}` and `{Q} S₂ {R}`, and likewise for more statements, however they are grouped.
fn composition(code: &Code, conclusion: HoareTriple, premises: &[HoareTriple]) -> Result<Vec<Link>, Misfit> {
    let covered: Vec<StmtId> = premises.iter().flat_map(|premise| code.sequence(premise.program)).collect();
    if premises.len() < 2 || covered != code.sequence(conclusion.program) {
        let kind = if premises.len() < 2 { SlipKind::MissingPremise } else { SlipKind::WrongPremise };
        return Err(Misfit(
            kind,
            "the rule needs a premise about each part of the sequence, in order".to_owned(),
        ));
    }
    let mut links = Vec::new();
    let mut known = conclusion.pre;
    let mut demand = "the first premise must start from the precondition";
    for premise in premises {
        links.push(same(known, premise.pre, demand));
        known = premise.post;
        demand = "each premise must start from what the one before it ends in";
    }
    links.push(same(known, conclusion.post, "the last premise must end in the postcondition"));
    Ok(links)
}

/// The branches start from `P ∧ b` and `P ∧ ¬b`, or `P` is `(b → P₁) ∧ (¬b → P₂)`. Either way they agree with `P` where they run.
fn conditional(
    code: &mut Code,
    conclusion: HoareTriple,
    b: ExprId,
    parts: [StmtId; 2],
    premises: &[HoareTriple],
) -> Result<Vec<Link>, Misfit> {
    let mut links = Vec::new();
    for (branch, outcome) in branches(premises, parts)?.into_iter().zip([b, code.not(b)]) {
        let known = code.and(conclusion.pre, outcome);
        let needed = code.and(branch.pre, outcome);
        links.push(same(
            known,
            needed,
            "each branch must start from the precondition and its outcome of the test",
        ));
        links.push(same(branch.post, conclusion.post, SAME_END));
    }
    Ok(links)
}

/// `{P} repeat S until b {Q ∧ b}` from `{P} S {Q}`, and either `Q ∧ ¬b → P` or `{Q ∧ ¬b} S {Q}`.
fn repeat(
    code: &mut Code,
    conclusion: HoareTriple,
    the_loop: Loop,
    premises: &[HoareTriple],
) -> Result<Vec<Link>, Misfit> {
    let (first, later) = premises.split_at(premises.len().min(1));
    let [body] = about(first, [the_loop.body], "a premise about the loop's body")?;
    let test_fails = code.not(the_loop.test);
    let goes_round = code.and(body.post, test_fails);
    let on_exit = code.and(body.post, the_loop.test);
    let claimed = code.and(conclusion.post, the_loop.test);

    let mut links = vec![
        same(conclusion.pre, body.pre, "the body must start from the precondition"),
        same(on_exit, claimed, "the loop must end in what the body ends in, and the test"),
    ];
    if later.is_empty() {
        links.push(implies(
            goes_round,
            conclusion.pre,
            "where the test fails, the body must end in the precondition",
        ));
    } else {
        let [again] = about(later, [the_loop.body], "one or two premises, about the loop's body")?;
        links.push(same(
            goes_round,
            again.pre,
            "the second premise must start where the first ends and the test fails",
        ));
        links.push(same(again.post, body.post, "both premises must end in the same assertion"));
    }
    Ok(links)
}
