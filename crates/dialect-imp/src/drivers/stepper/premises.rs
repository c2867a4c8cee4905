//! The derivation of one step, for showing it as a tree and for marking one.
//!
//! Running never applies the rules with a premise one at a time, since it keeps the context. Here they are
//! recovered: each frame around the redex stands for one such rule, and the outermost gives the conclusion.

use whilst_core::{Premise, Rule, Stack};

use super::context::Stepper;
use crate::expressions::small_step::rule_for;
use crate::expressions::structural::{RESULTIS_1, RESULTIS_2};
use crate::extensions::blocks::{BLOCK_1, BLOCK_2};
use crate::extensions::jumps::{TRY_1, TRY_2};
use crate::extensions::par::{PAR_1, PAR_2, PAR_3, PAR_4};
use crate::rules;
use crate::rules::structural::{COMP_1, COMP_2};
use crate::running::{Focus, Frame, Side, Thread};
use crate::table::SmallRule;

/// The rules for a step inside a hole. Which of them applies is known only after that step.
struct ContextRules {
    /// The rule for a step that leaves a phrase in the hole.
    if_unfinished: &'static Rule,
    /// The rule for a step that leaves a bare state.
    if_finished: &'static Rule,
}

impl ContextRules {
    /// For a hole that holds an expression, whose steps never leave a bare state.
    fn always(rule: &'static Rule) -> ContextRules {
        ContextRules { if_unfinished: rule, if_finished: rule }
    }

    /// The premise that the thread in the hole takes its step numbered `choice`. None if nothing is left of it.
    fn premise(self, control: Thread, choice: usize) -> Option<Premise<Thread>> {
        if control.focus == Focus::Done {
            return None;
        }
        Some(Premise { control, choice, if_unfinished: self.if_unfinished, if_finished: self.if_finished })
    }
}

impl Stepper<'_> {
    /// The premise of the step numbered `choice`. None if that step is an instance of an axiom.
    pub(super) fn premise_of(&self, thread: &Thread, choice: usize) -> Option<Premise<Thread>> {
        // The axiom for `halt` is about the whole program.
        if self.halts(thread, choice) {
            return None;
        }

        let frames = thread.context.bottom_up();
        if let Some((outermost, inner_frames)) = frames.split_first() {
            let mut context = Stack::default();
            for &frame in inner_frames {
                context.push(frame.clone());
            }
            let inner = Thread { context, focus: thread.focus.clone() };
            return self.rules_of_frame(outermost)?.premise(inner, choice);
        }

        let Focus::Par(fork) = &thread.focus else { return None };
        let (side, choice) = fork.side_of(choice);
        let rules = match side {
            Side::Left => self.in_force(&PAR_1, &PAR_2),
            Side::Right => self.in_force(&PAR_3, &PAR_4),
        };
        rules.premise(fork.sides.get(side).clone(), choice)
    }

    fn rules_of_frame(&self, frame: &Frame) -> Option<ContextRules> {
        Some(match frame {
            Frame::Then(..) => self.in_force(&COMP_1, &COMP_2),
            Frame::Var { .. } | Frame::Proc { .. } => self.in_force(&BLOCK_1, &BLOCK_2),
            Frame::Catch(..) => self.in_force(&TRY_1, &TRY_2),
            Frame::ResultIs(..) => ContextRules { if_unfinished: &RESULTIS_1, if_finished: &RESULTIS_2 },
            Frame::Operand { shape, .. } => ContextRules::always(rules::of(*shape).operand?),
            Frame::Operator(frame) => ContextRules::always(rule_for(frame)),
        })
    }

    /// Two rules, in the forms that they have in the course's set.
    fn in_force(&self, if_unfinished: &'static SmallRule, if_finished: &'static SmallRule) -> ContextRules {
        let rule_set = self.rule_set();
        ContextRules { if_unfinished: if_unfinished.form(rule_set), if_finished: if_finished.form(rule_set) }
    }
}
