//! One use of one rule. It works through its clauses until it needs a premise to be proved, or can conclude.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use whilst_core::signature::Kind;
use whilst_core::{Halt, Ignored, Meter, Span, Value};

use super::calculation::Calculator;
use super::context::Context;
use super::judgement::{Answer, Goal, Redex, State};
use super::proof::{Evidence, Subproof};
use super::registers::{Held, Registers};
use crate::compile::{Action, After, Clause, Compiled, Expected, Formula, Pattern, Premise, Register};
use crate::file::Relation;
use crate::syntax::{Class, Sort};
use crate::term::Term;

#[derive(Clone)]
pub(super) struct Instance {
    pub(super) compiled: &'static Compiled,
    /// The index of the clause that it has come to.
    pub(super) at: usize,
    pub(super) registers: Registers,
    /// That of the small step which a premise has taken.
    redex: Option<Rc<Redex>>,
    /// None unless its tree is wanted.
    pub(super) evidence: Option<Box<Evidence>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Progress {
    Asks(Goal),
    Concludes(Answer),
    /// It can go on with any of these values in the register.
    Guesses(Register, Vec<Value>),
}

/// Why a rule does not apply.
#[derive(Clone)]
pub(super) enum Miss {
    /// The condition that it has come to is false.
    Condition,
    /// Its premise gives another result: this term beside a state, or a bare state.
    Result(Option<Term>),
    /// Its premise ends in another state.
    State,
    /// An expression whose value it asks for changes the state.
    Effect,
    /// Its premise is about a term that takes no step.
    Final,
    Halt(Halt),
}

impl From<Halt> for Miss {
    fn from(halt: Halt) -> Miss {
        Miss::Halt(halt)
    }
}

impl Instance {
    /// The use of a rule for `goal`, if its conclusion has that shape.
    pub(super) fn start(compiled: &'static Compiled, goal: &Goal, context: &Context<'_>) -> Option<Instance> {
        let mut registers = Registers::new(compiled.register_names.len());
        if !registers.matches(&compiled.subject, &goal.term, context) {
            return None;
        }
        registers.set_state(compiled.start, Rc::clone(&goal.state));
        Some(Instance {
            compiled,
            at: 0,
            registers,
            redex: None,
            evidence: goal.is_drawn.0.then(Box::default),
        })
    }

    /// The premise that it waits for.
    pub(super) fn premise(&self) -> Option<&'static Premise> {
        match &self.compiled.clauses.get(self.at)?.action {
            Action::Prove(premise) => Some(premise),
            _ => None,
        }
    }

    /// The same, once its guess has been made.
    pub(super) fn with_guess(&self, register: Register, value: Value) -> Instance {
        let mut guessed = self.clone();
        guessed.registers.set_term(register, Term::Constant(value));
        guessed.at += 1;
        guessed
    }

