//! How a construct is written: a row of tokens and holes, as in `loop a times S`.

use whilst_core::signature::Kind;
use whilst_syntax::print::{Level, Place};

/// What a phrase stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Statement,
    Number,
    Truth,
    /// A string, or expressions with commas between. It can only be printed, or passed to a procedure.
    List,
    /// A result such as `brk`, which no program can have in it.
    Signal,
}

/// What may fill a hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Wanted {
    Statement,
    Number,
    Truth,
    /// A number or a truth value.
    Expression,
    /// One expression or string, or several with commas between.
    List,
    /// A numeral, `true` or `false`.
    Constant,
    Name,
    /// The name of a procedure that is called.
    Callee,
    /// The name of a procedure that is declared, with its parameters.
    Heading,
}

impl Wanted {
    /// What an error says was expected.
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Wanted::Statement => "a statement",
            Wanted::Number => "an arithmetic expression",
            Wanted::Truth => "a condition",
            Wanted::Expression | Wanted::List => "an expression",
            Wanted::Constant => "a constant",
            Wanted::Name => "a variable",
            Wanted::Callee | Wanted::Heading => "the name of a procedure",
        }
    }

    /// Whether it is filled by a phrase that may have parts of its own.
    pub(crate) fn is_phrase(self) -> bool {
        !matches!(self, Wanted::Constant | Wanted::Name | Wanted::Callee | Wanted::Heading)
    }

    pub(crate) fn takes(self, sort: Sort) -> bool {
        match self {
            Wanted::Statement => sort == Sort::Statement,
            Wanted::Number => sort == Sort::Number,
            Wanted::Truth => sort == Sort::Truth,
            Wanted::List => matches!(sort, Sort::Number | Sort::Truth | Sort::List),
            _ => matches!(sort, Sort::Number | Sort::Truth),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Hole {
    pub(crate) wanted: Wanted,
    /// The loosest infix form that the parser takes into it.
    pub(crate) reach: Level,
    /// What the printer writes in it without brackets.
    pub(crate) place: Place,
    /// Whether the token after it also spells `or` or `par`, which then cannot stand in it without brackets.
    pub(crate) ends_at_choice: bool,
}

impl Hole {
    pub(crate) fn new(wanted: Wanted, reach: Level) -> Hole {
        Hole { wanted, reach, place: Place::from(reach), ends_at_choice: false }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Item {
    /// A keyword or a symbol as it is printed, and all the ways in which it may be typed.
    Token {
        text: String,
        spellings: Vec<String>,
    },
    Space,
    Hole(Hole),
}

#[derive(Clone, Debug)]
pub(crate) struct Form {
    /// How tightly it holds together.
    pub(crate) level: Level,
    pub(crate) items: Vec<Item>,
}

impl Form {
    pub(crate) fn holes(&self) -> impl DoubleEndedIterator<Item = &Hole> {
        self.items.iter().filter_map(|item| match item {
            Item::Hole(hole) => Some(hole),
            _ => None,
        })
    }

    pub(super) fn holes_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut Hole> {
        self.items.iter_mut().filter_map(|item| match item {
            Item::Hole(hole) => Some(hole),
            _ => None,
        })
    }

    pub(crate) fn tokens(&self) -> impl Iterator<Item = &str> {
        self.items.iter().filter_map(|item| match item {
            Item::Token { text, .. } => Some(text.as_str()),
            _ => None,
        })
    }

    /// The hole that it starts with, if that takes a phrase.
    pub(super) fn first_phrase(&self) -> Option<&Hole> {
        phrase_in(self.items.first()?)
    }

    /// The hole that it ends with, if that takes a phrase.
    pub(super) fn last_phrase(&self) -> Option<&Hole> {
        phrase_in(self.items.last()?)
    }

    /// Whether the two have the same tokens and holes, whatever their blanks.
    pub(super) fn has_shape_of(&self, other: &Form) -> bool {
        self.shape().eq(other.shape())
    }

    fn shape(&self) -> impl Iterator<Item = Result<&str, Wanted>> {
        self.items.iter().filter_map(|item| match item {
            Item::Token { text, .. } => Some(Ok(text.as_str())),
            Item::Hole(hole) => Some(Err(hole.wanted)),
            Item::Space => None,
        })
    }
}

fn phrase_in(item: &Item) -> Option<&Hole> {
    match item {
        Item::Hole(hole) if hole.wanted.is_phrase() => Some(hole),
        _ => None,
    }
}

/// Who has defined a construct.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    BuiltIn,
    /// A file of rules.
    Own,
    /// It stands for this translation, in which these metavariables name its holes.
    Sugar {
        holes: Vec<String>,
        translation: String,
    },
    /// It arises only while a program runs, as a block that has been entered does.
    Running,
}

#[derive(Clone, Debug)]
pub(crate) struct Construct {
    /// Its position in its grammar.
    pub(crate) index: usize,
    pub(crate) kind: Kind,
    pub(crate) sort: Sort,
    pub(crate) origin: Origin,
    pub(crate) form: Form,
    /// Whether a big step may end in it. `break` can be both a statement and a signal.
    pub(crate) is_signal: bool,
    /// Whether it is a declaration, such as `var x := a; S`, which stands at the start of a block.
    pub(crate) declares: bool,
    /// Whether another form starts as this one does and goes on, as `if … else` goes on from `if … then S`.
    pub(crate) may_be_continued: bool,
}

impl Construct {
    pub(super) fn new(kind: Kind, sort: Sort, origin: Origin, form: Form) -> Construct {
        Construct {
            index: 0,
            kind,
            sort,
            origin,
            form,
            is_signal: false,
            declares: false,
            may_be_continued: false,
        }
    }

    pub(crate) fn is_own(&self) -> bool {
        self.origin == Origin::Own
    }
}
