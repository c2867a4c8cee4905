//! From a file to judgements. Whatever cannot be read is reported once, and is then [`Part::Unknown`].

mod body;
mod drawing;
mod form;
mod layout;
mod line;
mod margin;
mod prose;
mod states;
mod terms;
mod text;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use whilst_core::{Bindings, Blocks, Bracketing, Limit, ParseOptions, Program, Span, State, Value};

use crate::{Fault, FaultKind, Form, MarkError, Problem};
pub(crate) use body::{Body, Node, Sequence};
pub(crate) use layout::Layout;
pub(crate) use terms::Term;
use text::{Text, is_word_character};

/// About how much memory one byte of a term takes once it is parsed.
const MEMORY_PER_BYTE: u64 = 64;

/// One part of a judgement.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Part<T> {
    /// It was left out.
    Absent,
    /// It is a hole or cannot be read, which has been reported.
    Unknown,
    Known(T),
}

impl<T> Part<T> {
    fn of(read: Option<T>) -> Part<T> {
        read.map_or(Part::Unknown, Part::Known)
    }

    pub(crate) fn known(&self) -> Option<&T> {
        if let Part::Known(known) = self { Some(known) } else { None }
    }

    pub(crate) fn is_unknown(&self) -> bool {
        matches!(self, Part::Unknown)
    }
}

/// The name of a rule, as written.
#[derive(Clone, Copy)]
pub(crate) struct Label<'s> {
    pub(crate) span: Span,
    pub(crate) name: Part<&'s str>,
}

/// What stands on one side of an arrow: a term, a state, or both.
#[derive(Clone)]
pub(crate) struct Side {
    pub(crate) span: Span,
    pub(crate) term: Part<Rc<Term>>,
    pub(crate) term_span: Span,
    pub(crate) state: Part<State>,
    pub(crate) state_span: Span,
}

impl Side {
    fn new(span: Span, term: Part<Rc<Term>>, state: Part<State>) -> Side {
        Side { span, term, term_span: span, state, state_span: span }
    }

    pub(crate) fn is_complete(&self) -> bool {
        !self.term.is_unknown() && !self.state.is_unknown()
    }
}

/// Reads the terms and states of one file.
pub(crate) struct Reader<'a> {
    pub(crate) problem: &'a Problem<'a>,
    /// The program that the derivation must be about.
    pub(crate) program: Option<Rc<dyn Program>>,
    options: ParseOptions,
    definitions: &'a FxHashMap<String, Text<'a>>,
    /// What each name means, once it has been used.
    named_terms: RefCell<FxHashMap<String, Meaning<Rc<Term>>>>,
    named_states: RefCell<FxHashMap<String, Meaning<State>>>,
    /// Whether the text at each place has the shape of a state.
    shapes: RefCell<FxHashMap<Span, bool>>,
    terms: RefCell<FxHashMap<(String, bool), Rc<Term>>>,
    /// The first term with each [`identity`](whilst_core::Phrase::identity).
    alike: RefCell<FxHashMap<String, Rc<Term>>>,
    /// How many more bytes the names may expand to.
    budget: Cell<u64>,
    /// How many more configurations may be looked at.
    visits: Cell<u64>,
    faults: RefCell<Vec<Fault>>,
}

#[derive(Clone)]
enum Meaning<T> {
    BeingRead,
    /// None if its definition has a fault.
    Read(Option<T>),
}

/// `s₁′`, `σ1'` and `s1'` are one name.
fn plain_name(name: &str) -> String {
    let mut plain = String::new();
    for c in whilst_syntax::spelling(name).chars() {
        match c {
            '₀'..='₉' => plain.extend(char::from_digit(u32::from(c) - u32::from('₀'), 10)),
            '″' => plain += "''",
            '‴' => plain += "'''",
            'σ' => plain.push('s'),
            other => plain.push(other),
        }
    }
    plain
}

