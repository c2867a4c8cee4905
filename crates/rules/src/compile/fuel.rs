//! Where a big-step rule pays fuel.
//!
//! A proof can only go on for ever through premises that are not about a new part of their conclusion's term. A rule
//! that has such a premise is a loop, and each use of it is one iteration.

use super::clauses::{Action, Compiled, Expected, Pattern, Premise, Register};
use crate::syntax::Class;

pub(super) fn mark_iterations(compiled: &mut Compiled) {
    let mut unproved = parts_of(&compiled.subject);
    let mut premises: Vec<&mut Premise> = Vec::new();
    for clause in &mut compiled.clauses {
        if let Action::Prove(premise) = &mut clause.action {
            premises.push(premise);
        }
    }

    // As in the built-in loops, the fuel is paid just before the body.
    let mut body: Option<usize> = None;
    for index in 0..premises.len() {
        let premise = &premises[index];
        let part = match premise.term {
            Pattern::Same(register) => unproved.iter().position(|&part| part == register),
            _ => None,
        };
        let Some(part) = part else {
            // `𝒜⟦a + 1⟧s` pays only if it is proved by rules, and so cannot pay for the premises after it.
            if premise.position.is_none() {
                premises[index].pays_fuel = true;
                continue;
            }
            premises[body.unwrap_or(index)].pays_fuel = true;
            return;
        };
        unproved.remove(part);
        if !is_test(premise) {
            body = Some(index);
        }
    }
}

/// The registers that a `subject` fills with its proper parts.
fn parts_of(subject: &Pattern) -> Vec<Register> {
    let Pattern::Form(_, parts) = subject else { return Vec::new() };
    let registers = |part: &Pattern| match part {
        Pattern::Bind(register, _) => vec![*register],
        inner => parts_of(inner),
    };
    parts.iter().flat_map(registers).collect()
}

fn is_test(premise: &Premise) -> bool {
    let gives_value = matches!(
        premise.expected,
        Expected::Term(Pattern::Constant(_) | Pattern::Bind(_, Some(Class::Integer | Class::Truth)))
    );
    premise.position.is_none() || gives_value
}
