//! All the constructs of one language: its dialect's, and those that files of rules declare.

use rustc_hash::FxHashMap;
use whilst_core::signature::{self, Element, Kind, Signature};
use whilst_core::{Diagnostic, Dialect, Value};
use whilst_syntax::print::Level;

use super::built_in::{self, OPEN_PROCEDURE, OPEN_VARIABLE};
use super::declaration::Declared;
use super::form::{Construct, Form, Hole, Item, Origin, Sort, Wanted};

/// One way of writing a construct.
pub(super) struct Spelling {
    pub(super) construct: usize,
    pub(super) form: Form,
}

pub(crate) struct Grammar {
    /// Whether every phrase has a value, so that any may stand in any hole.
    pub(crate) has_values: bool,
    pub(crate) constructs: Vec<Construct>,
    /// The forms that the parser tries wherever a phrase may start or go on.
    pub(super) spellings: Vec<Spelling>,
    by_kind: FxHashMap<Kind, usize>,
    pub(crate) signature: Signature,
    /// Where the constructs of the leaves are, which are looked up at nearly every step.
    leaves: [usize; 4],
}

impl Grammar {
    pub(crate) fn of(base: &dyn Dialect) -> Grammar {
        let mut grammar = Grammar {
            has_values: base.has_values(),
            constructs: Vec::new(),
            spellings: Vec::new(),
            by_kind: FxHashMap::default(),
            signature: base.signature(),
            leaves: [0; 4],
        };
        for construct in built_in::constructs(base) {
            grammar.add(construct);
        }
        let leaves = [Kind::Variable, Kind::Number, Kind::True, Kind::False];
        grammar.leaves = leaves.map(|kind| grammar.by_kind.get(&kind).copied().unwrap_or_default());
        grammar
    }

    fn add(&mut self, mut construct: Construct) {
        let index = self.constructs.len();
        construct.index = index;
        self.by_kind.insert(construct.kind, index);

        // Sequences, lists, declarations and leaves have parsers of their own.
        let is_by_form =
            !matches!(construct.kind, Kind::Seq | Kind::List) && !construct.form.items.is_empty();
        if is_by_form
            && !construct.declares
            && construct.origin != Origin::Running
            && construct.sort != Sort::Signal
        {
            self.spellings.push(Spelling { construct: index, form: construct.form.clone() });
        }
        if self.has_values
            && let Some(form) = built_in::other_form(&construct)
        {
            self.spellings.push(Spelling { construct: index, form });
        }
        self.constructs.push(construct);
    }

    /// Adds a construct or a signal of the course's own. To declare the same again changes nothing.
    pub(crate) fn declare(&mut self, mut declared: Declared) -> Result<(), Box<Diagnostic>> {
        let is_signal = declared.sort == Sort::Signal;
        let is_alike = |known: &&mut Construct| {
            let same_sort = known.sort == declared.sort || (is_signal && known.sort == Sort::Statement);
            known.is_own() && same_sort && known.form.has_shape_of(&declared.form)
        };
        if let Some(known) = self.constructs.iter_mut().find(is_alike) {
            known.is_signal |= is_signal;
            return Ok(());
        }
        if self.construct(Kind::Seq).form.tokens().eq(declared.form.tokens()) {
            let error = Diagnostic::error("`;` alone cannot be given a new form", declared.span)
                .help("to change what a sequence does, write rules for the one that there is");
            return Err(Box::new(error));
        }

        let model = self.model_of(&declared)?.cloned();
        if let Some(model) = &model {
            bind_as(&mut declared.form, &model.form);
        }
        let mut construct =
            Construct::new(self.unused_kind(&declared.text), declared.sort, Origin::Own, declared.form);
        construct.is_signal = is_signal;
        if !is_signal {
            self.describe(&construct, model.map(|model| model.kind));
        }
        self.add(construct);
        Ok(())
    }

    /// The operator that `(as *)` names.
    fn model_of(&self, declared: &Declared) -> Result<Option<&Construct>, Box<Diagnostic>> {
        let Some(operator) = &declared.binds_as else { return Ok(None) };
        if declared.form.first_phrase().is_none() {
            return Err(Box::new(Diagnostic::error(
                "`(as …)` is for a form that starts with an operand",
                declared.span,
            )));
        }
        let is_statement = |sort: Sort| sort == Sort::Statement && !self.has_values;
        for Spelling { construct, form } in &self.spellings {
            let construct = &self.constructs[*construct];
            let has_token =
                |item: &Item| matches!(item, Item::Token { spellings, .. } if spellings.contains(operator));
            let is_infix = form.first_phrase().is_some() && form.items.iter().any(has_token);
            if is_infix && is_statement(construct.sort) == is_statement(declared.sort) {
                return Ok(Some(construct));
            }
        }
        let error =
            Diagnostic::error(format!("`{operator}` is no infix operator of this sort"), declared.span)
                .help("name one such as `+`, `*`, `<` or `and`");
        Err(Box::new(error))
    }

