//! What a course's own solution says about its exam: which settings it has, what it lacks, and where it departs.
//!
//! In each list of `answers` here, an answer belongs to the question of the same index.

use std::collections::{BTreeMap, BTreeSet};

use whilst_core::signature::Kind;
use whilst_core::{Settings, Tree};

use crate::{Answer, Ending, Exam, Question};

/// The settings that can show in an answer, with their values.
const SETTINGS: &[(&str, &[&str])] = &[
    ("unset", &["zero", "stuck"]),
    ("numbers", &["integers", "naturals"]),
    ("division", &["floor", "truncate"]),
    ("short-circuit", &["true", "false"]),
    ("scope", &["static", "mixed", "dynamic"]),
    ("declared", &["zero", "unset"]),
    ("steps", &["statement", "skip", "expression"]),
    ("ends", &["state", "skip"]),
    ("loops", &["unfold", "test"]),
];

/// No program shows a result without these. A solution that fails on one is broken, and not of a smaller language.
const INDISPENSABLE: &[Kind] = &[Kind::Assign, Kind::Seq, Kind::Number, Kind::Variable];

/// How a solution's answer stands to the textbook's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    /// It is the textbook's answer.
    Agrees,
    /// Both are stuck, and the solution has its own words for the reason.
    OwnWords,
    /// It differs, on a question that a tolerated mistake leaves open.
    Open,
    /// It is no answer that a student could be asked to give.
    Unable,
    /// It is another result.
    Departs,
}

impl Question {
    /// How a solution's `answer` stands to the one that is expected.
    #[doc(hidden)]
    pub fn agreement(&self, answer: &Answer) -> Agreement {
        let is_reworded = |right: &Answer| {
            matches!((&right.ending, &answer.ending), (Ending::Stuck(_), Ending::Stuck(_)))
                && right.lines == answer.lines
        };
        if self.accepts(answer) {
            Agreement::Agrees
        } else if self.is_open {
            Agreement::Open
        } else if self.expected.iter().any(is_reworded) {
            Agreement::OwnWords
        } else if is_result(answer) && self.tree.is_some() && !self.has_choice() {
            Agreement::Departs
        } else {
            // One run cannot tell all the results of a choice, and a text that is no program has none to ask for.
            Agreement::Unable
        }
    }

    /// Whether its program may end in more than one way.
    #[doc(hidden)]
    pub fn has_choice(&self) -> bool {
        self.expected.len() > 1
    }
}

fn is_result(answer: &Answer) -> bool {
    answer.ending == Ending::Result && !answer.is_silent()
}

impl Exam {
    /// The changes of settings under which more of the `answers` are right. A key that `is_fixed` is left alone.
    #[doc(hidden)]
    pub fn settings_that_explain(
        &self,
        answers: &[&Answer],
        is_fixed: &dyn Fn(&str) -> bool,
    ) -> Vec<(&'static str, &'static str)> {
        let mut settings = self.specification.language.settings;
        let mut changes = Vec::new();
        let mut verdicts: Vec<bool> =
            self.questions.iter().zip(answers).map(|(question, answer)| question.accepts(answer)).collect();

        for &(key, values) in SETTINGS.iter().filter(|(key, _)| !is_fixed(key)) {
            for &value in values {
                let mut varied = settings;
                if varied.set(key, value).is_err() || varied == settings {
                    continue;
                }
                if let Some(better) = self.improvement(varied, answers, &verdicts) {
                    settings = varied;
                    verdicts = better;
                    changes.retain(|&(changed, _)| changed != key);
                    changes.push((key, value));
                }
            }
        }
        changes
    }

    /// Whether each answer is right under these `settings`, if more of them are than in the `verdicts` so far.
    fn improvement(&self, settings: Settings, answers: &[&Answer], verdicts: &[bool]) -> Option<Vec<bool>> {
        let varied = self.with_settings(settings);
        // A question that cannot be asked under these settings says nothing about them.
        let verdict = |index: usize| {
            let question = &self.questions[index];
            match varied.pose_text(question.program.clone(), question.judged) {
                Some(posed) => posed.accepts(answers[index]),
                None => verdicts[index],
            }
        };

        // Most settings mend nothing, and the few wrong answers are enough to see that.
        let mut wrong = (0..verdicts.len()).filter(|&index| !verdicts[index]);
        if !wrong.any(verdict) {
            return None;
        }
        let after: Vec<bool> = (0..verdicts.len()).map(verdict).collect();
        let right = |verdicts: &[bool]| verdicts.iter().filter(|&&is_right| is_right).count();
        if right(&after) > right(verdicts) { Some(after) } else { None }
    }

    fn with_settings(&self, settings: Settings) -> Exam {
        let mut specification = self.specification.clone();
        specification.language.settings = settings;
        specification.tolerated.clear();
        if let Some(rules) = &mut specification.rules {
            rules.settings = settings;
        }
        let signature = specification.signature();
        Exam::without_questions(specification, signature)
    }

    /// The constructs with which no program works.
    #[doc(hidden)]
    pub fn constructs_never_answered(&self, answers: &[&Answer]) -> BTreeSet<&'static str> {
        let mut uses: BTreeMap<&'static str, BTreeSet<usize>> = BTreeMap::new();
        for (index, question) in self.questions.iter().enumerate() {
            let nodes = question.tree.iter().flat_map(Tree::nodes);
            for node in nodes.filter(|node| !INDISPENSABLE.contains(&node.head())) {
                uses.entry(node.kind()).or_default().insert(index);
            }
        }
        uses.retain(|_, questions| !self.any_works(questions, answers));

        // If `true` is asked about only within `repeat`, then the lack of `repeat` explains those failures.
        let is_excused =
            |own: &BTreeSet<usize>| uses.values().any(|other| own.is_subset(other) && own != other);
        uses.iter().filter(|(_, questions)| !is_excused(questions)).map(|(&construct, _)| construct).collect()
    }

    /// Whether the answers to the `questions` that use one construct show that the solution has it.
    fn any_works(&self, questions: &BTreeSet<usize>, answers: &[&Answer]) -> bool {
        // To be stuck on `1 % 0` does not show that a solution knows `%`. But `abort` can do nothing else.
        let is_always_stuck = questions.iter().all(|&index| !self.questions[index].ends_well());
        questions.iter().any(|&index| {
            is_result(answers[index]) || (is_always_stuck && self.questions[index].accepts(answers[index]))
        })
    }

    /// Makes the solution's `answer` a right one for the question `name`: the only one, if it is another result.
    #[doc(hidden)]
    pub fn follow(&mut self, name: &str, answer: &Answer) {
        let Some(question) = self.questions.iter_mut().find(|question| question.name == name) else { return };
        match question.agreement(answer) {
            Agreement::OwnWords => question.expected.push(answer.clone()),
            Agreement::Departs => {
                question.expected = vec![answer.clone()];
                question.step_rules.clear();
                question.is_modelled = false;
                self.departs = true;
            }
            Agreement::Agrees | Agreement::Open | Agreement::Unable => {}
        }
        self.forget_indices();
    }

    /// Whether some right answer is not the textbook's. The answer to a new program is then unknown.
    #[doc(hidden)]
    pub fn departs_from_textbook(&self) -> bool {
        self.departs
    }
}
