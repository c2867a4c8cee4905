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
use std::path::Path;

use whilst_core::outline::{Binding, Outline};
pub use whilst_core::outline::{Category, Lexeme};
use whilst_core::{Diagnostic, Dialect, Resemblance, Span};

use whilst_languages::{DIALECTS, Language, RuleFile};
use whilst_render::{Source, rules};
use whilst_syntax::{is_name, spelling};

use crate::reading::Reading;
use crate::verify::Triple;
use crate::{Error, Setup, mark};

/// A name that follows one of these words is declared, or gets its first value, there.
const DECLARING_WORDS: [&str; 8] = ["proc", "procedure", "function", "int", "bool", "void", "var", "read"];

/// A text without any of these is no derivation, unless the editor says so.
const ARROWS: [&str; 8] = ["->", "=>", "~>", "→", "⇒", "⇓", "⟶", "⇝"];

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
        let (reading, diagnostics) = match Reading::of(source, setup) {
            Ok(reading) => {
                let warnings = reading.warnings().iter().map(|warning| warning.worded(setup.look.wording));
                let warnings: Vec<Diagnostic> = warnings.collect();
                (Some(reading), warnings)
            }
            Err(error) => (None, errors_of(error, source, setup)),
        };
        let language = match &reading {
            Some(Reading::Program(program)) => program.loaded.language.clone(),
            Some(Reading::Triple(..)) => setup.selection.language(),
            None => likely_language(source, setup),
        };
        let outline = match &reading {
            Some(Reading::Triple(triple, _)) => triple.outline(),
            _ if source.text.len() as u64 > setup.limits.source_bytes => Outline::default(),
            _ => language.dialect.outline(source.text, &language.options(&setup.inputs, setup.limits)),
        };
        Document { diagnostics, source, setup, language, outline, reading }
    }

    /// Reads it as a file of derivations, such as one of LaTeX. It then has no tokens, and no error if it has no derivation.
    pub fn read_derivations(source: Source<'a>, setup: &'a Setup<'a>) -> Document<'a> {
        Document {
            diagnostics: marked(source, setup).map(|report| faults_of(&report)).unwrap_or_default(),
            source,
            setup,
            language: setup.selection.language(),
            outline: Outline::default(),
            reading: None,
        }
    }

    /// Reads it as a file of rules. If the course has a file of its name, it stands in for that one.
    pub fn read_rules(source: Source<'a>, setup: &'a Setup<'a>) -> Document<'a> {
        let file = RuleFile { name: source.name.to_owned(), text: source.text.to_owned() };
        let is_this_one = |other: &RuleFile| {
            setup.host.canonical(Path::new(&other.name)) == setup.host.canonical(Path::new(source.name))
        };
        let errors_in = |dialect: &'static dyn Dialect| -> Vec<Diagnostic> {
            let mut selection = setup.selection.with_rules_replaced(&file, &is_this_one);
            selection.set_dialect(dialect);
            let faults = selection.extended().err().into_iter().flat_map(|faults| faults.faults);
            faults.filter(|fault| fault.file == file).map(|fault| fault.diagnostic).collect()
        };
        // Where no course says which dialect it is for, that is the one in which it has fewer errors.
        let dialects = setup.selection.dialect().map_or(
            DIALECTS.iter().copied().filter(|dialect| dialect.notation().stores).collect(),
            |chosen| vec![chosen],
        );
        let diagnostics = dialects.into_iter().map(errors_in).min_by_key(Vec::len).unwrap_or_default();
        Document {
            diagnostics,
            source,
            setup,
            language: setup.selection.language(),
            outline: Outline::default(),
            reading: None,
        }
    }

    /// Its tokens, in order.
    pub fn lexemes(&self) -> &[Lexeme] {
        &self.outline.lexemes
    }

    /// The token at an offset, or else the one that ends there. Between two tokens, a name wins.
    pub fn lexeme_at(&self, offset: u32) -> Option<Lexeme> {
        let lexemes = self.lexemes();
        let first = lexemes.partition_point(|lexeme| lexeme.span.end < offset);
        let touching = lexemes[first..].iter().take_while(|lexeme| lexeme.span.start <= offset).take(2);
        touching.max_by_key(|lexeme| names_something(lexeme)).copied()
    }

    /// The rules of the construct at an offset, drawn as text. Empty if it has none.
    pub fn rules_at(&self, offset: u32) -> String {
        let Some(lexeme) = self.lexeme_at(offset) else { return String::new() };
        let Language { dialect, settings, .. } = &self.language;
        let in_force = dialect.rules(settings);
        let typing = in_force.typing.clone();
        let all = in_force.into_all().chain(dialect.second_attempt_rules(settings).into_all()).chain(typing);

        let view = self.setup.view(self.source, &self.language);
        let extended = self.setup.selection.extended().ok().flatten().filter(|_| !names_something(&lexeme));
        let own = extended
            .map(|extended| extended.rules_with_token(lexeme.span.text(self.source.text)))
            .unwrap_or_default();
        let mut drawn: Vec<String> = Vec::new();
        for rule in all {
            let name = rule.name.to_lowercase();
            if own.contains(&rule) || lexeme.rules.iter().any(|stem| name.starts_with(stem)) {
                drawn.push(rules::one(rule, &view));
            }
        }
        drawn.join("\n")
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

        // Variables of one name are the same variable only if they have the same declaration.
        let bindings = self.outline.bindings.iter().filter(|binding| is_named(binding.declaration));
        let resolved = resolve(places, bindings.copied().collect());
        let binder = resolved.iter().find(|(place, _)| *place == own.span).map(|&(_, binder)| binder);
        resolved.iter().filter(|(_, other)| Some(*other) == binder).map(|&(place, _)| place).collect()
    }

    /// Where that name is declared or, if it never is, first assigned.
    pub fn definition(&self, offset: u32) -> Option<Span> {
        let places = self.occurrences(offset);
        let declared: BTreeSet<Span> =
            self.outline.bindings.iter().map(|binding| binding.declaration).collect();
        let defining = places.iter().find(|&&place| declared.contains(&place) || self.looks_defining(place));
        defining.or(places.first()).copied()
    }

    /// Whether the name at `place` comes before an assignment's sign, or after a word such as `var`.
    fn looks_defining(&self, place: Span) -> bool {
        let lexemes = self.lexemes();
        let index = lexemes.partition_point(|lexeme| lexeme.span < place);
        let is_assigned = lexemes.get(index + 1).is_some_and(|next| next.category == Category::Assignment);
        let previous = lexemes[..index].last().map_or("", |lexeme| lexeme.span.text(self.source.text));
        is_assigned || DECLARING_WORDS.contains(&previous)
    }

    /// The places to change so that the name at an offset becomes `new`. Fails if that could change what the text means.
    pub fn rename(&self, offset: u32, new: &str) -> Result<Vec<Span>, Error> {
        let places = self.occurrences(offset);
        let Some(first) = places.first() else { return Err(Error::usage("there is no name here")) };
        let Some(reading) = &self.reading else { return Err(Error::usage("mend the errors first")) };
        let old = spelling(first.text(self.source.text));
        let spelt = spelling(new);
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
        let agree = |before: &str, after: &str| differ_only_in_name(before, after, &old, &spelt);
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

/// Whether two texts of nodes are alike, except that the second may have the name `new` where the first has `old`.
fn differ_only_in_name(before: &str, after: &str, old: &str, new: &str) -> bool {
    // The text of a node may have several names, as the heading `p(val x, res r)` has.
    const SEPARATORS: [char; 4] = [' ', '(', ')', ','];
    let before: Vec<&str> = before.split(SEPARATORS).collect();
    let after: Vec<&str> = after.split(SEPARATORS).collect();
    before.len() == after.len()
        && before.into_iter().zip(after).all(|(was, is)| was == is || (was == old && is == new))
}

/// The language in which to colour a text that has errors.
fn likely_language(source: Source<'_>, setup: &Setup<'_>) -> Language {
    let mut language = setup.selection.language();
    let is_evident = |dialect: &&&dyn Dialect| dialect.resemblance(source.text) == Resemblance::Evident;
    if setup.selection.dialect().is_none()
        && let Some(&evident) = DIALECTS.iter().find(is_evident)
    {
        language.dialect = evident;
    }
    language
}

/// What is wrong with a text that is neither a program nor a triple. If it is a derivation, those are its faults.
fn errors_of(error: Error, source: Source<'_>, setup: &Setup<'_>) -> Vec<Diagnostic> {
    // The places of these errors are in another file.
    if let Err(faults) = setup.selection.extended() {
        return vec![Diagnostic::error(faults.to_string(), Span::default())];
    }
    let has_arrow = ARROWS.iter().any(|arrow| source.text.contains(arrow));
    if has_arrow
        && !Triple::is_meant(source, setup)
        && let Some(report) = marked(source, setup)
        && report.has_judgements()
    {
        return faults_of(&report);
    }
    match error {
        Error::Program(refusal) => refusal.diagnostics,
        other => vec![Diagnostic::error(other.to_string(), Span::default())],
    }
}

fn marked<'a>(source: Source<'a>, setup: &'a Setup<'a>) -> Option<mark::Report<'a>> {
    let request = mark::Request { folder: Path::new(source.name).parent(), ..mark::Request::default() };
    request.on(source, setup).ok()
}

/// The faults that have a place to be shown at.
fn faults_of(report: &mark::Report<'_>) -> Vec<Diagnostic> {
    let diagnostics = report.faults().iter().map(|fault| fault.diagnostic.clone());
    diagnostics.filter(|error| error.span != Span::default()).collect()
}
