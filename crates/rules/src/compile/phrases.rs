//! Compiling the terms, numbers and states of a rule: those that it matches, and those that it makes.

use whilst_core::{BinaryOp, INPUT, OUTPUT, Span};

use super::clauses::{Action, After, Expected, Formula, Pattern, Premise, Register};
use super::emitter::Emitter;
use crate::file::{Condition, Relation};
use crate::syntax::{Calculation, Class, Metavariable, Node, Operator, State, Syntax};

impl Emitter {
    /// The pattern for a phrase whose metavariables get their values from what it is matched with.
    pub(super) fn pattern(&mut self, syntax: &Syntax) -> Pattern {
        match &*syntax.node {
            Node::Form(construct, parts) => {
                Pattern::Form(construct, parts.iter().map(|part| self.pattern(part)).collect())
            }
            Node::Constant(value) => Pattern::Constant(value.clone()),
            Node::Name(name, _) => {
                self.variables.push(name.clone());
                Pattern::Variable(name.clone())
            }
            Node::Metavariable(metavariable) => self.binder(&metavariable.name, Some(metavariable.class)),
            // In a rule, the name of a procedure stands for any.
            Node::Heading(heading) => self.binder(&heading.name, None),
            Node::Calculation(calculation) => {
                let found = self.stand_in(&calculation.to_string(), Class::Value, syntax.span);
                let equal = Operator::Binary(BinaryOp::Equal);
                let condition = Calculation::operation(
                    Calculation::Metavariable(found.clone()),
                    equal,
                    calculation.clone(),
                );
                self.conditions.push(Condition::Holds(condition));
                self.binder(&found.name, Some(Class::Value))
            }
        }
    }

    fn binder(&mut self, name: &str, class: Option<Class>) -> Pattern {
        match self.find(name) {
            Some(register) => Pattern::Same(register),
            None => Pattern::Bind(self.bind(name), class),
        }
    }

    /// A metavariable for what a premise gives, which is then compared with what the rule has in its place.
    fn stand_in(&self, written: &str, class: Class, span: Span) -> Metavariable {
        let mut name = "the result".to_owned();
        if self.find(&name).is_some() {
            name = format!("the result for {written}{}", "′".repeat(self.register_names.len()));
        }
        Metavariable { name, class, span }
    }

    /// What becomes of the state on the right of a premise.
    pub(super) fn state_pattern(&mut self, state: &State) -> After {
        if !state.updates.is_empty() {
            let found = self.stand_in(&state.to_string(), Class::State, state.base.span);
            self.conditions.push(Condition::SameStates(State::of(found.clone()), state.clone(), true));
            return After::Bind(self.bind(&found.name));
        }
        match self.find(&state.base.name) {
            Some(register) => After::Same(register),
            None => After::Bind(self.bind(&state.base.name)),
        }
    }

    /// The same, for a premise about an expression that starts in `start` and has no state on its right.
    pub(super) fn unwritten_state(&mut self, start: &State) -> After {
        if self.is_built_in { After::Bind(self.bind(&start.base.name)) } else { After::Unchanged }
    }

    /// The pattern from which a phrase is built. Its calculations are made first.
    pub(super) fn template(&mut self, syntax: &Syntax) -> Pattern {
        if let Some(calculation) = self.arithmetic_in(syntax) {
            let value = self.formula(&calculation);
            if let Formula::Register(register) = value {
                return Pattern::Same(register);
            }
            let register = self.bind(&calculation.to_string());
            self.emit(Action::Let(Pattern::Bind(register, None), value));
            return Pattern::Same(register);
        }
        match &*syntax.node {
            Node::Form(construct, parts) => {
                Pattern::Form(construct, parts.iter().map(|part| self.template(part)).collect())
            }
            Node::Heading(heading) => Pattern::Same(self.find(&heading.name).unwrap_or_default()),
            _ => self.pattern(syntax),
        }
    }

    /// The calculation that a phrase is. In `loop n - 1 times S`, the `n - 1` is one, and makes a numeral.
    fn arithmetic_in(&self, syntax: &Syntax) -> Option<Calculation> {
        match &*syntax.node {
            Node::Calculation(calculation) => Some(calculation.clone()),
            Node::Form(..) if !self.is_built_in && !syntax.metavariables().is_empty() => {
                as_arithmetic(syntax)
            }
            _ => None,
        }
    }

