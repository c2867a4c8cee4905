//! What some files of rules define: a grammar, and changes to the rules of a dialect.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use whilst_core::signature::Kind;
use whilst_core::{Diagnostic, Dialect, Notation, Rule, Semantics, Settings, Span, Trees, nearest};

use crate::compile::{Compiled, Pattern, compile};
use crate::fault::{Fault, Faults, RuleFile};
use crate::file::{self, Arrows, Relation, RuleLines, RuleReader, WrittenRule};
use crate::shipped::is_shipped;
use crate::syntax::{Grammar, Mode, Node, Sort, declarations};
use crate::table::{Change, Entry, Table, with_steps_of_expressions};

/// Every form is tried at every place of a program, and every rule of a construct at each use of it.
const MOST_ENTRIES: usize = 500;
const LONGEST_DECLARATION: usize = 2_000;

/// A rule of a file.
#[derive(Clone, Debug)]
pub struct OwnRule {
    /// As tables and trees show it.
    pub rule: &'static Rule,
    /// Which kind of step it concludes.
    pub semantics: Semantics,
    /// The index of its file.
    pub file: usize,
    /// Where it is in that file.
    pub span: Span,
    /// The construct that it is about. None if a metavariable or a constant stands for all of its term.
    pub subject: Option<Kind>,
    /// The constructs that its premises and its result are made of.
    pub builds: Vec<Kind>,
}

pub(crate) struct Definition {
    pub(crate) base: &'static dyn Dialect,
    pub(crate) grammar: &'static Grammar,
    pub(crate) own_rules: Vec<OwnRule>,
    /// The `syntax` and `signal` lines.
    pub(crate) declarations: String,
    /// The variables of programs that rules call by name.
    pub(crate) variables: BTreeSet<String>,
    changes: Vec<Change>,
    tables: Mutex<Vec<&'static Table>>,
}

/// A file as it is being read.
struct Source<'a> {
    file: &'a RuleFile,
    /// Without comments.
    text: String,
    arrows: Arrows,
    entries: Vec<file::Entry>,
    errors: Vec<Diagnostic>,
}

impl<'a> Source<'a> {
    fn of(file: &'a RuleFile, notation: &Notation) -> Source<'a> {
        let text = file::without_comments(&file.text);
        let arrows = if is_shipped(file) { Arrows::of(&Notation::default()) } else { Arrows::of(notation) };
        let (mut entries, mut errors) = file::entries(&text, &arrows);
        if entries.len() > MOST_ENTRIES {
            entries.clear();
            errors = vec![Diagnostic::error(
                format!("a file may have at most {MOST_ENTRIES} rules"),
                Span::default(),
            )];
        }
        Source { file, text, arrows, entries, errors }
    }

    /// Adds its forms to a `grammar`, and their lines to `lines`.
    fn declare(&mut self, grammar: &mut Grammar, lines: &mut String) {
        for entry in &self.entries {
            let &file::Entry::Forms(sort, span) = entry else { continue };
            if span.range().len() > LONGEST_DECLARATION || grammar.own().count() > MOST_ENTRIES {
                self.errors.push(Diagnostic::error("this declares too much", span));
                continue;
            }
            let forms = declarations(&self.text, span, sort, grammar.has_values);
            if let Err(error) =
                forms.and_then(|forms| forms.into_iter().try_for_each(|form| grammar.declare(form)))
            {
                self.errors.push(*error);
            }
            let start = match sort {
                Sort::Signal => "signal",
                Sort::Statement => "syntax S ::=",
                Sort::Truth => "syntax b ::=",
                _ if grammar.has_values => "syntax e ::=",
                _ => "syntax a ::=",
            };
            *lines += &format!(
                "{start} {}\n",
                span.text(&self.text).split_whitespace().collect::<Vec<_>>().join(" ")
            );
        }
    }
}

impl Definition {
    pub(crate) fn read(
        base: &'static dyn Dialect,
        notation: &Notation,
        files: &[RuleFile],
    ) -> Result<Definition, Faults> {
        let mut sources: Vec<Source<'_>> = files.iter().map(|file| Source::of(file, notation)).collect();
        let mut grammar = Grammar::of(base);
        if grammar.find(Kind::Seq).is_none() {
            let error = Diagnostic::error(
                format!("rules can be added to imp and to while, and not to {}", base.name()),
                Span::default(),
            );
            return Err(Faults {
                faults: files
                    .iter()
                    .take(1)
                    .map(|file| Fault { file: file.clone(), diagnostic: error.clone() })
                    .collect(),
            });
        }
        let mut declarations = String::new();
        for source in &mut sources {
            source.declare(&mut grammar, &mut declarations);
        }

        let mut definition = Definition {
            base,
            grammar: grammar.finish(),
            own_rules: Vec::new(),
            declarations,
            variables: BTreeSet::new(),
            changes: Vec::new(),
            tables: Mutex::default(),
        };
        let mut faults: Vec<Fault> = Vec::new();
        for (index, mut source) in sources.into_iter().enumerate() {
            let errors = definition.add_rules(&source, index, notation);
            source.errors.extend(errors);
            source.errors.sort_by_key(|error| error.span);
            faults.extend(
                source.errors.into_iter().map(|diagnostic| Fault { file: source.file.clone(), diagnostic }),
            );
        }
        if faults.is_empty() { Ok(definition) } else { Err(Faults { faults }) }
    }

