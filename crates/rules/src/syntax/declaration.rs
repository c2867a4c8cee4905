//! Reading the forms that a file declares, such as `loop a times S | a ^ a (as *)`.

use whilst_core::{Diagnostic, Span};
use whilst_syntax::print::{Level, Place};

use super::form::{Form, Hole, Item, Sort, Wanted};
use super::metavariable::Metavariable;
use super::scanner::word_length;
use super::spellings::{declared_token, starts_choice};

/// These are tokens of their own, even next to other symbols.
const PUNCTUATION: &str = "()[]{},";

/// One form of a declaration.
#[derive(Clone, Debug)]
pub(crate) struct Declared {
    pub(super) sort: Sort,
    pub(super) form: Form,
    /// The metavariable of each hole.
    pub(super) holes: Vec<String>,
    /// The operator whose level and grouping it has.
    pub(super) binds_as: Option<String>,
    /// With the bare letter for each hole. It is the name of the construct.
    pub(crate) text: String,
    pub(crate) span: Span,
}

enum Piece {
    Token(String),
    Hole(Metavariable, Wanted),
    Space,
    /// The `|` between two forms.
    Bar,
}

/// The forms at `span` of a file, which are all of one `sort`. In a language that `has_values`, any phrase fits any hole.
pub(crate) fn declarations(
    file: &str,
    span: Span,
    sort: Sort,
    has_values: bool,
) -> Result<Vec<Declared>, Box<Diagnostic>> {
    let pieces = pieces(file, span)?;
    let mut forms: Vec<Declared> = Vec::new();
    for alternative in pieces.split(|(piece, _)| matches!(piece, Piece::Bar)) {
        let alternative = without_outer_blanks(alternative);
        // A sheet writes `… | repeat S until b` for "all that there was, and this".
        let is_ellipsis = matches!(alternative, [(Piece::Token(dots), _)] if dots == "..." || dots == "…");
        if !alternative.is_empty() && !is_ellipsis {
            forms.push(declared(alternative, sort, has_values)?);
        }
    }
    if forms.is_empty() {
        return Err(Box::new(Diagnostic::error("expected a form, such as `loop a times S`", span)));
    }
    Ok(forms)
}

fn pieces(file: &str, span: Span) -> Result<Vec<(Piece, Span)>, Box<Diagnostic>> {
    let mut pieces: Vec<(Piece, Span)> = Vec::new();
    let mut rest = span.text(file);
    while !rest.is_empty() {
        let start = span.end - rest.len() as u32;
        let Some((piece, length)) = first_piece(rest) else {
            let error = Diagnostic::error("these quotes must hold a token", Span::new(start, span.end));
            return Err(Box::new(error.label("a token has no blanks, and ends with the same quote")));
        };
        pieces.push((piece, Span::new(start, start + length as u32)));
        rest = &rest[length..];
    }
    Ok(pieces)
}

/// The piece that `text` starts with, and its length. None if it starts with quotes that hold no token.
fn first_piece(text: &str) -> Option<(Piece, usize)> {
    let first = text.chars().next()?;
    if first.is_whitespace() {
        return Some((Piece::Space, text.len() - text.trim_start().len()));
    }
    if first == '"' || first == '\'' {
        let (quoted, _) = text[1..].split_once(first)?;
        if quoted.is_empty() || quoted.contains(char::is_whitespace) {
            return None;
        }
        return Some((Piece::Token(quoted.to_owned()), quoted.len() + 2));
    }

    let word = &text[..word_length(text)];
    if let Some(metavariable) = Metavariable::read(word, Span::default())
        && let Some(wanted) = metavariable.class.hole()
    {
        return Some((Piece::Hole(metavariable, wanted), word.len()));
    }
    let length = if !word.is_empty() {
        word.len()
    } else if PUNCTUATION.contains(first) {
        first.len_utf8()
    } else {
        let ends_symbol =
            |c: char| c.is_whitespace() || c.is_alphabetic() || c == '"' || PUNCTUATION.contains(c);
        text.find(ends_symbol).unwrap_or(text.len())
    };
    let stands_alone = text[length..].chars().next().is_none_or(char::is_whitespace);
    let piece = match &text[..length] {
        "|" if stands_alone => Piece::Bar,
        token => Piece::Token(token.to_owned()),
    };
    Some((piece, length))
}

fn without_outer_blanks(mut pieces: &[(Piece, Span)]) -> &[(Piece, Span)] {
    while let [(Piece::Space, _), rest @ ..] | [rest @ .., (Piece::Space, _)] = pieces {
        pieces = rest;
    }
    pieces
}

