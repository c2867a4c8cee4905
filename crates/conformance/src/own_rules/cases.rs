//! The topic `own-rules`: for each of a course's own rules, some programs whose right run needs it.
//!
//! The first cases of a rule are the smallest that were drawn, so that a student can follow them by hand. The next need
//! as few other rules as can be, as a loop does that stops at once. The rest are those which an interpreter cannot get
//! right by passing over the new constructs.

use std::collections::BTreeSet;

use whilst_core::signature::Sort;
use whilst_core::{Diagnostic, Program, Rule, Semantics, Tree};
use whilst_rules::OwnRule;

use super::sampler::Sampler;
use crate::model::{Flaws, Source};
use crate::phrase::{mapped, number, skip};
use crate::question::LONG_RUN;
use crate::rule_oracle::{RuleOracle, job_within, search, usual_semantics};
use crate::{Exam, Oracle, Question};

/// Every student gets the same programs, in every run.
const SEED: u64 = 1;

/// So many programs are always drawn. While some rule is short of programs, more are, up to the second number.
const FEWEST_DRAWS: usize = 300;
const MOST_DRAWS: usize = 2_000;

/// The rules share so many cases, but each gets at least [`FEWEST_FOR_A_RULE`].
const CASES: usize = 72;
const FEWEST_FOR_A_RULE: usize = 8;

/// How many of a rule's cases are simply the smallest.
const SMALL_CASES: usize = 2;

/// One in so many of them needs as few other rules as can be.
const ONE_IN_ALONE: usize = 4;

/// A case has at most so many iterations, and fewer if each step is to be printed.
const MOST_ITERATIONS: u64 = 60;
const MOST_ITERATIONS_IN_A_TRACE: u64 = 8;

/// A drawn program that has a result.
struct Candidate {
    tree: Tree,
    /// Those of the course's own rules that its run needs.
    used: Vec<&'static Rule>,
}

impl Exam {
    /// The topic that tests a course's own rules.
    #[doc(hidden)]
    pub const OWN_RULES: &str = "own-rules";

    pub(crate) fn own_rule_cases(&self) -> Vec<Question> {
        let Some(rules) = &self.specification.rules else { return Vec::new() };
        let tested = self.rules_to_test(rules);
        let share = (CASES / tested.len().max(1)).max(FEWEST_FOR_A_RULE);
        let candidates = self.candidates(rules, &tested, share);

        // The rule with the fewest programs chooses first, since no program is asked twice.
        let mut order = tested.clone();
        order.sort_by_key(|own| users(own.rule, &candidates).count());

        let mut taken: BTreeSet<String> = BTreeSet::new();
        let mut questions = Vec::new();
        for own in order {
            let cases = self.cases_for(own.rule, &candidates, share, &mut taken);
            for ((question, candidate), number) in cases.into_iter().zip(1..) {
                let exercised = tested.iter().filter(|other| candidate.used.contains(&other.rule));
                questions.push(Question {
                    rules: exercised.map(|other| other.rule.name.to_owned()).collect(),
                    ..question.named(Exam::OWN_RULES, &format!("{}-{number}", own.rule.name))
                });
            }
        }
        questions
    }

