//! The description of one construct.

use super::template::{Item, Level, Template};
use crate::BinaryOp;
use crate::kind::Kind;

/// What a phrase stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// An integer.
    Number,
    /// A truth value.
    Truth,
    /// A change of the store. In a language of expressions it also has a value, which may be of any type.
    Statement,
}

/// What may stand as one part of a construct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hole {
    /// Any phrase of this sort.
    Phrase(Sort),
    /// Only a variable, as in `swap x y`.
    Variable,
    /// Any number of phrases of this sort. It must be the construct's only hole.
    Several(Sort),
}

/// What a node's own text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// It has none.
    None,
    /// An integer.
    Numeral,
    /// A variable that it reads.
    Read,
    /// A variable that it assigns.
    Assigned,
    /// Anything else, such as a name that it declares or calls.
    Other,
}

/// Where a construct comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The dialect has always had it.
    Dialect,
    /// The dialect reads it for the sake of other courses. Homework has it only if the assignment names it.
    OtherCourses,
    /// It was added at run time, and the dialect knows nothing of it.
    Custom,
}

/// One construct of a language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Construct {
    /// The kind of its nodes.
    pub kind: Kind,
    /// What it stands for.
    pub sort: Sort,
    /// What its parts are, from left to right.
    pub holes: Vec<Hole>,
    /// What its own text is.
    pub label: Label,
    /// Where it comes from.
    pub origin: Origin,
    /// How it is written. None if only its dialect can write it.
    pub template: Option<Template>,
    /// How it is written where bodies end with a word such as `endif`, if that differs.
    pub closed_template: Option<Template>,
}

/// One element of the form of a [custom](Construct::custom) construct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element<'a> {
    /// A keyword or a symbol.
    Token(&'a str),
    /// A part.
    Hole(Hole),
}

impl Construct {
    /// A construct of a dialect whose parts are phrases of these sorts. It has no text or template yet.
    pub fn new(kind: Kind, sort: Sort, parts: impl IntoIterator<Item = Sort>) -> Construct {
        Construct {
            kind,
            sort,
            holes: parts.into_iter().map(Hole::Phrase).collect(),
            label: Label::None,
            origin: Origin::Dialect,
            template: None,
            closed_template: None,
        }
    }

    /// An operator on two integers. It has no template yet.
    pub fn operation(op: BinaryOp) -> Construct {
        let sort = if op.is_comparison() { Sort::Truth } else { Sort::Number };
        Construct::new(Kind::of_op(op), sort, [Sort::Number, Sort::Number])
    }

    /// A construct that no dialect has, from its `form`, such as `loop a times S`.
    ///
    /// A part between two tokens needs no brackets, and a last part reaches as far as the body of `while` does. An
    /// infix form binds loosest and does not chain, unless it is then [given a precedence](Construct::binding_as).
    pub fn custom(name: &str, sort: Sort, form: &[Element<'_>]) -> Construct {
        let mut holes = Vec::new();
        let mut items = Vec::new();
        for (index, &element) in form.iter().enumerate() {
            match element {
                Element::Token(token) => items.push(Item::Token(token.to_owned())),
                Element::Hole(hole) => {
                    holes.push(hole);
                    items.push(Item::Part(level_of_part(sort, form, index)));
                }
            }
        }
        let template = Template { level: level_of_form(sort, form), items };
        Construct { holes, origin: Origin::Custom, ..Construct::new(Kind::intern(name), sort, []) }
            .with_template(template)
    }

    /// The same with a text of its own.
    pub fn with_label(self, label: Label) -> Construct {
        Construct { label, ..self }
    }

    /// The same, written so.
    pub fn with_template(self, template: Template) -> Construct {
        Construct { template: Some(template), ..self }
    }

    /// The same with the precedence and the grouping of another operator.
    pub fn binding_as(mut self, other: &Construct) -> Construct {
        if let Some(theirs) = &other.template {
            self.template = self.template.map(|own| own.binding_as(theirs));
        }
        self
    }
}

fn is_phrase(element: Option<&Element<'_>>) -> bool {
    matches!(element, Some(Element::Hole(Hole::Phrase(_) | Hole::Several(_))))
}

/// A form is only as tight as its ends are: a phrase at either end could join with what stands next to it.
fn level_of_form(sort: Sort, form: &[Element<'_>]) -> Level {
    let starts_open = is_phrase(form.first());
    let ends_open = is_phrase(form.last());
    match sort {
        _ if !starts_open && !ends_open => Level::Atom,
        Sort::Statement if starts_open => Level::Choice,
        Sort::Statement => Level::Open,
        Sort::Number | Sort::Truth => Level::Loose,
    }
}

/// The loosest phrase that can stand at `index` of a form without brackets.
fn level_of_part(sort: Sort, form: &[Element<'_>], index: usize) -> Level {
    let before = index.checked_sub(1).and_then(|previous| form.get(previous));
    let after = form.get(index + 1);

    // With no token between two parts, only brackets can show where one ends.
    if matches!(before, Some(Element::Hole(_))) || matches!(after, Some(Element::Hole(_))) {
        return Level::Atom;
    }
    let is_inner = before.is_some() && after.is_some();
    let is_infix = is_phrase(form.first());
    match sort {
        _ if is_inner => Level::Sequence,
        _ if !is_infix => Level::Open,
        // An operand of an infix form must be tighter than the form itself, so that it does not chain.
        Sort::Statement => Level::Statement,
        Sort::Number | Sort::Truth => Level::Or,
    }
}
