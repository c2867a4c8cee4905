//! Saying why no rule applies: which rule came nearest, and what each one needed.

use whilst_core::signature::Kind;
use whilst_core::{Halt, Reason, Rule, Stuck};

use super::context::Context;
use super::instance::{Instance, Miss};
use super::judgement::State;

use crate::compile::{Action, Clause, Compiled};
use crate::file::Relation;
use crate::term::Term;

/// A message speaks of at most so many rules.
const MOST_EXPLAINED: usize = 6;

/// The end of a search that has found no proof.
#[derive(Clone)]
pub(super) struct Failure {
    pub(super) halt: Halt,
    pub(super) state: State,
    /// The signal in which the whole program has ended, if that is the cause.
    pub(super) signal: Option<Term>,
    /// Whether the cause lies in a construct or an operation that the dialect has by itself.
    pub(super) is_built_in: bool,
}

/// A rule that does not apply, as it was when that became clear.
#[derive(Clone)]
pub(super) struct Missed {
    pub(super) instance: Instance,
    pub(super) why: Miss,
}

/// The same in a few words, for a rule that was given up while others went on.
#[derive(Clone, Copy)]
pub(super) struct Dropped {
    pub(super) compiled: &'static Compiled,
    pub(super) at: usize,
}

impl Failure {
    pub(super) fn new(halt: Halt, state: State) -> Box<Failure> {
        Box::new(Failure { halt, state, signal: None, is_built_in: true })
    }

    pub(super) fn uncaught(signal: &Term, state: State, context: &Context<'_>) -> Box<Failure> {
        let message = format!(
            "the program ends in the signal `{}`, which nothing catches",
            context.look().quotation(signal)
        );
        let halt = Halt::stuck(Reason::UncaughtSignal, None, signal.span(), message);
        Box::new(Failure { halt, state, signal: Some(signal.clone()), is_built_in: false })
    }

    pub(super) fn stuck(&self) -> Option<&Stuck> {
        match &self.halt {
            Halt::Stuck(stuck) => Some(stuck),
            _ => None,
        }
    }
}

/// The halt for a built-in `throw` or `assert` that no handler waits for.
pub(super) fn unhandled(term: &Term, rule: Option<&'static Rule>) -> Halt {
    if term.is(Kind::Assert) {
        return Halt::stuck(Reason::AssertionFailed, rule, term.span(), "the assertion is false".to_owned());
    }
    Halt::stuck(Reason::UncaughtException, rule, term.span(), "no `try` is around this `throw`".to_owned())
}

/// All that is known of a judgement to which no rule applies.
pub(super) struct Verdict<'a> {
    pub(super) term: &'a Term,
    pub(super) relation: Relation,
    pub(super) missed: &'a [Missed],
    pub(super) dropped: &'a [Dropped],
    pub(super) context: &'a Context<'a>,
}

