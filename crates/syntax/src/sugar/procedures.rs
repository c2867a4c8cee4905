//! Procedures with parameters, as other courses write them.
//!
//! | written | becomes |
//! |---|---|
//! | `procedure p(x; r) begin S end` | `proc p(x res r) is begin S end` |
//! | `proc p(value x : int; result r : int) { S }` | `proc p(val x, res r) is { S }` |
//! | `p(a; z)` | `call p(a res z)` |

use rustc_hash::FxHashSet;

use super::declarations::type_length;
use super::edits::Insertions;
use crate::brackets::Pairs;
use crate::indent::line_break_between;
use crate::token::{Kind, Token};

pub(super) fn rewrite(tokens: &mut Vec<Token>, source: &str) {
    let declarations = tokens.windows(2).filter(|pair| pair[0].kind == Kind::Proc);
    let mut pass = Procedures {
        declared: declarations.map(|pair| pair[1].span.text(source)).collect(),
        parentheses: Pairs::of_parentheses(tokens),
        tokens,
        source,
        insertions: Insertions::default(),
    };

    for index in 0..pass.tokens.len() {
        if pass.kind_before(index) == Some(Kind::Proc) {
            pass.read_declaration(index);
        } else {
            pass.read_call(index);
        }
    }
    pass.insertions.apply(tokens);
}

struct Procedures<'a> {
    tokens: &'a mut [Token],
    source: &'a str,
    parentheses: Pairs,
    /// The names of all procedures.
    declared: FxHashSet<&'a str>,
    insertions: Insertions,
}

impl Procedures<'_> {
    fn kind_before(&self, index: usize) -> Option<Kind> {
        Some(self.tokens[index.checked_sub(1)?].kind)
    }

    /// Reads the header of the procedure whose name has the index `name`.
    fn read_declaration(&mut self, name: usize) {
        let open = name + 1;
        match self.parentheses.close_of(open) {
            Some(close) => {
                read_parameters(&mut self.tokens[open + 1..close], self.source);
                self.supply_is(close + 1);
            }
            None => self.supply_is(name + 1),
        }
    }

    /// Supplies the `is` that is left out if a body in brackets starts at `index`, perhaps after Pascal's `;`.
    fn supply_is(&mut self, index: usize) {
        let opens_body = |token: &Token| matches!(token.kind, Kind::Begin | Kind::OpenBrace);
        match &mut self.tokens[index..] {
            [semicolon, next, ..] if semicolon.kind == Kind::Semicolon && opens_body(next) => {
                semicolon.kind = Kind::Dropped;
            }
            [first, ..] if opens_body(first) => {}
            _ => return,
        }
        self.insertions.add(index, Token::new(Kind::Is, self.tokens[index - 1].span.after()));
    }

    /// If a call with arguments has its name at `index`, marks its results and supplies any missing `call`.
    fn read_call(&mut self, index: usize) {
        let Some(close) = self.parentheses.close_of(index + 1) else { return };
        let name = self.tokens[index];
        let open = self.tokens[index + 1];
        let is_operand = self.kind_before(index).is_some_and(Kind::is_operator);
        if name.kind != Kind::Name || is_operand || line_break_between(self.source, name.span, open.span) {
            return;
        }

        let has_keyword = self.kind_before(index) == Some(Kind::Call);
        let is_declared = self.declared.contains(name.span.text(self.source));
        let semicolon = (index + 2..close).find(|&at| self.tokens[at].kind == Kind::Semicolon);
        // `p(a; z)` is a call even if no `p` is declared. In `while b (S; T)`, the blank makes it a body.
        let looks_like_call = name.span.end == open.span.start && semicolon.is_some();
        if !(has_keyword || is_declared || looks_like_call) {
            return;
        }

        if let Some(semicolon) = semicolon {
            self.tokens[semicolon].kind = Kind::Res;
        }
        if !has_keyword {
            self.insertions.add(index, Token::new(Kind::Call, name.span.before()));
        }
    }
}

/// Marks `val` and `res` among the tokens of a list of parameters, and drops the types.
fn read_parameters(tokens: &mut [Token], source: &str) {
    // Where there are types, a `;` is Pascal's, and only separates. Otherwise the results come after it.
    let is_typed = tokens.iter().any(|token| token.span.text(source) == ":");
    let semicolon = if is_typed { Kind::Comma } else { Kind::Res };

    for index in 0..tokens.len() {
        if tokens[index].kind == Kind::Dropped {
            continue;
        }
        let after_type = index + type_length(tokens, index, source);
        for token in &mut tokens[index..after_type] {
            token.kind = Kind::Dropped;
        }

        // In `p(value, result)` the two words are parameters, since no name follows them.
        let is_name =
            |next: &Token| next.span.text(source).starts_with(|c: char| c.is_alphabetic() || c == '_');
        let precedes_name = tokens.get(index + 1).is_some_and(is_name);
        let token = &mut tokens[index];
        token.kind = match token.span.text(source).to_lowercase().as_str() {
            "int" if precedes_name => Kind::Dropped,
            "val" | "value" if precedes_name => Kind::Val,
            "res" | "result" if precedes_name => Kind::Res,
            _ if token.kind == Kind::Semicolon => semicolon,
            _ => token.kind,
        };
    }
}
