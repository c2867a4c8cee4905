//! Checking one derivation: in each form that it may have, and from each state that its first may stand for.

use whilst_core::execute::Cursor;
use whilst_core::{Limit, State, Whole};

use crate::credit::discount_if_copied;
use crate::document::Transcript;
use crate::fault::state_text;
use crate::grammar::text::Text;
use crate::picture::Picture;
use crate::read::{Body, Layout, Reader, Sequence};
use crate::{Fault, FaultKind, Form, MarkError, Problem, Report, steps, tree};

/// The places in the report are those of the file that the transcript was made from.
pub(crate) fn check(transcript: &Transcript<'_>, problem: &Problem<'_>) -> Result<Report, MarkError> {
    let layout = match Layout::of(&transcript.text, problem.language) {
        Ok(layout) => layout,
        Err(fault) => return Ok(Report::of_fault(transcript.located(*fault))),
    };
    let checker = Checker { transcript, layout: &layout, problem };

    // A single line may be a tree or a step. The likeliest form stands unless another does better.
    let mut forms = layout.forms(problem.language).into_iter();
    let mut report = checker.in_form(forms.next().unwrap_or(Form::Tree))?;
    for form in forms {
        match problem.form {
            None if report.is_valid() => break,
            Some(wanted) if wanted != form => continue,
            _ => {}
        }
        let other = checker.in_form(form)?;
        let is_asked_for = problem.form.is_some();
        if other.is_valid() || (is_asked_for && !report.is_readable() && other.is_readable()) {
            report = other;
        }
    }

    discount_if_copied(&mut report, problem);
    Ok(report)
}

struct Checker<'a> {
    transcript: &'a Transcript<'a>,
    layout: &'a Layout<'a>,
    problem: &'a Problem<'a>,
}

/// The report on one reading of a derivation.
struct Judged {
    report: Report,
    /// Whether all the side conditions that are written are true.
    conditions_hold: bool,
}

impl<'a> Checker<'a> {
    fn in_form(&self, form: Form) -> Result<Report, MarkError> {
        let mut whole = Whole::default();
        let mut reader = Reader::new(self.layout, form, self.problem, whole)?;
        let mut body = reader.body()?;

        // The first term is the whole program. If that has `try`, say, all terms must be read again with that in mind.
        if let Some(program) = body.first().and_then(|first| first.term.known())
            && let Some(other) = reader.other_whole(program)
        {
            whole = other;
            reader = Reader::new(self.layout, form, self.problem, whole)?;
            body = reader.body()?;
        }

        match reader.unspecified(&body) {
            Some(name) => self.for_any_state(name, reader.samples(name, &body), form, whole),
            None => Ok(self.judge(&reader, &body)?.report),
        }
    }

    /// Checks a derivation whose first state has a `name` and no definition, with each of the `samples` as that state.
    ///
    /// A side condition such as `s(x) > 0` says which states are meant. The derivation must be right for all of those.
    fn for_any_state(
        &self,
        name: Text<'_>,
        samples: Vec<State>,
        form: Form,
        whole: Whole,
    ) -> Result<Report, MarkError> {
        let mut passed: Option<Report> = None;
        let mut first_not_meant: Option<Report> = None;
        for state in samples {
            let reader = Reader::new(self.layout, form, self.problem, whole)?;
            reader.suppose(name, &state);
            let Judged { mut report, conditions_hold } = self.judge(&reader, &reader.body()?)?;
            if self.problem.inputs.is_none() {
                report.any_state = Some(name.text.to_owned());
                explain_sample(&mut report, name.text, &state);
            }

            if !conditions_hold {
                first_not_meant.get_or_insert(report);
            } else if report.is_valid() {
                passed = Some(report);
            } else {
                return Ok(report);
            }
        }
        Ok(passed.or(first_not_meant).unwrap_or_else(|| Report::of_fault(Fault::no_derivation())))
    }

