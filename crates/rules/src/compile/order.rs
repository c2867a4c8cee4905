//! Putting the premises and the conditions of a rule in an order in which each has what it needs.
//!
//! A condition comes as early as it can, so that a rule which does not apply proves no premise. A guess comes last.

use whilst_core::signature::Kind;
use whilst_core::{Diagnostic, Rule, Span};

use super::clauses::{Action, After, Compiled, Expected, Pattern, Premise, Register};
use super::emitter::Emitter;
use super::{fuel, liveness};
use crate::file::{Condition, Judgement, Relation, Right, WrittenRule};
use crate::syntax::{Class, Grammar, Metavariable, Node, Syntax};

type Failure = Box<Diagnostic>;

/// Compiles a `written` rule, which tables and trees show as `rule`.
pub(crate) fn compile(
    grammar: &'static Grammar,
    written: &WrittenRule,
    rule: &'static Rule,
    is_built_in: bool,
) -> Result<Compiled, Failure> {
    let conclusion = &written.conclusion;
    check_shape(written)?;
    let mut emitter = Emitter::new(grammar, is_built_in, written.conditions.clone());
    let subject = emitter.pattern(&emitter.plain(&conclusion.phrase));
    let start = emitter.bind(&conclusion.state.base.name);
    emitter.filled = emitter.register_names.len();

    let mut premises: Vec<(usize, &Judgement)> = written.premises.iter().enumerate().collect();
    while !premises.is_empty() || !emitter.conditions.is_empty() {
        if emitter.next_condition() {
            continue;
        }
        if let Some(index) = premises.iter().position(|(_, premise)| emitter.knows(&premise.inputs())) {
            let (position, premise) = premises.remove(index);
            // A tree has one kind of arrow, so it leaves out a premise that has another.
            emitter.premise(premise, (premise.relation == conclusion.relation).then_some(position))?;
        } else if let Some(integer) = emitter.next_guess() {
            emitter.guess(&integer);
        } else {
            let in_conditions = emitter.conditions.iter().flat_map(needed_by);
            let needed: Vec<&Metavariable> =
                premises.iter().flat_map(|(_, premise)| premise.inputs()).chain(in_conditions).collect();
            return Err(emitter.without_value(&needed));
        }
    }

    let (result, end) = emitter.conclusion(conclusion)?;
    let mut compiled = Compiled {
        rule,
        is_built_in,
        relation: conclusion.relation,
        subject,
        start,
        clauses: emitter.clauses,
        result,
        end,
        register_names: emitter.register_names,
        variables: emitter.variables,
        is_block: false,
    };
    fuel::mark_iterations(&mut compiled);
    liveness::mark_dead_registers(&mut compiled);
    liveness::mark_last_word(&mut compiled);
    Ok(compiled)
}

/// The metavariables of a condition. In `n = m + 1` the one to blame is `m`, so the right side comes first.
fn needed_by(condition: &Condition) -> Vec<&Metavariable> {
    condition.metavariables().into_iter().rev().collect()
}

fn check_shape(written: &WrittenRule) -> Result<(), Failure> {
    let conclusion = &written.conclusion;
    let refuse =
        |message: &str, help: &str| Err(Box::new(Diagnostic::error(message, conclusion.span).help(help)));
    if conclusion.relation == Relation::Steps {
        return refuse("a conclusion is one step, big or small", "only a premise may have `=>*`");
    }
    if !conclusion.state.updates.is_empty() {
        return refuse(
            "a conclusion must start in a plain state such as `s`",
            "say what it must hold in a condition, as in `s(x) = 0`",
        );
    }

    let procedures_in = |judgement: &Judgement| -> Vec<String> {
        let heading = |phrase: &Syntax| match &*phrase.node {
            Node::Heading(heading) => Some(heading.name.clone()),
            _ => None,
        };
        judgement.phrase.walk().filter_map(heading).collect()
    };
    let declared = procedures_in(conclusion);
    if let Some(name) = written.premises.iter().flat_map(procedures_in).find(|name| !declared.contains(name))
    {
        return refuse(
            &format!("nothing in this rule says which procedure `{name}` is"),
            "a premise may name only those of the conclusion",
        );
    }
    Ok(())
}

