//! Deciding which words are keywords.
//!
//! `end`, `not` and `print` are keywords in some courses, and variables in others. So such a word is a keyword
//! unless the program gives it a value somewhere. Even then it stays one where no variable could stand:
//! in `end := 1; if end = 1 then skip end`, the first two are variables and the last is a keyword.

mod occurrence;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use whilst_core::{Keywords, ParseOptions};

use crate::attempt::Attempt;
use crate::form::Form;
use crate::keywords;
use crate::lexer::{self, Lexed};
use crate::locations;
use crate::spelling::spelling;
use crate::style::Style;
use crate::token::{Kind, Token};
use occurrence::Occurrence;

/// The tokens and comments of `source`, with its keywords told from its names.
pub(crate) fn scan(source: &str, form: Form, style: Style, options: &ParseOptions) -> Lexed {
    let attempt = Attempt::last_allowed(style, options);
    let mut lexed = lexer::lex(source, form.comments(options.settings.comments), attempt);

    if options.locations {
        locations::join(&mut lexed.tokens, source);
    }
    if attempt == Attempt::Second {
        mark_updates(&mut lexed.tokens, source);
    }
    let classifier = Classifier { source, style, attempt, options };
    let unreserved = classifier.mark_keywords(&mut lexed.tokens);
    classifier.restore_variables(&mut lexed.tokens, &unreserved);
    join_two_word_closers(&mut lexed.tokens, source);
    lexed
}

/// A word that has been taken for a keyword, and may yet turn out to be a variable.
struct Unreserved<'s> {
    index: usize,
    word: Cow<'s, str>,
}

struct Classifier<'s> {
    source: &'s str,
    style: Style,
    attempt: Attempt,
    options: &'s ParseOptions,
}