/// The words that the file uses as variables. One such as `end` is a keyword in a term that only reads it.
fn variables(source: &str) -> impl Iterator<Item = String> {
    [":=", "->", "→", "↦"].into_iter().flat_map(|mark| source.match_indices(mark)).filter_map(
        |(offset, _)| {
            let word =
                source[..offset].trim_end_matches([' ', '|']).rsplit(|c| !is_word_character(c)).next()?;
            whilst_syntax::is_name(word).then(|| word.to_owned())
        },
    )
}

impl<'a> Reader<'a> {
    pub(crate) fn new(
        source: &str,
        layout: &'a Layout<'a>,
        problem: &'a Problem<'a>,
    ) -> Result<Self, MarkError> {
        let language = problem.language;
        let mut options = language.options(problem.inputs.unwrap_or(&Bindings::new()), problem.limits);
        if layout.form != Form::Steps {
            // A course that prints `;` flat would hide which premises a sequence has.
            options.bracketing = Bracketing::Minimal;
        }
        let program: Option<Rc<dyn Program>> =
            problem.program.map(|text| language.dialect.parse(text, &options)).transpose()?.map(Rc::from);
        // Where the program is given, the file has no say in which words are keywords.
        if language.notation.stores {
            options.given.extend(variables(problem.program.unwrap_or(source)));
            options.given.extend(program.iter().flat_map(|program| program.free_variables()));
        }
        options.settings.blocks = Blocks::Auto;
        options.definitions = program
            .as_ref()
            .map_or_else(|| layout.given.join("\n"), |program| program.definitions().join("\n"));

        let (named_terms, named_states, shapes, terms, faults) = Default::default();
        Ok(Reader {
            problem,

            program,
            options,
            definitions: &layout.definitions,
            named_terms,
            named_states,
            shapes,
            terms,
            alike: RefCell::default(),
            budget: Cell::new(problem.limits.memory_bytes / MEMORY_PER_BYTE),
            visits: Cell::new(problem.limits.configurations),
            faults,
        })
    }

    pub(crate) fn take_faults(&self) -> Vec<Fault> {
        self.faults.take()
    }

    /// Notes a fault, for which there is nothing to give.
    fn fail<T>(&self, fault: Fault) -> Result<Option<T>, Limit> {
        self.faults.borrow_mut().push(fault);
        Ok(None)
    }

    fn hole<T>(&self, span: Span, what: &str) -> Result<Option<T>, Limit> {
        self.fail(Fault::new(FaultKind::Hole, span, format!("{what} is still to be filled in")))
    }

    /// Pays for looking at `count` configurations.
    pub(crate) fn visit(&self, count: usize) -> Result<(), Limit> {
        self.visits.set(self.visits.get().checked_sub(count as u64).ok_or(Limit::Configurations)?);
        self.problem.monitor.check()
    }

    /// Pays for keeping `bytes` of a term, or as many variables of a state.
    pub(crate) fn spend(&self, bytes: usize) -> Result<(), Limit> {
        self.budget.set(self.budget.get().checked_sub(bytes as u64).ok_or(Limit::Memory)?);
        self.problem.monitor.check()
    }