    /// The formula for a calculation. Each `𝒜⟦a⟧s` in it is proved first.
    pub(super) fn formula(&mut self, calculation: &Calculation) -> Formula {
        match calculation {
            Calculation::Constant(value) => Formula::Constant(value.clone()),
            Calculation::Metavariable(metavariable) => Formula::Register(self.register(metavariable)),
            Calculation::Meaning(phrase, state) => {
                Formula::Register(self.meaning(phrase, state, &calculation.to_string()))
            }
            Calculation::Read(state, name) => {
                Formula::Read { state: self.state(state), name: self.template(name) }
            }
            Calculation::Not(operand) => Formula::Not(Box::new(self.formula(operand))),
            Calculation::Operation(left, operator, right) => {
                Formula::Operation(Box::new(self.formula(left)), *operator, Box::new(self.formula(right)))
            }
            Calculation::Join(left, right) => {
                Formula::Join(Box::new(self.formula(left)), Box::new(self.formula(right)))
            }
        }
    }

    /// The register for `𝒜⟦phrase⟧start`, which has this `text`. It is worked out once, however often the rule has it.
    fn meaning(&mut self, phrase: &Syntax, start: &State, text: &str) -> Register {
        if let Some(register) = self.find(text) {
            return register;
        }
        let term = self.template(phrase);
        let state = self.state(start);
        let register = self.bind(text);
        let after = self.unwritten_state(start);
        let premise = Premise {
            relation: Relation::Big,
            term,
            state,
            expected: Expected::Term(Pattern::Bind(register, Some(Class::Value))),
            after,
            position: None,
            is_side_condition: false,
            pays_fuel: false,
            is_last_word: false,
        };
        self.emit(Action::Prove(premise));
        register
    }

    /// The register of a state, once its updates have been made.
    pub(super) fn state(&mut self, state: &State) -> Register {
        if let Some(register) = self.find(&state.to_string()) {
            return register;
        }
        // The values come first, since an expression in a built-in rule may change the state that is updated.
        let mut updates: Vec<(Pattern, Formula)> = Vec::new();
        for (name, value) in &state.updates {
            // `Action::Input` has already taken the number from the input.
            if !is_named(name, INPUT) {
                updates.push((self.template(name), self.formula(&without_old_output(value))));
            }
        }
        // `s[x ↦ s(y)][y ↦ s(x)]` reads the old state twice.
        if updates.len() > 1 {
            for (_, value) in &mut updates {
                let register = self.bind("a new value");
                let calculated = std::mem::replace(value, Formula::Register(register));
                self.emit(Action::Let(Pattern::Bind(register, None), calculated));
            }
        }

        let mut from = self.register(&state.base);
        for (name, value) in updates {
            let to = self.bind("a new state");
            self.emit(match name {
                Pattern::Variable(name) if name == OUTPUT => Action::Print { from, to, text: value },
                name => Action::Update { from, to, name, value },
            });
            from = to;
        }
        self.alias(&state.to_string(), from);
        from
    }
}

pub(super) fn is_named(syntax: &Syntax, wanted: &str) -> bool {
    matches!(&*syntax.node, Node::Name(name, _) if name == wanted)
}

/// `s(@out) · v · newline` without its first part, to which `Action::Print` adds the rest.
fn without_old_output(value: &Calculation) -> Calculation {
    match value {
        Calculation::Join(left, right) if matches!(**left, Calculation::Read(..)) => (**right).clone(),
        Calculation::Join(left, right) => {
            Calculation::Join(Box::new(without_old_output(left)), right.clone())
        }
        other => other.clone(),
    }
}

/// A term as a calculation, if it only adds, subtracts and multiplies numbers.
fn as_arithmetic(syntax: &Syntax) -> Option<Calculation> {
    match &*syntax.node {
        Node::Constant(value) if value.as_int().is_some() => Some(Calculation::Constant(value.clone())),
        Node::Metavariable(metavariable) if metavariable.class.is_value() => {
            Some(Calculation::Metavariable(metavariable.clone()))
        }
        Node::Calculation(calculation) => Some(calculation.clone()),
        Node::Form(construct, parts) if let [left, right] = &parts[..] => {
            let op = construct
                .kind
                .binary_op()
                .filter(|op| matches!(op, BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply))?;
            Some(Calculation::operation(as_arithmetic(left)?, Operator::Binary(op), as_arithmetic(right)?))
        }
        _ => None,
    }
}