    /// The names of the course's own rules that an interpreter needs, and that no case of the topic exercises.
    #[doc(hidden)]
    pub fn untested_rules(&self) -> Vec<&'static str> {
        let Some(rules) = &self.specification.rules else { return Vec::new() };
        let is_exercised = |name: &str| {
            let mut cases = self.questions.iter().filter(|question| question.topic == Exam::OWN_RULES);
            cases.any(|question| question.rules.iter().any(|rule| rule == name))
        };
        let names = self.rules_to_test(rules).into_iter().map(|own| own.rule.name);
        names.filter(|name| !is_exercised(name)).collect()
    }

    /// Why an interpreter cannot be asked for the steps of one of the new constructs, if it is and cannot.
    #[doc(hidden)]
    pub fn lacking_steps(&self) -> Option<Diagnostic> {
        let rules = self.specification.rules.as_ref()?;
        if !self.specification.protocol.small_step {
            return None;
        }
        let mut sampler = Sampler::new(self, rules, SEED);
        // Each program is about the next construct in turn.
        let programs = rules.subjects().into_iter().map(|_| sampler.program());
        programs.filter_map(|tree| rules.program(&tree)?.lacks(Semantics::SmallStep)).next()
    }

    /// The rules of the kind that the protocol asks for, and those of a construct that has none of that kind.
    fn rules_to_test(&self, rules: &RuleOracle) -> Vec<&'static OwnRule> {
        let all = rules.extended.own_rules();
        let wanted =
            if self.specification.protocol.small_step { Semantics::SmallStep } else { Semantics::BigStep };
        let stands_in = |own: &OwnRule| {
            own.subject.is_some_and(|kind| self.is_custom(kind))
                && !all.iter().any(|other| other.subject == own.subject && other.semantics == wanted)
        };
        let is_allowed = |own: &OwnRule| own.subject.is_none_or(|kind| self.asks_for(kind));
        all.iter().filter(|own| is_allowed(own) && (own.semantics == wanted || stands_in(own))).collect()
    }

    fn candidates(&self, rules: &RuleOracle, tested: &[&OwnRule], share: usize) -> Vec<Candidate> {
        let mut sampler = Sampler::new(self, rules, SEED);
        let mut candidates = Vec::new();
        for drawn in 0..MOST_DRAWS {
            // Some will not be fair to ask, or will go to another rule.
            let has_enough = |own: &&OwnRule| users(own.rule, &candidates).count() >= 2 * share;
            if drawn >= FEWEST_DRAWS && drawn % FEWEST_DRAWS == 0 && tested.iter().all(has_enough) {
                break;
            }
            if let Some(candidate) = self.candidate(sampler.program(), rules) {
                candidates.push(candidate);
            }
        }
        candidates
    }

    fn candidate(&self, tree: Tree, rules: &RuleOracle) -> Option<Candidate> {
        let program = rules.program(&tree)?;
        let small_step = self.specification.protocol.small_step;
        let semantics = if small_step { Semantics::SmallStep } else { usual_semantics(&program) };

        let fuel = if small_step { MOST_ITERATIONS_IN_A_TRACE } else { MOST_ITERATIONS };
        let run = program.run(Some(semantics), &job_within(fuel)).ok()?;
        if run.outcome.is_err() {
            return None;
        }
        let mut used = search(&program, semantics, run.fuel_used).used;
        used.retain(|&rule| rules.extended.own_rules().iter().any(|own| own.rule == rule));
        Some(Candidate { tree, used })
    }

    /// Up to `share` questions that need the rule, each with its candidate. Their inputs are added to those `taken`.
    fn cases_for<'c>(
        &self,
        rule: &'static Rule,
        candidates: &'c [Candidate],
        share: usize,
        taken: &mut BTreeSet<String>,
    ) -> Vec<(Question, &'c Candidate)> {
        let mut by_size: Vec<&Candidate> = users(rule, candidates).collect();
        by_size.sort_by_key(|candidate| candidate.tree.size());

        let mut by_own_rules: Vec<&Candidate> = users(rule, candidates).collect();
        by_own_rules.sort_by_key(|candidate| candidate.used.len());

        let mut cases = Vec::new();
        let mut fill = |from: &mut dyn Iterator<Item = &'c Candidate>, up_to: usize| {
            while cases.len() < up_to
                && let Some(candidate) = from.next()
            {
                if let Some(question) = self.pose_tree(&candidate.tree)
                    && taken.insert(question.input.clone())
                {
                    cases.push((question, candidate));
                }
            }
        };
        fill(&mut by_size.into_iter(), SMALL_CASES);
        fill(&mut by_own_rules.into_iter(), SMALL_CASES + share / ONE_IN_ALONE);
        fill(&mut users(rule, candidates).filter(|candidate| self.tells(&candidate.tree)), share);
        fill(&mut users(rule, candidates), share);
        cases
    }

    /// Whether an interpreter gets a program wrong if it knows nothing of the course's rules.
    fn tells(&self, tree: &Tree) -> bool {
        let Some(rules) = &self.specification.rules else { return false };
        let without = mapped(tree, &|node| match self.signature.sort(&node) {
            _ if !self.is_custom(node.head()) => node,
            Some(Sort::Truth) => Tree::boolean(false),
            Some(Sort::Statement) if !self.has_values() => skip(),
            _ => number(0),
        });
        // The model has the built-in meaning of every construct.
        let mut ignorant = self.model().run(Source::Tree(&without), Flaws::default(), LONG_RUN).store;
        ignorant.sort();
        rules.run(tree, LONG_RUN).into_iter().all(|right| Vec::from_iter(right.store) != ignorant)
    }
}

fn users<'c>(rule: &'static Rule, candidates: &'c [Candidate]) -> impl Iterator<Item = &'c Candidate> {
    candidates.iter().filter(move |candidate| candidate.used.contains(&rule))
}
