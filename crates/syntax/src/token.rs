//! The kinds of token, with every spelling of each, and what each kind can do in a program.
//!
//! The passes before the grammar have no tree to look at. They decide by questions such as [`Kind::can_end`].

use logos::Logos;
use whilst_core::{BinaryOp, Span};

use crate::depth::Nesting;

/// What a token is, whichever way it is spelt.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
// Text that is copied from slides has invisible characters in it, which count as blanks.
#[logos(skip r"[\s\u{200B}\u{200C}\u{200D}\u{2060}\u{FEFF}\u{AD}]+")]
#[allow(missing_docs)]
#[non_exhaustive]
pub enum Kind {
    #[regex(r"[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉'′’]*")]
    Name,
    #[regex("[0-9]+")]
    Number,

    #[regex(":=|≔|←|⟵|∶=")]
    Assign,
    #[token("+")]
    Plus,
    #[regex("-|−|–|‐|‑")]
    Minus,
    #[regex(r"\*|×|⋆|★|∗|·|⋅", |_| BinaryOp::Multiply)]
    #[regex("/|∕|÷", |_| BinaryOp::Divide)]
    #[token("%", |_| BinaryOp::Remainder)]
    Multiplicative(BinaryOp),
    #[token("==", |_| BinaryOp::Equal)]
    #[regex("≠|!=|<>|=\u{338}", |_| BinaryOp::NotEqual)]
    #[token("<", |_| BinaryOp::Less)]
    #[regex("≤|<=|⩽", |_| BinaryOp::LessOrEqual)]
    #[token(">", |_| BinaryOp::Greater)]
    #[regex("≥|>=|⩾", |_| BinaryOp::GreaterOrEqual)]
    Comparison(BinaryOp),
    #[regex("¬|!|~|∼")]
    Not,
    #[regex(r"∧|&&|&|/\\")]
    And,
    #[regex(r"∨|\\/")]
    Or,
    #[regex(r"\||\[\]|∣")]
    Choice,
    #[regex("∥|‖")]
    Par,

    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,

    /// An assignment at the start of a statement, and otherwise a comparison.
    #[token("=")]
    EqualSign,
    /// Disjunction in a condition, and otherwise `par`.
    #[token("||")]
    DoubleBar,
    /// The word `or`: disjunction in a condition, and otherwise choice.
    OrWord,

    // Keywords are lexed as names, since a program may take them for its own.
    Skip,
    If,
    Then,
    Else,
    While,
    Do,
    True,
    False,
    Repeat,
    Until,
    Abort,
    Begin,
    End,
    EndIf,
    EndWhile,
    Var,
    Proc,
    Is,
    Call,
    ResultIs,
    Int,

    // Only the second attempt at parsing has these.
    For,
    To,
    Let,
    In,
    /// The `do` of `do S while b`. Its `while` becomes `Until`.
    DoFirst,
    /// The `for (` of `for (S₁; b; S₂)`. Its two `;` are the next two kinds, and its `)` becomes `Do`.
    ForClauses,
    TestClause,
    StepClause,
    /// `+=` and its like.
    Update(BinaryOp),
    /// `++` or `--`, after the variable.
    Step(BinaryOp),
    /// A string.
    Text,
    /// `print`, `write` or `output`.
    Print,
    Writeln,
    /// `read` or `input`, as a statement.
    Read,
    /// The same words in an expression.
    NextInput,
    Try,
    Catch,
    Throw,
    Assert,
    Assume,
    Havoc,
    Halt,
    /// Before value parameters.
    Val,
    /// Before result parameters: `res`, or the `;` of `p(x; r)`.
    Res,
    /// What one pass has taken out, and the next never sees.
    Dropped,

    /// Before an expression that is a whole text.
    ExpressionStart,

    // Only assertions have these: see `triple`.
    OpenAssertion,
    CloseAssertion,
    Invariant,
    Implies,
    Iff,
    Forall,
    Exists,
    Function,
    Factorial,
    Power,
    /// `²` or `³`.
    Raised,
    OpenSquare,
    CloseSquare,
    OpenBar,
    CloseBar,

    /// Where a body ends, in whatever style. Layout supplies it.
    BodyEnd,
    /// Stands in for a missing expression while the rest of the file is checked.
    Hole,
    Comment,
    /// Text that is no token. Common borrowings from other languages are kept in one piece.
    #[regex(r#""[^"\n]*"|“[^”\n]*”|[0-9]+\.[0-9]+|\+\+|[-+*/%]=|\*\*|=<|=>|==>|->"#, priority = 0)]
    Unknown,
    /// The `(a, b)` of `program p(a, b);`, which no grammar takes.
    ProgramParameters,
}

/// The operators that follow a variable to change it, as in `x += 2` and `x++`.
#[doc(hidden)]
pub const UPDATES: &[(&str, Kind)] = &[
    ("+=", Kind::Update(BinaryOp::Add)),
    ("-=", Kind::Update(BinaryOp::Subtract)),
    ("*=", Kind::Update(BinaryOp::Multiply)),
    ("/=", Kind::Update(BinaryOp::Divide)),
    ("%=", Kind::Update(BinaryOp::Remainder)),
    ("++", Kind::Step(BinaryOp::Add)),
    ("--", Kind::Step(BinaryOp::Subtract)),
];

/// How a token of [`UPDATES`] is spelt. It is `const` so that a printer's templates can be built from it.
#[doc(hidden)]
pub const fn update_symbol(kind: Kind) -> &'static str {
    let mut rest = UPDATES;
    while let [(symbol, listed), later @ ..] = rest {
        let is_same = match (*listed, kind) {
            (Kind::Update(a), Kind::Update(b)) | (Kind::Step(a), Kind::Step(b)) => a as u8 == b as u8,
            _ => false,
        };
        if is_same {
            return symbol;
        }
        rest = later;
    }
    ""
}