impl Emitter {
    /// Compiles the first condition that has all that it needs, and tells whether there was one.
    fn next_condition(&mut self) -> bool {
        for index in 0..self.conditions.len() {
            let condition = self.conditions[index].clone();
            if self.try_condition(&condition) {
                self.conditions.remove(index);
                return true;
            }
        }
        false
    }

    fn next_guess(&self) -> Option<Metavariable> {
        self.conditions.iter().find_map(|condition| match condition {
            Condition::AnyInteger(integer) => Some(integer.clone()),
            _ => None,
        })
    }

    fn premise(&mut self, premise: &Judgement, position: Option<usize>) -> Result<(), Failure> {
        self.text = premise.to_string();
        let term = self.template(&self.plain(&premise.phrase));
        let state = self.state(&premise.state);
        let (expected, after) = match &premise.right {
            Right::State(end) => (Expected::Nothing, self.state_pattern(end)),
            Right::Phrase(phrase) => {
                (self.expected(phrase, premise.relation), self.unwritten_state(&premise.state))
            }
            Right::Both(phrase, end) => (self.expected(phrase, premise.relation), self.state_pattern(end)),
            Right::Any(result) if self.find(&result.name).is_some() => {
                let message = format!("`{}` can be the result of only one premise", result.name);
                return Err(Box::new(Diagnostic::error(message, result.span)));
            }
            Right::Any(result) => {
                let end = self.bind("a new state");
                self.result_states.insert(result.name.clone(), end);
                (Expected::Any(self.bind(&result.name)), After::Bind(end))
            }
        };
        let relation = premise.relation;

        let premise = Premise {
            relation,
            term,
            state,
            expected,
            after,
            position,
            is_side_condition: false,
            pays_fuel: false,
            is_last_word: false,
        };
        self.emit(Action::Prove(premise));
        Ok(())
    }

    fn expected(&mut self, phrase: &Syntax, relation: Relation) -> Expected {
        match (phrase.construct().map(|construct| construct.kind), relation) {
            (Some(Kind::Throw), Relation::Big) => Expected::Throw,
            // To end in `skip` and to end in a state are the same, whichever the course has.
            (Some(Kind::Skip), Relation::Steps) => Expected::Nothing,
            _ => Expected::Term(self.pattern(&self.plain(phrase))),
        }
    }

    fn conclusion(&mut self, conclusion: &Judgement) -> Result<(Option<Pattern>, Register), Failure> {
        let needed = conclusion.right.metavariables();
        if !self.knows(&needed) {
            return Err(self.without_value(&needed));
        }
        self.text = conclusion.right.to_string();
        Ok(match &conclusion.right {
            Right::State(end) => (None, self.state(end)),
            Right::Phrase(phrase) => {
                (Some(self.template(&self.plain(phrase))), self.state(&conclusion.state))
            }
            Right::Both(phrase, end) => (Some(self.template(&self.plain(phrase))), self.state(end)),
            Right::Any(result) => {
                let end = self.result_states.get(&result.name).copied().unwrap_or_default();
                (Some(Pattern::Same(self.register(result))), end)
            }
        })
    }

    /// A phrase without its sugar.
    fn plain(&self, phrase: &Syntax) -> Syntax {
        self.grammar.desugared(phrase, None)
    }

    /// The error for the first of the `needed` metavariables that has no value.
    fn without_value(&self, needed: &[&Metavariable]) -> Failure {
        let Some(Metavariable { name, class, span }) = self.first_unknown(needed) else {
            return Box::new(Diagnostic::error("this rule cannot be put in order", Span::default()));
        };
        let help = match class {
            Class::Integer => format!(
                "say what it is, as in `if {name} = A[[a]]s`, or that it is any integer: `if {name} in Z`"
            ),
            _ => "it must be on the left of the conclusion, or be the result of a premise".to_owned(),
        };
        Box::new(Diagnostic::error(format!("nothing in this rule gives `{name}` a value"), *span).help(help))
    }
}