    /// Goes as far as it can by itself. The `subject` is the term of its conclusion.
    pub(super) fn advance(
        &mut self,
        subject: &Term,
        context: &Context<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<Progress, Miss> {
        let compiled = self.compiled;
        let mut site = Calculator { context, meter, rule: compiled.rule, place: subject.span() };
        while let Some(clause) = compiled.clauses.get(self.at) {
            match &clause.action {
                Action::Prove(premise) => {
                    if let Some(goal) = self.ask(premise, clause, subject, &mut site)? {
                        return Ok(Progress::Asks(goal));
                    }
                }
                Action::Guess { register, least, most } => {
                    let least = self.bounds(least, &mut site)?.into_iter().max();
                    let most = self.bounds(most, &mut site)?.into_iter().min();
                    let integers = context.integers(least, most);
                    return Ok(Progress::Guesses(*register, integers));
                }
                Action::Primitive(primitive) => {
                    self.at = self.registers.primitive(*primitive, &mut site)?.unwrap_or(self.at + 1)
                }
                _ if self.registers.holds(clause, &mut site)? => self.at += 1,
                _ => return Err(Miss::Condition),
            }
        }
        self.conclusion(subject, &site).map(Progress::Concludes)
    }

    /// The values of those `formulas` that fit a word.
    fn bounds(&self, formulas: &[Formula], site: &mut Calculator<'_, '_>) -> Result<Vec<i64>, Halt> {
        let mut bounds: Vec<i64> = Vec::new();
        for formula in formulas {
            bounds.extend(site.formula(formula, &self.registers)?.as_int().and_then(|bound| bound.to_i64()));
        }
        Ok(bounds)
    }

    /// The goal of a premise. None if that is a plain expression, whose value it has then taken in already.
    fn ask(
        &mut self,
        premise: &Premise,
        clause: &Clause,
        subject: &Term,
        site: &mut Calculator<'_, '_>,
    ) -> Result<Option<Goal>, Miss> {
        let context = site.context;
        if self.evidence.is_none() && self.calculate(premise, clause, site)? {
            return Ok(None);
        }
        let term = self.built(&premise.term, subject, site)?.ok_or(Miss::Condition)?;
        let state = self.registers.state(premise.state);
        let is_shown = premise.position.is_some();
        if premise.relation == Relation::Small && context.table.is_final(&term) {
            return Err(Miss::Final);
        }
        if let Some(evidence) = &mut self.evidence
            && premise.is_side_condition
            && evidence.side_condition.is_none()
        {
            evidence.side_condition = Some((term.clone(), Rc::clone(&state), Value::Null));
        }

        let may_calculate = context.table.has_usual_operators && !(is_shown && context.proves_plain_premises);
        if premise.relation != Relation::Big || !term.is_plain() || !may_calculate {
            self.registers.clear(&clause.dead);
            let is_drawn = Ignored(is_shown && self.evidence.is_some());
            return Ok(Some(Goal { term, state, relation: premise.relation, is_drawn }));
        }

        if premise.pays_fuel && is_shown {
            site.meter.iterate(site.place)?;
        }
        let value = site.plain(&term, &state)?;
        if let (Some(evidence), Some(position)) = (&mut self.evidence, premise.position) {
            evidence.premises.push((position, Subproof::Calculated(term, Rc::clone(&state))));
        }
        self.registers.clear(&clause.dead);
        self.receive(&Answer::new(Some(Term::Constant(value)), state), context)?;
        Ok(None)
    }

    /// Does the commonest premise without copying anything: a plain part of the term gives a new value. Tells whether it is one.
    #[inline]
    fn calculate(
        &mut self,
        premise: &Premise,
        clause: &Clause,
        site: &mut Calculator<'_, '_>,
    ) -> Result<bool, Halt> {
        let held = &self.registers.0;
        let (Pattern::Same(part), Expected::Term(Pattern::Bind(result, Some(Class::Value)))) =
            (&premise.term, &premise.expected)
        else {
            return Ok(false);
        };
        let (Held::Term(term), Held::State(state)) = (&held[*part], &held[premise.state]) else {
            return Ok(false);
        };
        let is_side_condition = premise.relation == Relation::Big && premise.position.is_none();
        if !is_side_condition
            || !term.is_plain()
            || !site.context.table.has_usual_operators
            || matches!(premise.after, After::Same(_))
        {
            return Ok(false);
        }
        let value = site.plain(term, state)?;
        let state = Rc::clone(state);
        self.registers.clear(&clause.dead);
        if let After::Bind(end) = premise.after {
            self.registers.set_state(end, state);
        }
        self.registers.set_term(*result, Term::Constant(value));
        self.at += 1;
        Ok(true)
    }

    /// The term for a `template`. Where that only spells out the `subject` again, as a loop does, it is the subject itself.
    #[inline(always)]
    fn built(
        &self,
        template: &Pattern,
        subject: &Term,
        site: &Calculator<'_, '_>,
    ) -> Result<Option<Term>, Halt> {
        if let Pattern::Same(register) = template {
            return Ok(self.registers.term(*register).cloned());
        }
        let Pattern::Form(construct, parts) = template else {
            return Ok(self.registers.build(template, site.place, site.context));
        };
        let is_same_part = |(part, old): (&Pattern, &Term)| matches!(part, Pattern::Same(register) if self.registers.term(*register).is_some_and(|new| new.is_very(old)));
        if subject.form().is_some_and(|own| own.index == construct.index)
            && parts.iter().zip(subject.parts()).all(is_same_part)
        {
            return Ok(Some(subject.clone()));
        }
        let term = self.registers.build(template, site.place, site.context);
        site.meter.admit_term(term.as_ref().map_or(0, Term::size))?;
        Ok(term)
    }

    /// Takes in the answer to the premise that it waits for.
    pub(super) fn receive(&mut self, answer: &Answer, context: &Context<'_>) -> Result<(), Miss> {
        let Some(premise) = self.premise() else { return Err(Miss::Condition) };
        if let Err(miss) = self.fit(premise, answer, context) {
            // A stuck run shows the latest state.
            self.registers.0.push(Held::State(Rc::clone(&answer.state)));
            return Err(miss);
        }
        self.note(premise, answer);
        self.at += 1;
        Ok(())
    }

    fn fit(&mut self, premise: &Premise, answer: &Answer, context: &Context<'_>) -> Result<(), Miss> {
        let fits = match (&premise.expected, &answer.term) {
            (Expected::Throw, _) => answer.is_throw(),
            (Expected::Term(pattern), Some(term)) => self.registers.matches(pattern, term, context),
            (Expected::Any(register), term) => {
                self.registers.0[*register] = term.clone().map_or(Held::Nothing, Held::Term);
                true
            }
            (expected, term) => matches!(expected, Expected::Nothing) && term.is_none(),
        };
        if !fits {
            return Err(Miss::Result(answer.term.clone()));
        }

        let is_in = |register: Register| context.are_same(&self.registers.state(register), &answer.state);
        match premise.after {
            After::Bind(register) => self.registers.set_state(register, Rc::clone(&answer.state)),
            After::Same(register) if !is_in(register) => return Err(Miss::State),
            After::Unchanged if !is_in(premise.state) => {
                context.has_calculated_an_effect.set(true);
                return Err(Miss::Effect);
            }
            After::Same(_) | After::Unchanged => {}
        }
        Ok(())
    }

    /// Keeps what a tree or a trace shows of a premise.
    pub(super) fn note(&mut self, premise: &Premise, answer: &Answer) {
        if premise.position.is_some() && answer.redex.0.is_some() {
            self.redex = answer.redex.0.clone();
        }
        let Some(evidence) = &mut self.evidence else { return };
        if let (Some(position), Some(proof)) = (premise.position, &answer.proof.0) {
            evidence.premises.push((position, Subproof::Proved(Rc::clone(proof))));
        }
        if let (Some((.., value @ Value::Null)), Some(Term::Constant(found))) =
            (&mut evidence.side_condition, &answer.term)
        {
            *value = found.clone();
        }
    }

    fn conclusion(&mut self, subject: &Term, site: &Calculator<'_, '_>) -> Result<Answer, Miss> {
        let Compiled { rule, relation, result, end, .. } = self.compiled;
        let table = site.context.table;
        let mut term = match result {
            Some(template) => self.built(template, subject, site)?,
            None => None,
        };
        if *relation == Relation::Small && term.is_none() && table.settings.step_rules().ends_in_skip {
            term = table.grammar.find(Kind::Skip).map(|skip| Term::new(skip, Vec::new(), Span::default()));
        }

        let mut answer = Answer::new(term, self.registers.state(*end));
        // A small step to `throw` is no jump yet. Only the rule for `halt` itself makes one.
        let may_jump = *relation == Relation::Big || (self.compiled.is_built_in && subject.is(Kind::Halt));
        answer.is_jump =
            may_jump && answer.term.as_ref().is_some_and(|term| term.is(Kind::Throw) || term.is(Kind::Halt));
        if *relation == Relation::Small {
            answer.redex.0 =
                self.redex.take().or_else(|| Some(Rc::new(Redex { axiom: rule, term: subject.clone() })));
        }
        self.registers.0.clear();
        Ok(answer)
    }

    /// Whether this answer to its premise ends the rule there and then, as `throw` does.
    pub(super) fn is_left_by(&self, answer: &Answer) -> bool {
        if answer.is_jump {
            return !(answer.is_throw() && self.catches());
        }
        let is_signal = |term: &Term| {
            term.is_own_signal() && (self.compiled.relation == Relation::Big || term.sort() == Sort::Signal)
        };
        self.compiled.is_block && answer.term.as_ref().is_some_and(is_signal)
    }

    /// Whether it waits for the built-in exception.
    pub(super) fn catches(&self) -> bool {
        self.premise().is_some_and(|premise| matches!(premise.expected, Expected::Throw))
    }

    /// Ends the rule in `state`, by a jump out of its premise. Tells whether it had nothing else to do anyway.
    pub(super) fn leave(&mut self, state: &mut State) -> bool {
        if self.compiled.is_block {
            self.registers.leave(state);
            return !self.registers.has_more_to_do();
        }
        self.premise().is_some_and(|premise| premise.is_last_word)
    }
}

/// What is only kept to be shown makes no difference.
impl PartialEq for Instance {
    fn eq(&self, other: &Instance) -> bool {
        std::ptr::eq(self.compiled, other.compiled)
            && self.at == other.at
            && self.registers == other.registers
    }
}

impl Eq for Instance {}

impl Hash for Instance {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (std::ptr::from_ref(self.compiled), self.at, &self.registers).hash(state);
    }
}
