//! Tokens as an editor shows them.

use whilst_core::ParseOptions;
use whilst_core::outline::{Category, Lexeme};

use crate::attempt::Attempt;
use crate::token::Kind::{self, *};
use crate::{Form, Style, lexer, words};

/// The tokens and comments of a source, in order.
#[doc(hidden)]
pub fn lexemes(source: &str, form: Form, style: Style, options: &ParseOptions) -> Vec<Lexeme> {
    let attempt = Attempt::last_allowed(style, options);
    let (mut tokens, comments) = lexer::lex(source, form.comments(options.settings.comments), attempt);
    words::classify(&mut tokens, source, style, options);
    let tokens = tokens.into_iter().map(|token| {
        let category = match token.kind {
            Name => Category::Name,
            Number => Category::Number,
            Text => Category::String,
            Assign => Category::Assignment,
            _ if token.span.text(source).starts_with(char::is_alphabetic) => Category::Keyword,
            Semicolon | Comma | OpenParen | CloseParen | OpenBrace | CloseBrace | Unknown => {
                Category::Punctuation
            }
            _ => Category::Operator,
        };
        Lexeme { span: token.span, category, rules: rules(token.kind, style) }
    });
    let comments = comments.into_iter().map(|span| Lexeme { span, category: Category::Comment, rules: &[] });
    let mut all: Vec<Lexeme> = tokens.chain(comments).collect();
    all.sort_by_key(|lexeme| lexeme.span);
    all
}

fn rules(kind: Kind, style: Style) -> &'static [&'static str] {
    let is_imp = style == Style::Statements;
    match kind {
        Name if is_imp => &["read_"],
        Name => &["bs-var", "ss-var"],
        Number | True | False => &["num_", "bool_", "bs-val"],
        Assign => &["ass_", "ass1", "bs-assign", "ss-assign"],
        Semicolon => &["comp", "bs-seq", "ss-seq"],
        Skip => &["skip_"],
        If | Then | Else | EndIf => &["if", "bs-if", "ss-if"],
        While | Do | EndWhile => &["while", "bs-while", "ss-while"],
        Repeat | Until => &["repeat"],
        Plus | Minus | Multiplicative(_) => &["op", "bs-op", "ss-op"],
        Comparison(_) | EqualSign => &["rel_", "bs-op", "ss-op"],
        Not => &["not", "bs-not", "ss-not"],
        And => &["conj", "bs-and", "ss-and"],
        Or | OrWord | DoubleBar if !is_imp => &["bs-or", "ss-or"],
        Or => &["disj"],
        Choice | OrWord => &["or1", "or2"],
        Par | DoubleBar => &["par"],
        Begin | Var | Let => &["var", "block"],
        Proc | Is => &["proc"],
        Call => &["call", "bind"],
        ResultIs => &["resultis"],
        Print | Writeln => &["print", "write"],
        Read | NextInput => &["input"],
        Try | Catch => &["try", "catch"],
        Throw => &["throw", "catch"],
        Assert => &["assert"],
        Assume => &["assume"],
        Havoc => &["havoc"],
        Halt => &["halt"],
        _ => &[],
    }
}
