//! A dialect's [printing templates](crate::print::Template), in the form that a signature has.
//!
//! A dialect says how each construct is written once, for its own printer. The tools that write homework programs
//! need less: only tokens in ASCII, and which parts take brackets. This file derives the one from the other.

use whilst_core::{ascii, signature};

use crate::print::{Item, Level, Place, Template};

/// Each of the printer's levels, from the tightest, with the level that it has in a signature.
const LEVELS: &[(Level, signature::Level)] = &[
    (Level::Atom, signature::Level::Atom),
    (Level::Constant, signature::Level::Constant),
    (Level::Prefix, signature::Level::Prefix),
    (Level::Product, signature::Level::Product),
    (Level::Sum, signature::Level::Sum),
    (Level::Comparison, signature::Level::Comparison),
    (Level::Equality, signature::Level::Comparison),
    (Level::And, signature::Level::And),
    (Level::Or, signature::Level::Or),
    (Level::Implication, signature::Level::Loose),
    (Level::List, signature::Level::Statement),
    (Level::Statement, signature::Level::Statement),
    (Level::Block, signature::Level::Statement),
    (Level::Open, signature::Level::Open),
    (Level::Choice, signature::Level::Choice),
    (Level::Par, signature::Level::Choice),
    (Level::Sequence, signature::Level::Sequence),
];

/// For a construct whose [`Item::Own`], if it has one, is each node's name or numeral.
pub fn template(template: &Template) -> signature::Template {
    convert(template, &signature::Item::Text)
}

/// For a construct whose [`Item::Own`] is always `token`, as the operator of a sum is always `+`.
pub fn template_with(template: &Template, token: &str) -> signature::Template {
    convert(template, &in_ascii(token))
}

fn convert(template: &Template, own: &signature::Item) -> signature::Template {
    let mut items = Vec::new();
    for &item in template.items {
        items.push(match item {
            Item::Space => continue,
            Item::Own => own.clone(),
            Item::Keyword(token)
            | Item::Before(token)
            | Item::Between(token)
            | Item::Either(token, _)
            | Item::Opener(token)
            | Item::Closer(token)
            | Item::Symbol(token)
            | Item::Separator(token)
            | Item::Spaced(token) => in_ascii(token),
            Item::Part(place) => signature::Item::Part(loosest_in(place)),
            Item::Body => signature::Item::Part(signature::Level::Open),
            Item::Condition | Item::Rest => signature::Item::Part(signature::Level::Sequence),
        });
    }
    signature::Template { level: loosest_in(Place::from(template.level)), items }
}

fn in_ascii(token: &str) -> signature::Item {
    signature::Item::Token(ascii(token).to_owned())
}

/// The loosest level that `place` admits along with all the tighter ones.
fn loosest_in(place: Place) -> signature::Level {
    let admitted = LEVELS.iter().take_while(|(level, _)| place.admits(*level));
    admitted.last().map_or(signature::Level::Atom, |(_, level)| *level)
}