    /// What the name `word` means, which `read` works out from its definition the first time.
    fn named<T: Clone>(
        &self,
        word: Text<'_>,
        meanings: &RefCell<FxHashMap<String, Meaning<T>>>,
        read: impl FnOnce(Text<'a>) -> Result<Option<T>, Limit>,
    ) -> Result<Option<T>, Limit> {
        let name = plain_name(word.text);
        let known = meanings.borrow().get(&name).cloned();
        let fault =
            |problem: &str| Fault::new(FaultKind::Syntax, word.span(), format!("`{}` {problem}", word.text));
        let meaning = match (known, self.definitions.get(&name)) {
            (Some(Meaning::Read(meaning)), _) => return Ok(meaning),
            (Some(Meaning::BeingRead), _) => self.fail(fault("is defined in terms of itself"))?,
            (None, None) => self.fail(
                fault("is not defined").help(format!("add a line such as `{} = {{x -> 1}}`", word.text)),
            )?,
            (None, Some(&body)) => {
                meanings.borrow_mut().insert(name.clone(), Meaning::BeingRead);
                // Every judgement may rest on one state, so a closer that is missing there is only a slip.
                let lacks_closer = || {
                    let last = body.outside().last().map(|offset| body.after(offset));
                    last.is_some_and(|last| {
                        last.text.starts_with(['{', '[']) && last.after(1).unbalanced().is_none()
                    })
                };
                let is_readable = self.is_balanced(body) || (lacks_closer() && self.is_state(body));
                if is_readable { whilst_core::deep(|| read(body))? } else { None }
            }
        };
        meanings.borrow_mut().insert(name, Meaning::Read(meaning.clone()));
        Ok(meaning)
    }

    fn is_balanced(&self, text: Text<'_>) -> bool {
        let fault = text.unbalanced().map(|bracket| {
            Fault::new(FaultKind::Syntax, bracket.span(), format!("this `{}` has no partner", bracket.text))
        });
        let is_balanced = fault.is_none();
        self.faults.borrow_mut().extend(fault);
        is_balanced
    }

    /// `<S, s>`, `(S, s)`, `S, s`, a state or a value.
    fn side(&self, whole: Text<'_>, gives_value: bool) -> Result<Side, Limit> {
        let span = whole.span();
        let unknown = Side::new(span, Part::Unknown, Part::Unknown);
        if whole.text == "?" || whole.is_empty() {
            return self.hole::<()>(span, "this side").map(|_| unknown);
        }
        if !self.is_balanced(whole) {
            return Ok(unknown);
        }
        if !self.problem.language.notation.stores {
            return Ok(Side::new(
                span,
                Part::of(self.term(whole, gives_value)?),
                Part::Known(State::default()),
            ));
        }
        let in_angles =
            whole.strip_prefix(&["<", "⟨", "〈"]).and_then(|rest| rest.strip_suffix(&[">", "⟩", "〉"]));
        let in_parentheses = || {
            whole
                .bracketed('(')
                .filter(|&(inner, rest)| rest.is_empty() && !self.lists_entries(inner))
                .map(|(inner, _)| inner)
        };
        let text = in_angles.or_else(in_parentheses).unwrap_or(whole);
        Ok(match text.outside().filter(|&offset| text.text[offset..].starts_with(',')).last() {
            Some(comma) => {
                let (term, state) = (text.before(comma).trim(), text.after(comma + 1).trim());
                if term.text.starts_with(['<', '⟨']) {
                    let fault =
                        Fault::new(FaultKind::Syntax, span.after(), "a `>` must close this configuration");
                    return self.fail::<()>(fault).map(|_| unknown);
                }
                let side =
                    Side::new(span, Part::of(self.term(term, gives_value)?), Part::of(self.state(state)?));
                Side { term_span: term.span(), state_span: state.span(), ..side }
            }
            None if in_angles.is_some() && !self.is_lone_state(text) => {
                let message = "a `,` must stand between the term and the state";
                self.fail::<()>(Fault::new(FaultKind::Syntax, span, message)).map(|_| unknown)?
            }
            None if self.is_lone_state(text) => Side::new(span, Part::Absent, Part::of(self.state(text)?)),
            None => Side::new(span, Part::of(self.term(text, gives_value)?), Part::Absent),
        })
    }

    /// Parses a term as a whole program, so that it can be run.
    pub(crate) fn as_program(&self, term: &Term) -> Option<Box<dyn Program>> {
        self.problem
            .language
            .dialect
            .parse(&(self.options.definitions.clone() + &term.text), &self.options)
            .ok()
    }

    /// The value that a variable has when a state does not list it, if that makes no difference.
    pub(crate) fn unlisted_value(&self) -> Option<Value> {
        crate::credit::unlisted_value(self.problem)
    }
}
