//! Which constructs a program has, and what follows from that: the forms of the rules to use, and the rules that it lacks.

use whilst_core::signature::Kind;
use whilst_core::{Action, Advice, Command, Diagnostic, Semantics, Settings, Span, Trees};

use crate::compile::Compiled;
use crate::definition::Definition;
use crate::file::Relation;
use crate::syntax::{Construct, Origin, Sort, Syntax};
use crate::table::{Table, with_steps_of_expressions};
use crate::term::Term;

pub(crate) struct Survey {
    definition: &'static Definition,
    /// Each construct that it has, with its first place.
    constructs: Vec<(&'static Construct, Span)>,
    /// Those, and the ones that their rules can make of them.
    reached: Vec<&'static Construct>,
    for_big_steps: Settings,
    for_small_steps: Settings,
    /// Where the first construct is in whose meaning a file has a say.
    pub(crate) first_changed: Option<Span>,
}

impl Survey {
    pub(crate) fn of(program: &Term, definition: &'static Definition, settings: &Settings) -> Survey {
        let grammar = definition.grammar;
        let table = definition.table(settings);
        let mut is_known = vec![false; grammar.constructs.len()];
        let mut constructs: Vec<(&'static Construct, Span)> = Vec::new();
        for term in program.walk() {
            let construct = term.construct(grammar);
            if !std::mem::replace(&mut is_known[construct.index], true) {
                constructs.push((construct, term.span()));
            }
        }

        // In small steps a `while` becomes an `if`, so a change to the rules of `if` bears on it too.
        let mut reached: Vec<&'static Construct> =
            constructs.iter().map(|&(construct, _)| construct).collect();
        let mut next = 0;
        while let Some(&construct) = reached.get(next) {
            for built in table.rules_about(construct).flat_map(Compiled::builds) {
                if !std::mem::replace(&mut is_known[built.index], true) {
                    reached.push(built);
                }
            }
            next += 1;
        }

        let own_expressions = || {
            reached.iter().filter(|construct| {
                construct.is_own() && construct.sort != Sort::Statement && construct.sort != Sort::Signal
            })
        };
        let mut for_big_steps = *settings;
        let mut for_small_steps = *settings;
        if !grammar.has_values {
            // An effect cannot be shown in a side condition.
            let is_built_in_effect =
                |construct: &&Construct| matches!(construct.kind, Kind::ResultIs | Kind::NextInput);
            if reached.iter().any(is_built_in_effect)
                || own_expressions().any(|own| table.rules_about(own).any(has_effect))
            {
                for_big_steps.trees = Trees::Expressions;
            }
            if own_expressions().any(|own| table.has_rule_for(own, Relation::Small)) {
                for_small_steps = with_steps_of_expressions(*settings);
            }
        }

        let first_changed =
            constructs.iter().find(|(construct, _)| table.is_changed(construct)).map(|&(_, place)| place);
        let first_changed = first_changed
            .or(reached.iter().any(|construct| table.is_changed(construct)).then(|| program.span()));
        Survey { definition, constructs, reached, for_big_steps, for_small_steps, first_changed }
    }

    pub(crate) fn table(&self, semantics: Semantics) -> &'static Table {
        self.definition.table(if semantics == Semantics::SmallStep {
            &self.for_small_steps
        } else {
            &self.for_big_steps
        })
    }

    /// Whether a run can come to one of these constructs.
    pub(crate) fn reaches(&self, kinds: &[Kind]) -> bool {
        self.reached.iter().any(|construct| kinds.contains(&construct.kind))
    }

    /// The error for the first construct that has rules only of the other kind. One that has none at all is just stuck.
    pub(crate) fn lacks(&self, semantics: Semantics) -> Option<Diagnostic> {
        let table = self.table(semantics);
        let expressions_step = table.grammar.has_values || table.settings.step_rules().expressions_step;
        for &(construct, place) in &self.constructs {
            let is_calculated = construct.sort != Sort::Statement && !expressions_step;
            let wants_small = semantics == Semantics::SmallStep && !is_calculated;
            let (wanted, other) =
                if wants_small { (Relation::Small, Relation::Big) } else { (Relation::Big, Relation::Small) };
            let needs_rule = table.is_changed(construct) || construct.kind == Kind::Par;
            let is_leaf = construct.form.items.is_empty();
            if needs_rule
                && !is_leaf
                && !table.has_rule_for(construct, wanted)
                && table.has_rule_for(construct, other)
            {
                return Some(lack(construct, wants_small, place));
            }
        }
        None
    }
}

/// A warning for each loop that stands for a translation, and has in it a statement that ends in a signal.
///
/// In `do S while b`, which is `S; while b do S`, a `break` in the first `S` would leave some other loop.
pub(crate) fn signals_in_translated_loops(written: &Syntax, table: &Table) -> Vec<Diagnostic> {
    let signals = |construct: &&Construct| {
        construct.is_own()
            && table
                .rules_about(construct)
                .any(|rule| rule.premises().count() == 0 && rule.builds().iter().any(|built| built.is_signal))
    };
    let signalling: Vec<usize> =
        table.grammar.constructs.iter().filter(signals).map(|construct| construct.index).collect();

    let mut warnings: Vec<Diagnostic> = Vec::new();
    // Each phrase, with the translation of the innermost loop around it if that has one.
    let mut pending: Vec<(&Syntax, Option<&str>)> = vec![(written, None)];
    while let Some((phrase, mut translation)) = pending.pop() {
        let Some(construct) = phrase.construct() else { continue };
        match &construct.origin {
            Origin::Sugar { translation: own, .. } if own.contains("while") => translation = Some(own),
            _ if matches!(construct.kind, Kind::While | Kind::Repeat) => translation = None,
            _ if let Some(translation) = translation
                && signalling.contains(&construct.index) =>
            {
                let warning = Diagnostic::warning(
                    "the loop around this has no rules of its own for a signal",
                    phrase.span,
                )
                .label(format!("it acts on what that loop stands for: `{translation}`"));
                warnings.push(warning.help("write the loop with `while`, or declare it and give it rules"));
            }
            _ => {}
        }
        pending.extend(phrase.parts().iter().rev().map(|part| (part, translation)));
    }
    warnings
}

/// Whether a big-step rule may end in another state than it starts in.
fn has_effect(rule: &Compiled) -> bool {
    rule.relation == Relation::Big && rule.end != rule.start
}

fn lack(construct: &Construct, lacks_small_steps: bool, place: Span) -> Diagnostic {
    let (lacking, present, command) = if lacks_small_steps {
        ("small", "big", Command::WrittenTree)
    } else {
        ("big", "small", Command::Trace)
    };
    let instead = Advice::new(", or use ").action(Action::Command(command));
    Diagnostic::error(format!("`{}` has no {lacking}-step rule", construct.kind.name()), place)
        .label(format!("this has only {present}-step rules"))
        .advise(Advice::new("add one to the file of rules").aside(instead))
}
