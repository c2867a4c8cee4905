//! Checking a sequence of small steps, with the dialect's own small-step evaluator.
//!
//! After a slip the next step may start from what was written or from what should have been, so
//! that the slip is one fault either way.

mod justification;
mod leap;
mod moves;

use std::cell::OnceCell;
use std::ops::RangeInclusive;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use whilst_core::execute::Cursor;
use whilst_core::{Limit, Program, Span};

use crate::earned::{Earned, Standing};
use crate::fault::is_miscopy;
use crate::read::text::steps_of;
use crate::read::{Label, Part, Reader, Sequence, Side, WrittenStep};
use crate::rule_names::{cited, rule_set};
use crate::start::{is_miscopied, is_one_slip, no_program, wrong_start};
use crate::{Ending, Fault, FaultKind, Form, Report};
pub(crate) use justification::{check_justification, justify};
use leap::Leap;
use moves::Move;

/// Holes can leave many configurations possible. No more than this are followed.
const MOST_PLACES: usize = 200;

/// Past this many faults a sequence has nothing to do with its program, and the rest is not checked.
const MOST_FAULTS: usize = 500;

struct Walk<'p, 'a> {
    reader: &'p Reader<'a>,
    /// Room for one program for each configuration, should the sequence have to go on from it.
    programs: std::slice::Iter<'p, OnceCell<Box<dyn Program>>>,
    /// Where the next step may start.
    places: Vec<Cursor<'p>>,
    /// Whether the last configuration is faulty and not among the places. What follows it is not blamed.
    is_lost: bool,
    standing: Standing,
    /// The fingerprints of the configurations that it has left.
    visited: FxHashSet<u64>,
    /// How many of the arrows so far have moved. `=>*` can stand for no step at all.
    moving_arrows: usize,
    /// How many written configurations come before the last arrow that has moved.
    sides_left: usize,
    report: Report,
}

/// Told of each right step: its index, and where it starts.
pub(crate) type Observer<'o> = dyn FnMut(usize, &Cursor<'_>) -> Result<(), Limit> + 'o;

pub(crate) fn check(
    sequence: &Sequence<'_>,
    reader: &Reader<'_>,
    observe: &mut Observer<'_>,
) -> Result<Report, Limit> {
    let programs: Vec<OnceCell<Box<dyn Program>>> =
        (0..sequence.steps.len() + 2).map(|_| OnceCell::new()).collect();
    let mut walk = Walk {
        reader,
        programs: programs.iter(),
        places: Vec::new(),
        is_lost: false,
        standing: Standing::Flawless,
        visited: FxHashSet::default(),
        moving_arrows: 0,
        sides_left: 0,
        report: Report::new(Form::Steps, sequence.steps.len()),
    };
    let is_on_problem = walk.start(sequence)?;
    let mut is_filled_in = sequence.first.as_ref().is_none_or(Side::is_complete);
    let mut faults_when_enough: Option<usize> = None;
    for (index, written @ WrittenStep { label, side, .. }) in sequence.steps.iter().enumerate() {
        if walk.report.faults.len() >= MOST_FAULTS {
            return Ok(Report { earned: Vec::new(), ..walk.report });
        }
        if faults_when_enough.is_none() && walk.has_enough_steps() {
            faults_when_enough = Some(walk.report.faults.len());
        }
        let starts: Vec<u64> = walk.places.iter().map(|place| place.fingerprint()).collect();
        let mut has_moved = true;
        let taken: Vec<(Move<'_>, bool)> = match steps_of(written.arrow.text) {
            lengths if lengths != (1..=1) && reader.problem.several_steps => {
                let steps = walk.leap(written, &lengths)?;
                has_moved = steps.as_ref().is_none_or(|steps| !steps.is_empty());
                steps.into_iter().flatten().map(|step| (step, true)).collect()
            }
            lengths => {
                let taken = walk.step(label, side, index == 0)?;
                if taken.is_some() && !lengths.contains(&1) {
                    let fault = Fault::new(
                        FaultKind::SkippedStep,
                        written.arrow.span(),
                        "an arrow stands for one step",
                    );
                    walk.report.faults.push(fault);
                }
                taken.iter().try_for_each(|(step, _)| observe(index, &step.from))?;
                Vec::from_iter(taken)
            }
        };
        if has_moved {
            walk.visited.extend(starts);
            walk.moving_arrows += 1;
            walk.sides_left = usize::from(sequence.first.is_some()) + index;
        }
        let counts = is_on_problem && is_filled_in && side.is_complete() && !label.name.is_unknown();
        for (step, is_named) in taken.into_iter().filter(|_| counts) {
            let (term, state) = (step.from.term().unwrap_or_default(), step.from.state());
            let earned = Earned::new(step.axiom, &term, &state, walk.standing, reader.problem);
            walk.report.earned.push(earned.named_rightly(is_named));
        }
        is_filled_in = side.is_complete();
    }
    if let Some(count) = faults_when_enough {
        walk.report.faults_in_excess = walk.report.faults[count..].iter().map(|fault| fault.kind).collect();
    }
    walk.end(sequence)?;
    if !walk.report.is_valid() && reader.problem.program.is_some() {
        walk.report.rival_endings = rival_endings(sequence, reader);
    }
    Ok(walk.report)
}

