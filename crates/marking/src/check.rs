//! Checking one derivation: in each form that it may have, and from each state that its first may stand for.

use whilst_core::execute::Cursor;
use whilst_core::{Limit, State, Whole};

use crate::credit::discount_if_copied;
use crate::document::Transcript;
use crate::fault::state_text;
use crate::picture::Picture;
use crate::read::{Body, Layout, Reader};
use crate::{Fault, FaultKind, Form, MarkError, Problem, Report, steps, tree};

/// The places in the report are those of the file that the transcript was made from.
pub(crate) fn check(transcript: &Transcript<'_>, problem: &Problem<'_>) -> Result<Report, MarkError> {
    let layout = match Layout::of(&transcript.text, problem.language) {
        Ok(layout) => layout,
        Err(fault) => return Ok(Report::of_fault(transcript.located(*fault))),
    };
    let mut forms = layout.forms(problem.language).into_iter();
    let checker = Checker { transcript, layout: &layout, problem };
    let mut report = checker.in_form(forms.next().unwrap_or(Form::Tree))?;
    for form in forms.filter(|&form| problem.form.is_none_or(|wanted| wanted == form)) {
        if report.is_valid() && problem.form.is_none() {
            break;
        }
        let other = checker.in_form(form)?;
        if other.is_valid() || (problem.form.is_some() && !report.is_readable() && other.is_readable()) {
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

impl<'a> Checker<'a> {
    fn in_form(&self, form: Form) -> Result<Report, MarkError> {
        let mut reader = Reader::new(self.layout, form, self.problem, Whole::default())?;
        let mut body = reader.body()?;
        let whole = body.first().and_then(|first| reader.other_whole(first.term.known()?));
        if let Some(whole) = whole {
            reader = Reader::new(self.layout, form, self.problem, whole)?;
            body = reader.body()?;
        }
        let Some(name) = reader.unspecified(&body) else { return Ok(self.judge(&reader, &body)?.0) };

        // A side condition about such a state says which ones are meant.
        let (mut first, mut passed): (Option<(Report, State)>, Option<Report>) = (None, None);
        let explained = |mut report: Report, state: &State| {
            let help = format!(
                "`{0}` is not given, so this must be right for any state, such as {0} = {1}",
                name.text,
                state_text(state)
            );
            let is_about_values = |fault: &&mut Fault| {
                matches!(
                    fault.kind,
                    FaultKind::WrongState | FaultKind::WrongResult | FaultKind::FalseCondition
                ) && fault.diagnostic.help.is_none()
            };
            for fault in report
                .faults
                .iter_mut()
                .filter(is_about_values)
                .take(usize::from(self.problem.inputs.is_none()))
            {
                fault.diagnostic.help = Some(help.clone());
            }
            report
        };
        for state in reader.samples(name, &body) {
            let reader = Reader::new(self.layout, form, self.problem, whole.unwrap_or_default())?;
            reader.suppose(name, &state);
            let (mut report, is_meant) = self.judge(&reader, &reader.body()?)?;
            report.any_state = self.problem.inputs.is_none().then(|| name.text.to_owned());
            match (is_meant, report.is_valid()) {
                (true, false) => return Ok(explained(report, &state)),
                (true, true) => passed = Some(report),
                (false, _) => first = first.or(Some((report, state))),
            }
        }
        let first = first.map(|(report, state)| explained(report, &state));
        Ok(passed.or(first).unwrap_or_else(|| Report::of_fault(Fault::no_derivation())))
    }

    /// The report, and whether all the side conditions that are written are true.
    fn judge(&self, reader: &Reader<'a>, body: &Body<'a>) -> Result<(Report, bool), Limit> {
        let (transcript, layout, mut of_trees) = (self.transcript, self.layout, Vec::new());
        let mut report = match body {
            Body::Tree(nodes) => tree::check(nodes, reader)?,
            Body::StepTree(nodes) => steps::check_justification(nodes, reader)?,
            Body::Steps(sequence) => steps::check(sequence, reader, &mut |index, from| {
                let start =
                    |index: usize| sequence.steps.get(index).map_or(u32::MAX, |step| step.side.span.start);
                let trees = &transcript.justifications
                    [transcript.justifications.partition_point(|(at, _)| *at <= start(index))..];
                for (_, tree) in trees.iter().take_while(|(at, _)| *at <= start(index + 1)) {
                    of_trees.extend(justification(tree, from, reader)?);
                }
                Ok(())
            })?,
        };
        report.faults.extend(layout.faults.iter().cloned().chain(reader.take_faults()));
        let claims = reader.claims(body)?;
        let is_meant = claims.false_ones.is_empty();
        // After a wrong value or branch, a false side condition is the same slip again.
        let is_slip = |fault: &Fault| {
            matches!(fault.kind, FaultKind::WrongState | FaultKind::WrongResult | FaultKind::FalseCondition)
        };
        if !report.faults.iter().any(is_slip) {
            report.faults.extend(claims.false_ones);
        }
        (report.cites_dialect, report.unread) = (layout.cites(self.problem.language), layout.unread.clone());
        report.unread.remarks = claims.has_unread;
        report.unread.lines.iter_mut().for_each(|line| *line = transcript.place(*line));
        report.place = transcript.place(body.first().map(|first| first.span).unwrap_or_default());
        report.rival_endings = report.rival_endings.map(|places| places.map(|place| transcript.place(place)));
        report.picture = Picture::of(body, layout, &report.faults, transcript);
        report.faults = transcript.all_located(std::mem::take(&mut report.faults));
        report.faults.extend(of_trees);
        report.faults.sort_by_key(|fault| fault.diagnostic.span);
        Ok((report, is_meant))
    }
}

/// The faults of a tree that stands under a step of a sequence.
fn justification(tree: &Transcript<'_>, from: &Cursor<'_>, outer: &Reader<'_>) -> Result<Vec<Fault>, Limit> {
    let Ok(layout) = Layout::of(&tree.text, outer.problem.language) else { return Ok(Vec::new()) };
    let reader = outer.for_step(&layout);
    reader.suppose_as(outer);
    let Body::StepTree(nodes) = reader.body()? else { return Ok(Vec::new()) };
    let mut faults = steps::justify(&nodes, from, &reader)?;
    faults.extend(layout.faults.iter().cloned().chain(reader.take_faults()));
    Ok(tree.all_located(faults))
}
