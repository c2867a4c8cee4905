//! Trees and traces in the ASCII format that `whilst mark` reads, whole or with holes.

use std::io::{self, Write};
use std::ops::ControlFlow;

use whilst_core::execute::{Job, Snapshot, Step, TraceError, TraceObserver};
use whilst_core::{
    Derivation, Halt, History, Names, NodeId, Notation, Piece, Program, Rule, Run, Sink, Subterm, Version,
    ascii,
};

use super::abbreviate::{Abbreviator, state_letter};
use super::outline::{Row, rows};
use crate::writer::{Markup, Writer};

const PLAIN: Markup = Markup::Text { ascii: true, color: false };

/// A wider part of the program gets a name.
const WIDEST: usize = 30;

/// What to leave for a student to fill in. The first configuration is always given.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct Holes {
    pub rules: bool,
    pub states: bool,
    /// Terms and values.
    pub terms: bool,
}

/// How to write a derivation.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    /// The course's symbols.
    pub notation: &'a Notation,
    /// What to leave out.
    pub holes: Holes,
}

/// The lines of a derivation, which are kept until the names that they use are known.
struct Sheet<'a> {
    notation: &'a Notation,
    holes: Holes,
    terms: SourceNames<'a>,
    state_letter: &'a str,
    /// Each line, and what follows it in a column of its own.
    lines: Vec<(String, String)>,
}

/// Names the long parts of the program, and leaves what a step has made of them spelt out.
struct SourceNames<'a> {
    abbreviator: Abbreviator<'a>,
    /// For each subterm that is open, whether it is a part of the program.
    open: Vec<bool>,
}

impl Sink for SourceNames<'_> {
    fn put(&mut self, piece: Piece<'_>) {
        self.abbreviator.put(piece);
    }

    fn enter(&mut self, subterm: Subterm) -> bool {
        let is_source = subterm.key.is_some();
        if !is_source && subterm.bracketed {
            self.put(Piece::Symbol("("));
        }
        let is_entered = !is_source || self.abbreviator.enter(subterm);
        self.open.extend(is_entered.then_some(is_source));
        is_entered
    }

    fn leave(&mut self, bracketed: bool) {
        match self.open.pop() {
            Some(true) => self.abbreviator.leave(bracketed),
            _ if bracketed => self.put(Piece::Symbol(")")),
            _ => {}
        }
    }
}

fn unless(is_hole: bool, text: impl FnOnce() -> String) -> String {
    if is_hole { "?".to_owned() } else { text() }
}

impl<'a> Sheet<'a> {
    fn new(taken: &'a Names, Style { notation, holes }: Style<'a>) -> Self {
        let terms =
            SourceNames { abbreviator: Abbreviator::new(WIDEST, taken, PLAIN, notation), open: Vec::new() };
        Sheet { notation, holes, terms, state_letter: &notation.state_letter, lines: Vec::new() }
    }

