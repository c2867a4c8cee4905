//! Tokens as an editor shows them: each has a category for its colour, and the rules to show when it is pointed at.

use whilst_core::ParseOptions;
use whilst_core::outline::{Category, Lexeme};

use crate::form::Form;
use crate::style::Style;
use crate::token::Kind::{self, *};
use crate::token::Token;
use crate::words;

/// The tokens and comments of a source, in order.
#[doc(hidden)]
pub fn lexemes(source: &str, form: Form, style: Style, options: &ParseOptions) -> Vec<Lexeme> {
    let lexed = words::scan(source, form, style, options);

    let mut lexemes: Vec<Lexeme> = Vec::with_capacity(lexed.tokens.len() + lexed.comments.len());
    for token in lexed.tokens {
        let category = category(token, source);
        lexemes.push(Lexeme { span: token.span, category, rules: rules(token.kind, style) });
    }
    for span in lexed.comments {
        lexemes.push(Lexeme { span, category: Category::Comment, rules: &[] });
    }
    lexemes.sort_by_key(|lexeme| lexeme.span);
    lexemes
}

fn category(token: Token, source: &str) -> Category {
    match token.kind {
        Name => Category::Name,
        Number => Category::Number,
        Text => Category::String,
        Assign => Category::Assignment,
        _ if token.span.text(source).starts_with(char::is_alphabetic) => Category::Keyword,
        Semicolon | Comma | OpenParen | CloseParen | OpenBrace | CloseBrace | Unknown => {
            Category::Punctuation
        }
        _ => Category::Operator,
    }
}

/// How the names of the rules about this kind of token start. Those with `bs-` and `ss-` are WHILE's.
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
