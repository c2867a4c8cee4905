//! Checking one judgement of a written tree. The rule is used as in a run, but its premises come from the tree.

use std::cell::RefCell;
use std::rc::Rc;

use whilst_core::inference::{self, Declared, Derivable, Phrase, Premises, Returned, Start, Structure};
use whilst_core::signature::Kind;
use whilst_core::{
    Bindings, Halt, Int, Limit, Meter, Monitor, Names, OUTPUT, ParseOptions, Reason, Rule, Slot, Span, Store,
    Text, Trees, Unmet, Value,
};

use super::context::Context;
use super::endings::endings;
use super::failure::Missed;
use super::instance::{Instance, Miss, Progress};
use super::judgement::{Answer, Goal, State};
use crate::definition::Definition;
use crate::file::Relation;
use crate::syntax::print::Printer;
use crate::syntax::{Sort, Syntax};
use crate::table::Table;
use crate::term::{Converter, Look, Term};

/// The iterations and the choices that the side conditions of one judgement may take.
const MOST_WORK: u64 = 100_000;

/// A store has a cell for each location up to its highest.
const HIGHEST_LOCATION: u32 = 100_000;

/// The declaration under which a premise is handed its own term. No procedure can be called so.
const OWN_TERM: &str = "(term)";

thread_local! {
    /// Terms that were read one by one are compared and combined, so they all share one table of names.
    static NAMES: RefCell<Names> = RefCell::default();
}

#[derive(Clone)]
struct Written {
    term: Term,
    definition: &'static Definition,
    options: Rc<ParseOptions>,
}

/// The phrase for a term of a written derivation, which has no sugar.
pub(crate) fn written_phrase(
    syntax: &Syntax,
    definition: &'static Definition,
    options: &ParseOptions,
) -> Phrase {
    let term = NAMES.with_borrow_mut(|names| Converter { names }.term(syntax));
    Phrase::new(Written { term, definition, options: Rc::new(options.clone()) })
}

impl Written {
    fn phrase(&self, term: &Term) -> Phrase {
        Phrase::new(Written { term: term.clone(), ..self.clone() })
    }

    fn printer(&self) -> Printer {
        Printer::new(self.definition.grammar.has_values, &self.options)
    }

    fn table(&self, trees: Trees) -> &'static Table {
        let mut settings = self.options.settings;
        settings.trees = trees;
        self.definition.table(&settings)
    }

    /// Giving an expression a tree of its own is never wrong, so those forms of the rules are always offered.
    fn tables(&self) -> Vec<&'static Table> {
        let mut tables = vec![self.table(self.options.settings.trees), self.table(Trees::Expressions)];
        tables.dedup_by(|one, other| std::ptr::eq(*one, *other));
        tables
    }

    /// A written `call p` does not show what `p` means. The rule below it knows, and has handed on its own copy of the term.
    fn term_in(&self, start: &Start) -> Term {
        match start.declared.iter().next() {
            Some(Declared::Procedure { body, .. })
                if let Some(known) = body.downcast::<Written>()
                    && body.structure() == self.structure() =>
            {
                known.term.clone()
            }
            _ => self.term.clone(),
        }
    }

    /// The statements of a row, however it is grouped.
    fn row(term: &Term) -> Vec<&Term> {
        let mut row: Vec<&Term> = Vec::new();
        let mut pending = vec![term];
        while let Some(next) = pending.pop() {
            if next.is(Kind::Seq) { pending.extend(next.parts().iter().rev()) } else { row.push(next) }
        }
        row
    }
}

impl Derivable for Written {
    fn text(&self) -> String {
        NAMES.with_borrow(|names| Look { printer: self.printer(), names }.text(&self.term))
    }

    fn structure(&self) -> Structure {
        let mut structure = Structure::default();
        for node in self.term.walk() {
            match node.form() {
                Some(construct) => structure.push(construct.kind.name()),
                None => structure.push_labelled("", self.phrase(node).text()),
            }
        }
        structure
    }