    fn text(&self, write: impl FnOnce(&mut Writer<'a>)) -> String {
        let mut writer = Writer::new(PLAIN, self.notation);
        write(&mut writer);
        writer.take().text
    }

    fn term(&mut self, is_hole: bool, write: impl FnOnce(&mut dyn Sink)) -> String {
        unless(is_hole, || {
            write(&mut self.terms);
            self.terms.abbreviator.take().text
        })
    }

    fn side(&self, term: Option<String>, state: Option<String>) -> String {
        match (term, state.filter(|_| self.notation.stores)) {
            (Some(term), Some(state)) if self.notation.angle_brackets => format!("<{term}, {state}>"),
            (Some(term), Some(state)) => format!("{term}, {state}"),
            (term, state) => term.or(state).unwrap_or_default(),
        }
    }

    fn label(&self, rule: Option<&Rule>) -> String {
        format!("[{}]", rule.filter(|_| !self.holes.rules).map_or("?", |rule| self.notation.rule_name(rule)))
    }

    fn state_name(&self, version: Version) -> String {
        self.text(|writer| writer.meta(self.state_letter, Some(u64::from(version)), 0))
    }

    /// `s1 = s0[y -> 1]`
    fn state_definition(&self, history: &History, version: Version) -> String {
        let (name, names) = (self.state_name(version), history.names());
        let Some((slot, value)) = history.change_at(version) else {
            return format!("{name} = {}", self.text(|writer| writer.slots(names, history.entries(version))));
        };
        format!(
            "{name} = {}{}",
            self.state_name(version - 1),
            self.text(|writer| writer.change(names, slot, value))
        )
    }

    fn judgement(&mut self, tree: &Derivation<'_>, id: NodeId) -> String {
        let (node, Holes { states, terms, .. }) = (&tree.nodes()[id], self.holes);
        let term = self.term(terms && id > 0, |sink| tree.write_term(node.term, sink));
        let result = match (node.rest, &node.value) {
            (Some(rest), _) => Some(self.term(terms, |sink| tree.write_term(rest, sink))),
            (None, Some(value)) => Some(self.term(terms, |sink| sink.put(Piece::Value(value)))),
            (None, None) => None,
        };
        let before = unless(states && id > 0, || self.state_name(node.before));
        let after = node.after.map(|after| unless(states, || self.state_name(after)));
        let arrow = ascii(&self.notation.big_arrow);
        format!("{} {arrow} {}", self.side(Some(term), Some(before)), self.side(result, after))
    }

    fn configuration(&mut self, snapshot: Snapshot<'_>, holes: Holes) -> String {
        let term = snapshot.term.map(|term| self.term(holes.terms, |sink| term.write(sink)));
        let entries = snapshot.store.entries(snapshot.names);
        self.side(
            term,
            Some(unless(holes.states, || self.text(|writer| writer.slots(snapshot.names, entries)))),
        )
    }

    fn finish(self, states: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
        const FURTHEST_COLUMN: usize = 80;
        if self.holes.rules || self.holes.states || self.holes.terms {
            writeln!(out, "# Fill in each ?, and check the result with `whilst mark`.")?;
        }
        let terms = self
            .terms
            .abbreviator
            .legend
            .iter()
            .map(|(name, meaning)| format!("{} = {}", name.text, meaning.text));
        let mut definitions = terms.chain(states).peekable();
        if definitions.peek().is_some() {
            definitions.chain([String::new()]).try_for_each(|line| writeln!(out, "{line}"))?;
        }
        let widths =
            self.lines.iter().filter(|(_, label)| !label.is_empty()).map(|(line, _)| line.chars().count());
        let column = widths.filter(|&width| width <= FURTHEST_COLUMN).max().unwrap_or(0);
        self.lines.iter().try_for_each(|(line, label)| match label.is_empty() {
            true => writeln!(out, "{line}"),
            false => writeln!(out, "{line:column$}  {label}"),
        })
    }
}

/// Writes what the terms of `program` refer to, so that a derivation can be checked without it.
pub fn definitions(program: &dyn Program, out: &mut dyn Write) -> io::Result<()> {
    program.definitions().iter().try_for_each(|definition| writeln!(out, "given: {definition}"))
}

/// Writes a whole big-step tree, with each premise indented under its conclusion.
pub fn tree(tree: &Derivation<'_>, style: Style<'_>, out: &mut dyn Write) -> io::Result<()> {
    let history = tree.history();
    let mut sheet = Sheet::new(history.names(), style);
    sheet.state_letter = state_letter(history, style.notation);
    for Row { node, starts, goes_on_in, path } in rows(tree, |_, _| true) {
        sheet.lines.extend(starts.map(|part| (format!("\nD{part}:"), String::new())));
        let line = format!("{}{}", "  ".repeat(path.len()), sheet.judgement(tree, node));
        let label =
            goes_on_in.map_or_else(|| sheet.label(tree.nodes()[node].rule), |part| format!("by D{part}"));
        sheet.lines.push((line, label));
    }
    let versions =
        (0..=if style.holes.states { 0 } else { history.latest() }).filter(|_| style.notation.stores);
    let states: Vec<String> = versions.map(|version| sheet.state_definition(history, version)).collect();
    sheet.finish(states.into_iter(), out)
}

/// Traces `program`, one configuration to a line. A trace that a limit cuts short ends with `...`.
pub fn steps(
    program: &dyn Program,
    job: &Job<'_>,
    style: Style<'_>,
    out: &mut dyn Write,
) -> io::Result<Result<Run, TraceError>> {
    let (mut taken, mut glance) = (NamesOf(Names::default()), job.clone());
    glance.schedule = Some(&[]);
    // This trace is abandoned as soon as it has shown the names.
    let _ = program.trace(&glance, &mut taken);
    let mut sheet = Sheet::new(&taken.0, style);
    let run = program.trace(job, &mut sheet);
    if let Ok(run) = &run {
        sheet
            .lines
            .extend(matches!(run.outcome, Err(Halt::Limit(_))).then(|| ("...".to_owned(), String::new())));
        definitions(program, out)?;
        sheet.finish(std::iter::empty(), out)?;
    }
    Ok(run)
}

impl TraceObserver for Sheet<'_> {
    fn start(&mut self, first: Snapshot<'_>) -> ControlFlow<()> {
        let margin = " ".repeat(ascii(&self.notation.small_arrow).chars().count());
        let line = format!("{margin} {}", self.configuration(first, Holes::default()));
        self.lines.push((line, String::new()));
        ControlFlow::Continue(())
    }

    fn step(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        let line =
            format!("{} {}", ascii(&self.notation.small_arrow), self.configuration(step.after, self.holes));
        self.lines.push((line, self.label(Some(step.rule))));
        ControlFlow::Continue(())
    }
}

/// Takes a program's names from the start of its trace.
struct NamesOf(Names);

impl TraceObserver for NamesOf {
    fn start(&mut self, first: Snapshot<'_>) -> ControlFlow<()> {
        self.0 = first.names.clone();
        ControlFlow::Break(())
    }

    fn step(&mut self, _: &Step<'_>) -> ControlFlow<()> {
        ControlFlow::Break(())
    }
}
