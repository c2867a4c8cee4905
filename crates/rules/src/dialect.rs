//! A dialect with the constructs and the rules that some files add to it.

use std::sync::{Mutex, PoisonError};

use whilst_core::inference::{Phrase, Prefer, ReadPhrase};
use whilst_core::outline::{Category, Outline};
use whilst_core::signature::{Kind, Signature};
use whilst_core::{
    Diagnostic, Dialect, Inference, Notation, ParseError, ParseOptions, Program, Resemblance, Rule, RuleSet,
    Settings, Span, Tree, Unset, Value,
};

use crate::definition::{Definition, OwnRule};
use crate::fault::{Faults, RuleFile};
use crate::interpret::written_phrase;
use crate::program::{Origin, RuleProgram};
use crate::survey::signals_in_translated_loops;
use crate::syntax::{Sort, Syntax};
use crate::table::Entry;
use crate::term::syntax_of_nodes;

/// A dialect with a course's own rules. It has the name of the dialect.
#[derive(Clone)]
pub struct Extended {
    definition: &'static Definition,
    constructs: &'static [&'static str],
}

/// `base` with the rules of `files`, which are written in a course's `notation`.
///
/// Rules are cited by reference, so the result is kept until the process ends. The same files give the same one again.
pub fn extend(
    base: &'static dyn Dialect,
    notation: &Notation,
    files: &[RuleFile],
) -> Result<&'static Extended, Faults> {
    type Key = (&'static str, Notation, Vec<RuleFile>);
    static KNOWN: Mutex<Vec<(Key, Result<&'static Extended, Faults>)>> = Mutex::new(Vec::new());

    let is_same = |(name, own_notation, own_files): &Key| {
        *name == base.name() && own_notation == notation && own_files == files
    };
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, result)) = known().iter().find(|(key, _)| is_same(key)) {
        return result.clone();
    }
    let result = Definition::read(base, notation, files).map(|definition| {
        let own = definition.grammar.own().filter(|own| own.sort != Sort::Signal).map(|own| own.kind.name());
        let constructs = base.constructs().iter().copied().chain(own).collect::<Vec<_>>().leak();
        &*Box::leak(Box::new(Extended { definition: Box::leak(Box::new(definition)), constructs }))
    });
    known().push(((base.name(), notation.clone(), files.to_vec()), result.clone()));
    result
}