    fn rules(&self, _: &Start) -> Result<Vec<&'static Rule>, Unmet> {
        let mut rules: Vec<&'static Rule> = Vec::new();
        for table in self.tables() {
            for candidate in table.candidates(Relation::Big, &self.term) {
                if !rules.contains(&candidate.rule) {
                    rules.push(candidate.rule);
                }
            }
        }
        if rules.is_empty() {
            return Err(Unmet::Condition(format!(
                "`{}` has no big-step rule",
                self.term.construct(self.definition.grammar).kind.name()
            )));
        }
        if self.options.whole.is_some_and(|whole| whole.jumps) && self.term.sort() == Sort::Statement {
            rules.extend(
                ["pass_ns", "fault_ns"]
                    .into_iter()
                    .filter_map(|name| self.table(Trees::Statements).rule_named(name)),
            );
        }
        Ok(rules)
    }

    fn apply(
        &self,
        rule: &'static Rule,
        start: &Start,
        premises: &mut dyn Premises,
    ) -> Result<inference::Answer, Unmet> {
        let written_states: Vec<whilst_core::State> =
            premises.first_states().into_iter().chain(premises.last_state()).collect();
        let names = names_with(&self.definition.variables, written_states.iter().chain([&start.state]))?;
        let has_it = |table: &&Table| table.entries.iter().any(|entry| entry.rule == rule);
        let table = match rule.name {
            "fault_ns" => self.table(Trees::Statements),
            _ => self.tables().into_iter().find(has_it).ok_or_else(Unmet::foreign_rule)?,
        };

        let mut limits = self.options.limits;
        limits.fuel = limits.fuel.min(MOST_WORK);
        let mut context = Context::new(table, &names, self.printer(), limits);
        context.proves_plain_premises = true;
        let written: Vec<Store> = written_states.iter().map(|state| Store::of(&names, state)).collect();
        let variables = || written.iter().flat_map(|store| store.entries(&names));
        context.locations =
            variables().map(|(slot, _)| slot).filter(|slot| slot.location.is_some()).collect();
        context.guesses =
            variables().filter_map(|(_, value)| value.as_int().cloned()).chain([Int::ZERO]).collect();

        let term = self.term_in(start);
        let mut first = Bindings::clone(&start.state);
        if term.is(Kind::Print) || term.is(Kind::Write) {
            first.entry(OUTPUT.to_owned()).or_insert_with(|| Value::Text(Text::default()));
        }
        let goal = Goal::new(term, Rc::new(Store::of(&names, &first)), Relation::Big);
        let unstopped = Monitor::new();
        let meter = Meter::new(limits, &unstopped);
        Check { written: self, rule, goal, start, premises, context: &context, meter, missed: None }.answer()
    }

    fn denoted(&self) -> Option<Returned> {
        self.term.value().cloned().map(Returned::Value)
    }

    fn regrouped(&self, first: &Phrase, second: &Phrase) -> Option<Phrase> {
        let parts = [first.downcast::<Written>()?.term.clone(), second.downcast::<Written>()?.term.clone()];
        let whole =
            Term::new(self.term.form().filter(|_| self.term.is(Kind::Seq))?, parts.into(), Span::default());
        (Written::row(&whole) == Written::row(&self.term)).then(|| self.phrase(&whole))
    }

    fn objection_as_result(&self) -> Option<&'static str> {
        let is_uncaught = self.term.is(Kind::Throw) || self.term.is_own_signal();
        is_uncaught.then_some("nothing catches this, so the program is stuck")
    }

    fn may_omit_state(&self) -> bool {
        !self.definition.grammar.has_values && self.term.sort() != Sort::Statement
    }
}

/// The shared names, once they have these `variables` and those of the `states`.
fn names_with<'a>(
    variables: impl IntoIterator<Item = &'a String>,
    states: impl Iterator<Item = &'a whilst_core::State>,
) -> Result<Names, Unmet> {
    NAMES.with_borrow_mut(|names| {
        names.intern(OUTPUT);
        names.intern(whilst_core::INPUT);
        for variable in variables.into_iter().chain(states.flat_map(|state| state.keys())) {
            let located = variable
                .split_once('@')
                .and_then(|(name, location)| Some((name, location.parse::<u32>().ok()?)));
            if located.is_some_and(|(_, location)| location > HIGHEST_LOCATION) {
                return Err(Unmet::Limit(Limit::Memory));
            }
            names.intern(located.map_or(variable, |(name, _)| name));
        }
        Ok(names.clone())
    })
}