impl Kind {
    /// The token of [`UPDATES`] that is spelt `text`.
    pub(crate) fn of_update(text: &str) -> Option<Kind> {
        let &(_, kind) = UPDATES.iter().find(|&&(symbol, _)| symbol == text)?;
        Some(kind)
    }

    /// Whether a whole statement or expression can end with this token.
    pub(crate) fn can_end(self) -> bool {
        use Kind::*;
        matches!(self, Name | Number | True | False | Skip | Abort | Hole | Step(_) | Text | NextInput)
            || self.is_closer()
            || self.stands_alone()
    }

    /// Whether it is the keyword of an extension that needs nothing after it.
    pub(crate) fn stands_alone(self) -> bool {
        matches!(self, Kind::Writeln | Kind::Throw | Kind::Halt)
    }

    /// Whether it is the keyword of an extension: a statement of other courses that has rules of its own.
    pub(crate) fn starts_extension(self) -> bool {
        use Kind::*;
        matches!(self, Print | Read | Try | Assert | Assume | Havoc) || self.stands_alone()
    }

    /// Whether it closes a bracket or a body.
    pub(crate) fn is_closer(self) -> bool {
        use Kind::*;
        matches!(self, CloseParen | CloseBrace | End | EndIf | EndWhile)
    }

    /// Whether it ends the sequence before it.
    pub(crate) fn ends_sequence(self) -> bool {
        self.is_closer() || matches!(self, Kind::Else | Kind::Until | Kind::Catch | Kind::ResultIs)
    }

    /// Whether it can start a statement or an expression, and cannot continue one.
    pub(crate) fn only_starts(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Name | Number | True | False | Not | OpenParen | OpenBrace | Begin | Int | Text | NextInput
        ) || self.starts_statement()
            || self.is_declaration()
    }

    /// Whether it is the keyword of a statement.
    pub(crate) fn starts_statement(self) -> bool {
        use Kind::*;
        matches!(self, Skip | If | While | Repeat | Abort | Call | For | ForClauses | Let | DoFirst)
            || self.starts_extension()
    }

    /// Whether it opens a group of statements.
    pub(crate) fn opens_group(self) -> bool {
        matches!(self, Kind::OpenParen | Kind::OpenBrace | Kind::Begin)
    }

    /// Whether it can stand between two statements to choose one, or to run both side by side.
    pub(crate) fn joins_statements(self) -> bool {
        matches!(self, Kind::Choice | Kind::OrWord | Kind::Par | Kind::DoubleBar)
    }

    /// Whether it can come directly after a whole statement.
    pub(crate) fn follows_statement(self) -> bool {
        self == Kind::Semicolon || self.joins_statements() || self.ends_sequence()
    }

    /// Whether it is the keyword of a declaration.
    pub(crate) fn is_declaration(self) -> bool {
        matches!(self, Kind::Var | Kind::Proc)
    }

    /// If it starts the header of a body, the keyword that ends that header.
    pub(crate) fn header_end(self) -> Option<Kind> {
        match self {
            Kind::If => Some(Kind::Then),
            Kind::While | Kind::For | Kind::ForClauses => Some(Kind::Do),
            Kind::Let => Some(Kind::In),
            _ => None,
        }
    }

    /// Whether a condition follows it that ends where its statement does.
    pub(crate) fn precedes_condition(self) -> bool {
        matches!(self, Kind::ExpressionStart | Kind::Assert | Kind::Assume)
    }

    /// If it opens a sequence, the token that closes that, with its spelling.
    pub(crate) fn closer(self) -> Option<(Kind, &'static str)> {
        match self {
            Kind::OpenParen => Some((Kind::CloseParen, ")")),
            Kind::OpenBrace => Some((Kind::CloseBrace, "}")),
            Kind::Begin => Some((Kind::End, "end")),
            Kind::Repeat => Some((Kind::Until, "until")),
            Kind::DoFirst => Some((Kind::Until, "while")),
            Kind::Try => Some((Kind::Catch, "catch")),
            _ => None,
        }
    }

    /// What it does to the depth of the tree.
    pub(crate) fn nesting(self) -> Option<Nesting> {
        use Kind::*;
        match self {
            OpenParen | OpenBrace | OpenSquare | OpenBar => Some(Nesting::Open),
            CloseParen | CloseBrace | CloseSquare | CloseBar => Some(Nesting::Close),
            Iff | Forall | Exists | Factorial | Power | Raised => Some(Nesting::Operator),
            Var | Proc => Some(Nesting::Declaration),
            Semicolon => Some(Nesting::Separator),
            Choice | Par | Comma => Some(Nesting::Operator),
            _ if self.is_operator() => Some(Nesting::Operator),
            _ => None,
        }
    }

    /// Whether an operand must follow it.
    pub(crate) fn is_operator(self) -> bool {
        use Kind::*;
        matches!(self, Assign | Plus | Minus | Multiplicative(_) | Comparison(_) | EqualSign)
            || matches!(self, Not | And | Or | OrWord | DoubleBar | Implies | To | Update(_))
            || matches!(self, Print | Assert | Assume)
    }
}

/// A token, and where it is in the source. One that a pass has supplied has an empty span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

impl Token {
    pub(crate) fn new(kind: Kind, span: Span) -> Token {
        Token { kind, span }
    }
}
