//! The rules in force under some settings: the dialect's printed ones, with the changes that files make to them.

use whilst_core::signature::Kind;
use whilst_core::{Dialect, Ends, Keywords, Loops, Notation, Rule, RuleSet, Settings, Steps, Trees, Value};

use crate::compile::{Compiled, Leaning, Pattern, compile};
use crate::file::{Arrows, Relation, RuleReader};
use crate::syntax::{Class, Construct, Grammar, Mode, Sort};
use crate::term::Term;

/// One rule of a table.
#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) rule: &'static Rule,
    pub(crate) relation: Relation,
    /// One for each operator, if it has `op`.
    pub(crate) instances: &'static [Compiled],
    /// The index of its file. None for a built-in rule.
    pub(crate) file: Option<usize>,
}

/// What a file does to the rules in force.
pub(crate) enum Change {
    /// It takes the place of any rule of its name from before its file.
    Add(Entry),
    Remove(String),
    RemoveAllStatements,
}

pub(crate) struct Table {
    pub(crate) grammar: &'static Grammar,
    pub(crate) settings: Settings,
    pub(crate) entries: Vec<Entry>,
    /// By relation and by construct, the rules whose conclusion may be about it.
    candidates: [Vec<Vec<&'static Compiled>>; 3],
    /// By construct, whether a file has added or removed any of those.
    changed: Vec<bool>,
    /// Whether constants, variables and the built-in operators mean what they always do.
    pub(crate) has_usual_operators: bool,
}

impl Table {
    pub(crate) fn new(
        base: &dyn Dialect,
        grammar: &'static Grammar,
        settings: Settings,
        changes: &[Change],
    ) -> Table {
        let mut entries = built_in(base, grammar, settings);
        let mut touched: Vec<Entry> = Vec::new();
        for change in changes {
            apply(change, &mut entries, &mut touched);
        }

        let mut changed = vec![false; grammar.constructs.len()];
        for instance in touched.iter().flat_map(|entry| entry.instances) {
            for construct in subjects(instance, grammar) {
                changed[construct.index] = true;
            }
        }
        let mut candidates = Relation::ALL.map(|_| vec![Vec::new(); grammar.constructs.len()]);
        let many_steps: &'static [Compiled] = Box::leak(Box::new(Leaning { grammar, settings }.many_steps()));
        for instance in entries.iter().flat_map(|entry| entry.instances).chain(many_steps) {
            for construct in subjects(instance, grammar) {
                candidates[instance.relation as usize][construct.index].push(instance);
            }
        }

        let is_operator = |construct: &&Construct| !construct.is_own() && construct.sort != Sort::Statement;
        let has_usual_operators =
            grammar.constructs.iter().filter(is_operator).all(|construct| !changed[construct.index]);
        Table { grammar, settings, entries, candidates, changed, has_usual_operators }
    }

    pub(crate) fn candidates(&self, relation: Relation, term: &Term) -> &[&'static Compiled] {
        &self.candidates[relation as usize][term.construct(self.grammar).index]
    }

    /// The big-step and the small-step rules whose conclusion may be about `construct`.
    pub(crate) fn rules_about(
        &self,
        construct: &Construct,
    ) -> impl Iterator<Item = &'static Compiled> + use<'_> {
        let index = construct.index;
        [Relation::Big, Relation::Small]
            .into_iter()
            .flat_map(move |relation| self.candidates[relation as usize][index].iter().copied())
    }

    /// Whether a file has a say in what `construct` means.
    pub(crate) fn is_changed(&self, construct: &Construct) -> bool {
        construct.is_own() || self.changed[construct.index]
    }

    /// Whether a file has a say in what any built-in construct means.
    pub(crate) fn changes_built_in_rules(&self) -> bool {
        self.grammar.constructs.iter().any(|construct| !construct.is_own() && self.is_changed(construct))
    }

    /// Whether the conclusion of some rule has `construct` on its left. `break` may have steps only as `break; S`.
    pub(crate) fn has_rule_for(&self, construct: &Construct, relation: Relation) -> bool {
        let mentions = |instance: &Compiled| {
            instance.subject.constructs().iter().any(|own| own.index == construct.index)
        };
        let in_relation = self.entries.iter().filter(|entry| entry.relation == relation);
        !self.candidates[relation as usize][construct.index].is_empty()
            || in_relation.flat_map(|entry| entry.instances).any(mentions)
    }

    pub(crate) fn rule_named(&self, name: &str) -> Option<&'static Rule> {
        self.entries.iter().map(|entry| entry.rule).find(|rule| rule.name == name)
    }

    /// Whether small steps end at `term`.
    pub(crate) fn is_final(&self, term: &Term) -> bool {
        term.value().is_some() || (term.is(Kind::Skip) && self.settings.step_rules().ends_in_skip)
    }