impl Extended {
    /// The dialect without the files.
    pub fn base(&self) -> &'static dyn Dialect {
        self.definition.base
    }

    /// The constructs that the files declare. Signals are not among them.
    pub fn own_constructs(&self) -> Vec<Kind> {
        self.definition.grammar.own().filter(|own| own.sort != Sort::Signal).map(|own| own.kind).collect()
    }

    /// The rules of the files, in their order.
    pub fn own_rules(&self) -> &[OwnRule] {
        &self.definition.own_rules
    }

    /// The `syntax` and `signal` lines of the files.
    pub fn declarations(&self) -> String {
        self.definition.declarations.clone()
    }

    /// The rules of the files whose construct has this keyword or symbol.
    pub fn rules_with_token(&self, token: &str) -> Vec<&'static Rule> {
        let has_it =
            |kind: Kind| self.definition.grammar.construct(kind).form.tokens().any(|own| own == token);
        self.own_rules().iter().filter(|own| own.subject.is_some_and(has_it)).map(|own| own.rule).collect()
    }

    /// Whether the files may bear on a `text` that has programs in it, such as a written derivation.
    pub fn bears_on(&self, text: &str, options: &ParseOptions) -> bool {
        let grammar = self.definition.grammar;
        let table = self.definition.table(&options.settings);
        grammar.may_use_own_form(text, options) || table.changes_built_in_rules()
    }

    /// The program that has this `tree`, to be run by rules whatever its constructs. None if it is not of this language.
    pub fn program(&self, tree: &Tree, settings: &Settings) -> Option<RuleProgram> {
        let mut options = ParseOptions::default();
        options.settings = *settings;
        // Places that differ keep apart the ways of getting stuck.
        let mut nodes = tree
            .nodes()
            .zip(0..)
            .map(|(node, index)| (node.head(), node.text().to_owned(), Span::new(index, index)));
        let syntax =
            syntax_of_nodes(self.definition.grammar, &mut nodes).filter(|_| nodes.next().is_none())?;
        Some(RuleProgram::new(
            self.definition,
            syntax.clone(),
            Origin::Grammar { written: syntax, warnings: Vec::new() },
            &options,
        ))
    }

    /// Reads a program that has only the dialect's own forms. The dialect also runs it, unless a file changes their rules.
    fn parse_by_dialect(&self, source: &str, options: &ParseOptions) -> Result<Box<dyn Program>, ParseError> {
        let program = self.base().parse(source, options)?;
        let table = self.definition.table(&options.settings);
        if !table.changes_built_in_rules() && !options.by_own_rules {
            return Ok(program);
        }
        let syntax = self.syntax_of(&*program).ok_or_else(|| {
            ParseError::Invalid(vec![Diagnostic::error(
                "this program cannot be run by rules",
                Span::default(),
            )])
        })?;
        Ok(RuleProgram::new(self.definition, syntax, Origin::Dialect(program), options).or_its_dialects())
    }

    fn parse_expression(&self, source: &str, options: &ParseOptions) -> Result<Box<dyn Program>, ParseError> {
        let grammar = self.definition.grammar;
        let read = grammar.read_phrase(source, Prefer::Expression, options)?;
        if !matches!(read.syntax.sort(), Some(Sort::Number | Sort::Truth)) {
            return Err(ParseError::Invalid(vec![Diagnostic::error(
                "expected an expression",
                read.syntax.span,
            )]));
        }
        let syntax = grammar.desugared(&read.syntax, None);
        let origin = Origin::Grammar { written: read.syntax, warnings: read.warnings };
        Ok(Box::new(RuleProgram::new(self.definition, syntax, origin, options)))
    }

    fn syntax_of(&self, program: &dyn Program) -> Option<Syntax> {
        let mut nodes = program
            .nodes()?
            .zip(program.places())
            .map(|((kind, text), place)| (Kind::of_name(kind), text, place));
        syntax_of_nodes(self.definition.grammar, &mut nodes)
    }

    /// The rules in force that are among those of the dialect's `set`, or are a file's.
    fn in_force(&self, set: RuleSet, has_own: bool, settings: &Settings) -> RuleSet {
        let listed: Vec<&'static Rule> = set.into_all().collect();
        self.definition
            .table(settings)
            .listed(|entry: &Entry| if entry.file.is_some() { has_own } else { listed.contains(&entry.rule) })
    }
}