impl Verdict<'_> {
    /// Why the run is stuck, and whether the cause is a built-in one.
    pub(super) fn halt(&self) -> (Halt, bool) {
        // A zero divisor keeps its own reason, wherever it is met.
        let own_reason = self.missed.iter().find_map(|missed| match &missed.why {
            Miss::Halt(halt) => Some(halt.clone()),
            _ => None,
        });
        let construct = self.term.construct(self.context.table.grammar);
        match own_reason.or_else(|| self.of_built_in_construct()) {
            Some(halt) => (halt, true),
            None => (self.no_rule(), !construct.is_own()),
        }
    }

    /// What the dialect's own evaluators would say, if no file has a say in it.
    fn of_built_in_construct(&self) -> Option<Halt> {
        let table = self.context.table;
        let construct = self.term.construct(table.grammar);
        let is_by_signal =
            |missed: &Missed| matches!(&missed.why, Miss::Result(Some(term)) if term.is_own_signal());
        if table.is_changed(construct) || self.missed.iter().any(is_by_signal) {
            return None;
        }
        let rule = table.candidates(self.relation, self.term).first().map(|first| first.rule);
        let (reason, message) = match construct.kind {
            Kind::Throw | Kind::Assert => return Some(unhandled(self.term, rule)),
            Kind::Abort => (Reason::Abort, "`abort` has no rule".to_owned()),
            Kind::Assume => (Reason::AssumptionFailed, "the assumption is false".to_owned()),
            Kind::Variable => {
                (Reason::UnboundVariable, format!("`{}` has no value", self.context.look().text(self.term)))
            }
            Kind::If | Kind::While | Kind::Not | Kind::And | Kind::Or if table.grammar.has_values => {
                (Reason::TypeError, "this needs true or false, and gets another value".to_owned())
            }
            _ => return None,
        };
        Some(Halt::stuck(reason, rule, self.term.span(), message))
    }

    fn no_rule(&self) -> Halt {
        let term = self.context.look().quotation(self.term);
        let mut nearest_first: Vec<&Missed> = self.missed.iter().collect();
        nearest_first.sort_by_key(|missed| std::cmp::Reverse(missed.instance.at));

        let mut reasons: Vec<(&'static Rule, String)> = Vec::new();
        let mut add = |rule: &'static Rule, reason: String| {
            if !reasons.iter().any(|&(known, _)| std::ptr::eq(known, rule)) {
                reasons.push((rule, reason));
            }
        };
        for missed in nearest_first {
            add(missed.instance.compiled.rule, missed.needs(self.context));
        }
        for Dropped { compiled, at } in self.dropped {
            add(
                compiled.rule,
                format!("needs {}", compiled.clauses.get(*at).map(in_words).unwrap_or_default()),
            );
        }
        for other in
            self.context.table.candidates(self.relation, self.term).iter().filter(|other| !other.is_built_in)
        {
            let left = other.rule.conclusion.split(['⇓', '⇒']).next().unwrap_or("");
            add(other.rule, format!("is only about {}", left.trim()));
        }

        let Some(((nearest, needs), others)) = reasons.split_first() else {
            return Halt::stuck(Reason::NoRule, None, self.term.span(), format!("no rule is about `{term}`"));
        };
        let mut message = format!("for `{term}` it {needs}");
        for (rule, needs) in others.iter().take(MOST_EXPLAINED - 1) {
            message += &format!("; [{}] {needs}", rule.name);
        }
        Halt::stuck(Reason::NoRule, Some(nearest), self.term.span(), message)
    }
}

impl Missed {
    /// What the rule needs and does not get, in words that follow "it".
    pub(super) fn needs(&self, context: &Context<'_>) -> String {
        let Instance { compiled, at, registers, .. } = &self.instance;
        let look = context.look();
        let Some(clause) = compiled.clauses.get(*at) else { return "cannot build its result".to_owned() };
        let wanted = in_words(clause);
        match &self.why {
            Miss::Condition if matches!(clause.action, Action::Update { .. }) => {
                format!("needs an integer to store in {wanted}")
            }
            Miss::Condition => {
                let value = |register: usize| {
                    Some(format!(
                        "{} is {}",
                        compiled.register_names[register],
                        look.quotation(registers.term(register)?)
                    ))
                };
                let mut values: Vec<String> = clause.action.inputs().into_iter().filter_map(value).collect();
                values.dedup();
                if values.is_empty() {
                    format!("needs {wanted}")
                } else {
                    format!("needs {wanted}, but {}", values.join(" and "))
                }
            }
            Miss::Result(Some(term)) => format!("needs {wanted}, but gets `{}`", look.quotation(term)),
            Miss::Result(None) => format!("needs {wanted}, but gets only a state"),
            Miss::State => format!("needs {wanted}, but gets another state"),
            Miss::Effect => format!("needs {wanted}, but the expression changes the state"),
            Miss::Final => format!("needs {wanted}, but that takes no step"),
            Miss::Halt(Halt::Stuck(stuck)) => format!("needs {wanted}, but {}", stuck.message),
            Miss::Halt(_) => format!("needs {wanted}"),
        }
    }
}

/// What a clause asks for. The arrow depends on the course, so a premise is told in words.
fn in_words(clause: &Clause) -> String {
    match clause.text.split_once(['⇓', '⇒']) {
        Some((left, right)) => format!("{} to give {}", left.trim(), right.trim_start_matches(['*', ' '])),
        None => clause.text.clone(),
    }
}