    /// Those of the rules in force for which `is_listed` holds.
    pub(crate) fn listed(&self, is_listed: impl Fn(&Entry) -> bool) -> RuleSet {
        let of = |relation: Relation| -> Vec<&'static Rule> {
            self.entries
                .iter()
                .filter(|entry| entry.relation == relation && is_listed(entry))
                .map(|entry| entry.rule)
                .collect()
        };
        RuleSet { big_step: of(Relation::Big), small_step: of(Relation::Small), typing: Vec::new() }
    }
}

/// The same `settings`, but expressions take steps.
pub(crate) fn with_steps_of_expressions(mut settings: Settings) -> Settings {
    let rules = settings.step_rules();
    settings.steps = Steps::Expression;
    settings.ends = if rules.ends_in_skip { Ends::Skip } else { Ends::State };
    settings.loops = if rules.tests_at_once { Loops::Test } else { Loops::Unfold };
    settings
}

/// The rules that `base` prints under `settings`. Those of expressions are always there, since `𝒜⟦a⟧s` needs them.
fn built_in(base: &dyn Dialect, grammar: &'static Grammar, mut settings: Settings) -> Vec<Entry> {
    settings.keywords = Keywords::All;
    let mut for_expressions = with_steps_of_expressions(settings);
    for_expressions.trees = Trees::Expressions;

    let arrows = Arrows::of(&Notation::default());
    let reader = RuleReader { grammar, arrows: &arrows, mode: Mode::BuiltIn };
    let mut entries: Vec<Entry> = Vec::new();
    for own in [settings, for_expressions] {
        for set in [base.rules(&own), base.second_attempt_rules(&own)] {
            let big = set.big_step.into_iter().map(|rule| (rule, Relation::Big));
            for (rule, relation) in big.chain(set.small_step.into_iter().map(|rule| (rule, Relation::Small)))
            {
                if entries.iter().any(|entry| entry.rule.name == rule.name) {
                    continue;
                }
                let instances =
                    Leaning { grammar, settings }.rules_for(rule).unwrap_or_else(|| from_text(&reader, rule));
                if own == settings || !instances.iter().any(is_about_statement) {
                    entries.push(Entry { rule, relation, instances: instances.leak(), file: None });
                }
            }
        }
    }
    entries
}

/// A test holds every printed rule to be readable, so none is lost here.
fn from_text(reader: &RuleReader<'_>, rule: &'static Rule) -> Vec<Compiled> {
    let written = reader.read_printed(rule).unwrap_or_default();
    written.iter().filter_map(|written| compile(reader.grammar, written, rule, true).ok()).collect()
}

fn is_about_statement(instance: &Compiled) -> bool {
    match &instance.subject {
        Pattern::Form(construct, _) => construct.sort == Sort::Statement,
        Pattern::Bind(_, class) => *class == Some(Class::Statement),
        _ => false,
    }
}

/// Makes one `change` to the `entries`, and adds all that come or go to `touched`.
fn apply(change: &Change, entries: &mut Vec<Entry>, touched: &mut Vec<Entry>) {
    let goes = |old: &Entry| match change {
        Change::Add(new) => {
            old.rule.name == new.rule.name && old.relation == new.relation && old.file != new.file
        }
        Change::Remove(name) => old.rule.name == name,
        Change::RemoveAllStatements => old.instances.iter().any(is_about_statement),
    };
    let place = entries.iter().position(goes);
    touched.extend(entries.extract_if(.., |old| goes(old)));
    if let Change::Add(new) = change {
        entries.insert(place.unwrap_or(entries.len()), new.clone());
        touched.push(new.clone());
    }
}

/// The constructs that the conclusion of a rule may be about.
fn subjects(instance: &Compiled, grammar: &'static Grammar) -> Vec<&'static Construct> {
    let number = grammar.constant(&Value::ZERO);
    let truths = [true, false].map(|truth| grammar.constant(&Value::Bool(truth)));
    let of_sort = |has: fn(Sort) -> bool| {
        grammar.constructs.iter().filter(|own| grammar.has_values || has(own.sort)).collect()
    };
    match &instance.subject {
        Pattern::Form(construct, _) => vec![construct],
        Pattern::Constant(value) => vec![grammar.constant(value)],
        Pattern::Variable(_) | Pattern::Bind(_, Some(Class::Name)) => vec![grammar.variable()],
        Pattern::Bind(_, Some(Class::Integer)) => vec![number],
        Pattern::Bind(_, Some(Class::Truth)) => truths.into(),
        Pattern::Bind(_, Some(Class::Value)) => [number].into_iter().chain(truths).collect(),
        Pattern::Bind(_, Some(Class::Statement)) => of_sort(|sort| sort == Sort::Statement),
        Pattern::Bind(_, Some(Class::Arithmetic)) => of_sort(|sort| sort == Sort::Number),
        Pattern::Bind(_, Some(Class::Boolean)) => of_sort(|sort| sort == Sort::Truth),
        Pattern::Bind(_, Some(_)) => of_sort(|sort| !matches!(sort, Sort::Statement | Sort::Signal)),
        Pattern::Bind(_, None) | Pattern::Same(_) => of_sort(|_| true),
    }
}
