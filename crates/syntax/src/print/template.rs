//! How a construct is written: its keywords and parts in order, and how tightly it and they must hold together.

/// How tightly a phrase holds together, from the loosest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Level {
    Sequence,
    Par,
    Choice,
    /// It reaches as far to the right as it can, as `while` does.
    Open,
    Block,
    Statement,
    /// No phrase of its own, such as expressions with commas between. It is never bracketed or abbreviated.
    List,
    Implication,
    Or,
    And,
    /// `==` and `!=` in λ_W, where they are looser than `<`.
    Equality,
    Comparison,
    Sum,
    Product,
    Prefix,
    Constant,
    Atom,
}

/// The levels that may stand somewhere without brackets, as one bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place(u32);

impl Place {
    /// Where nothing needs brackets.
    pub const ANYWHERE: Place = Place::from(Level::Sequence);

    /// Where a phrase must hold together at least as tightly as `level`.
    pub const fn from(level: Level) -> Place {
        Place(u32::MAX << level as u32)
    }

    /// The same place, but with brackets around `level` too.
    pub const fn except(self, level: Level) -> Place {
        Place(self.0 & !(1 << level as u32))
    }

    /// Whether a phrase of this level needs no brackets here.
    pub fn admits(self, level: Level) -> bool {
        self.0 & (1 << level as u32) != 0
    }
}

/// One element of a [`Template`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// A keyword with no blank around it.
    Keyword(&'static str),
    /// A keyword and a blank.
    Before(&'static str),
    /// A keyword with a blank on each side.
    Between(&'static str),
    /// A keyword that a program may take for a name, and the symbol that stands in for it then.
    Either(&'static str, &'static str),
    /// A keyword and a blank, which a continued phrase leaves out. Two nested blocks print as one
    /// `begin var x := 1; var y := 2; S end`, and the inner one is then said to be continued.
    Opener(&'static str),
    /// A blank and a keyword, which a continued phrase leaves out.
    Closer(&'static str),
    /// A symbol with no blank around it.
    Symbol(&'static str),
    /// A symbol and a blank.
    Separator(&'static str),
    /// A symbol with a blank on each side.
    Spaced(&'static str),
    /// A blank.
    Space,
    /// The phrase's own name, value or operator.
    Own,
    /// The next part.
    Part(Place),
    /// The next part, which must be a truth value.
    Condition,
    /// The next part, which is a statement that may be put in braces.
    Body,
    /// The last part, which is what remains of a sequence.
    Rest,
}

/// How one construct is written.
#[derive(Debug)]
pub struct Template {
    /// How tightly it holds together.
    pub level: Level,
    /// The letter for its abbreviation, if that is not the notation's letter for terms.
    pub letter: Option<&'static str>,
    /// What it is made of, from left to right.
    pub items: &'static [Item],
}

impl Template {
    /// A construct that is abbreviated as any term is.
    pub const fn new(level: Level, items: &'static [Item]) -> Template {
        Template { level, letter: None, items }
    }

    /// A construct that is abbreviated by `letter`.
    pub const fn lettered(letter: &'static str, level: Level, items: &'static [Item]) -> Template {
        Template { level, letter: Some(letter), items }
    }
}
