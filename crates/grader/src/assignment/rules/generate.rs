//! Small random programs that are built around one of the new constructs.
//!
//! They are made to show slips. They have few variables, so that a body often changes what a bound or a test reads.
//! Their numbers are near 0, where conditions change. And one variable mostly counts up, so that most loops end.

use fastrand::Rng;
use whilst_conformance::phrase::{assign, number, seq, variable};
use whilst_core::signature::{Construct, Hole, Kind, Label, Origin, Sort};
use whilst_core::{Bindings, Tree, Value};

use super::phrases::increment;
use super::runner::Start;
use super::vocabulary::Vocabulary;

/// The first is the one that counts up.
const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// The same, as often as each is drawn. The more often a name is shared, the more the parts of a program interfere.
const NAMES: &[&str] = &["x", "x", "x", "x", "y", "y", "z"];

/// Only the `while` loops that are made to end use these.
const COUNTERS: [&str; 2] = ["i", "j"];

const PROCEDURE: &str = "p";

const NUMERALS: &[i64] = &[0, 0, 1, 1, 2, 2, 3, 3, 4, 5];
const FIRST_VALUES: &[i64] = &[-2, -1, -1, 0, 0, 1, 1, 2, 2, 2, 3, 3, 4];
const SORTS: [Sort; 3] = [Sort::Number, Sort::Truth, Sort::Statement];

/// How many constructs are put around the new one, and how deep its parts are.
const WRAPPINGS: &[usize] = &[0, 0, 0, 1, 1, 2, 2, 3];
const DEPTHS: &[usize] = &[0, 0, 1, 1, 1, 2];

pub(super) struct Generator<'v> {
    vocabulary: &'v Vocabulary,
    random: Rng,
    /// How many counted loops the program has so far.
    loops: usize,
}

impl<'v> Generator<'v> {
    pub(super) fn new(vocabulary: &'v Vocabulary, seed: u64) -> Generator<'v> {
        Generator { vocabulary, random: Rng::with_seed(seed), loops: 0 }
    }

    pub(super) fn start(&mut self) -> Option<Start> {
        self.loops = 0;
        let vocabulary = self.vocabulary;
        let is_about_a_change = !vocabulary.changed.is_empty() && self.one_in(10);
        let core = self.pick(if is_about_a_change { &vocabulary.changed } else { &vocabulary.new })?;
        let depth = *self.pick(DEPTHS)?;
        let mut tree = self.node(core, depth, None)?;
        let mut sort = self.sort_of(core)?;

        // A construct without parts, such as `break`, does all its work in what is around it.
        let mut wrappings = *self.pick(WRAPPINGS)? + usize::from(core.holes.is_empty());
        while wrappings > 0 || (sort != Sort::Statement && !vocabulary.signature.has_values()) {
            (tree, sort) = self.wrapped(tree, sort, wrappings == 0)?;
            wrappings = wrappings.saturating_sub(1);
        }
        let state = self.state(&tree)?;
        Some(Start { tree, state })
    }

    fn state(&mut self, tree: &Tree) -> Option<Bindings> {
        let mut state = Bindings::new();
        for name in VARIABLES.into_iter().chain(COUNTERS) {
            let value = if COUNTERS.contains(&name) { 0 } else { *self.pick(FIRST_VALUES)? };
            let value = if self.vocabulary.has_negatives { value } else { value.abs() };
            if tree.nodes().any(|node| node.text() == name) {
                state.insert(name.to_owned(), Value::from(value));
            }
        }
        Some(state)
    }

    /// A phrase that has `inner` as a part, and its sort. If it `is_last`, that is a statement.
    fn wrapped(&mut self, inner: Tree, sort: Sort, is_last: bool) -> Option<(Tree, Sort)> {
        let takes_it = |construct: &Construct| {
            self.places_for(construct, sort).next().is_some()
                && (!is_last || construct.sort == Sort::Statement)
        };
        let candidates = self.weighted(takes_it);
        let outer = *self.pick(&candidates)?;
        let places: Vec<usize> = self.places_for(outer, sort).collect();
        let place = *self.pick(&places)?;
        let depth = usize::from(self.one_in(4));
        Some((self.node(outer, depth, Some((place, inner)))?, self.sort_of(outer)?))
    }

    fn places_for(&self, construct: &'_ Construct, sort: Sort) -> impl Iterator<Item = usize> + use<> {
        let takes_any = self.is_untyped(construct);
        let fits = |hole: &Hole| matches!(hole, Hole::Phrase(wanted) if takes_any || *wanted == sort);
        let places: Vec<usize> =
            (0..construct.holes.len()).filter(|&place| fits(&construct.holes[place])).collect();
        places.into_iter()
    }

    /// In a language of expressions, a declaration does not say which types a construct takes and gives.
    fn is_untyped(&self, construct: &Construct) -> bool {
        self.vocabulary.signature.has_values() && construct.origin == Origin::Custom
    }

    fn sort_of(&mut self, construct: &Construct) -> Option<Sort> {
        if self.is_untyped(construct) { self.pick(&SORTS).copied() } else { Some(construct.sort) }
    }

    /// The constructs that are wanted, each as often as it should be drawn.
    fn weighted(&self, is_wanted: impl Fn(&Construct) -> bool) -> Vec<&'v Construct> {
        let mut all: Vec<&'v Construct> = Vec::new();
        for construct in self.vocabulary.others.iter().filter(|construct| is_wanted(construct)) {
            let weight = match construct.kind {
                Kind::Seq => 8,
                Kind::If | Kind::While | Kind::Assign | Kind::Par | Kind::Add | Kind::Subtract => 4,
                _ if self.vocabulary.new.contains(construct) => 5,
                _ if self.vocabulary.changed.contains(construct) => 4,
                _ => 1,
            };
            all.extend(std::iter::repeat_n(construct, weight));
        }
        all
    }

