//! How a construct is written, as a row of tokens and parts. Precedence and grouping follow from the levels.
//!
//! `a + a` has the level `Sum`. Its left part may be another `Sum`, but its right part must be at least a `Product`.
//! So `1 + 2 + 3` groups to the left, and `1 + (2 + 3)` needs its brackets.

/// How tightly a phrase holds together, from the loosest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Level {
    Sequence,
    /// An infix statement, such as `S or S`.
    Choice,
    /// It reaches as far to the right as it can, as `while` does.
    Open,
    Statement,
    /// An operator that binds less tightly than any of the textbook's.
    Loose,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Constant,
    Atom,
}

/// One element of a [`Template`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    /// A keyword or a symbol.
    Token(String),
    /// The node's own name or numeral.
    Text,
    /// The next part. It is put in brackets if it is looser than this level.
    Part(Level),
}

/// How one construct is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template {
    /// How tightly it holds together.
    pub level: Level,
    /// What it is made of, from left to right.
    pub items: Vec<Item>,
}

impl Template {
    /// Its symbol or word, if it is an operator such as `+` or `not`.
    pub fn operator(&self) -> Option<&str> {
        if !(Level::Loose..=Level::Prefix).contains(&self.level) {
            return None;
        }
        match &self.items[..] {
            [Item::Token(operator), Item::Part(_)]
            | [Item::Token(operator), Item::Part(_), Item::Part(_)]
            | [Item::Part(_), Item::Token(operator), Item::Part(_)] => Some(operator),
            _ => None,
        }
    }

    /// Whether it is an operator between two operands.
    pub fn is_infix(&self) -> bool {
        self.operator().is_some() && matches!(self.items.first(), Some(Item::Part(_)))
    }

    /// The same with one more token at its end.
    pub fn followed_by(mut self, token: &str) -> Template {
        self.items.push(Item::Token(token.to_owned()));
        self
    }

    /// The same, but the parts with these indices never need brackets, because there are tokens on both sides.
    pub fn enclosing(mut self, indices: &[usize]) -> Template {
        for (index, level) in self.part_levels().enumerate() {
            if indices.contains(&index) {
                *level = Level::Sequence;
            }
        }
        self
    }

    /// The same with the precedence and the grouping of `other`.
    pub fn binding_as(mut self, other: &Template) -> Template {
        self.level = other.level;
        if let (Some(first @ Item::Part(_)), Some(Item::Part(level))) =
            (self.items.first_mut(), other.items.first())
        {
            *first = Item::Part(*level);
        }
        if let (Some(last @ Item::Part(_)), Some(Item::Part(level))) =
            (self.items.last_mut(), other.items.last())
        {
            *last = Item::Part(*level);
        }
        self
    }

    fn part_levels(&mut self) -> impl Iterator<Item = &mut Level> {
        self.items.iter_mut().filter_map(|item| match item {
            Item::Part(level) => Some(level),
            Item::Token(_) | Item::Text => None,
        })
    }
}
