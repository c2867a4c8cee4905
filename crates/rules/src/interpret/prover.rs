//! The search for a big step as a machine, so that running, deriving and exploring need know nothing of rules.

use std::cell::RefCell;
use std::rc::Rc;

use whilst_core::execute::{self, Job};
use whilst_core::{
    Config, Derivation, Halt, Ignored, Machine, Meter, Names, Premise, Recorder, Rule, Run, Semantics, Sink,
    SmallStep, Status, Store,
};

use super::context::Context;
use super::drawing::Drawing;
use super::failure::Failure;
use super::judgement::{Goal, State};
use super::proof::Proof;
use super::search::Search;
use crate::file::Relation;
use crate::term::{Shown, Term};

/// What the edges of a search for big steps are labelled with.
static SEARCH: Rule = Rule::new("search", &[], "");

pub(crate) struct Prover<'p> {
    context: Rc<Context<'p>>,
    program: Term,
    /// If a tree is wanted, how far it has come.
    sketch: Option<RefCell<Sketch>>,
}

#[derive(Default)]
struct Sketch {
    first: Option<State>,
    /// The search after its latest step.
    search: Option<Search>,
}

impl<'p> Prover<'p> {
    pub(crate) fn new(context: &Rc<Context<'p>>, program: &Term) -> Prover<'p> {
        Prover { context: Rc::clone(context), program: program.clone(), sketch: None }
    }

    /// The run that `execute::run` reports, and its tree.
    pub(crate) fn derive(context: &Rc<Context<'p>>, program: &Term, job: &Job<'_>) -> (Run, Derivation<'p>) {
        let recorder: RefCell<Recorder<Shown<'p>>> = RefCell::default();
        let new_prover = |given: Recorder<Shown<'p>>| {
            let sketch = given.is_on().then(RefCell::default);
            recorder.replace(given);
            Prover { sketch, ..Prover::new(context, program) }
        };
        let mut limit: Option<Halt> = None;
        let drawn = |prover: Prover<'p>| {
            let recorder = recorder.take();
            limit = prover.draw(&recorder).err();
            if limit.is_some() { Recorder::default() } else { recorder }
        };
        let (mut run, tree) = execute::derive(new_prover, drawn, job);
        if let Some(limit) = limit
            && run.outcome != Err(Halt::Diverges)
        {
            run.outcome = Err(limit);
        }
        (run, tree)
    }

    fn draw(&self, recorder: &Recorder<Shown<'p>>) -> Result<(), Halt> {
        let Some(Sketch { first: Some(first), search: Some(search) }) =
            self.sketch.as_ref().map(RefCell::take)
        else {
            return Ok(());
        };
        let mut drawing = Drawing::new(recorder, &self.context, Semantics::BigStep, first);
        let whole: Option<Rc<Proof>> = search.answer().and_then(|answer| answer.proof.0.clone());
        if let Some(proof) = whole {
            return drawing.proof(&proof);
        }
        search.open_claims().iter().try_for_each(|claim| drawing.claim(claim).map(drop))
    }

    fn advance(&self, search: &mut Search, choice: usize, meter: &mut Meter<'_>) -> Result<(), Box<Failure>> {
        search.advance(choice, &self.context, meter)?;
        match search.answer() {
            Some(answer) if let Some(signal) = answer.term.as_ref().filter(|term| term.is_own_signal()) => {
                Err(Failure::uncaught(signal, Rc::clone(&answer.state), &self.context))
            }
            _ => Ok(()),
        }
    }
}

impl Machine for Prover<'_> {
    type Control = Search;
    type Label = &'static Rule;

    fn names(&self) -> &Names {
        self.context.names
    }

    /// Between steps the current state is in the configuration, and the search has an empty one in its place.
    fn start(&self) -> Search {
        let is_drawn = Ignored(self.sketch.is_some());
        Search::new(Goal { is_drawn, ..Goal::new(self.program.clone(), State::default(), Relation::Big) })
    }

    fn status(&self, search: &Search) -> Status {
        match search.answer() {
            Some(answer) => Status::Final(answer.term.as_ref().and_then(Term::value).cloned()),
            None => Status::Choices(search.choices()),
        }
    }

    fn step(
        &self,
        config: &mut Config<Search>,
        choice: usize,
        meter: &mut Meter<'_>,
    ) -> Result<&'static Rule, Halt> {
        let Config { control: search, store } = config;
        if let Some(sketch) = &self.sketch {
            sketch.borrow_mut().first.get_or_insert_with(|| Rc::new(store.clone()));
        }
        search.swap_state(store);
        let result = self.advance(search, choice, meter);
        if let Some(sketch) = &self.sketch {
            sketch.borrow_mut().search = Some(search.clone());
        }
        match result {
            Ok(()) => search.swap_state(store),
            Err(failure) => {
                *store = Rc::<Store>::unwrap_or_clone(failure.state);
                return Err(failure.halt);
            }
        }
        Ok(&SEARCH)
    }
}

/// `explore` asks for this. The steps are those of the search, and are never shown.
impl SmallStep for Prover<'_> {
    fn is_bare_state(&self, _: &Search) -> bool {
        true
    }

    fn write(&self, _: &Search, _: Option<usize>, _: &mut dyn Sink) {}

    fn premise(&self, _: &Search, _: usize) -> Option<Premise<Search>> {
        None
    }
}