impl<'s> Classifier<'s> {
    /// Makes a keyword of every word that can be one, and lists those that can also be variables.
    fn mark_keywords(&self, tokens: &mut [Token]) -> Vec<Unreserved<'s>> {
        let mut unreserved = Vec::new();
        for (index, token) in tokens.iter_mut().enumerate() {
            if token.kind != Kind::Name {
                continue;
            }
            let word = spelling(token.span.text(self.source));
            let Some(kind) = self.keyword(&word) else { continue };
            if keywords::is_reserved(&word) {
                token.kind = kind;
            } else if self.options.settings.keywords == Keywords::All {
                token.kind = kind;
                unreserved.push(Unreserved { index, word });
            }
        }
        unreserved
    }

    fn keyword(&self, word: &str) -> Option<Kind> {
        if let Some(kind) = keywords::find(word, self.style) {
            return Some(kind);
        }
        match self.attempt {
            Attempt::Second => keywords::find_in_second_attempt(word),
            // `x := input` parses on the first attempt, so the setting must work there too.
            Attempt::First if self.has_input_words() => {
                keywords::find_in_second_attempt(word).filter(|&kind| kind == Kind::Read)
            }
            Attempt::First => None,
        }
    }

    /// Whether `read` and `input` take input in an expression even without `()` after them.
    fn has_input_words(&self) -> bool {
        self.options.settings.input_words && self.style == Style::Statements
    }

    /// Turns those of the `unreserved` words that are variables back into names.
    fn restore_variables(&self, tokens: &mut [Token], unreserved: &[Unreserved<'_>]) {
        let mut variables: FxHashSet<&str> = self.options.given.iter().map(String::as_str).collect();
        for Unreserved { index, word } in unreserved {
            if self.gets_value(Occurrence::new(tokens, *index)) {
                variables.insert(word);
            }
        }

        for Unreserved { index, word } in unreserved {
            let occurrence = Occurrence::new(tokens, *index);
            let is_variable = variables.contains(&**word);
            if occurrence.kind().starts_extension() {
                tokens[*index].kind = self.extension_word(occurrence, &variables, word);
            } else if is_variable && self.admits_variable(occurrence) {
                tokens[*index].kind = Kind::Name;
            }
        }
    }

    /// Whether the word is given a value here.
    fn gets_value(&self, word: Occurrence<'_>) -> bool {
        word.is_bound(self.style) || (self.attempt == Attempt::Second && word.is_updated(self.source))
    }

    /// Whether a variable could stand here. Where everything is an expression, it can stand anywhere.
    fn admits_variable(&self, word: Occurrence<'_>) -> bool {
        self.style == Style::Expressions || self.gets_value(word) || word.is_where_operand_is_due()
    }

    /// What a word such as `print` or `input` is. These are common names, so each is a keyword only where a
    /// statement starts, even if the program never gives it a value.
    fn extension_word(&self, word: Occurrence<'_>, variables: &FxHashSet<&str>, text: &str) -> Kind {
        if self.gets_value(word) {
            return Kind::Name;
        }
        let is_input = word.kind() == Kind::Read;
        if is_input && word.after(1) == Some(Kind::OpenParen) && word.after(2) == Some(Kind::CloseParen) {
            return Kind::NextInput;
        }

        let is_variable = variables.contains(text);
        let goes_on_as_statement = match word.after(1) {
            // `print -1`, unless `print` is a variable to subtract from.
            Some(Kind::Minus) => !is_variable,
            Some(Kind::Comma) => false,
            Some(Kind::Semicolon) => word.kind().stands_alone(),
            Some(next) if next.only_starts() => true,
            Some(next) if next.is_operator() && next != Kind::OrWord => false,
            _ => word.kind().stands_alone() && !is_variable,
        };
        let is_operand = match word.before(1) {
            // Either a statement or an operand may follow these.
            Some(Kind::OpenParen | Kind::OrWord | Kind::DoubleBar | Kind::Writeln) => !goes_on_as_statement,
            Some(Kind::Comma | Kind::Read | Kind::Havoc | Kind::Proc | Kind::Var | Kind::Int) => true,
            _ => {
                let ends_item = matches!(word.after(1), Some(Kind::Comma | Kind::CloseParen));
                word.is_where_operand_is_due() || (ends_item && !goes_on_as_statement)
            }
        };

        if !is_operand {
            word.kind()
        } else if is_input && self.has_input_words() && !is_variable {
            Kind::NextInput
        } else {
            Kind::Name
        }
    }
}

/// Recognises `+=` and its like. An operand follows them, which tells what a word there is.
fn mark_updates(tokens: &mut [Token], source: &str) {
    for token in tokens {
        if token.kind == Kind::Unknown
            && let Some(update @ Kind::Update(_)) = Kind::of_update(token.span.text(source))
        {
            token.kind = update;
        }
    }
}

/// Reads `end if` and `end while` on one line as one closer.
fn join_two_word_closers(tokens: &mut Vec<Token>, source: &str) {
    // `dedup_by` removes the second of two neighbours if the closure gives true.
    tokens.dedup_by(|second, first| {
        let Some(closer) = two_word_closer(*first, *second, source) else { return false };
        *first = Token::new(closer, first.span.to(second.span));
        true
    });
}

fn two_word_closer(first: Token, second: Token, source: &str) -> Option<Kind> {
    let closer = match (first.kind, second.kind) {
        (Kind::End, Kind::If) => Kind::EndIf,
        (Kind::End, Kind::While | Kind::For) => Kind::EndWhile,
        (Kind::End, Kind::Try) => Kind::End,
        _ => return None,
    };
    let are_adjacent = &source[first.span.end as usize..second.span.start as usize] == " ";

    // In `end if x < 1 then …`, the second word starts a new statement.
    let rest = source[second.span.end as usize..].trim_start_matches([' ', '\t']);
    let nothing_follows =
        rest.is_empty() || rest.starts_with(['\n', ';', '#', '/']) || rest.starts_with("end");
    if are_adjacent && nothing_follows { Some(closer) } else { None }
}