fn declared(pieces: &[(Piece, Span)], sort: Sort, has_values: bool) -> Result<Declared, Box<Diagnostic>> {
    let span = pieces[0].1.to(pieces[pieces.len() - 1].1);
    let (pieces, binds_as) = split_binding(pieces);

    let form = Form { level: Level::Atom, items: Vec::new() };
    let mut declared = Declared { sort, form, holes: Vec::new(), binds_as, text: String::new(), span };
    for (piece, _) in pieces {
        match piece {
            Piece::Token(token) => {
                declared.form.items.push(declared_token(token));
                declared.text += token;
            }
            Piece::Hole(metavariable, wanted) => {
                declared.form.items.push(Item::Hole(Hole::new(*wanted, Level::Atom)));
                declared.text.extend(metavariable.name.chars().next());
                declared.holes.push(metavariable.name.clone());
            }
            Piece::Space | Piece::Bar => {
                declared.form.items.push(Item::Space);
                declared.text += " ";
            }
        }
    }
    if declared.form.tokens().next().is_none() {
        let error = Diagnostic::error("a form needs a keyword or a symbol", span)
            .label("this has only metavariables")
            .help("to use one of those letters as a keyword, put it in quotes");
        return Err(Box::new(error));
    }
    set_levels(&mut declared.form, sort, has_values);
    Ok(declared)
}

/// The pieces without a last `(as *)`, and the operator in that.
fn split_binding(pieces: &[(Piece, Span)]) -> (&[(Piece, Span)], Option<String>) {
    use Piece::{Space, Token};
    match pieces {
        [
            form @ ..,
            (Token(open), _),
            (Token(word), _),
            (Space, _),
            (Token(operator), _),
            (Token(close), _),
        ] if open == "(" && word == "as" && close == ")" => {
            (without_outer_blanks(form), Some(operator.clone()))
        }
        _ => (pieces, None),
    }
}

/// Decides how tightly a form holds together, and how far each of its holes reaches.
fn set_levels(form: &mut Form, sort: Sort, has_values: bool) {
    let is_statement = sort == Sort::Statement && !has_values;
    let is_infix = form
        .first_phrase()
        .is_some_and(|hole| has_values || (hole.wanted == Wanted::Statement) == is_statement);
    let is_open = form.first_phrase().is_some() || form.last_phrase().is_some();
    form.level = match (is_infix, is_statement) {
        (true, true) => Level::Par,
        (true, false) => Level::Implication,
        (false, _) if !is_open => Level::Atom,
        (false, _) if is_statement || has_values => Level::Open,
        (false, _) => Level::Implication,
    };
    // An operand is tighter than its infix form, so that the form does not chain.
    let operand = if is_statement { Level::Choice } else { Level::Or };
    // With a part in the middle, as in `b ? a : a`, a chain can be read in only one way.
    let has_middle = form.holes().count() > 2;

    let positions: Vec<usize> =
        (0..form.items.len()).filter(|&at| !matches!(form.items[at], Item::Space)).collect();
    for (rank, &position) in positions.iter().enumerate() {
        let next: Option<&Item> = positions.get(rank + 1).map(|&next| &form.items[next]);
        let follows_hole = rank > 0 && matches!(form.items[positions[rank - 1]], Item::Hole(_));
        let reach = match next {
            Some(Item::Hole(next)) if next.wanted != Wanted::Statement || has_values => Level::Atom,
            Some(Item::Hole(_)) => Level::Or,
            _ if rank == 0 && is_infix => operand,
            _ if rank == 0 => Level::Or,
            Some(Item::Token { text, .. }) if text == ";" => Level::Par,
            Some(_) => Level::Sequence,
            None if is_infix && !has_middle => operand,
            None if follows_hole && !is_statement && !has_values => Level::Atom,
            None => Level::Open,
        };
        let is_before_choice = matches!(next, Some(Item::Token { text, .. }) if starts_choice(text));
        if let Item::Hole(hole) = &mut form.items[position] {
            *hole = Hole::new(hole.wanted, reach);
            hole.ends_at_choice = is_before_choice
                && reach == Level::Sequence
                && hole.wanted == Wanted::Statement
                && !has_values;
            if hole.ends_at_choice {
                hole.place = Place::from(Level::Open);
            } else if follows_hole && has_values {
                // `sub 5 0 - 1` would be read rightly, and by no person.
                hole.place = Place::from(Level::Atom);
            }
        }
    }
}