    /// A construct is named by its form. That may be the name of a built-in one, as `skip` is.
    fn unused_kind(&self, text: &str) -> Kind {
        let mut name = text.to_owned();
        while !matches!(Kind::intern(&name), Kind::Other(_))
            || self.by_kind.contains_key(&Kind::intern(&name))
        {
            name += "′";
        }
        Kind::intern(&name)
    }

    /// Puts a construct into the signature, from which programs are generated.
    fn describe(&mut self, construct: &Construct, binds_as: Option<Kind>) {
        let phrase = |sort: signature::Sort| Element::Hole(signature::Hole::Phrase(sort));
        let mut elements: Vec<Element<'_>> = Vec::new();
        for item in &construct.form.items {
            elements.push(match item {
                Item::Space => continue,
                Item::Token { text, .. } => Element::Token(text),
                Item::Hole(Hole { wanted: Wanted::Name, .. }) => Element::Hole(signature::Hole::Variable),
                Item::Hole(Hole { wanted: Wanted::Statement, .. }) => phrase(signature::Sort::Statement),
                Item::Hole(Hole { wanted: Wanted::Truth, .. }) => phrase(signature::Sort::Truth),
                Item::Hole(_) => phrase(signature::Sort::Number),
            });
        }
        let sort = match construct.sort {
            Sort::Number => signature::Sort::Number,
            Sort::Truth => signature::Sort::Truth,
            _ => signature::Sort::Statement,
        };
        let mut described = signature::Construct::custom(construct.kind.name(), sort, &elements);
        if let Some(model) = binds_as.and_then(|kind| self.signature.get(kind)) {
            described = described.binding_as(model);
        }
        self.signature.add(described);
    }

    /// Ends the declarations. Terms refer to their constructs, so the grammar is kept until the process ends.
    pub(crate) fn finish(mut self) -> &'static Grammar {
        let starts: Vec<(Option<String>, usize)> = self
            .spellings
            .iter()
            .map(|spelling| {
                (spelling.form.tokens().next().map(str::to_owned), spelling.form.tokens().count())
            })
            .collect();
        for construct in &mut self.constructs {
            let first = construct.form.tokens().next();
            let length = construct.form.tokens().count();
            let is_longer = |(other, other_length): &(Option<String>, usize)| {
                other.as_deref() == first && *other_length > length
            };
            construct.may_be_continued =
                construct.form.last_phrase().is_some() && starts.iter().any(is_longer);
        }
        Box::leak(Box::new(self))
    }

    pub(crate) fn find(&self, kind: Kind) -> Option<&Construct> {
        self.by_kind.get(&kind).map(|&index| &self.constructs[index])
    }

    /// A construct that the caller knows this language to have.
    pub(crate) fn construct(&self, kind: Kind) -> &Construct {
        self.find(kind).unwrap_or(&self.constructs[0])
    }

    pub(crate) fn variable(&self) -> &Construct {
        let [variable, ..] = self.leaves;
        &self.constructs[variable]
    }

    /// The construct of a constant. A string counts as a numeral.
    pub(crate) fn constant(&self, value: &Value) -> &Construct {
        let [_, number, truth, falsehood] = self.leaves;
        match value {
            Value::Bool(true) => &self.constructs[truth],
            Value::Bool(false) => &self.constructs[falsehood],
            _ => &self.constructs[number],
        }
    }

    /// `begin var x@1; S end`
    pub(crate) fn open_variable(&self) -> &Construct {
        self.construct(Kind::of_name(OPEN_VARIABLE))
    }

    /// `begin proc p; S end`
    pub(crate) fn open_procedure(&self) -> &Construct {
        self.construct(Kind::of_name(OPEN_PROCEDURE))
    }

    pub(crate) fn own(&self) -> impl Iterator<Item = &Construct> {
        self.constructs.iter().filter(|construct| construct.is_own())
    }
}

/// Gives a form the level of `model`, and its outer holes the reach that the model's have.
fn bind_as(form: &mut Form, model: &Form) {
    form.level = model.level.max(Level::Par);
    let ends_open = form.last_phrase().is_some();
    let mut holes = form.holes_mut();
    if let (Some(own), Some(theirs)) = (holes.next(), model.holes().next()) {
        *own = Hole { wanted: own.wanted, ..*theirs };
    }
    if ends_open && let (Some(own), Some(theirs)) = (holes.next_back(), model.holes().next_back()) {
        *own = Hole { wanted: own.wanted, ..*theirs };
    }
}