    /// The rules in force under `settings`.
    pub(crate) fn table(&self, settings: &Settings) -> &'static Table {
        let mut tables = self.tables.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = tables.iter().find(|table| table.settings == *settings) {
            return known;
        }
        let table = Box::leak(Box::new(Table::new(self.base, self.grammar, *settings, &self.changes)));
        tables.push(table);
        table
    }

    fn add_rules(&mut self, source: &Source<'_>, file: usize, notation: &Notation) -> Vec<Diagnostic> {
        let mut errors: Vec<Diagnostic> = Vec::new();
        for entry in &source.entries {
            match entry {
                file::Entry::Forms(..) => {}
                file::Entry::Removal(span) => errors
                    .extend(self.remove(span.text(&source.text), *span, notation).err().map(|error| *error)),
                file::Entry::Rule(lines) => {
                    if let Err(mut error) = self.add_rule(source, lines, file, notation) {
                        let start = lines.span().start;
                        error.span = Span::new(start + error.span.start, start + error.span.end);
                        errors.push(*error);
                    }
                }
            }
        }
        errors
    }

    fn remove(&mut self, names: &str, span: Span, notation: &Notation) -> Result<(), Box<Diagnostic>> {
        if names == "all" {
            self.changes.push(Change::RemoveAllStatements);
            return Ok(());
        }
        let own = self.own_rules.iter().map(|own| own.rule);
        let known: Vec<&str> = self.base.all_rules().into_iter().chain(own).map(|rule| rule.name).collect();
        for name in names.split(',') {
            let name = standard_name(name.trim().trim_matches(['[', ']']), notation);
            if !known.contains(&name) {
                let error = Diagnostic::error(format!("there is no rule `{name}` to remove"), span);
                return Err(Box::new(match nearest(name, known) {
                    Some(meant) => error.help(format!("did you mean `{meant}`?")),
                    None => error,
                }));
            }
            self.changes.push(Change::Remove(name.to_owned()));
        }
        Ok(())
    }