/// Two final configurations with different states. A sequence has one end, so each of them is an answer.
fn rival_endings(sequence: &Sequence<'_>, reader: &Reader<'_>) -> Option<[Span; 2]> {
    let mut endings = sequence.steps.iter().filter_map(|WrittenStep { side, .. }| {
        let state = side.state.known()?;
        let is_final = match &side.term {
            Part::Absent => true,
            Part::Unknown => false,
            Part::Known(term) => reader.as_program(term)?.cursor(state).choices() == 0,
        };
        is_final.then_some((side.span, state))
    });
    let (first, claimed) = endings.next()?;
    let (second, _) = endings.find(|(_, state)| !reader.same_state(claimed, state))?;
    Some([first, second])
}

impl<'p> Walk<'p, '_> {
    /// The configuration that `side` is, if its term is a program.
    fn place_of(&mut self, side: &Side) -> Option<Cursor<'p>> {
        let program = self.reader.as_program(side.term.known()?)?;
        let (state, room) = (side.state.known()?, self.programs.next()?);
        Some(room.get_or_init(|| program).cursor(state))
    }

    fn settle_on(&mut self, places: impl IntoIterator<Item = Cursor<'p>>) {
        let mut seen: FxHashSet<(u64, Option<String>)> = FxHashSet::default();
        let mut places: Vec<Cursor<'p>> = places.into_iter().collect();
        if places.len() > 1 {
            places
                .retain(|place| seen.len() < MOST_PLACES && seen.insert((place.fingerprint(), place.term())));
        }
        self.places = places;
    }

    /// Finds the first configuration, and tells whether the sequence is about the problem.
    fn start(&mut self, sequence: &Sequence<'_>) -> Result<bool, Limit> {
        let (reader, first) = (self.reader, sequence.first.as_ref());
        let written = first.and_then(|first| self.place_of(first));
        let state = reader.problem.first_state(first.and_then(|first| first.state.known()));
        let asked = match (&reader.program, first) {
            (Some(program), _) => Some(program.cursor(&state)),
            (None, Some(first)) => {
                self.place_of(&Side { state: Part::Known(Rc::clone(&state)), ..first.clone() })
            }
            (None, None) => None,
        };
        let is_configuration = first
            .is_none_or(|first| !matches!(first.term, Part::Absent) && !matches!(first.state, Part::Absent));
        let Some(asked) = asked.filter(|_| is_configuration) else {
            self.is_lost = true;
            self.report.faults.extend(match first {
                Some(first) => first.is_complete().then(|| no_program(first)),
                None => {
                    let span = sequence.steps.first().map_or(Span::default(), |step| step.side.span);
                    let fault = Fault::new(FaultKind::WrongStart, span, "the first configuration is missing");
                    Some(
                        fault
                            .help("write it on a line before this one, or give the program with `--against`"),
                    )
                }
            });
            return Ok(false);
        };
        self.is_lost = first.is_some_and(|first| !first.is_complete());
        self.places.push(Rc::clone(&asked));
        let term = asked.term().unwrap_or_default();
        let Some(fault) = first.map(|first| wrong_start(first, &term, &state, reader)).transpose()?.flatten()
        else {
            return Ok(true);
        };
        self.report.faults.push(fault);
        self.is_lost = written.is_none();
        self.places.extend(written);
        // It is only miscopied if the first step goes on from what was asked.
        let mut goes_on = false;
        for (step, WrittenStep { side: next, .. }) in
            reader.moves(&asked)?.iter().flatten().zip(sequence.steps.iter().take(1).cycle())
        {
            goes_on |= next.is_complete() && reader.fits(next, &step.to)?;
        }
        let is_slip = !goes_on && first.is_some_and(|first| is_miscopied(first, &term, &state, reader));
        self.standing = if is_slip { Standing::Follows } else { self.standing };
        Ok(goes_on || is_slip)
    }

    /// Follows an arrow that stands for several steps, and returns them if it is right.
    fn leap(
        &mut self,
        written: &WrittenStep<'_>,
        lengths: &RangeInclusive<usize>,
    ) -> Result<Option<Vec<Move<'p>>>, Limit> {
        let (reader, side) = (self.reader, &written.side);
        if let Some(Leap { steps, to }) = reader.leap(&self.places, lengths, &|at| reader.fits(side, at))? {
            self.visited.extend(steps.iter().map(|step| step.from.fingerprint()));
            (self.is_lost, self.places) = (!side.is_complete(), vec![to]);
            return Ok(Some(steps));
        }
        let (fault, due) = reader.missed(&self.places, written, lengths)?;
        let standing = if fault.kind == FaultKind::SkippedStep { Standing::Follows } else { Standing::Loose };
        self.blame(Some(fault), standing);
        let written = self.place_of(side);
        self.is_lost = written.is_none();
        self.settle_on(written.into_iter().chain(due));
        Ok(None)
    }

    /// Follows one written step, and returns it if it is right, with whether its name is.
    fn step(
        &mut self,
        label: &Label<'_>,
        side: &Side,
        is_first: bool,
    ) -> Result<Option<(Move<'p>, bool)>, Limit> {
        let (reader, problem) = (self.reader, self.reader.problem);
        let (mut moves, mut fitting, mut why_none) = (Vec::new(), Vec::new(), None);
        for place in &self.places {
            match reader.moves(place)? {
                Ok(more) => moves.extend(more.into_iter().map(|step| step.toward(side))),
                Err(why) => why_none = why_none.or(Some(why)),
            }
        }
        for step in &moves {
            fitting.extend(reader.fits(side, &step.to)?.then(|| step.clone()));
        }
        let is_named = |step: &&Move<'p>| {
            label.name.known().is_some()
                && (label.names_only(&[step.axiom], problem)
                    || label.names_only(&reader.rules_of(step), problem))
        };
        if let Some(first) = fitting.first() {
            let named = fitting.iter().find(is_named);
            let fault = named.is_none().then(|| label.fault_in_step(first, reader)).flatten();
            let taken = Some((named.unwrap_or(first).clone(), fault.is_none()));
            self.report.faults.extend(fault);
            self.is_lost = !side.is_complete();
            self.settle_on(fitting.iter().map(|step| Rc::clone(&step.to)));
            return Ok(taken);
        }

        let mut nearest: Option<(&Move<'p>, (bool, bool))> = None;
        for step in &moves {
            let likeness = (reader.term_fits(side, step.to.term().as_deref())?, is_named(&step));
            nearest = nearest.filter(|&(_, best)| best >= likeness).or(Some((step, likeness)));
        }
        let Some((step, (same_term, _))) = nearest else {
            let message =
                format!("there is no step: the configuration before this {}", why_none.unwrap_or_default());
            self.blame(Some(Fault::new(FaultKind::NoRule, side.span, message)), Standing::Loose);
            let written = self.place_of(side);
            self.is_lost = written.is_none();
            self.places.splice(0..0, written);
            self.places.truncate(2);
            return Ok(None);
        };
        let ahead = if side.is_complete() { reader.look_ahead(side, &moves)? } else { None };
        let (term, state) = (step.to.term(), step.to.state());
        // With the right term and a wrong state, it is a slip even if a later iteration has that state.
        let written = match ahead.filter(|_| !same_term) {
            Some((steps, place)) => {
                let message = format!(
                    "skipped step: it takes {steps} steps to get here, the first by {}",
                    cited(step.axiom, problem)
                );
                let fault = Fault::new(FaultKind::SkippedStep, side.span, message).against(step.axiom);
                let fault = fault.help(match problem.several_steps {
                    true => format!("write each step, or say how many there are: `=>^{steps}`"),
                    false => "write each step: no arrow, not even `=>*`, stands for several".to_owned(),
                });
                self.blame(
                    Some(fault.expecting(&reader.configuration_text(term.as_deref(), &state))),
                    Standing::Follows,
                );
                self.visited.extend(moves.iter().map(|skipped| skipped.to.fingerprint()));
                Some(place)
            }
            None => {
                let standing =
                    if self.is_slip(side, step, is_first) { Standing::Follows } else { Standing::Loose };
                let fault = reader.mismatch(side, step.axiom, term.as_deref(), &state)?;
                self.blame(fault.map(|fault| self.as_false_condition(fault, label, step)), standing);
                self.written_instead_of(side, step, same_term)?
            }
        };
        self.is_lost = written.is_none();
        self.settle_on(written.into_iter().chain(moves.iter().map(|step| Rc::clone(&step.to))));
        Ok(None)
    }

    fn blame(&mut self, fault: Option<Fault>, standing: Standing) {
        self.standing = self.standing.max(standing);
        self.report.faults.extend(fault.filter(|_| !self.is_lost));
    }

    /// A wrong term, under the name of a rule with a side condition, comes of getting that condition wrong.
    fn as_false_condition(&self, mut fault: Fault, label: &Label<'_>, step: &Move<'_>) -> Fault {
        let problem = self.reader.problem;
        let left_side = |conclusion: &'static str| conclusion.split('⇒').next();
        let rival = rule_set(problem.language).small_step.into_iter().find(|&rule| {
            let is_rival =
                rule.condition.is_some() && left_side(rule.conclusion) == left_side(step.axiom.conclusion);
            is_rival && rule.name != step.axiom.name && label.names_only(&[rule], problem)
        });
        if let Some(rival) = rival.filter(|_| fault.kind == FaultKind::WrongResult) {
            let (named, due) = (cited(rival, problem), cited(step.axiom, problem));
            fault.diagnostic.message =
                format!("{named} does not apply: its side condition is false, so the step is by {due}");
            (fault.kind, fault.rule) = (FaultKind::FalseCondition, Some(rival));
        }
        fault
    }

    /// Whether `side` only gets values or one token wrong. A first step that changes the given state solves another problem.
    fn is_slip(&self, side: &Side, step: &Move<'_>, is_first: bool) -> bool {
        let without_values = |term: &str| {
            term.replace("true", "")
                .replace("false", "")
                .replace(|c: char| c.is_ascii_digit() || c == '-', "")
        };
        let same_shape = side.term.known().map(|term| without_values(&term.text))
            == step.to.term().map(|term| without_values(&term));
        let (before, after) = (step.from.state(), step.to.state());
        let keeps_given = side.state.known().is_none_or(|state| {
            before.iter().all(|(name, value)| {
                after.get(name) != Some(value) || state.get(name).is_none_or(|own| own == value)
            })
        });
        let is_miscopied = side
            .term
            .known()
            .zip(step.to.term())
            .is_some_and(|(written, due)| is_miscopy(&written.text, &due));
        let is_near = side.state.known().is_none_or(|state| is_one_slip(state, &before, &after, self.reader));
        (same_shape || is_miscopied) && is_near && (keeps_given || !is_first)
    }

    /// The configuration that `side` is, where `step` was due.
    fn written_instead_of(
        &mut self,
        side: &Side,
        step: &Move<'p>,
        same_term: bool,
    ) -> Result<Option<Cursor<'p>>, Limit> {
        // Within a block the term is no program, but it can be kept if only the state is wrong.
        let assumed = side
            .state
            .known()
            .filter(|_| same_term && side.is_complete())
            .map(|state| step.to.assuming(state));
        match assumed {
            Some(place) if self.reader.fits(side, &place)? => Ok(Some(place)),
            _ => Ok(self.place_of(side)),
        }
    }

    /// Whether only some steps are asked for, and it has that many.
    fn has_enough_steps(&self) -> bool {
        let steps = self.moving_arrows.max(self.report.earned.len());
        self.reader.problem.enough_steps.is_some_and(|enough| steps as u64 >= enough)
    }

    fn end(&mut self, sequence: &Sequence<'_>) -> Result<(), Limit> {
        let (reader, problem) = (self.reader, self.reader.problem);
        let sides: Vec<&Side> =
            sequence.first.iter().chain(sequence.steps.iter().map(|step| &step.side)).collect();
        let Some(last) = sides.last().filter(|_| !self.is_lost) else { return Ok(()) };
        let earlier = &sides[..self.sides_left];
        let (mut ending, mut next) = (Ending::Open, None);
        for place in self.places.iter().rev() {
            match reader.moves(place)? {
                Err(_) => ending = if place.choices() == 0 { Ending::Final } else { Ending::Stuck },
                Ok(moves) => next = moves.into_iter().next(),
            }
        }
        // Terms that look alike may call different procedures, unless they are whole programs.
        let is_again = |side: &&Side| match (last.term.known(), side.state.known(), last.state.known()) {
            (Some(term), Some(state), Some(now)) => {
                side.term.known().is_some_and(|own| own.text == term.text) && reader.same_state(state, now)
            }
            _ => false,
        };
        let is_closed = || last.term.known().is_some_and(|term| reader.as_program(term).is_some());
        let is_visited = self.places.iter().any(|place| self.visited.contains(&place.fingerprint()));
        let has_gaps = sequence.first.is_none() || !self.report.faults.is_empty();
        let was_seen = earlier.iter().any(is_again);
        if ending == Ending::Open && ((was_seen && is_closed()) || (is_visited && (was_seen || has_gaps))) {
            ending = Ending::Repeats;
        }
        if self.places.iter().any(|place| place.never_ends()) {
            ending = Ending::Repeats;
        }
        let may_stop = match problem.enough_steps {
            Some(_) => self.has_enough_steps(),
            None => sequence.trails_off && problem.program.is_none(),
        };
        if let Some(step) = next.filter(|_| ending == Ending::Open && !may_stop) {
            let message = format!("the sequence stops too soon: {} applies here", cited(step.axiom, problem));
            let next = reader.configuration_text(step.to.term().as_deref(), &step.to.state());
            let fault = Fault::new(FaultKind::Unfinished, last.span, message).against(step.axiom);
            self.report.faults.push(fault.expecting(&format!("a step to {next}")));
        }
        self.report.ending = Some(ending);
        Ok(())
    }
}
