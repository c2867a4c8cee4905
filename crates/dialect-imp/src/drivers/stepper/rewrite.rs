//! Picking the axiom that rewrites a thread's redex.

use whilst_core::{Meter, Rule, Store, deep};

use super::axiom::Step;
use super::context::{Stepper, leave};
use crate::drivers::activation::Activation;
use crate::expressions::small_step::Next;
use crate::expressions::structural::{NEXT, READ, RESULTIS_SKIP};
use crate::extensions::blocks::BLOCK_SKIP;
use crate::extensions::jumps::TRY_SKIP;
use crate::interface::Stepped;
use crate::rules::structural::{COMP_SKIP, SKIP};
use crate::running::{Focus, Frame, Thread};
use crate::{expressions, small_step};

impl Stepper<'_> {
    /// Takes the step numbered `choice` at the thread's focus, and moves the focus to the next redex.
    pub(super) fn rewrite(
        &self,
        thread: &mut Thread,
        choice: usize,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Stepped {
        // The redex is most often a statement, which the last lines deal with. The other arms return.
        let mut operand = None;
        let (this, scope) = match std::mem::take(&mut thread.focus) {
            Focus::Stmt(this, scope) => (this, scope),
            Focus::Filled(Frame::Operand { scope, original, .. }, value) => {
                operand = Some(value);
                (original.0, scope)
            }
            Focus::Filled(Frame::Operator(frame), value) => {
                let (rule, next) =
                    expressions::small_step::step(frame, value, &self.context.settings, meter)?;
                match next {
                    Next::Value(value) => self.fill(thread, value),
                    Next::Expr(expr, scope) => self.enter_expression(thread, expr, scope),
                }
                return Ok(rule);
            }
            Focus::Read(x, origin) => {
                let value = self.context.read(store, x, || (&READ, origin.0))?;
                self.fill(thread, value);
                return Ok(&READ);
            }
            Focus::NextInput(origin) => {
                let value = self.context.next_input(store, (&NEXT, origin.0), meter)?;
                self.fill(thread, value);
                return Ok(&NEXT);
            }
            Focus::Skipped(frame) => return Ok(self.drop_skip(thread, frame, store)),
            Focus::Par(fork) => return deep(|| self.reduce_par(thread, &fork, choice, store, meter)),
            // This never happens: a final configuration is not asked to step, and the other holes take statements.
            Focus::Done | Focus::Value(_) | Focus::Filled(..) => return Ok(SKIP.form(self.rule_set())),
        };

        let activation = Activation { driver: self, this, scope, store, meter };
        let mut step = Step { activation, thread, operand, choice };
        small_step::step(self.context.ast[this], &mut step)
    }

    /// The axioms for a frame that has `skip` in its hole, such as `⟨skip; S, s⟩ ⇒ ⟨S, s⟩`.
    #[inline]
    fn drop_skip(&self, thread: &mut Thread, frame: Frame, store: &mut Store) -> &'static Rule {
        match frame {
            Frame::Then(next, scope) => {
                self.enter(thread, next, scope);
                COMP_SKIP.form(self.rule_set())
            }
            Frame::Catch(..) => {
                self.complete(thread, store);
                TRY_SKIP.form(self.rule_set())
            }
            Frame::ResultIs(a, scope) => {
                self.enter_expression(thread, a, scope);
                &RESULTIS_SKIP
            }
            block => {
                leave(&block, store);
                self.complete(thread, store);
                BLOCK_SKIP.form(self.rule_set())
            }
        }
    }
}
