//! Noticing that a text which was given as a program is meant as a triple, so that a message can say so.

use whilst_core::{ParseOptions, Span};

use super::finder;
use super::groups::Groups;
use super::tokens::tokens_of;
use crate::form::Form;
use crate::lexer;
use crate::token::Kind;

/// If `source` is evidently meant as a triple, with or without errors: the place of its first bracket.
///
/// It opens with an assertion. Since `{x = 1}` may also be an assignment in braces, it must besides end with one,
/// or go straight on to a program that writes its assignments with `:=`.
pub fn evident_start(source: &str, options: &ParseOptions) -> Option<Span> {
    // Every program is asked this, so most are spared a further pass over their tokens.
    let start = lexer::start_of_code(source, Form::Triple.comments(options.settings.comments))?;
    let code = &source[start as usize..];
    if code.starts_with(char::is_alphabetic) && !code.starts_with("function") {
        return None;
    }

    let tokens = tokens_of(source, options);
    let groups = Groups::new(&tokens, source);
    let start = finder::start_of_precondition(&groups);
    let first = groups.at(start).filter(|group| groups.may_be_formula(group))?;

    let mut later_groups = (first.end..tokens.len()).filter_map(|index| groups.at(index));
    let is_evident = match later_groups.find(|group| group.end == tokens.len()) {
        Some(last) if groups.may_be_formula(&last) => groups.is_claim(&first) || groups.is_claim(&last),
        _ => {
            let rest = &tokens[first.end..];
            let goes_straight_on = rest.first().is_some_and(|next| next.kind != Kind::Semicolon);
            let has_assignment = rest.iter().any(|token| token.kind == Kind::Assign);
            groups.is_claim(&first) && goes_straight_on && has_assignment
        }
    };
    if is_evident { Some(tokens[start].span) } else { None }
}

/// The first `{x = 1}` that stands among statements which assign with `:=`. It runs as an assignment, but it is
/// more likely an assertion.
pub fn stray_assertion(source: &str, options: &ParseOptions) -> Option<Span> {
    if !source.contains('{') || !source.contains(":=") {
        return None;
    }
    let tokens = tokens_of(source, options);
    let groups = Groups::new(&tokens, source);
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == Kind::OpenBrace
            && let Some(group) = groups.at(index)
            && groups.is_claim(&group)
            && groups.kind(group.inside.start + 1) == Some(Kind::EqualSign)
            && let Ok(true) = groups.is_assertion(&group, groups.kind_before(index))
        {
            return Some(token.span);
        }
    }
    None
}
