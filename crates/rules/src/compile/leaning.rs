//! The built-in rules whose text leans on a relation that a file cannot write, such as "l is free in s".
//!
//! These are the rules of blocks, procedures and jumps. They are put together here from the same clauses as any other.

use whilst_core::signature::Kind;
use whilst_core::{Rule, Settings, Trees};

use super::clauses::{Action, After, Clause, Compiled, Expected, Pattern, Premise, Primitive};
use crate::file::Relation;
use crate::syntax::{Class, Construct, Grammar};
use registers::*;

/// All these rules number their registers alike, so a [`Primitive`] knows where to look.
pub(crate) mod registers {
    use super::super::clauses::Register;

    pub(crate) const STATE: Register = 0;
    /// What is declared or called.
    pub(crate) const NAME: Register = 1;
    /// An expression, the arguments of a call, or a handler.
    pub(crate) const OPERAND: Register = 2;
    pub(crate) const VALUE: Register = 3;
    pub(crate) const BODY: Register = 4;
    pub(crate) const ITEM: Register = 5;
    pub(crate) const TO_DO: Register = 6;
    pub(crate) const DONE: Register = 7;
    /// The variables that go when the rule ends.
    pub(crate) const OPENED: Register = 8;
    pub(super) const COUNT: usize = 9;
}

/// `⇒*` is no rule of any table, but the interpreter needs some.
static STEPS: Rule = Rule::new("steps", &["⟨S, s⟩ ⇒ ⟨S′, s′⟩", "⟨S′, s′⟩ ⇒* r"], "⟨S, s⟩ ⇒* r");

pub(crate) struct Leaning {
    pub(crate) grammar: &'static Grammar,
    pub(crate) settings: Settings,
}

fn any(register: usize) -> Pattern {
    Pattern::Bind(register, None)
}

fn primitive(primitive: Primitive) -> Action {
    Action::Primitive(primitive)
}

/// A premise about the term in a register, which goes on from `STATE` and ends there.
fn premise(relation: Relation, term: usize, expected: Expected) -> Premise {
    Premise {
        relation,
        term: Pattern::Same(term),
        state: STATE,
        expected,
        after: After::Bind(STATE),
        position: Some(0),
        is_side_condition: false,
        pays_fuel: false,
        is_last_word: false,
    }
}

fn statement(term: usize) -> Action {
    Action::Prove(premise(Relation::Big, term, Expected::Nothing))
}

fn last_word(relation: Relation, term: usize) -> Premise {
    Premise { is_last_word: true, ..premise(relation, term, Expected::Any(ITEM)) }
}

/// The premise that gives `VALUE`.
fn value_of(term: usize, is_shown: bool) -> Action {
    let expected = Expected::Term(Pattern::Bind(VALUE, Some(Class::Value)));
    Action::Prove(Premise { position: is_shown.then_some(0), ..premise(Relation::Big, term, expected) })
}

/// The clauses that give the arguments of a call their values, and start the call.
fn binding(is_shown: bool) -> Vec<Action> {
    const NEXT_ARGUMENT: usize = 1;
    const CALL: usize = 5;
    vec![
        primitive(Primitive::Arguments),
        primitive(Primitive::Next(CALL)),
        value_of(ITEM, is_shown),
        primitive(Primitive::Keep),
        primitive(Primitive::GoTo(NEXT_ARGUMENT)),
        primitive(Primitive::Call),
    ]
}

fn compiled(
    rule: &'static Rule,
    relation: Relation,
    subject: Pattern,
    actions: Vec<Action>,
    result: Option<Pattern>,
) -> Compiled {
    let clause = |action: Action| {
        let dead = match &action {
            Action::Prove(premise) if premise.is_last_word => (0..COUNT).collect(),
            Action::Prove(_) => vec![STATE],
            _ => Vec::new(),
        };
        Clause { action, text: rule.premises.first().copied().unwrap_or(rule.conclusion).to_owned(), dead }
    };
    let is_block = actions.iter().any(|action| matches!(action, Action::Primitive(_)));
    Compiled {
        rule,
        is_built_in: true,
        relation,
        subject,
        start: STATE,
        clauses: actions.into_iter().map(clause).collect(),
        result,
        end: STATE,
        register_names: vec![String::new(); COUNT],
        variables: Vec::new(),
        is_block,
    }
}

impl Leaning {
    /// What runs for `rule`, if its text does not. `pass_ns` and `fault_ns` apply to any statement, and the search has them.
    pub(crate) fn rules_for(&self, rule: &'static Rule) -> Option<Vec<Compiled>> {
        match rule.name {
            "pass_ns" | "fault_ns" => Some(Vec::new()),
            "block1_sos" | "block2_sos" | "block_skip_sos" => {
                let blocks = [self.grammar.open_variable(), self.grammar.open_procedure()];
                Some(blocks.map(|block| self.entered_block(rule, block)).into())
            }
            _ => self.big_step(rule).or_else(|| self.small_step(rule)).map(|one| vec![one]),
        }
    }

    fn form(&self, kind: Kind, parts: &[usize]) -> Pattern {
        Pattern::Form(self.grammar.construct(kind), parts.iter().copied().map(any).collect())
    }

