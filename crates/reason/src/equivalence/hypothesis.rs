//! What a comparison may take for granted.
//!
//! A conjunct with a placeholder, such as `b1 → b2`, says which instances of a law count: those that make it true in
//! every state. Any other conjunct, such as `0 < x`, says which initial states count.

use std::cell::RefCell;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use whilst_core::{Bindings, ParseOptions, deep};
use whilst_imp::Expression;
use whilst_imp::schema::{Sort, TripleSchema};

use crate::code::{Code, Effect, Expr, ExprId, StandIn, Stmt, StmtId};
use crate::conditions::follows;
use crate::instances::Instance;
use crate::{Text, Tools};

/// The two parts of a hypothesis in some arena. Each is `true` if the hypothesis says nothing of the kind.
#[derive(Clone, Copy)]
pub(super) struct Assumptions {
    pub(super) initially: ExprId,
    pub(super) always: ExprId,
}

/// A hypothesis of a comparison.
pub struct Hypothesis {
    /// The hypothesis is the precondition of this.
    schema: TripleSchema,
    code: Code,
    assumptions: Assumptions,
    /// Many instances of a law share one instance of the hypothesis, and each may take a call of the solver.
    verdicts: RefCell<FxHashMap<Vec<String>, bool>>,
}

impl Hypothesis {
    /// The precondition of a `schema`, which must bind no variable if it has placeholders. None if it is too large.
    pub fn of(schema: TripleSchema) -> Option<Hypothesis> {
        let mut code = Code::new(*schema.triple.program.settings());
        let assumptions = lower(&schema, &mut code)?;
        Some(Hypothesis { schema, code, assumptions, verdicts: RefCell::default() })
    }

    /// What it says of the initial state, if anything.
    pub fn about_initial_state(&self) -> Option<Text> {
        let initially = self.assumptions.initially;
        if self.code.conjuncts(initially).is_empty() { None } else { Some(Text::of(&self.code, initially)) }
    }

    /// Whether it says something of the placeholders.
    pub fn is_about_placeholders(&self) -> bool {
        !self.schema.placeholders.is_empty()
    }

    pub(super) fn variables(&self) -> &BTreeSet<String> {
        &self.schema.other_names
    }

    /// The variables that an initial state needs, so that it can be told whether the state counts.
    pub(super) fn initial_variables(&self) -> impl Iterator<Item = String> {
        self.code.free_variables([self.assumptions.initially]).into_iter().map(|x| self.code.store_key(x))
    }

    pub(super) fn add_to(&self, code: &mut Code) -> Option<Assumptions> {
        lower(&self.schema, code)
    }

    pub(super) fn allows(&self, state: &Bindings) -> bool {
        self.initial_variables().all(|name| state.contains_key(&name))
            && self.code.truth_in(state, self.assumptions.initially) == Some(true)
    }

    /// Whether an `instance` is proved to meet the hypothesis.
    pub(super) fn admits(&self, instance: &Instance, tools: &Tools<'_>) -> bool {
        let phrases = self.code.stand_ins.keys().filter_map(|name| instance.get(name).cloned()).collect();
        let mut verdicts = self.verdicts.borrow_mut();
        *verdicts.entry(phrases).or_insert_with(|| self.is_valid_for(instance, tools) == Some(true))
    }

    fn is_valid_for(&self, instance: &Instance, tools: &Tools<'_>) -> Option<bool> {
        let code = &mut self.code.clone();
        let mut claim = self.assumptions.always;
        for (name, stand_in) in &self.code.stand_ins {
            let &StandIn::Whole(placeholder) = stand_in else { return None };
            let phrase = Expression::parse(instance.get(name)?, &ParseOptions::default()).ok()?;
            let stores_it = code.add_program(phrase.program());
            claim = code.replace(claim, placeholder, code.stmt(stores_it).operand()?);
        }
        if code.free_variables([claim]).is_empty() {
            return code.truth_in(&Bindings::new(), claim);
        }
        let truth = code.truth();
        Some(follows(code, truth, claim, tools))
    }
}

fn lower(schema: &TripleSchema, code: &mut Code) -> Option<Assumptions> {
    // The functions come first, since one of their parameters may have the name of a placeholder.
    code.add_functions_of(&schema.triple)?;
    for (name, sort) in schema.placeholders.values() {
        let placeholder = code.placeholder(name, *sort == Sort::Condition);
        let stand_in = StandIn::Whole(code.add_expr(placeholder));
        code.stand_ins.insert(name.clone(), stand_in);
    }
    let whole = code.add_triple(&schema.triple)?.pre;

    let has_placeholder = |&p: &ExprId| {
        code.subexpressions([p]).into_iter().any(|e| matches!(code.expr(e), Expr::Placeholder { .. }))
    };
    let (always, initially): (Vec<ExprId>, Vec<ExprId>) =
        code.conjuncts(whole).into_iter().partition(has_placeholder);
    Some(Assumptions { initially: code.conjunction(initially), always: code.conjunction(always) })
}

/// The `program` with `if always then skip else abort` at its start and after each action.
///
/// That changes nothing, since the test is true. But bisimulation, which tries every outcome of every test, then sees
/// both programs abort wherever the outcomes go against the hypothesis.
pub(super) fn guarded(code: &mut Code, program: StmtId, always: ExprId) -> StmtId {
    if code.conjuncts(always).is_empty() || code.effect(always) != Effect::None {
        return program;
    }
    let test = without_implications(code, always, &mut FxHashMap::default());
    let skip = code.add_stmt(Stmt::Skip);
    let abort = code.add_stmt(Stmt::Abort);
    let guard = code.add_stmt(Stmt::If(test, skip, abort));
    let rewritten = code.rewritten(program, &|_, id, stmt| {
        if stmt.children().is_empty() { Stmt::Seq(id, guard) } else { stmt }
    });
    code.add_stmt(Stmt::Seq(guard, rewritten))
}

/// A program's test has no `→`.
fn without_implications(code: &mut Code, p: ExprId, done: &mut FxHashMap<ExprId, ExprId>) -> ExprId {
    if let Some(&known) = done.get(&p) {
        return known;
    }
    let result = match code.expr(p).map(|operand| deep(|| without_implications(code, operand, done))) {
        Expr::Implies(premise, conclusion) => {
            let fails = code.not(premise);
            code.or(fails, conclusion)
        }
        other => code.add_expr(other),
    };
    done.insert(p, result);
    result
}
