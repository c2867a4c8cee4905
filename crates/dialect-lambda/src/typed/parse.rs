//! Building the tree as the grammar reduces, and telling parameters from functions.

use whilst_core::{Name, ParseError, ParseOptions, Resemblance, Span, Value};
use whilst_syntax::spelling;

use super::ast::{Ast, Expr, ExprId, Signature};
use super::types::{Type, TypeId};
use crate::read::{self, Advice, Numerals, Slip};
use crate::token::{Token, tokens};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic, unreachable_pub)]
    grammar,
    "/lambda-w.rs"
);

/// The tree, and the expression that follows the functions.
pub(super) fn parse(source: &str, options: &ParseOptions) -> Result<(Ast, ExprId), ParseError> {
    let mut tokens = read::lex(source, options)?;
    find_keywords(&mut tokens, source);
    build(source, &tokens, options)
}

pub(super) fn build(
    source: &str,
    tokens: &[(Token, Span)],
    options: &ParseOptions,
) -> Result<(Ast, ExprId), ParseError> {
    let mut builder =
        Builder { source, options, ast: Ast::default(), numerals: Numerals::default(), within: None };
    let root = (grammar::ProgramParser::new().parse(&mut builder, read::feed(tokens)))
        .map_err(|error| read::explain(error, source, tokens, advise))?;
    builder.numerals.check()?;
    Ok((builder.ast, root))
}

pub(super) fn keyword((token, span): (Token, Span), source: &str) -> Token {
    match span.text(source) {
        "null" => Token::Null,
        "true" => Token::True,
        "false" => Token::False,
        "void" => Token::Void,
        "bool" => Token::Bool,
        "int" => Token::Int,
        "return" => Token::Return,
        _ => token,
    }
}

/// `null` is a type where a name, `∨` or `→` follows it, perhaps after closing brackets.
pub(super) fn find_keywords(tokens: &mut [(Token, Span)], source: &str) {
    let mut next = Token::Unknown;
    for (token, span) in tokens.iter_mut().rev() {
        *token = match keyword((*token, *span), source) {
            Token::Null if matches!(next, Token::Name | Token::Or | Token::Arrow) => Token::NullType,
            other => other,
        };
        next = if *token == Token::CloseParen { next } else { *token };
    }
}

/// Only λ_W starts with a type, a name and a bracket.
pub(super) fn resemblance(source: &str) -> Resemblance {
    use Token::*;
    let (mut tokens, mut has_type) = (tokens(source).map(|token| keyword(token, source)), false);
    let after_type = tokens.find(|token| {
        has_type |= matches!(token, Void | Bool | Int | Null);
        !matches!(token, Void | Bool | Int | Null | Or | Arrow | OpenParen | CloseParen)
    });
    match (after_type, tokens.next()) {
        (Some(Token::Name), Some(OpenParen)) if has_type => Resemblance::Evident,
        _ => Resemblance::Faint,
    }
}

fn advise(slip: &Slip<'_>) -> Advice {
    let wanted = match slip.previous {
        _ if slip.expects("true") => "an expression",
        _ if slip.expects("return") => "a statement",
        _ if slip.expects("int") => "a type",
        _ if slip.expects("Name") => "a name",
        _ if slip.expects("Number") => "a number",
        _ if slip.expects("=") => "`=`",
        _ if slip.expects("{") => "`{`",
        _ if slip.expects("+") && slip.expects("}") => "an operator, `;` or `}`",
        _ if slip.expects("+") && slip.expects(")") => "an operator or `)`",
        _ if slip.expects("+") => "an operator or the end of the program",
        _ if slip.expects("(") => "`(`",
        _ if slip.expects(")") => "`)`",
        _ => "the end of the program",
    };
    let help = match (slip.previous, slip.found) {
        (Some((_, "if" | "while" | "for")), Some(_)) => Some("λ_W has no conditionals or loops"),
        (_, Some((Token::Lambda, _))) => {
            Some("every function has a name and types: `int f(int x) { return x }`")
        }
        (_, Some((Token::Comma, _))) => Some("a function takes exactly one parameter"),
        (_, Some((Token::Unknown, "/" | "%" | "&&" | "||" | "!"))) => {
            Some("the operators are `+ - * < <= > >= == !=`")
        }
        (_, Some((Token::Assign, _))) if slip.expects("+") => {
            Some("to compare, write `==`; an assignment is a statement of a block")
        }
        _ if wanted == "a number" => Some("there are no unary operators: write `0 - e`"),
        _ if matches!(wanted, "a statement" | "`=`") => Some("a statement is `x = e` or `return e`"),
        (_, Some((Token::Return, _))) => Some("`return` starts a statement, after `{` or `;`"),
        (Some((Token::CloseBrace, _)), None) => {
            Some("after its functions a program has one expression, such as `f(1)`")
        }
        _ => None,
    };
    (wanted, help)
}

/// `s`, with the place of its first word.
pub(crate) enum Statement {
    Assign(Span, ExprId),
    Return(Span, ExprId),
}

pub(crate) struct Builder<'s> {
    source: &'s str,
    options: &'s ParseOptions,
    ast: Ast,
    numerals: Numerals,
    /// The function whose body is being read.
    within: Option<Signature>,
}

impl Builder<'_> {
    fn expr(&mut self, expr: Expr, start: u32, end: u32) -> ExprId {
        self.ast.add(expr, Span::new(start, end))
    }

    fn ty(&mut self, ty: Type) -> TypeId {
        self.ast.types.intern(ty)
    }

    fn union(&mut self, parts: &[TypeId]) -> TypeId {
        self.ast.types.union(parts)
    }

    fn number(&mut self, start: u32, digits: u32, end: u32) -> Value {
        self.numerals.read(self.source, Span::new(start, end), digits, self.options)
    }

    fn intern(&mut self, word: Span) -> Name {
        self.ast.names.intern(&spelling(word.text(self.source)))
    }

    /// The parameter hides a function of the same name.
    fn name(&mut self, word: Span) -> ExprId {
        let x = self.intern(word);
        if word.text(self.source).contains('@') {
            return self.ast.add(Expr::Location(x), word);
        }
        let own = self.within.filter(|signature| signature.parameter == x);
        self.ast.add(own.map_or(Expr::Function(x), |signature| Expr::Parameter(x, signature.takes.0)), word)
    }

    fn signature(
        &mut self,
        result: (TypeId, Span),
        name: Span,
        takes: (TypeId, Span),
        parameter: Span,
    ) -> Signature {
        let [f, x] = [name, parameter].map(|word| self.intern(word));
        *self.within.insert(Signature { result, name: (f, name), takes, parameter: x })
    }

    fn define(&mut self, signature: Signature, body: ExprId) {
        self.within = None;
        self.ast.define(signature, body);
    }

    /// Links the statements from the last to the first. Each reaches to the end of the block.
    fn block(&mut self, statements: Vec<Statement>, start: u32, end: u32) -> ExprId {
        let mut rest = self.expr(Expr::Empty, if statements.is_empty() { start } else { end - 1 }, end);
        for (position, statement) in statements.into_iter().enumerate().rev() {
            let (word, block) = match statement {
                Statement::Assign(word, e) => (word, Expr::Assign(self.name(word), e, rest)),
                Statement::Return(word, e) => (word, Expr::Return(word, e, rest)),
            };
            rest = self.expr(block, if position == 0 { start } else { word.start }, end);
        }
        rest
    }
}
