//! A term of a written tree, as the marker sees it.

use std::cell::RefCell;
use std::rc::Rc;

use whilst_core::inference::{self, Declared, Derivable, Phrase, Premises, Returned, Start, Structure};
use whilst_core::signature::Kind;
use whilst_core::{
    Bindings, Int, Limit, Meter, Monitor, Names, OUTPUT, ParseOptions, Rule, Slot, Span, Store, Text, Trees,
    Unmet, Value,
};

use super::checker::{Check, MOST_WORK};
use super::context::Context;
use super::judgement::Goal;
use crate::definition::Definition;
use crate::file::Relation;
use crate::syntax::print::Printer;
use crate::syntax::{Sort, Syntax};
use crate::table::Table;
use crate::term::{Converter, Look, Term};

/// A store has a cell for each location up to its highest.
const HIGHEST_LOCATION: u32 = 100_000;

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
        let phrase = |term: &Term| self.phrase(term);
        let term_of = |phrase: &Phrase| phrase.downcast::<Written>().map(|written| written.term.clone());
        Check {
            phrase: &phrase,
            term_of: &term_of,
            rule,
            goal,
            premises,
            context: &context,
            meter,
            missed: None,
        }
        .answer()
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
            let located = Slot::parts(variable);
            if located.is_some_and(|(_, location)| location > HIGHEST_LOCATION) {
                return Err(Unmet::Limit(Limit::Memory));
            }
            names.intern(located.map_or(variable, |(name, _)| name));
        }
        Ok(names.clone())
    })
}