impl Dialect for Extended {
    fn name(&self) -> &'static str {
        self.base().name()
    }

    fn aliases(&self) -> &'static [&'static str] {
        self.base().aliases()
    }

    fn summary(&self) -> &'static str {
        self.base().summary()
    }

    fn settings(&self) -> Settings {
        self.base().settings()
    }

    fn notation(&self) -> Notation {
        self.base().notation()
    }

    fn rules(&self, settings: &Settings) -> RuleSet {
        self.in_force(self.base().rules(settings), true, settings)
    }

    fn second_attempt_rules(&self, settings: &Settings) -> RuleSet {
        self.in_force(self.base().second_attempt_rules(settings), false, settings)
    }

    fn all_rules(&self) -> Vec<&'static Rule> {
        self.base().all_rules().into_iter().chain(self.own_rules().iter().map(|own| own.rule)).collect()
    }

    /// A form of the course's own takes the place of a derived one that has its keywords.
    fn derived_forms(&self, settings: &Settings) -> Vec<[&'static str; 2]> {
        let grammar = self.definition.grammar;
        self.base()
            .derived_forms(settings)
            .into_iter()
            .filter(|[form, _]| !grammar.has_own_form_like(form))
            .collect()
    }

    fn conventions(&self, settings: &Settings) -> Vec<[&'static str; 2]> {
        self.base().conventions(settings)
    }

    fn constructs(&self) -> &'static [&'static str] {
        self.constructs
    }

    fn second_attempt_constructs(&self) -> &'static [&'static str] {
        self.base().second_attempt_constructs()
    }

    fn signature(&self) -> Signature {
        self.definition.grammar.signature.clone()
    }

    fn has_own_rules(&self) -> bool {
        true
    }

    fn can_store(&self, value: &Value) -> bool {
        self.base().can_store(value)
    }

    fn has_values(&self) -> bool {
        self.base().has_values()
    }

    fn resemblance(&self, source: &str) -> Resemblance {
        self.base().resemblance(source)
    }

    fn parse(&self, source: &str, options: &ParseOptions) -> Result<Box<dyn Program>, ParseError> {
        let grammar = self.definition.grammar;
        if options.is_expression {
            return self.parse_expression(source, options);
        }
        if !grammar.may_use_own_form(source, options) {
            // Where a new form is misspelt, the dialect's error would say that there is no such thing.
            let has_own_keyword = || {
                grammar
                    .own_keywords_in(source, options)
                    .iter()
                    .any(|word| whilst_syntax::is_name(word) && source.contains(word))
            };
            return self.parse_by_dialect(source, options).map_err(|error| {
                if has_own_keyword() {
                    grammar.read_program(source, options).err().unwrap_or(error)
                } else {
                    error
                }
            });
        }
        let read = match grammar.read_program(source, options) {
            Ok(read) => read,
            // The dialect might give a form of the course's own another meaning, so it gets only programs that have none.
            Err(error) if grammar.has_own_form_anywhere(source, options) => return Err(error),
            Err(error) => return self.parse_by_dialect(source, options).map_err(|_| error),
        };
        let has_own_form =
            read.syntax.walk().any(|phrase| phrase.construct().is_some_and(|construct| construct.is_own()));
        if !has_own_form {
            return self.parse_by_dialect(source, options);
        }
        let ends_its_lines =
            options.whole.map_or_else(|| read.syntax.ends_its_lines(), |whole| whole.ends_its_lines);
        let syntax = grammar.desugared(&read.syntax, Some(ends_its_lines));
        let mut warnings = read.warnings;
        warnings.extend(signals_in_translated_loops(&read.syntax, self.definition.table(&options.settings)));
        let origin = Origin::Grammar { written: read.syntax, warnings };
        Ok(Box::new(RuleProgram::new(self.definition, syntax, origin, options)))
    }

    fn outline(&self, source: &str, options: &ParseOptions) -> Outline {
        let grammar = self.definition.grammar;
        let mut outline = self.base().outline(source, &grammar.adjusted(options));
        let keywords = grammar.own_keywords_in(source, options);
        for lexeme in &mut outline.lexemes {
            if matches!(lexeme.category, Category::Name | Category::Procedure)
                && keywords.contains(lexeme.span.text(source))
            {
                lexeme.category = Category::Keyword;
            }
        }
        outline
    }

    fn inference(&self) -> &dyn Inference {
        self
    }
}

impl ReadPhrase for Extended {
    fn read_phrase(&self, text: &str, prefer: Prefer, options: &ParseOptions) -> Result<Phrase, ParseError> {
        let grammar = self.definition.grammar;
        let mut options = options.clone();
        options.locations = true;
        let read = grammar.read_phrase(text, prefer, &options)?;
        let syntax = grammar.desugared(&read.syntax, options.whole.map(|whole| whole.ends_its_lines));
        Ok(written_phrase(&syntax, self.definition, &options))
    }

    fn value_when_unlisted(&self, settings: &Settings) -> Option<Value> {
        (settings.unset == Unset::Zero && !self.has_values()).then_some(Value::ZERO)
    }
}
