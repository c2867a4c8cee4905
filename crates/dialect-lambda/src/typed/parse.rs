//! Building the tree as the grammar reduces, and telling parameters from functions.

use whilst_core::{Name, ParseError, ParseOptions, Resemblance, Span, Value};
use whilst_syntax::spelling;

use super::ast::{Ast, Expr, ExprId, Signature};
use super::types::{Type, TypeId};
use super::wording;
use crate::read::{self, Numerals};
use crate::slip;
use crate::token::{Lexed, Token, tokens};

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

/// Runs the grammar on tokens whose keywords have been found.
pub(super) fn build(
    source: &str,
    tokens: &[Lexed],
    options: &ParseOptions,
) -> Result<(Ast, ExprId), ParseError> {
    let mut builder =
        Builder { source, options, ast: Ast::default(), numerals: Numerals::default(), within: None };
    let parsed = grammar::ProgramParser::new().parse(&mut builder, read::for_grammar(tokens));
    let root = parsed.map_err(|error| slip::explain(error, source, tokens, wording::word))?;
    builder.numerals.check()?;
    Ok((builder.ast, root))
}

/// The keyword that a token is, or else the token itself.
pub(super) fn keyword(lexed: Lexed, source: &str) -> Token {
    match lexed.span.text(source) {
        "null" => Token::Null,
        "true" => Token::True,
        "false" => Token::False,
        "void" => Token::Void,
        "bool" => Token::Bool,
        "int" => Token::Int,
        "return" => Token::Return,
        _ => lexed.token,
    }
}

/// Turns the names that are keywords into their own tokens.
///
/// `null` is a type where a name, `∨` or `→` follows it, perhaps after closing brackets. So this goes backwards.
pub(super) fn find_keywords(tokens: &mut [Lexed], source: &str) {
    let mut next = Token::Unknown;
    for lexed in tokens.iter_mut().rev() {
        lexed.token = match keyword(*lexed, source) {
            Token::Null if matches!(next, Token::Name | Token::Or | Token::Arrow) => Token::NullType,
            other => other,
        };
        if lexed.token != Token::CloseParen {
            next = lexed.token;
        }
    }
}

/// Only λ_W starts with a type, a name and a bracket.
pub(super) fn resemblance(source: &str) -> Resemblance {
    let mut tokens = tokens(source).map(|lexed| keyword(lexed, source));
    let mut has_type = false;
    while let Some(token) = tokens.next() {
        match token {
            Token::Void | Token::Bool | Token::Int | Token::Null => has_type = true,
            Token::Or | Token::Arrow | Token::OpenParen | Token::CloseParen => {}
            Token::Name if has_type && tokens.next() == Some(Token::OpenParen) => {
                return Resemblance::Evident;
            }
            _ => break,
        }
    }
    Resemblance::Faint
}

/// `s`, with the place of its first word.
pub(crate) enum Statement {
    Assign(Span, ExprId),
    Return(Span, ExprId),
}

/// What the actions of `grammars/lambda-w.lalrpop` call.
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

    /// The constant from `start` to `end`, which is negative if its `digits` start later.
    fn number(&mut self, start: u32, digits: u32, end: u32) -> Value {
        self.numerals.read(self.source, Span::new(start, end), digits, self.options)
    }

    fn intern(&mut self, word: Span) -> Name {
        self.ast.names.intern(&spelling(word.text(self.source)))
    }

    /// The expression that a name is. The parameter hides a function of the same name.
    fn name(&mut self, word: Span) -> ExprId {
        let x = self.intern(word);
        let expr = match self.within {
            _ if word.text(self.source).contains('@') => Expr::Location(x),
            Some(signature) if signature.parameter == x => Expr::Parameter(x, signature.takes),
            _ => Expr::Function(x),
        };
        self.ast.add(expr, word)
    }

    /// Starts a function, whose body comes next.
    fn signature(&mut self, result: (TypeId, Span), name: Span, takes: TypeId, parameter: Span) -> Signature {
        let (gives, place_of_result) = result;
        let signature = Signature {
            name: self.intern(name),
            parameter: self.intern(parameter),
            takes,
            gives,
            place_of_name: name,
            place_of_result,
        };
        self.within = Some(signature);
        signature
    }

    fn define(&mut self, signature: Signature, body: ExprId) {
        self.within = None;
        self.ast.define(signature, body);
    }

    /// Links the statements from the last to the first. Each reaches to the end of the block.
    fn block(&mut self, statements: Vec<Statement>, start: u32, end: u32) -> ExprId {
        let closing_brace = end - 1;
        let start_of_empty = if statements.is_empty() { start } else { closing_brace };
        let mut rest = self.expr(Expr::Empty, start_of_empty, end);

        for (position, statement) in statements.into_iter().enumerate().rev() {
            let (word, block) = match statement {
                Statement::Assign(word, e) => (word, Expr::Assign(self.name(word), e, rest)),
                Statement::Return(word, e) => (word, Expr::Return(word, e, rest)),
            };
            let start = if position == 0 { start } else { word.start };
            rest = self.expr(block, start, end);
        }
        rest
    }
}
