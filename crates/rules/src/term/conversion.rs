//! Between the three shapes of a program: the nodes that all dialects share, written syntax, and terms.

use std::rc::Rc;

use whilst_core::signature::Kind;
use whilst_core::{Ignored, Int, Names, Slot, Span, Text, Value, deep};

use super::node::{Callee, Term};
use crate::syntax::print::Printer;
use crate::syntax::{Construct, Grammar, Node, Syntax, Wanted, heading};

/// Makes terms, and gives their variables names.
pub(crate) struct Converter<'n> {
    pub(crate) names: &'n mut Names,
}

impl Converter<'_> {
    /// The term for a `syntax` that has no sugar and no metavariables.
    pub(crate) fn term(&mut self, syntax: &Syntax) -> Term {
        match &*syntax.node {
            Node::Form(construct, parts) => {
                let parts: Vec<Term> = parts.iter().map(|part| deep(|| self.term(part))).collect();
                Term::new(construct, parts, syntax.span)
            }
            Node::Name(name, location) => {
                Term::variable(Slot { name: self.names.intern(name), location: *location }, syntax.span)
            }
            Node::Heading(heading) => Term::Callee(Rc::new(Callee {
                name: self.names.intern(&heading.name),
                parameters: heading
                    .parameters
                    .iter()
                    .map(|own| (self.names.intern(&own.name), own.is_result))
                    .collect(),
                visible: Vec::new(),
                depth: Ignored(0),
            })),
            Node::Constant(value) => Term::Constant(value.clone()),
            Node::Metavariable(_) | Node::Calculation(_) => Term::Constant(Value::Null),
        }
    }
}

/// Whether a node of this construct has a name as its own text, and not as its first part.
fn has_label(construct: &Construct) -> bool {
    !construct.is_own() && construct.form.holes().next().is_some_and(|hole| !hole.wanted.is_phrase())
}

/// The nodes of `syntax` as a dialect lists them, each before its parts, and with the number of those.
pub(crate) fn labelled_nodes(
    grammar: &'static Grammar,
    syntax: &Syntax,
) -> impl Iterator<Item = (Kind, String, usize)> + use<> {
    let text = |leaf: &Syntax| Printer::default().text(leaf);
    let mut pending = vec![syntax.clone()];
    std::iter::from_fn(move || {
        let phrase = pending.pop()?;
        Some(match &*phrase.node {
            Node::Form(construct, parts) => {
                let (label, parts) = parts.split_at(usize::from(has_label(construct)).min(parts.len()));
                pending.extend(parts.iter().rev().cloned());
                (construct.kind, label.first().map(text).unwrap_or_default(), parts.len())
            }
            Node::Constant(Value::Text(_)) => (Kind::String, text(&phrase), 0),
            Node::Constant(value @ Value::Bool(_)) => (grammar.constant(value).kind, String::new(), 0),
            Node::Constant(_) => (Kind::Number, text(&phrase), 0),
            _ => (Kind::Variable, text(&phrase), 0),
        })
    })
}

/// The syntax that has these `nodes`, each before its parts. None if they are not of this grammar.
pub(crate) fn syntax_of_nodes(
    grammar: &'static Grammar,
    nodes: &mut dyn Iterator<Item = (Kind, String, Span)>,
) -> Option<Syntax> {
    let (kind, text, span) = nodes.next()?;
    let leaf = match kind {
        // Expression WHILE has no `skip` of its own.
        Kind::Skip if grammar.has_values => Some(Node::Constant(Value::Bool(false))),
        Kind::Group => return deep(|| syntax_of_nodes(grammar, nodes)),
        Kind::Number => Some(Node::Constant(Value::Int(Int::parse(&text)?))),
        Kind::String => Some(Node::Constant(Value::Text(Text::quoted(&text)?.0))),
        Kind::True | Kind::False => Some(Node::Constant(Value::Bool(kind == Kind::True))),
        Kind::Variable => Some(Node::Name(text.clone(), None)),
        _ => None,
    };
    if let Some(leaf) = leaf {
        return Some(Syntax::new(leaf, span));
    }

    let construct = grammar.find(kind)?;
    let mut parts: Vec<Syntax> = Vec::new();
    for hole in construct.form.holes() {
        let part = match hole.wanted {
            Wanted::Name if parts.is_empty() && has_label(construct) => {
                Syntax::new(Node::Name(text.clone(), None), span)
            }
            Wanted::Callee | Wanted::Heading => Syntax::new(Node::Heading(heading(&text)?), span),
            _ => deep(|| syntax_of_nodes(grammar, nodes))?,
        };
        let fits = match hole.wanted {
            Wanted::Name => matches!(*part.node, Node::Name(..)),
            Wanted::Constant => matches!(*part.node, Node::Constant(_)),
            _ => true,
        };
        if !fits {
            return None;
        }
        parts.push(part);
    }
    Some(Syntax::form(construct, parts, span))
}
