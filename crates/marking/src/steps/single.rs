//! Following an arrow that stands for one step, and saying what is wrong if no rule leads to where it points.

use std::rc::Rc;

use whilst_core::execute::Cursor;
use whilst_core::{Limit, Rule};

use super::follower::{Follower, Taken};
use super::transitions::Transition;
use crate::earned::Standing;
use crate::read::{Label, Side, WrittenStep};
use crate::rule_names::{cited, rule_set};
use crate::slips::{is_miscopy, is_one_slip};
use crate::{Fault, FaultKind};

/// A longer chain of rules is no help in a message.
const MOST_RULES_LISTED: usize = 8;

/// After a step where none is possible, the sequence goes on from what is written or from where it was.
const CANDIDATES_AFTER_NO_STEP: usize = 2;

/// How much a possible step is like a written one. The term counts first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    same_term: bool,
    same_rule: bool,
}

impl<'p> Follower<'p, '_> {
    /// Follows the step numbered `index`, and returns it if it ends where it should.
    pub(super) fn follow_single(
        &mut self,
        written: &WrittenStep<'_>,
        index: usize,
    ) -> Result<Option<Taken<'p>>, Limit> {
        let WrittenStep { label, side, .. } = written;
        let mut possible: Vec<Transition<'p>> = Vec::new();
        let mut why_none: Option<String> = None;
        for from in &self.candidates {
            match self.reader.transitions(from)? {
                Ok(more) => possible.extend(more.into_iter().map(|step| step.toward(side))),
                Err(why) => why_none = why_none.or(Some(why)),
            }
        }

        let mut fitting: Vec<&Transition<'p>> = Vec::new();
        for step in &possible {
            if self.reader.fits(side, &step.to)? {
                fitting.push(step);
            }
        }
        if let Some(&first) = fitting.first() {
            let taken = match fitting.iter().find(|step| self.is_named_by(label, step)) {
                Some(&named) => Taken { transition: named.clone(), is_named: true },
                None => Taken { transition: first.clone(), is_named: self.check_name(label, first) },
            };
            self.is_lost = !side.is_complete();
            self.continue_from(fitting.iter().map(|step| Rc::clone(&step.to)));
            return Ok(Some(taken));
        }

        let Some((due, likeness)) = self.nearest(written, &possible)? else {
            self.have_no_step(side, &why_none.unwrap_or_default());
            return Ok(None);
        };
        let ahead = if side.is_complete() { self.reader.look_ahead(side, &possible)? } else { None };
        let reached = match ahead {
            // With the right term and a wrong state, it is a slip even if a later iteration has that state.
            Some((count, reached)) if !likeness.same_term => {
                self.blame_skipped_steps(side, due, count);
                self.visited.extend(possible.iter().map(|skipped| skipped.to.fingerprint()));
                Some(reached)
            }
            _ => {
                self.blame_wrong_step(written, due, index)?;
                self.written_instead_of(side, due, likeness)?
            }
        };
        self.recover(reached, possible.iter().map(|step| Rc::clone(&step.to)));
        Ok(None)
    }

    /// Whether `label` names the axiom of `step`, or only rules of the tree that justifies it.
    fn is_named_by(&self, label: &Label<'_>, step: &Transition<'_>) -> bool {
        let problem = self.reader.problem;
        label.name.known().is_some()
            && (label.names_only(&[step.axiom], problem)
                || label.names_only(&self.reader.rules_of(step), problem))
    }

    /// Whether a `label` that does not name `step` may pass all the same. If not, that is reported.
    fn check_name(&mut self, label: &Label<'_>, step: &Transition<'_>) -> bool {
        let problem = self.reader.problem;
        let Some(mut fault) = label.fault(step.axiom, problem) else { return true };
        let rules: Vec<String> = self.reader.rules_of(step).iter().map(|rule| cited(rule, problem)).collect();
        if (2..=MOST_RULES_LISTED).contains(&rules.len()) {
            fault = fault.help(format!("the step is by {}", rules.join(" from ")));
        }
        self.report.faults.push(fault);
        false
    }

    /// The first of the `possible` steps that is most like the one that is `written`.
    fn nearest<'s>(
        &self,
        written: &WrittenStep<'_>,
        possible: &'s [Transition<'p>],
    ) -> Result<Option<(&'s Transition<'p>, Likeness)>, Limit> {
        let mut nearest: Option<(&Transition<'p>, Likeness)> = None;
        for step in possible {
            let likeness = Likeness {
                same_term: self.reader.term_fits(&written.side, step.to.term().as_deref())?,
                same_rule: self.is_named_by(&written.label, step),
            };
            if nearest.is_none_or(|(_, best)| likeness > best) {
                nearest = Some((step, likeness));
            }
        }
        Ok(nearest)
    }

    fn have_no_step(&mut self, side: &Side, why: &str) {
        let message = format!("there is no step: the configuration before this {why}");
        self.demote(Standing::Loose);
        self.blame(Fault::new(FaultKind::NoRule, side.span, message));

        let written = self.configuration_of(side);
        self.is_lost = written.is_none();
        if let Some(written) = written {
            self.candidates.insert(0, written);
        }
        self.candidates.truncate(CANDIDATES_AFTER_NO_STEP);
    }

    /// It takes `count` steps to get to `side`, of which `due` is the first.
    fn blame_skipped_steps(&mut self, side: &Side, due: &Transition<'_>, count: usize) {
        let problem = self.reader.problem;
        let rule = cited(due.axiom, problem);
        let message = format!("skipped step: it takes {count} steps to get here, the first by {rule}");
        let help = if problem.several_steps {
            format!("write each step, or say how many there are: `=>^{count}`")
        } else {
            "write each step: no arrow, not even `=>*`, stands for several".to_owned()
        };
        let expected = self.reader.configuration_text(due.to.term().as_deref(), &due.to.state());

        let fault = Fault::new(FaultKind::SkippedStep, side.span, message).against(due.axiom);
        self.demote(Standing::Follows);
        self.blame(fault.help(help).expecting(&expected));
    }

    fn blame_wrong_step(
        &mut self,
        written: &WrittenStep<'_>,
        due: &Transition<'_>,
        index: usize,
    ) -> Result<(), Limit> {
        let side = &written.side;
        // A first step that changes the given state solves another problem.
        let is_slip = self.is_slip(side, due) && (index > 0 || keeps_untouched_values(side, due));
        self.demote(if is_slip { Standing::Follows } else { Standing::Loose });

        let mismatch = self.reader.mismatch(side, due.axiom, due.to.term().as_deref(), &due.to.state())?;
        let Some(mut fault) = mismatch else { return Ok(()) };
        // A wrong term, under the name of a rule with a side condition, comes of getting that condition wrong.
        if fault.kind == FaultKind::WrongResult
            && let Some(rival) = self.rival_named_by(&written.label, due.axiom)
        {
            let named = cited(rival, self.reader.problem);
            let used = cited(due.axiom, self.reader.problem);
            fault.diagnostic.message =
                format!("{named} does not apply: its side condition is false, so the step is by {used}");
            fault.kind = FaultKind::FalseCondition;
            fault.rule = Some(rival);
        }
        self.blame(fault);
        Ok(())
    }

    /// The rule that `label` names, if that is about the same term as `due` under another side condition.
    fn rival_named_by(&self, label: &Label<'_>, due: &Rule) -> Option<&'static Rule> {
        let problem = self.reader.problem;
        let left_side = |rule: &Rule| rule.conclusion.split('⇒').next();
        rule_set(problem.language).small_step.into_iter().find(|&rule| {
            rule.condition.is_some()
                && left_side(rule) == left_side(due)
                && rule.name != due.name
                && label.names_only(&[rule], problem)
        })
    }

    /// Whether `side` only gets values or one token wrong.
    fn is_slip(&self, side: &Side, due: &Transition<'_>) -> bool {
        let is_term_near = match (side.term.known(), due.to.term()) {
            (Some(written), Some(due)) => {
                without_values(&written.text) == without_values(&due) || is_miscopy(&written.text, &due)
            }
            (None, None) => true,
            _ => false,
        };
        let is_state_near = match side.state.known() {
            Some(state) => is_one_slip(state, &due.from.state(), &due.to.state(), self.reader.problem),
            None => true,
        };
        is_term_near && is_state_near
    }

    /// The configuration that `side` is, where another step was `due`.
    fn written_instead_of(
        &mut self,
        side: &Side,
        due: &Transition<'p>,
        likeness: Likeness,
    ) -> Result<Option<Cursor<'p>>, Limit> {
        // Within a block the term is no program, but it can be kept if only the state is wrong.
        if likeness.same_term
            && side.is_complete()
            && let Some(state) = side.state.known()
        {
            let assumed = due.to.assuming(state);
            if self.reader.fits(side, &assumed)? {
                return Ok(Some(assumed));
            }
        }
        Ok(self.configuration_of(side))
    }
}

fn without_values(term: &str) -> String {
    term.replace("true", "").replace("false", "").replace(|c: char| c.is_ascii_digit() || c == '-', "")
}

/// Whether `side` changes none of the values that the step which was `due` leaves alone.
fn keeps_untouched_values(side: &Side, due: &Transition<'_>) -> bool {
    let Some(written) = side.state.known() else { return true };
    let after = due.to.state();
    due.from.state().iter().all(|(name, value)| {
        let is_untouched = after.get(name) == Some(value);
        !is_untouched || written.get(name).is_none_or(|written| written == value)
    })
}
