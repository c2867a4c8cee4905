//! What an editor asks about a text: its errors, its tokens, the rule at a place, and where a name is declared and used.
//!
//! ```
//! use whilst_api::editor::Document;
//! use whilst_api::{Setup, Source};
//!
//! let setup = Setup::default();
//! let document = Document::read(Source { name: "example", text: "x := 1; y := x" }, &setup);
//! assert_eq!(document.occurrences(13).len(), 2);
//! ```

use std::collections::{BTreeSet, BinaryHeap};

use whilst_core::outline::{Binding, Outline};
pub use whilst_core::outline::{Category, Lexeme};
use whilst_core::{Diagnostic, Resemblance, Span};
use whilst_languages::{DIALECTS, Language};
use whilst_render::{Source, rules};
use whilst_syntax::{is_name, spelling};

use crate::reading::Reading;
use crate::verify::Triple;
use crate::{Error, Setup, mark};

/// A text that may be a program, a Hoare triple or a written derivation, with or without errors.
pub struct Document<'a> {
    /// Its errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    source: Source<'a>,
    setup: &'a Setup<'a>,
    language: Language,
    outline: Outline,
    /// None unless it is a program or a triple without errors.
    reading: Option<Reading<'a>>,
}

impl<'a> Document<'a> {
    /// Reads it as a triple or a program or, if it is neither, as what it is instead.
    pub fn read(source: Source<'a>, setup: &'a Setup<'a>) -> Document<'a> {
        let mut language = setup.selection.language();
        let (reading, diagnostics) = match Reading::of(source, setup) {
            Ok(reading) => {
                let warnings = reading.warnings().to_vec();
                (Some(reading), warnings)
            }
            Err(error) if Triple::is_meant(source, setup) => (None, diagnostics_of(error)),
            Err(error) => {
                (None, as_derivation(source, setup, false).unwrap_or_else(|| diagnostics_of(error)))
            }
        };
        match &reading {
            Some(Reading::Program(program)) => language = program.loaded.language.clone(),
            Some(Reading::Triple(..)) => {}
            None => {
                let evident =
                    DIALECTS.iter().find(|dialect| dialect.resemblance(source.text) == Resemblance::Evident);
                language.dialect = setup.selection.dialect().or(evident.copied()).unwrap_or(language.dialect);
            }
        }
        let outline = match &reading {
            Some(Reading::Triple(triple, _)) => triple.outline(),
            _ if source.text.len() as u64 > setup.limits.source_bytes => Outline::default(),
            _ => language.dialect.outline(source.text, &language.options(&setup.inputs, setup.limits)),
        };
        Document { diagnostics, source, setup, language, outline, reading }
    }

    /// Reads it as a file of derivations, such as one of LaTeX. It then has no tokens, and no error if it has no derivation.
    pub fn read_derivations(source: Source<'a>, setup: &'a Setup<'a>) -> Document<'a> {
        let (diagnostics, language) =
            (as_derivation(source, setup, true).unwrap_or_default(), setup.selection.language());
        Document { diagnostics, source, setup, language, outline: Outline::default(), reading: None }
    }

    /// Its tokens, in order.
    pub fn lexemes(&self) -> &[Lexeme] {
        &self.outline.lexemes
    }

    /// The token at an offset, or else the one that ends there.
    pub fn lexeme_at(&self, offset: u32) -> Option<Lexeme> {
        let lexemes = self.lexemes();
        let near = lexemes[lexemes.partition_point(|lexeme| lexeme.span.end < offset)..].iter().take(2);
        let touching = near.filter(|lexeme| lexeme.span.start <= offset);
        touching.max_by_key(|lexeme| names_something(lexeme)).copied()
    }

    /// The rules of the construct at an offset, drawn as text. Empty if it has none.
    pub fn rules_at(&self, offset: u32) -> String {
        let Language { dialect, settings, .. } = &self.language;
        let (view, stems) = (
            self.setup.view(self.source, &self.language),
            self.lexeme_at(offset).map_or(&[][..], |lexeme| lexeme.rules),
        );
        let in_force = dialect.rules(settings);
        let all = in_force
            .clone()
            .into_all()
            .chain(dialect.added_rules(settings).into_all())
            .chain(in_force.typing);
        let own = all.filter(|rule| stems.iter().any(|stem| rule.name.to_lowercase().starts_with(stem)));
        own.map(|rule| rules::one(rule, &view)).collect::<Vec<String>>().join("\n")
    }

    /// Each place of the variable or procedure whose name is at an offset.
    pub fn occurrences(&self, offset: u32) -> Vec<Span> {
        let Some(own) = self.lexeme_at(offset).filter(names_something) else { return Vec::new() };
        let name = spelling(own.span.text(self.source.text));
        let is_named = |span: Span| spelling(span.text(self.source.text)) == name;
        let alike =
            self.lexemes().iter().filter(|other| other.category == own.category && is_named(other.span));
        let places: Vec<Span> = alike.map(|lexeme| lexeme.span).collect();
        if own.category == Category::Procedure {
            return places;
        }
        let bindings = self.outline.bindings.iter().filter(|binding| is_named(binding.declaration));
        let resolved = resolve(places, bindings.copied().collect());
        let binder = resolved.iter().find(|(place, _)| *place == own.span).map(|&(_, binder)| binder);
        resolved.iter().filter(|(_, other)| Some(*other) == binder).map(|&(place, _)| place).collect()
    }

    /// Where that name is declared or, if it never is, first assigned.
    pub fn definition(&self, offset: u32) -> Option<Span> {
        let (all, lexemes) = (self.occurrences(offset), self.lexemes());
        let declared: BTreeSet<Span> =
            self.outline.bindings.iter().map(|binding| binding.declaration).collect();
        let defines = |span: &&Span| {
            let index = lexemes.partition_point(|lexeme| lexeme.span < **span);
            let before = index.checked_sub(1).map_or("", |index| lexemes[index].span.text(self.source.text));
            declared.contains(span)
                || lexemes.get(index + 1).is_some_and(|next| next.category == Category::Assignment)
                || ["proc", "procedure", "function", "int", "bool", "void", "var", "read"].contains(&before)
        };
        all.iter().find(defines).or(all.first()).copied()
    }

    /// The places to change so that the name at an offset becomes `new`. Fails if that could change what the text means.
    pub fn rename(&self, offset: u32, new: &str) -> Result<Vec<Span>, Error> {
        let places = self.occurrences(offset);
        let Some(first) = places.first() else { return Err(Error::usage("there is no name here")) };
        let Some(reading) = &self.reading else { return Err(Error::usage("mend the errors first")) };
        let (old, spelt) = (spelling(first.text(self.source.text)), spelling(new));
        if old == spelt {
            return Ok(places);
        }
        // A keyword is one in any letter case.
        let clashes = |lexeme: &Lexeme| {
            let word = spelling(lexeme.span.text(self.source.text));
            if names_something(lexeme) { word == spelt } else { word.eq_ignore_ascii_case(&spelt) }
        };
        if self.lexemes().iter().any(clashes) {
            return Err(Error::usage(format!("the program has `{new}` already")));
        }
        let text = replaced(self.source.text, &places, new);
        let agree = |before: &str, after: &str| {
            words(before).count() == words(after).count()
                && words(before).zip(words(after)).all(|(was, is)| was == is || (was == old && is == spelt))
        };
        let renamed = Reading::of(Source { text: &text, ..self.source }, self.setup);
        if is_name(new) && renamed.is_ok_and(|renamed| reading.compare(&renamed, &agree).is_ok()) {
            Ok(places)
        } else {
            Err(Error::usage(format!("`{new}` cannot be a name here")))
        }
    }
}

fn names_something(lexeme: &Lexeme) -> bool {
    matches!(lexeme.category, Category::Name | Category::Procedure)
}

/// Each of the `places` of one name, which are in order, with the declaration that it refers to. A global has none.
fn resolve(places: Vec<Span>, mut bindings: Vec<Binding>) -> Vec<(Span, Option<Span>)> {
    let declarations: BTreeSet<Span> = bindings.iter().map(|binding| binding.declaration).collect();
    bindings.sort_by_key(|binding| binding.scope.start);
    let mut waiting = bindings.into_iter().peekable();
    // The declarations whose scopes have begun, with the ends of those. The latest is on top.
    let mut begun: BinaryHeap<(Span, u32)> = BinaryHeap::new();
    let mut resolved = Vec::new();
    for place in places {
        while let Some(binding) = waiting.next_if(|binding| binding.scope.start <= place.start) {
            begun.push((binding.declaration, binding.scope.end));
        }
        while begun.peek().is_some_and(|&(_, end)| end <= place.start) {
            begun.pop();
        }
        let around = begun.peek().map(|&(declaration, _)| declaration);
        resolved.push((place, if declarations.contains(&place) { Some(place) } else { around }));
    }
    resolved
}

/// `text` with `new` at each of the `places`, which are in order.
fn replaced(text: &str, places: &[Span], new: &str) -> String {
    let mut result = String::new();
    let mut copied = 0;
    for place in places {
        result += Span::new(copied, place.start).text(text);
        result += new;
        copied = place.end;
    }
    result + &text[copied as usize..]
}

/// The text of a node may have several names, as the heading `p(val x, res r)` has.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '(', ')', ','])
}

fn diagnostics_of(error: Error) -> Vec<Diagnostic> {
    match error {
        Error::Program(refusal) => refusal.diagnostics,
        other => vec![Diagnostic::error(other.to_string(), Span::default())],
    }
}

/// None unless it has a judgement. A text that `is_meant` as a derivation need have none that can be read.
fn as_derivation(source: Source<'_>, setup: &Setup<'_>, is_meant: bool) -> Option<Vec<Diagnostic>> {
    let has_arrow =
        ["->", "=>", "~>", "→", "⇒", "⇓", "⟶", "⇝"].iter().any(|arrow| source.text.contains(arrow));
    let request =
        mark::Request { folder: std::path::Path::new(source.name).parent(), ..mark::Request::default() };
    let report = (is_meant || has_arrow).then(|| request.on(source, setup))?.ok()?;
    let diagnostics = report
        .faults()
        .iter()
        .map(|fault| fault.diagnostic.clone())
        .filter(|error| error.span != Span::default());
    (is_meant || report.has_judgements()).then(|| diagnostics.collect())
}
