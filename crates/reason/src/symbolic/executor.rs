//! Symbolic states, and the steps that every construct is made of: assigning, getting stuck, branching and joining.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use whilst_core::Monitor;

use crate::Obstacle;
use crate::budget::Budget;
use crate::code::{Code, Var};
use crate::smt::{Formulas, Node, Term};

/// Each `or` can double the executions, and a comparison sets each of one program against each of the other.
const MOST_EXECUTIONS: usize = 256;

/// Where one execution has got to. Each term is about the initial state.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct State {
    /// The value of each variable, by its [`Var`].
    pub(crate) values: Vec<Term>,
    /// Whether each variable has a value, by its [`Var`].
    pub(crate) is_set: Vec<Term>,
    /// Whether the execution is stuck.
    pub(crate) stuck: Term,
    /// Whether it is stuck because an `assert` failed.
    pub(crate) failed: Term,
    /// Whether it is stuck because an `assume` failed or the input ran out, which is no fault of the program.
    pub(crate) excused: Term,
    /// Whether a loop has passed the bound. The rest of the state then means nothing.
    pub(crate) cut_off: Term,
}

/// The states that the executions of a statement end in.
pub(super) type Executions = Result<Vec<State>, Obstacle>;

pub(crate) struct Executor<'a> {
    pub(crate) code: &'a mut Code,
    pub(crate) formulas: Formulas,
    pub(crate) budget: Budget<'a>,
    /// How many iterations of each loop are followed.
    pub(crate) bound: u32,
    /// Whether getting stuck is an outcome to compare, together with the store at that point.
    pub(crate) observes_stuck: bool,
    /// The numbers that `havoc` has given in the latest run.
    pub(crate) chosen: Vec<Term>,
    /// The values of the variables wherever a placeholder has been evaluated.
    pub(crate) placeholder_states: BTreeSet<Vec<Term>>,
    /// How many iterations of the latest run were known to happen from every state.
    pub(super) certain_iterations: u32,
}

impl<'a> Executor<'a> {
    pub(crate) fn new(code: &'a mut Code, bound: u32, monitor: &'a Monitor) -> Self {
        Executor {
            formulas: Formulas::new(code.settings),
            code,
            budget: Budget::new(monitor),
            bound,
            observes_stuck: false,
            chosen: Vec::new(),
            placeholder_states: BTreeSet::new(),
            certain_iterations: 0,
        }
    }

    /// The state that stands for every initial state.
    pub(crate) fn initial_state(&mut self) -> State {
        let values = self.formulas.initial_values(self.code);
        let mut is_set = Vec::new();
        for x in self.code.all_variables() {
            is_set.push(if self.code.may_be_unset(x) {
                self.formulas.add(Node::IsSet(x))
            } else {
                Term::TRUE
            });
        }
        State {
            values,
            is_set,
            stuck: Term::FALSE,
            failed: Term::FALSE,
            excused: Term::FALSE,
            cut_off: Term::FALSE,
        }
    }

    pub(super) fn assign(&mut self, x: Var, value: Term, state: &mut State) {
        // A stuck execution keeps its store. If nobody will look at that, the formula is simpler without the case.
        let keeps_store = if self.observes_stuck { state.stuck } else { Term::FALSE };
        state.values[x.0] = self.formulas.if_then_else(keeps_store, state.values[x.0], value);
        state.is_set[x.0] = self.formulas.if_then_else(keeps_store, state.is_set[x.0], Term::TRUE);
    }

    /// Makes the execution stuck unless `condition` holds. Gives the condition under which it gets stuck just here.
    pub(super) fn stuck_unless(&mut self, condition: Term, state: &mut State) -> Term {
        let fails = self.formulas.not(condition);
        let stopped_earlier = self.formulas.or(state.stuck, state.cut_off);
        state.stuck = self.formulas.or(state.stuck, fails);
        self.formulas.and_not(fails, stopped_earlier)
    }

    /// The executions that go on from all of the `starts`, once each.
    pub(super) fn union_over<T>(
        &mut self,
        starts: impl IntoIterator<Item = T>,
        mut go_on: impl FnMut(&mut Self, T) -> Executions,
    ) -> Executions {
        let mut union: IndexSet<State, FxBuildHasher> = IndexSet::default();
        for start in starts {
            union.extend(go_on(self, start)?);
            if union.len() > MOST_EXECUTIONS {
                return Err(Obstacle::TooLarge);
            }
        }
        Ok(union.into_iter().collect())
    }

    /// Follows both values of `condition`, and joins the executions of one side with those of the other.
    pub(super) fn branch(
        &mut self,
        condition: Term,
        state: State,
        if_true: impl FnOnce(&mut Self, State) -> Executions,
        if_false: impl FnOnce(&mut Self, State) -> Executions,
    ) -> Executions {
        match condition {
            Term::TRUE => return if_true(self, state),
            Term::FALSE => return if_false(self, state),
            _ => {}
        }
        self.budget.spend(state.values.len())?;
        let yes = if_true(self, state.clone())?;
        let no = if_false(self, state)?;

        // The side with fewer executions repeats them, which leaves its set of executions as it is.
        let count = yes.len().max(no.len());
        let pairs = yes.iter().cycle().zip(no.iter().cycle()).take(count);
        pairs.map(|(yes, no)| self.join(condition, yes, no)).collect()
    }

    /// The state that is `yes` where `condition` holds, and `no` elsewhere.
    pub(super) fn join(&mut self, condition: Term, yes: &State, no: &State) -> Result<State, Obstacle> {
        self.budget.spend(yes.values.len())?;
        let mut either = |yes: Term, no: Term| self.formulas.if_then_else(condition, yes, no);
        Ok(State {
            values: yes.values.iter().zip(&no.values).map(|(&yes, &no)| either(yes, no)).collect(),
            is_set: yes.is_set.iter().zip(&no.is_set).map(|(&yes, &no)| either(yes, no)).collect(),
            stuck: either(yes.stuck, no.stuck),
            failed: either(yes.failed, no.failed),
            excused: either(yes.excused, no.excused),
            cut_off: either(yes.cut_off, no.cut_off),
        })
    }
}
