//! The correct inferences of a checked tree, each with how it is tied to the root.

use whilst_core::State;

use super::goal::Goal;
use super::passes::Checked;
use crate::FaultKind;
use crate::earned::{Earned, Standing};
use crate::read::{Node, Reader};
use crate::slips::{is_miscopy, is_one_slip};

/// The inferences that are right in themselves. A premise that its rule has no use for earns nothing.
pub(super) fn correct_inferences(
    nodes: &[Node<'_>],
    all: &[Checked],
    initial: &State,
    reader: &Reader<'_>,
) -> Vec<Earned> {
    let mut earned = Vec::new();
    let mut standings: Vec<Option<Standing>> = vec![None; nodes.len()];
    standings[0] = Some(Standing::Follows);
    // A wrong state may be a slip. But from where a tree drops the given state, it solves another problem.
    let mut has_left_the_problem = false;

    for (id, (node, checked)) in nodes.iter().zip(all).enumerate() {
        let Some(standing) = standings[id] else { continue };
        let standing = if has_left_the_problem { Standing::Loose } else { standing };
        let attempt = &checked.attempt;

        // A rule that stopped short has not asked for all its premises, though they may be right.
        if attempt.answer.is_none() {
            let most = attempt.rule.map_or(attempt.needed.len(), |rule| rule.premises.len());
            for &premise in node.premises.iter().take(most) {
                standings[premise] = Some(Standing::Loose);
            }
        }
        for (premise, needed) in &attempt.needed {
            standings[*premise] = Some(Standing::Loose);
            let Some(written) = &all[*premise].goal else { continue };
            has_left_the_problem |= drops_initial_state(written, needed, initial, reader);
            if is_within_a_slip(written, needed, reader) {
                standings[*premise] = Some(standing);
            }
        }
        has_left_the_problem |= is_axiom_far_off(node, checked, reader);

        if let (Some(goal), Some(rule)) = (&checked.goal, attempt.rule)
            && is_filled_in(node, nodes)
            && attempt.answer.is_some()
            && attempt.faults.iter().all(|fault| fault.kind == FaultKind::WrongRule)
        {
            let mut inference =
                Earned::new(rule, &goal.term.text, &goal.start.state, standing, reader.problem);
            inference.is_named = attempt.faults.is_empty();
            earned.push(inference);
        }
    }
    earned
}

/// Whether a premise has the right term and another state, where it should start in the `initial` one.
fn drops_initial_state(written: &Goal, needed: &Goal, initial: &State, reader: &Reader<'_>) -> bool {
    written.term.is(&needed.term)
        && !written.is(needed, reader)
        && reader.same_state(&needed.start.state, initial)
}

/// Whether a premise is the one that is needed, or differs from that as a slip of the pen would.
fn is_within_a_slip(written: &Goal, needed: &Goal, reader: &Reader<'_>) -> bool {
    let due = &needed.start.state;
    let is_term_near = written.term.is(&needed.term) || is_miscopy(&written.term.text, &needed.term.text);
    is_term_near && is_one_slip(&written.start.state, due, due, reader.problem)
}

/// Whether a judgement without premises ends in a state that is more than a slip away from the right one.
fn is_axiom_far_off(node: &Node<'_>, checked: &Checked, reader: &Reader<'_>) -> bool {
    let (Some(goal), Some(written), Some(due)) =
        (&checked.goal, node.right.state.known(), &checked.attempt.answer)
    else {
        return false;
    };
    node.premises.is_empty() && !is_one_slip(written, &goal.start.state, &due.state, reader.problem)
}

/// Whether there is no hole in a judgement, in its rule's name, or on the left of its premises.
fn is_filled_in(node: &Node<'_>, nodes: &[Node<'_>]) -> bool {
    node.left.is_complete()
        && node.right.is_complete()
        && !node.label.name.is_unknown()
        && node.premises.iter().all(|&premise| nodes[premise].left.is_complete())
}
