//! The state of a search for a proof, and how it keeps the recorded tree in step with its goals.

use whilst_core::{Name, Recorder, Rule, Slot, Trees};

use super::goals::{Goal, Goals};
use crate::context::Context;
use crate::drivers::activation::Activation;
use crate::interface::Ended;
use crate::print::Subject;
use crate::scope::Scope;
use crate::tree::Phrase;

/// The big-step evaluator of one program.
pub(crate) struct Prover<'p> {
    pub(super) context: Context<'p>,
    /// It builds the derivation tree, if one is wanted, and otherwise ignores all that it is told.
    pub(crate) recorder: Recorder<Subject<'p>>,
    pub(super) trees: Trees,
}

impl<'p> Prover<'p> {
    pub(crate) fn new(context: Context<'p>, recorder: Recorder<Subject<'p>>) -> Self {
        let trees = context.trees();
        Prover { context, recorder, trees }
    }

    /// A phrase as the tree shows it.
    pub(super) fn subject(&self, phrase: Phrase, scope: Scope) -> Subject<'p> {
        Subject::new(self.context.clone(), phrase, scope)
    }
}

/// A proof under way, as one rule sees it.
pub(super) struct Proof<'a, 'm, 'p> {
    pub(super) activation: Activation<'a, 'm, Prover<'p>>,
    pub(super) goals: &'a mut Goals,
    /// The number of the way to take, if the statement can go on in several.
    pub(super) choice: usize,
    /// Present if the rule is being tried again, now that its first premise has ended in this way.
    pub(super) resumed: Option<Ended>,
}

impl Proof<'_, '_, '_> {
    /// Names the rule of the innermost open judgement.
    #[inline(always)]
    pub(super) fn cite(&self, rule: &'static Rule) {
        self.activation.driver.recorder.cite(rule);
    }

    /// Starts the scope of a new variable. It ends once all the goals that are pushed after this are reached.
    pub(super) fn enter_block(&mut self, variable: Slot) {
        self.record_value_of(variable);
        self.goals.push(Goal::Leave(Some(variable)));
    }

    /// Ends a block, whose variable vanishes. A block that declares a procedure has no variable.
    pub(super) fn leave_block(&mut self, variable: Option<Slot>) {
        if let Some(variable) = variable {
            self.activation.store.release(variable);
            self.activation.driver.recorder.wrote(variable, None);
        }
    }

    /// Tells the tree that the input or the output has changed.
    pub(super) fn record_stream(&self, stream: Option<Name>) {
        if let Some(stream) = stream {
            self.record_value_of(Slot::global(stream));
        }
    }

    fn record_value_of(&self, variable: Slot) {
        self.activation.driver.recorder.wrote(variable, self.activation.store.get(variable));
    }
}