    fn judge(&self, reader: &Reader<'a>, body: &Body<'a>) -> Result<Judged, Limit> {
        // These have their places in the file already, since each tree has a transcript of its own.
        let mut faults_of_step_trees = Vec::new();
        let mut report = match body {
            Body::Tree(nodes) => tree::check(nodes, reader)?,
            Body::StepTree(nodes) => steps::check_justification(nodes, reader)?,
            Body::Steps(sequence) => steps::check(sequence, reader, &mut |index, from| {
                for tree in self.trees_under_step(index, sequence) {
                    faults_of_step_trees.extend(check_step_tree(tree, from, reader)?);
                }
                Ok(())
            })?,
        };
        report.faults.extend_from_slice(&self.layout.faults);
        report.faults.extend(reader.take_faults());

        let claims = reader.claims(body)?;
        let conditions_hold = claims.false_ones.is_empty();
        // After a wrong value or branch, a false side condition is the same slip again.
        if !report.faults.iter().any(is_about_values) {
            report.faults.extend(claims.false_ones);
        }

        report.cites_dialect = self.layout.cites(self.problem.language);
        report.unread = self.layout.unread.clone();
        report.unread.remarks = claims.has_unread;
        report.place = body.first().map(|first| first.span).unwrap_or_default();
        report.picture = Picture::of(body, self.layout, &report.faults, self.transcript);

        self.move_to_the_file(&mut report);
        report.faults.extend(faults_of_step_trees);
        report.faults.sort_by_key(|fault| fault.diagnostic.span);
        Ok(Judged { report, conditions_hold })
    }

    /// The trees that are written after the step numbered `index`, and before the next.
    fn trees_under_step(
        &self,
        index: usize,
        sequence: &Sequence<'_>,
    ) -> impl Iterator<Item = &'a Transcript<'a>> + use<'a> {
        let start_of = |index: usize| sequence.steps.get(index).map_or(u32::MAX, |step| step.side.span.start);
        let after = start_of(index);
        let until = start_of(index + 1);

        let all = &self.transcript.justifications;
        let later = &all[all.partition_point(|(at, _)| *at <= after)..];
        later.iter().take_while(move |(at, _)| *at <= until).map(|(_, tree)| tree)
    }

    /// Turns each place in the transcript into the place in the file that it came from.
    fn move_to_the_file(&self, report: &mut Report) {
        report.place = self.transcript.place(report.place);
        for place in report.unread.lines.iter_mut().chain(report.rival_endings.iter_mut().flatten()) {
            *place = self.transcript.place(*place);
        }
        report.faults = self.transcript.all_located(std::mem::take(&mut report.faults));
    }
}

fn is_about_values(fault: &Fault) -> bool {
    matches!(fault.kind, FaultKind::WrongState | FaultKind::WrongResult | FaultKind::FalseCondition)
}

/// Says at the first wrong value which `state` was tried for `name`, since the writer has never seen its numbers.
fn explain_sample(report: &mut Report, name: &str, state: &State) {
    let unexplained = |fault: &&mut Fault| is_about_values(fault) && fault.diagnostic.advice.is_none();
    if let Some(fault) = report.faults.iter_mut().find(unexplained) {
        let example = state_text(state);
        let help =
            format!("`{name}` is not given, so this must be right for any state, such as {name} = {example}");
        *fault = fault.clone().help(help);
    }
}

/// The faults of a tree that stands under a step of a sequence.
fn check_step_tree(
    tree: &Transcript<'_>,
    from: &Cursor<'_>,
    outer: &Reader<'_>,
) -> Result<Vec<Fault>, Limit> {
    let Ok(layout) = Layout::of(&tree.text, outer.problem.language) else { return Ok(Vec::new()) };
    let reader = outer.for_step(&layout);
    reader.suppose_as(outer);
    let Body::StepTree(nodes) = reader.body()? else { return Ok(Vec::new()) };

    let mut faults = steps::justify(&nodes, from, &reader)?;
    faults.extend_from_slice(&layout.faults);
    faults.extend(reader.take_faults());
    Ok(tree.all_located(faults))
}
