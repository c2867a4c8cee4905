//! What a driver does, in one form for both languages. `planning` decides it, and `writing` spells it out.

/// The variable that holds the program.
pub(crate) const PROGRAM: &str = "program";

pub(crate) struct Driver {
    pub(crate) grammar: Grammar,
    pub(crate) call: Call,
    /// Variables that get their values before the call.
    pub(crate) bindings: Vec<(String, Term)>,
    /// The starter's own mutable variables, which are reset before each case.
    pub(crate) globals: Vec<Global>,
    /// Buffers whose text would otherwise be lost when the entry raises an exception.
    pub(crate) buffers: Vec<Term>,
    /// For a small-step entry, the program that takes no step.
    pub(crate) finished: Option<Case>,
    /// Results of a small-step entry that hold the next configuration. They bind the same variables again.
    pub(crate) unfinished: Vec<Term>,
    pub(crate) results: Vec<Case>,
    pub(crate) exceptions: Vec<Case>,
    pub(crate) printers: Vec<Printer>,
}

/// A constructor, or an OCaml record if it has no name.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Head {
    pub(crate) module: String,
    pub(crate) name: String,
    pub(crate) labels: Vec<String>,
    /// The starter lacks it, so each student may call it something else.
    pub(crate) is_added: bool,
}

/// OCaml's module for a type of integers, such as `Int64`. Plain integers have none.
pub(crate) type Width = Option<&'static str>;

/// An expression or a pattern.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    /// A variable, or the path of one of the starter's values.
    Variable(String),
    Wildcard,
    Tuple(Vec<Term>),
    Construct(Head, Vec<Term>),
    Number(u32, Width),
    False,
    EmptyText,
    EmptyList,
    EmptyMap(String),
    EmptyTable,
    EmptyQueue,
    EmptyBuffer,
    Cell(Box<Term>),
    /// The function that always gives this.
    Constantly(Box<Term>),
    Identity,
    Call(Box<Call>),
    /// The list of the case's input numbers.
    Input,
    ReadCallback,
    PrintCallback(Box<View>),
    /// The first character of a string.
    Initial(Box<Term>),
    Zip(Box<Term>, Box<Term>),
}

impl Term {
    pub(crate) const UNIT: Term = Term::Tuple(Vec::new());

    pub(crate) fn variable(name: &str) -> Term {
        Term::Variable(name.to_owned())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Call {
    pub(crate) function: String,
    pub(crate) steps: Vec<Step>,
    /// It ends in Haskell's `IO`.
    pub(crate) is_action: bool,
}

/// One thing that is done with the value so far.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    /// Gives it an argument, by a label or not.
    Apply(Option<String>, Term),
    /// Gives it to a function such as `runStateT`, by its path.
    Run(String),
    /// Takes it out of its only constructor.
    Unwrap(Head),
}

pub(crate) enum Global {
    Buffer(String),
    Table(String),
    Queue(String),
    /// A reference, and what it is set to.
    Cell(String, Term),
}

/// How a value is shown.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum View {
    Hidden,
    Number(Width),
    Truth,
    Text,
    Letter,
    Buffer,
    List(Box<View>),
    Array(Box<View>),
    Queue(Box<View>),
    Cell(Box<View>),
    /// By a pattern that always matches.
    Parts(Box<Case>),
    /// By one of [`Driver::printers`].
    Printer(String),
    Store {
        entries: Entries,
        key: Box<View>,
        value: Box<View>,
    },
}

/// How to get at the entries of a store, which is in the variable `store`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Entries {
    /// It is a list of pairs.
    Pairs,
    /// It is a map, of this module in OCaml.
    Map(String),
    Table,
    /// This function lists them.
    Listed(String),
    /// It gives each name a location, whose content is in the memory in `variable`.
    Located {
        locations: Box<Entries>,
        memory: Memory,
        variable: Term,
    },
    /// Each `name` of the program is looked up.
    Probed {
        lookup: Call,
        /// The constructor around a value that is present, such as `Some`.
        present: Option<String>,
        /// An exception means that the name is absent.
        may_raise: bool,
    },
}

/// What a map from locations to values is made of.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Memory {
    Pairs,
    Map(String),
    Table,
    Function,
}

/// What is shown of a value that matches `pattern`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Case {
    pub(crate) pattern: Term,
    /// The constructor that is shown before the parts.
    pub(crate) label: Option<String>,
    pub(crate) parts: Vec<(Term, View)>,
}

/// A function that shows the values of a type with constructors.
pub(crate) struct Printer {
    pub(crate) name: String,
    /// The type, where the starter declares it.
    pub(crate) annotation: Option<Annotation>,
    pub(crate) cases: Vec<Case>,
    /// There may be constructors that `cases` does not cover.
    pub(crate) is_open: bool,
}

/// OCaml needs this to tell apart constructors of the same name.
#[derive(Clone, Debug)]
pub(crate) struct Annotation {
    pub(crate) path: String,
    pub(crate) has_parameters: bool,
}

/// How programs are read.
pub(crate) struct Grammar {
    pub(crate) program: Reader,
    pub(crate) sorts: Vec<Sort>,
}

pub(crate) struct Sort {
    /// What the signature calls it.
    pub(crate) name: String,
    pub(crate) annotation: Option<Annotation>,
    pub(crate) productions: Vec<Production>,
}

pub(crate) struct Production {
    pub(crate) head: Head,
    pub(crate) parts: Vec<Reader>,
    /// The types of the parts in words, by which a student's own constructor is recognised.
    pub(crate) described: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reader {
    Number(Width),
    Truth,
    Text,
    Letter,
    Constant(Term),
    /// One of [`Grammar::sorts`], by name.
    Sort(String),
    Tuple(Vec<Reader>),
    List(Box<Reader>),
    Record(Head, Vec<Reader>),
}

/// The variable for a constructor's part: `a`, `b`, `c` and so on.
pub(crate) fn part_name(index: usize) -> String {
    ('a'..='z').nth(index).map_or_else(|| format!("part{index}"), String::from)
}
