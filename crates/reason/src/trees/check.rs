//! Checking the trees of a file, each inference on its own.

use whilst_core::{ParseOptions, Span};
use whilst_imp::Triple;

use super::forest::{Content, Forest, Formula};
use super::inference::{Misfit, links};
use super::rule::Rule;
use super::slip::{Slip, SlipKind};
use super::{decorated, implications, read, rows};
use crate::code::HoareTriple;
use crate::{Tools, infer};

/// The trees of triples in one file.
pub struct HoareTrees(Forest);

/// What was found in them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TreeReport {
    /// How many triples they have.
    pub size: usize,
    /// What is wrong or could not be checked, in the order of the file.
    pub slips: Vec<Slip>,
}

impl HoareTrees {
    /// Reads some `trees`, each with its conclusion first. None if they are about something else than triples.
    pub fn read(trees: Vec<Vec<Formula>>, options: &ParseOptions, tools: &Tools<'_>) -> Option<HoareTrees> {
        let may_be_triple =
            |formula: &Formula| looks_like_triple(&formula.text) && !is_about_a_run(&formula.text);
        if !trees.iter().flatten().any(may_be_triple) {
            return None;
        }
        let mut forest = read::forest(trees, options);
        let mut triples = forest.nodes.iter().filter(|node| node.triple().is_some()).peekable();
        triples.peek()?;
        // A triple that is only mentioned does not take a file away from its other derivations.
        if triples.all(|node| node.stands_alone())
            && forest.nodes.iter().any(|node| is_about_a_run(&node.written.text))
        {
            return None;
        }
        // A function that is not shown to end has no equation, so what rests on it stays undecided.
        infer::prove_all_functions_total(&mut forest.code, tools).ok();
        rows::link(&mut forest, tools);
        Some(HoareTrees(forest))
    }

    /// Checks all that looks like a part of a tree. If it `needs_names`, a rule that is not named is a slip.
    pub fn check(&mut self, needs_names: bool, tools: &Tools<'_>) -> TreeReport {
        let mut slips = Vec::new();
        for index in 0..self.0.nodes.len() {
            let node = &self.0.nodes[index];
            let Formula { text, place, .. } = &node.written;
            let place = *place;
            let checked = match node.content.clone() {
                Content::Triple(triple) => self.inference(index, triple, needs_names, tools),
                Content::Assertion(claim) if !node.stands_alone() => {
                    implications::valid(&mut self.0.code, claim, place, tools)
                }
                Content::Other(why)
                    if !node.stands_alone() || looks_like_triple(text) || is_about_a_run(text) =>
                {
                    Err(Slip::new(
                        SlipKind::Unread,
                        place,
                        format!("this cannot be read in a tree of triples: {why}"),
                    ))
                }
                _ => Ok(()),
            };
            slips.extend(checked.err());
        }
        slips.sort_by_key(|slip| slip.place);
        TreeReport { size: self.0.nodes.iter().filter(|node| node.triple().is_some()).count(), slips }
    }

    /// A slip, unless some tree is about the program of this `triple`.
    pub fn missing_program(&mut self, triple: &Triple) -> Option<Slip> {
        let code = &mut self.0.code;
        let wanted = code
            .add_triple_with(triple, Default::default())
            .map(|added| code.without_annotations(added.program));
        let conclusions = self.0.conclusions();
        if conclusions.iter().any(|(_, conclusion)| Some(conclusion.program) == wanted) {
            return None;
        }
        let place =
            conclusions.first().map_or(Span::default(), |&(index, _)| self.0.nodes[index].written.place);
        Some(Slip::new(SlipKind::WrongProgram, place, "no tree is about the program that was given"))
    }

    /// For each tree that does more than state a triple, the text of the decorated program that says the same.
    pub fn as_decorated_programs(&self) -> Vec<String> {
        let mut conclusions = self.0.conclusions();
        conclusions.retain(|&(index, _)| {
            !self.0.premises(index).is_empty() || self.0.nodes[index].written.rule.is_some()
        });
        conclusions
            .into_iter()
            .filter_map(|(index, triple)| decorated::text(&self.0, index, triple).ok())
            .collect()
    }

    fn inference(
        &mut self,
        index: usize,
        conclusion: HoareTriple,
        needs_names: bool,
        tools: &Tools<'_>,
    ) -> Result<(), Slip> {
        let Formula { place, rule: label, premises: above, .. } = self.0.nodes[index].written.clone();
        if above.iter().any(|&premise| matches!(self.0.nodes[premise].content, Content::Other(_))) {
            // That premise has its own slip, and the inference cannot be judged without it.
            return Ok(());
        }
        let premises: Vec<HoareTriple> =
            self.0.premises(index).into_iter().map(|(_, triple)| triple).collect();
        let named = label.as_ref().map(|(name, _)| Rule::named_by(name)).unwrap_or_default();
        let rule = match premises[..] {
            [only] if only.program == conclusion.program => Rule::Consequence,
            _ => Rule::of(self.0.code.stmt(conclusion.program)),
        };
        let mut links = links(&mut self.0.code, rule, conclusion, &premises, tools.monitor)
            .map_err(|Misfit(kind, message)| Slip::new(kind, place, message))?;

        let is_misnamed =
            if named.is_empty() { needs_names && label.is_none() } else { !named.contains(&rule) };
        if is_misnamed {
            let message = format!("the rule that is used here is [{}]", rule.name());
            return Err(Slip::new(SlipKind::WrongRule, label.map_or(place, |(_, place)| place), message));
        }
        for link in &mut links {
            // A label such as `ass + cons` says that two steps are taken as one.
            link.is_exact &= !named.contains(&Rule::Consequence);
            implications::holds(&mut self.0.code, link, place, tools)?;
        }
        if let Some(claim) = self.0.nodes[index].side_condition {
            implications::valid(&mut self.0.code, claim, place, tools)?;
        }
        if rule == Rule::Consequence {
            implications::are_needed(&mut self.0, &above, &links, tools)
        } else {
            Ok(())
        }
    }
}

/// Whether it has two groups in braces, and ends with one.
fn looks_like_triple(text: &str) -> bool {
    text.matches('{').count() >= 2 && text.trim_end_matches([' ', '.', ',', ';']).ends_with('}')
}

fn is_about_a_run(text: &str) -> bool {
    text.contains(['⟨', '⇓']) || text.trim_start().starts_with('<')
}
