use whilst_core::{Bracketing, PlainText};

use super::Item::{Own, Part};
use super::{Layer, Level, Place, Printer, Template, Word};

static NAME: Template = Template::new(Level::Atom, &[Own]);
static SUM: Template =
    Template::new(Level::Sum, &[Part(Place::from(Level::Sum)), Own, Part(Place::from(Level::Product))]);
static PRODUCT: Template =
    Template::new(Level::Product, &[Part(Place::from(Level::Product)), Own, Part(Place::from(Level::Atom))]);

/// A language of sums and products. A part is an index into `nodes`, whose last is the whole.
struct Arithmetic {
    nodes: Vec<Node>,
    bracketing: Bracketing,
}

enum Node {
    Name(&'static str),
    Sum(usize, usize),
    Product(usize, usize),
}

impl Printer for Arithmetic {
    type Part = usize;

    fn layer(&self, &index: &usize) -> Layer<'_, usize> {
        match self.nodes[index] {
            Node::Name(x) => Layer::new(&NAME, Word::Name(x, None), []),
            Node::Sum(left, right) => Layer::new(&SUM, Word::Operator("+"), [left, right]),
            Node::Product(left, right) => Layer::new(&PRODUCT, Word::Operator("*"), [left, right]),
        }
    }

    fn bracketing(&self) -> Bracketing {
        self.bracketing
    }
}

fn printed(nodes: Vec<Node>, bracketing: Bracketing) -> String {
    let whole = nodes.len() - 1;
    let mut out = PlainText { text: String::new(), ascii: true };
    Arithmetic { nodes, bracketing }.print(whole, Place::ANYWHERE, &mut out);
    out.text
}

#[test]
fn brackets_follow_from_levels_and_places() {
    let with_sum = |whole: Node| vec![Node::Name("a"), Node::Sum(0, 0), whole];
    assert_eq!(printed(with_sum(Node::Sum(1, 1)), Bracketing::Minimal), "a + a + (a + a)");
    assert_eq!(printed(with_sum(Node::Product(1, 0)), Bracketing::Minimal), "(a + a) * a");
    assert_eq!(printed(with_sum(Node::Sum(1, 0)), Bracketing::Full), "((a+a)+a)");
}

#[test]
fn a_long_chain_takes_no_stack() {
    const TERMS: usize = 100_000;
    let mut nodes = vec![Node::Name("a")];
    nodes.extend((0..TERMS - 1).map(|left| Node::Sum(left, 0)));
    assert_eq!(printed(nodes, Bracketing::Minimal), vec!["a"; TERMS].join(" + "));
}