    /// A node of this construct with random parts, but for the one that is `given` with its place.
    fn node(&mut self, construct: &Construct, depth: usize, given: Option<(usize, Tree)>) -> Option<Tree> {
        let mut parts: Vec<Tree> = Vec::new();
        for (place, hole) in construct.holes.iter().enumerate() {
            parts.push(match (hole, &given) {
                (_, Some((its_place, tree))) if *its_place == place => tree.clone(),
                (Hole::Variable, _) => variable(self.name()?),
                (Hole::Phrase(sort) | Hole::Several(sort), _) => {
                    let sort = if self.is_untyped(construct) { *self.pick(&SORTS)? } else { *sort };
                    self.phrase(sort, depth)?
                }
            });
        }

        let keeps_test = matches!(given, Some((0, _))) || self.one_in(4);
        let text = match (construct.kind, construct.label, &parts[..]) {
            (Kind::While, _, [_, body]) if !keeps_test => return self.counted_loop(body.clone()),
            (Kind::Proc, _, [body, rest]) => {
                let call = Tree::labelled(Kind::Call, PROCEDURE, []);
                return Some(Tree::labelled(Kind::Proc, PROCEDURE, [body.clone(), seq(call, rest.clone())]));
            }
            (_, Label::None, _) => String::new(),
            (_, Label::Numeral, _) => self.numeral()?.to_string(),
            (_, Label::Read | Label::Assigned | Label::Other, _) => self.name()?.to_owned(),
        };
        Some(Tree::labelled(construct.kind, text, parts))
    }

    /// `while i < 3 do (i := i + 1; body)`
    fn counted_loop(&mut self, body: Tree) -> Option<Tree> {
        let counter = COUNTERS[self.loops % COUNTERS.len()];
        self.loops += 1;
        let test = Tree::of(Kind::Less, [variable(counter), number(*self.pick(&[1, 2, 3])?)]);
        Some(Tree::of(Kind::While, [test, seq(increment(counter), body)]))
    }

    fn phrase(&mut self, sort: Sort, depth: usize) -> Option<Tree> {
        if depth == 0 || self.one_in(4) {
            return self.simple(sort);
        }
        // Where every phrase has a value, a test or an operand may have an effect.
        if self.vocabulary.signature.has_values() && self.one_in(3) {
            return Some(seq(self.simple(Sort::Statement)?, self.phrase(sort, depth - 1)?));
        }
        let candidates = self.weighted(|construct| construct.sort == sort || self.is_untyped(construct));
        let construct = *self.pick(&candidates)?;
        self.node(construct, depth - 1, None)
    }

    fn simple(&mut self, sort: Sort) -> Option<Tree> {
        // Only a part with two results shows a rule that runs it twice and takes the results for the same.
        if sort == Sort::Statement && self.vocabulary.has(Kind::Choice) && self.one_in(12) {
            let name = self.name()?;
            return Some(Tree::of(Kind::Choice, [increment(name), assign(name, number(self.numeral()?))]));
        }
        let counting = VARIABLES[0];
        Some(match (sort, self.random.u32(..6)) {
            (Sort::Number, 0..4) => variable(self.name()?),
            (Sort::Number, _) => number(self.numeral()?),

            (Sort::Truth, 0) => Tree::boolean(self.random.bool()),
            (Sort::Truth, choice) => {
                let mut comparisons = Kind::COMPARISONS.to_vec();
                comparisons.retain(|&kind| self.vocabulary.has(kind));
                let left = if choice == 1 { self.name()? } else { counting };
                Tree::of(*self.pick(&comparisons)?, [variable(left), self.simple(Sort::Number)?])
            }

            (Sort::Statement, 0..2) => increment(counting),
            (Sort::Statement, 2) => assign(self.name()?, self.simple(Sort::Number)?),
            (Sort::Statement, 3) => {
                let name = self.name()?;
                assign(name, Tree::of(Kind::Subtract, [variable(name), number(1)]))
            }
            (Sort::Statement, _) => {
                // The result of this shows how often it ran, and in which order with the others.
                let name = *self.pick(&VARIABLES[1..])?;
                let doubled = Tree::of(Kind::Multiply, [number(2), variable(name)]);
                assign(name, Tree::of(Kind::Add, [doubled, self.simple(Sort::Number)?]))
            }
        })
    }

    fn numeral(&mut self) -> Option<i64> {
        let landmarks = &self.vocabulary.landmarks;
        if !landmarks.is_empty() && self.one_in(6) {
            return Some((self.pick(landmarks)? + self.random.i64(-1..=1)).max(0));
        }
        self.pick(NUMERALS).copied()
    }

    fn name(&mut self) -> Option<&'static str> {
        self.pick(NAMES).copied()
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(..chances) == 0
    }

    /// It draws a `u32`, so that every machine gets the same programs.
    fn pick<'c, T>(&mut self, choices: &'c [T]) -> Option<&'c T> {
        choices.get(self.random.u32(..choices.len().max(1) as u32) as usize)
    }
}
