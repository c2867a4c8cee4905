//! Marking a student's rules by what they do.
//!
//! `answer` reads them, and `compare` runs them beside the solution. `credit` turns the differences into points, and
//! `explain` into feedback. Where a file can be read in several ways, the student has the benefit of the doubt.

mod answer;
mod blame;
mod compare;
mod credit;
mod explain;
mod marks;
mod names;
mod shrink;

use std::path::PathBuf;

use whilst_languages::read_text;
use whilst_render::Source;

use super::marked::Marked;
use super::texts::{Content, MOST_TEXTS, MarkedText, Texts, read_beside};
use crate::assignment::file::LARGEST_FILE;
use crate::assignment::rules::RulesHomework;
use crate::building::find;
use crate::{GradeError, Submission, files};
use answer::{Answer, Unread, meanings};
use marks::Trial;

/// Marks the best of a student's files, or all of them together if that earns more.
pub(super) fn mark(
    homework: &RulesHomework,
    texts: &Texts<'_>,
    notes: Vec<String>,
) -> Result<Marked, GradeError> {
    let marker = Marker { homework, texts };
    let alone = texts.mark_best(notes.clone(), |source| marker.mark_file(source))?;
    if alone.as_ref().is_ok_and(Submission::conforms) {
        return Ok(alone);
    }

    let together = marker.mark_together(notes);
    texts.monitor.check().map_err(|_| GradeError::Interrupted)?;
    Ok(match (alone, together) {
        (Ok(alone), Some(together)) if together.score > alone.score => Ok(together),
        (Err(_), Some(together)) if together.conforms() => Ok(together),
        (alone, _) => alone,
    })
}

/// The number of the first line that may bring in a rule as an example of what not to do.
fn line_that_disowns(text: &str) -> Option<usize> {
    const PHRASES: [&str; 5] = ["be wrong", "is wrong", "incorrect", "not work", "first attempt"];
    let disowns = |line: &str| PHRASES.iter().any(|phrase| line.to_lowercase().contains(phrase));
    text.lines().position(disowns).map(|index| index + 1)
}

struct Marker<'a> {
    homework: &'a RulesHomework,
    texts: &'a Texts<'a>,
}

impl<'a> Marker<'a> {
    fn read(&self, source: Source<'_>) -> Result<Answer, Unread> {
        let included = |name: &str| read_beside(&self.texts.folder.join(source.name), name);
        Answer::read(self.homework, source, &included, self.texts.monitor)
    }

    fn mark_file(&self, source: Source<'_>) -> MarkedText {
        let name = source.name;
        let held = |why: String, content: Content| MarkedText { marked: Err(why.into()), content };
        let answer = match self.read(source) {
            Ok(answer) => answer,
            Err(Unread::NoRules) => {
                return held(
                    format!("`{name}` has no rule that can be read, and must be marked by hand"),
                    Content::Unread,
                );
            }
            Err(Unread::Fault(why)) => {
                return held(
                    format!("`{name}` cannot be read as rules, and must be marked by hand: {why}"),
                    Content::Other,
                );
            }
        };

        match self.trial_of(&answer) {
            Ok(trial)
                if trial.has_a_false_result()
                    && let Some(line) = line_that_disowns(source.text) =>
            {
                held(
                    format!(
                        "`{name}` must be marked by hand, since line {line} may say that a rule is not meant"
                    ),
                    Content::Other,
                )
            }
            Ok(trial) => {
                let content = if trial.has_a_false_result() { Content::WrongGuess } else { Content::Other };
                MarkedText { marked: Ok(trial.marks()), content }
            }
            Err(why) => held(format!("`{name}` must be marked by hand, since {why}"), Content::Other),
        }
    }

    /// The trial that decides the mark, or why none can.
    fn trial_of(&self, answer: &Answer) -> Result<Trial<'a>, String> {
        let best = self.best_trial(&answer.readings);
        if !best.as_ref().is_some_and(Trial::is_right)
            && let (Some(text), Some(line)) = (&answer.with_prose, answer.rule_in_prose)
            && let Some(with_prose) = self.best_trial(std::slice::from_ref(text))
        {
            if with_prose.is_right() {
                return Ok(with_prose);
            }
            if best.as_ref().is_none_or(|best| with_prose.score() > best.score()) {
                return Err(format!("the sentence on line {line} may state a rule"));
            }
        }

        let best = best.ok_or("its rules cannot be run")?;
        if let Some(why) = best.unfinished() {
            return Err(why);
        }
        if let Some(line) = answer.condition_in_prose
            && best.has_a_false_result()
        {
            return Err(format!("the sentence on line {line} may say when a rule applies"));
        }
        Ok(best)
    }

    /// Of all that the `readings` may mean, the first that earns most.
    fn best_trial(&self, readings: &[String]) -> Option<Trial<'a>> {
        let mut best: Option<Trial<'a>> = None;
        for student in readings.iter().flat_map(|text| meanings(self.homework, text)) {
            let trial = Trial::new(self.homework, self.texts.assignment, self.texts.monitor, student);
            if trial.is_right() {
                return Some(trial);
            }
            if best.as_ref().is_none_or(|best| trial.score() > best.score()) {
                best = Some(trial);
            }
        }
        best
    }

    /// For work in several files, such as one for each kind of rule. None unless at least two have rules.
    fn mark_together(&self, mut notes: Vec<String>) -> Option<Submission> {
        let mut paths: Vec<PathBuf> = Vec::new();
        let mut all_rules = String::new();
        for path in
            find::candidates(&self.texts.assignment.recipe, self.texts.folder).into_iter().take(MOST_TEXTS)
        {
            let Ok(text) = read_text(&self.texts.folder.join(&path), LARGEST_FILE) else { continue };
            let name = path.display().to_string();
            if !files::is_stale(&path)
                && let Ok(answer) = self.read(Source { name: &name, text: &text })
                && let Some(rules) = answer.readings.first()
            {
                all_rules += &format!("{rules}\n\n");
                paths.push(path);
            }
        }
        if paths.len() < 2 {
            return None;
        }

        let trial = self.best_trial(&[all_rules]).filter(|trial| trial.unfinished().is_none())?;
        let mut marks = trial.marks();
        notes.push(format!("Graded {} together.", files::listed(&paths)));
        notes.append(&mut marks.notes);
        Some(Submission { notes, ..marks })
    }
}