    fn add_rule(
        &mut self,
        source: &Source<'_>,
        lines: &RuleLines,
        file: usize,
        notation: &Notation,
    ) -> Result<(), Box<Diagnostic>> {
        let reader = RuleReader { grammar: self.grammar, arrows: &source.arrows, mode: Mode::Rule };
        let (name, written) = reader.read(&source.text, lines)?;
        let Some(first) = written.first() else { return Ok(()) };
        let name = match name {
            Some(name) => standard_name(&name, notation).to_owned(),
            None => self.unused_name(first, &source.text),
        };
        let rule = printed(name, &written);
        let instances: Result<Vec<Compiled>, _> =
            written.iter().map(|one| compile(self.grammar, one, rule, false)).collect();
        let instances: &'static [Compiled] = instances?.leak();

        self.variables.extend(instances.iter().flat_map(|instance| instance.variables.iter().cloned()));
        let relation = first.conclusion.relation;
        let subject = match instances {
            [Compiled { subject: Pattern::Form(construct, _), .. }] => Some(construct.kind),
            _ => None,
        };
        let builds = instances.iter().flat_map(Compiled::builds).map(|construct| construct.kind).collect();
        self.own_rules.push(OwnRule {
            rule,
            semantics: relation.semantics(),
            file,
            span: lines.span(),
            subject,
            builds,
        });
        self.changes.push(Change::Add(Entry { rule, relation, instances, file: Some(file) }));
        Ok(())
    }

    /// A name such as `loop2_ns`, which neither the `file` nor any other rule has.
    fn unused_name(&self, rule: &WrittenRule, file: &str) -> String {
        let keyword = match &*rule.conclusion.phrase.node {
            Node::Form(construct, _) => {
                construct.form.tokens().find(|token| token.chars().all(char::is_alphabetic))
            }
            _ => None,
        };
        let kind = if rule.conclusion.relation == Relation::Big { "ns" } else { "sos" };
        let mut settings = with_steps_of_expressions(self.base.settings());
        settings.trees = Trees::Expressions;
        let built_in: Vec<&Rule> = self
            .base
            .rules(&settings)
            .into_all()
            .chain(self.base.second_attempt_rules(&settings).into_all())
            .collect();
        let is_free = |name: &String| {
            let mut rules = built_in.iter().copied().chain(self.own_rules.iter().map(|own| own.rule));
            !file.contains(name.as_str()) && rules.all(|rule| rule.name != name)
        };
        (1..)
            .map(|number| format!("{}{number}_{kind}", keyword.unwrap_or("rule")))
            .find(is_free)
            .unwrap_or_default()
    }
}

/// The standard name of the rule that the course calls `name`.
fn standard_name<'a>(name: &'a str, notation: &'a Notation) -> &'a str {
    notation.rule_names.iter().find(|(_, own)| *own == name).map_or(name, |(standard, _)| standard)
}

/// The entry that tables and trees show for a rule. With `op`, there is one `written` rule for each operator.
fn printed(name: String, written: &[WrittenRule]) -> &'static Rule {
    let texts = |rule: &WrittenRule| -> Vec<String> {
        let conditions: Vec<String> = rule.conditions.iter().map(ToString::to_string).collect();
        [rule.conclusion.to_string(), conditions.join(", ")]
            .into_iter()
            .chain(rule.premises.iter().map(ToString::to_string))
            .collect()
    };
    let (first, last) =
        (written.first().map(texts).unwrap_or_default(), written.last().map(texts).unwrap_or_default());
    let mut parts =
        first.iter().zip(&last).map(|(one, other)| &*with_op_where_they_differ(one, other).leak());

    let conclusion = parts.next().unwrap_or("");
    let condition = parts.next().filter(|conditions| !conditions.is_empty());
    let mut rule = Rule::new(name.leak(), parts.collect::<Vec<_>>().leak(), conclusion);
    rule.condition = condition;
    Box::leak(Box::new(rule))
}

fn with_op_where_they_differ(one: &str, other: &str) -> String {
    if one.split(' ').count() != other.split(' ').count() {
        return one.to_owned();
    }
    let words =
        one.split(' ').zip(other.split(' ')).map(|(mine, theirs)| if mine == theirs { mine } else { "op" });
    words.collect::<Vec<_>>().join(" ")
}
