//! From a program of whilst's own imp to the course's language.

use std::collections::BTreeSet;

use whilst_core::Tree;
use whilst_core::signature::Kind;

use super::builder::Builder;
use super::roles::Display;
use crate::answer::Answer;
use crate::grammar::{Block, Phrase, Program};

/// The variable to which a probe assigns its result, as the last thing that it does.
pub(super) const RESULT: &str = "r";

impl Builder<'_> {
    /// A program that ends by showing all its variables. Any that it might read before it assigns them start at 0.
    pub(crate) fn translate(&self, tree: &Tree) -> Option<Program> {
        let names = variables(tree);
        let mut body = self.block(tree, false)?;
        body.extend(self.showing(&names)?);
        self.finish(tree, names, body)
    }

    /// The values of its variables, from the answer to a [translated](Builder::translate) program.
    pub(crate) fn final_store<'t>(&self, tree: &'t Tree, answer: &Answer) -> Option<Vec<(&'t str, i64)>> {
        let names = variables(tree);
        let result = answer.result()?;
        if self.vocabulary.display == Display::Store {
            let value =
                |name: &str| result.look_up(name).map_or(Some(0), |value| value.loose_numbers().pop());
            return names.into_iter().map(|name| Some((name, value(name)?))).collect();
        }
        let shown = answer.shown_numbers();
        let is_readable = (self.shows_by_printing() || names.len() == 1) && shown.len() == names.len();
        if is_readable { Some(names.into_iter().zip(shown).collect()) } else { None }
    }

    /// A probe, which shows only its result. So it needs no variables if it has no others.
    pub(super) fn translate_probe(&self, tree: &Tree) -> Option<Program> {
        let mut names = variables(tree);
        let declares_result = self.vocabulary.declares() && self.vocabulary.display == Display::Store;
        names.retain(|&name| name != RESULT || declares_result);
        self.finish(tree, names, self.block(tree, true)?)
    }

    /// The result in the answer to a probe.
    pub(super) fn result_of_probe(&self, answer: &Answer) -> Option<i64> {
        let result = answer.result()?;
        match self.vocabulary.display {
            Display::Store => result.look_up(RESULT)?.loose_numbers().pop(),
            Display::Value => result.loose_numbers().into_iter().next(),
            Display::Output => answer.shown_numbers().pop(),
        }
    }

    fn finish(&self, tree: &Tree, mut names: Vec<&str>, body: Block) -> Option<Program> {
        if !self.vocabulary.declares() {
            let unset = possibly_unset(tree, self.vocabulary.display != Display::Store);
            names.retain(|name| unset.contains(name));
        }
        let zeros: Vec<(&str, i64)> = names.into_iter().map(|name| (name, 0)).collect();
        Some(Program { root: self.root(&self.starting_from(&zeros, body)?)?, input: Vec::new() })
    }

    fn block(&self, tree: &Tree, is_probe: bool) -> Option<Block> {
        let mut parts: Vec<Block> = Vec::new();
        for part in tree.parts() {
            parts.push(self.block(part, is_probe)?);
        }
        let phrase = match (tree.head(), &parts[..]) {
            (Kind::Seq | Kind::Group, _) => return Some(parts.concat()),
            (Kind::Skip, _) => return Some(self.nothing()),
            (Kind::Number, _) => self.number(tree.text().parse::<i32>().ok()?.into())?,
            (Kind::True, _) => self.truth(true)?,
            (Kind::False, _) => self.truth(false)?,
            (Kind::Less, [left, right]) => self.less(left.first()?.clone(), right.first()?.clone())?,
            (Kind::Assign, [value]) if is_probe && tree.text() == RESULT => match self.vocabulary.display {
                Display::Store => self.assign(RESULT, value)?,
                Display::Value => return Some(value.clone()),
                Display::Output => self.build(Kind::Print, &[value])?,
            },
            (kind, _) => {
                let name = [Phrase::name(tree.text())];
                let mut all: Vec<&[Phrase]> = parts.iter().map(Vec::as_slice).collect();
                if !tree.text().is_empty() {
                    all.insert(0, &name);
                }
                self.build_with_names(kind, &all)?
            }
        };
        Some(vec![phrase])
    }

    /// In whilst's trees the `x` of `swap x y` is a variable, where a course's constructor takes a bare name.
    fn build_with_names(&self, kind: Kind, parts: &[&[Phrase]]) -> Option<Phrase> {
        let role = self.vocabulary.role(kind)?;
        let holes = &self.grammar.forms[role.form].holes;
        let mut fitting: Vec<&[Phrase]> = Vec::new();
        for (&part, &hole) in parts.iter().zip(&role.holes) {
            fitting.push(match part {
                [variable] if holes[hole].is_name() && self.kind_of(variable) == Some(Kind::Variable) => {
                    variable.parts()
                }
                _ => part,
            });
        }
        self.build(kind, &fitting)
    }
}

fn variables(tree: &Tree) -> Vec<&str> {
    let named = tree.nodes().filter(|node| matches!(node.head(), Kind::Variable | Kind::Assign));
    Vec::from_iter(named.map(Tree::text).collect::<BTreeSet<&str>>())
}

/// The variables that may be read before they are assigned. With `all_read_at_end`, showing them reads them too.
fn possibly_unset(tree: &Tree, all_read_at_end: bool) -> BTreeSet<&str> {
    let mut assigned: BTreeSet<&str> = BTreeSet::new();
    let mut unset: BTreeSet<&str> = BTreeSet::new();
    let mut pending = vec![tree];
    while let Some(statement) = pending.pop() {
        if statement.head() == Kind::Seq {
            pending.extend(statement.parts().iter().rev());
            continue;
        }
        let read = statement.nodes().filter(|node| node.head() == Kind::Variable).map(Tree::text);
        unset.extend(read.filter(|name| !assigned.contains(name)));
        if statement.head() == Kind::Assign {
            assigned.insert(statement.text());
        }
    }
    if all_read_at_end {
        unset.extend(variables(tree).into_iter().filter(|name| !assigned.contains(name)));
    }
    unset
}