    fn big_step(&self, rule: &'static Rule) -> Option<Compiled> {
        let shows_expressions = self.settings.trees == Trees::Expressions;
        let hand_on = || Action::Prove(last_word(Relation::Big, BODY));
        let (subject, actions, result) = match rule.name {
            "var_ns" => {
                let actions = vec![
                    value_of(OPERAND, shows_expressions),
                    primitive(Primitive::DeclareVariable),
                    statement(BODY),
                    primitive(Primitive::Leave),
                ];
                (self.form(Kind::Var, &[NAME, OPERAND, BODY]), actions, None)
            }
            "proc_ns" => (
                self.form(Kind::Proc, &[NAME, VALUE, BODY]),
                vec![primitive(Primitive::DeclareProcedure), hand_on()],
                Some(ITEM),
            ),
            "call_ns" => (
                self.form(Kind::Call, &[NAME]),
                vec![primitive(Primitive::Arguments), primitive(Primitive::Call), hand_on()],
                Some(ITEM),
            ),
            "bind_ns" => {
                let mut actions = binding(shows_expressions);
                actions.push(statement(BODY));
                let next_copy = actions.len();
                let copying = [
                    primitive(Primitive::Next(next_copy + 3)),
                    statement(ITEM),
                    primitive(Primitive::GoTo(next_copy)),
                ];
                actions.extend(copying);
                actions.push(primitive(Primitive::Leave));
                (self.form(Kind::CallWith, &[NAME, OPERAND]), actions, None)
            }
            _ => return None,
        };
        Some(compiled(rule, Relation::Big, subject, actions, result.map(Pattern::Same)))
    }

    fn small_step(&self, rule: &'static Rule) -> Option<Compiled> {
        let entered =
            |block: &'static Construct| Pattern::Form(block, vec![Pattern::Same(NAME), Pattern::Same(BODY)]);
        let (subject, actions, result) = match rule.name {
            "var_sos" => {
                let is_value = self.settings.step_rules().expressions_step.then_some(Class::Value);
                let parts = vec![any(NAME), Pattern::Bind(OPERAND, is_value), any(BODY)];
                let actions = vec![value_of(OPERAND, false), primitive(Primitive::DeclareVariable)];
                (
                    Pattern::Form(self.grammar.construct(Kind::Var), parts),
                    actions,
                    entered(self.grammar.open_variable()),
                )
            }
            "proc_sos" => {
                let actions = vec![primitive(Primitive::DeclareProcedure)];
                (self.form(Kind::Proc, &[NAME, VALUE, BODY]), actions, entered(self.grammar.open_procedure()))
            }
            "call_sos" => (
                self.form(Kind::Call, &[NAME]),
                vec![primitive(Primitive::Arguments), primitive(Primitive::Call)],
                Pattern::Same(BODY),
            ),
            "bind_sos" => {
                let mut actions = binding(false);
                actions.push(primitive(Primitive::Enclose));
                (self.form(Kind::CallWith, &[NAME, OPERAND]), actions, Pattern::Same(BODY))
            }
            "catch_sos" => {
                let is_stuck = Premise { position: None, ..premise(Relation::Small, BODY, Expected::Throw) };
                (
                    self.form(Kind::Try, &[BODY, OPERAND]),
                    vec![Action::Prove(is_stuck)],
                    Pattern::Same(OPERAND),
                )
            }
            // The search sees that this result is the built-in jump, and leaves all that is around it.
            "halt_sos" => (self.form(Kind::Halt, &[]), Vec::new(), self.form(Kind::Halt, &[])),
            _ => return None,
        };
        Some(compiled(rule, Relation::Small, subject, actions, Some(result)))
    }

    /// A step of `begin D; S end`.
    fn entered_block(&self, rule: &'static Rule, block: &'static Construct) -> Compiled {
        let step = |expected: Expected| Action::Prove(premise(Relation::Small, BODY, expected));
        let mut body = any(BODY);
        let (actions, result) = match rule.name {
            "block1_sos" => {
                let rest = Expected::Term(Pattern::Bind(BODY, Some(Class::Statement)));
                (vec![step(rest)], Some(Pattern::Form(block, vec![Pattern::Same(NAME), Pattern::Same(BODY)])))
            }
            "block2_sos" => (vec![step(Expected::Nothing), primitive(Primitive::Leave)], None),
            _ => {
                body = self.form(Kind::Skip, &[]);
                (vec![primitive(Primitive::Leave)], Some(self.form(Kind::Skip, &[])))
            }
        };
        let actions = [primitive(Primitive::Resume)].into_iter().chain(actions).collect();
        compiled(rule, Relation::Small, Pattern::Form(block, vec![any(NAME), body]), actions, result)
    }

    /// The rules of `⇒*`: a step that ends the statement, or a step and then further ones.
    pub(crate) fn many_steps(&self) -> [Compiled; 2] {
        let step = |expected: Expected| {
            Action::Prove(Premise { position: None, ..premise(Relation::Small, BODY, expected) })
        };
        let further =
            Action::Prove(Premise { pays_fuel: true, position: None, ..last_word(Relation::Steps, BODY) });
        [
            compiled(&STEPS, Relation::Steps, any(BODY), vec![step(Expected::Nothing)], None),
            compiled(
                &STEPS,
                Relation::Steps,
                any(BODY),
                vec![step(Expected::Term(any(BODY))), further],
                Some(Pattern::Same(ITEM)),
            ),
        ]
    }
}