/// One rule, tried as the reason for one written judgement.
struct Check<'a> {
    written: &'a Written,
    rule: &'static Rule,
    goal: Goal,
    start: &'a Start,
    premises: &'a mut dyn Premises,
    context: &'a Context<'a>,
    meter: Meter<'a>,
    /// The latest reason for which it does not apply.
    missed: Option<Missed>,
}

impl Check<'_> {
    fn answer(mut self) -> Result<inference::Answer, Unmet> {
        // These two follow any rule of the statement, up to a premise that jumps or a divisor that is 0.
        let (is_pass, is_fault) = (self.rule.name == "pass_ns", self.rule.name == "fault_ns");
        let candidates = self.context.table.candidates(Relation::Big, &self.goal.term).iter();
        let cited = candidates.filter(|candidate| is_pass || is_fault || candidate.rule == self.rule);
        let mut instances: Vec<Instance> =
            cited.filter_map(|candidate| Instance::start(candidate, &self.goal, self.context)).collect();
        loop {
            let mut stops: Vec<(Instance, Progress)> = Vec::new();
            for instance in instances {
                self.pursue(instance, &mut stops)?;
            }
            if is_pass {
                stops.retain(|(_, progress)| matches!(progress, Progress::Asks(_)));
            }
            let (mut instance, goal) = match self.likeliest(stops)? {
                Some((instance, Progress::Asks(goal))) => (instance, goal),
                Some((_, Progress::Concludes(answer))) if !is_fault => return Ok(self.as_written(&answer)),
                _ => return self.refusal(is_fault),
            };

            let mut answer = self.ask(&goal)?;
            if instance.is_left_by(&answer) {
                if !instance.leave(&mut answer.state) && !is_pass {
                    return Err(Unmet::Condition("needs a premise that ends normally".to_owned()));
                }
                return Ok(self.as_written(&answer));
            }
            if let Err(why) = instance.receive(&answer, self.context) {
                return Err(Unmet::Condition(Missed { instance, why }.needs(self.context)));
            }
            instances = vec![instance];
        }
    }

    /// Adds to `stops` each way in which an `instance` comes to a written premise or to its conclusion.
    fn pursue(&mut self, mut instance: Instance, stops: &mut Vec<(Instance, Progress)>) -> Result<(), Unmet> {
        self.meter.iterate(Span::default()).map_err(|_| Unmet::Limit(Limit::Fuel))?;
        match instance.advance(&self.goal.term, self.context, &mut self.meter) {
            Ok(Progress::Guesses(register, values)) => {
                for value in values {
                    self.pursue(instance.with_guess(register, value), stops)?;
                }
            }
            Ok(Progress::Asks(goal))
                if instance.premise().is_some_and(|premise| premise.position.is_none()) =>
            {
                for ending in endings(goal, MOST_WORK, self.context, &mut self.meter) {
                    let mut instance = instance.clone();
                    match ending
                        .map_err(|failure| Miss::Halt(failure.halt))
                        .and_then(|answer| instance.receive(&answer, self.context))
                    {
                        Ok(()) => self.pursue(instance, stops)?,
                        Err(why) => self.miss(instance, why)?,
                    }
                }
            }
            Ok(progress) => stops.push((instance, progress)),
            Err(why) => self.miss(instance, why)?,
        }
        Ok(())
    }

    fn miss(&mut self, instance: Instance, why: Miss) -> Result<(), Unmet> {
        if let Miss::Halt(Halt::Limit(limit)) = why {
            return Err(Unmet::Limit(limit));
        }
        self.missed = Some(Missed { instance, why });
        Ok(())
    }

    /// Where a rule leaves its user a choice, the written states must show which was made. Otherwise there is no telling.
    fn likeliest(&self, mut stops: Vec<(Instance, Progress)>) -> Result<Option<(Instance, Progress)>, Unmet> {
        let is_among = |state: &State, written: Vec<whilst_core::State>| {
            written
                .iter()
                .any(|written| self.context.are_same(state, &Store::of(self.context.names, written)))
        };
        let fits = |(_, progress): &(Instance, Progress)| match progress {
            Progress::Asks(goal) => is_among(&goal.state, self.premises.first_states()),
            Progress::Concludes(answer) => {
                self.premises.last_state().is_none_or(|last| is_among(&answer.state, vec![last]))
            }
            Progress::Guesses(..) => false,
        };
        let term = |(_, progress): &(Instance, Progress)| match progress {
            Progress::Asks(goal) => Some(goal.term.clone()),
            Progress::Concludes(answer) => answer.term.clone(),
            Progress::Guesses(..) => None,
        };

        let has_guessed = self.context.hidden_by.get().is_some() && !self.goal.term.is(Kind::Havoc);
        if stops.iter().any(fits) {
            stops.retain(fits);
            if stops.iter().any(|stop| term(stop) != term(&stops[0])) {
                return Err(Unmet::Limit(Limit::Havoc));
            }
        } else if has_guessed {
            return Err(Unmet::Limit(Limit::Havoc));
        }
        Ok(stops.into_iter().next())
    }

    /// The result that is written for a premise.
    fn ask(&mut self, goal: &Goal) -> Result<Answer, Unmet> {
        let phrase = self.written.phrase(&goal.term);
        let mut start = Start { state: self.bindings(&goal.state), ..self.start.clone() };
        start.declared = Default::default();
        start.declared.push(Declared::Procedure {
            name: OWN_TERM.into(),
            parameters: Rc::default(),
            body: phrase.clone(),
        });
        let written = self.premises.prove(&phrase, &start)?;

        // A variable that nothing has mentioned so far is not among the names, and would be lost without a word.
        let state = Store::of(self.context.names, &written.state);
        if let Some(stranger) =
            written.state.keys().find(|variable| !self.bindings(&state).contains_key(*variable))
        {
            return Err(Unmet::Condition(format!(
                "has no use for the `{stranger}` in the final state of a premise"
            )));
        }
        let term = match written.returned {
            Some(Returned::Value(value)) => Some(Term::Constant(value)),
            Some(Returned::Phrase(phrase)) => {
                phrase.downcast::<Written>().map(|written| written.term.clone())
            }
            None => None,
        };
        let is_jump = term.as_ref().is_some_and(|term| term.is(Kind::Throw) || term.is(Kind::Halt));
        Ok(Answer { is_jump, ..Answer::new(term, Rc::new(state)) })
    }

    /// What the rule comes to where it cannot go on. For `fault_ns`, a zero divisor is just what it needs.
    fn refusal(&self, is_fault: bool) -> Result<inference::Answer, Unmet> {
        let needs = match &self.missed {
            Some(Missed { instance, why: Miss::Halt(Halt::Stuck(stuck)) })
                if is_fault && stuck.reason == Reason::DivisionByZero =>
            {
                let throw =
                    Term::new(self.context.table.grammar.construct(Kind::Throw), Vec::new(), Span::default());
                return Ok(self.as_written(&Answer::new(
                    Some(throw),
                    instance.registers.latest_state().unwrap_or_default(),
                )));
            }
            _ if is_fault => "needs a divisor that is 0".to_owned(),
            _ if self.rule.name == "pass_ns" => "needs a premise that ends in `throw` or `halt`".to_owned(),
            Some(missed) => missed.needs(self.context),
            None => return Err(Unmet::foreign_rule()),
        };
        Err(Unmet::Condition(needs))
    }

    fn as_written(&self, answer: &Answer) -> inference::Answer {
        let returned = answer.term.as_ref().map(|term| self.written.phrase(term).as_result());
        inference::Answer { returned, state: self.bindings(&answer.state) }
    }

    fn bindings(&self, store: &Store) -> whilst_core::State {
        let names = self.context.names;
        Rc::new(
            store
                .entries(names)
                .map(|(slot, value): (Slot, &Value)| (slot.text(names), value.clone()))
                .collect(),
        )
    }
}
