//! What a rule no longer needs. To let go of that is what keeps a long loop in constant memory.

use std::collections::BTreeSet;

use super::clauses::{Action, After, Compiled, Expected, Pattern, Register};

/// Gives each clause that hands on a state the registers which nothing reads after it, and no earlier clause empties.
pub(super) fn mark_dead_registers(compiled: &mut Compiled) {
    let mut live: BTreeSet<Register> =
        compiled.result.iter().flat_map(Pattern::inputs).chain([compiled.end]).collect();

    for clause in compiled.clauses.iter_mut().rev() {
        if let Action::Prove(premise) = &clause.action {
            if let Expected::Term(pattern) = &premise.expected {
                live.extend(pattern.inputs());
            }
            match premise.after {
                After::Same(state) => live.extend([state]),
                After::Unchanged => live.extend([premise.state]),
                After::Bind(_) => {}
            }
        }
        if matches!(
            clause.action,
            Action::Prove(_) | Action::Update { .. } | Action::Print { .. } | Action::Input { .. }
        ) {
            clause.dead.retain(|register| !live.contains(register));
        } else {
            clause.dead.clear();
        }
        live.extend(clause.action.inputs());
    }

    let mut emptied: BTreeSet<Register> = BTreeSet::new();
    for clause in &mut compiled.clauses {
        clause.dead.retain(|&register| emptied.insert(register));
    }
}

/// Notes whether the result of the last premise is the conclusion's.
pub(super) fn mark_last_word(compiled: &mut Compiled) {
    let Some(Action::Prove(premise)) = compiled.clauses.last_mut().map(|clause| &mut clause.action) else {
        return;
    };
    let has_same_term = match (&premise.expected, &compiled.result) {
        (Expected::Nothing, None) => true,
        (Expected::Any(given) | Expected::Term(Pattern::Bind(given, _)), Some(Pattern::Same(result))) => {
            given == result
        }
        _ => false,
    };
    let has_same_state = matches!(premise.after, After::Bind(end) if end == compiled.end);
    premise.is_last_word = has_same_term
        && has_same_state
        && premise.relation == compiled.relation
        && premise.position.is_some();
}
