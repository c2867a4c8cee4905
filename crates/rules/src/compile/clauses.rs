//! A rule in the form in which it runs.

use whilst_core::{Rule, Value};

use crate::file::Relation;
use crate::syntax::{Class, Construct, Operator};

/// Where an instance of a rule keeps what one metavariable stands for.
pub(crate) type Register = usize;

pub(crate) struct Compiled {
    pub(crate) rule: &'static Rule,
    pub(crate) is_built_in: bool,
    pub(crate) relation: Relation,
    /// What the term on the left of the conclusion must match.
    pub(crate) subject: Pattern,
    /// Where the state on the left goes.
    pub(crate) start: Register,
    pub(crate) clauses: Vec<Clause>,
    /// What stands on the right of the conclusion beside the state, and where that state is.
    pub(crate) result: Option<Pattern>,
    pub(crate) end: Register,
    /// What each register is called in the rule.
    pub(crate) register_names: Vec<String>,
    /// The variables of the program that it calls by name.
    pub(crate) variables: Vec<String>,
    /// Whether it is about a block or a call, which any signal leaves as `throw` does.
    pub(crate) is_block: bool,
}

/// A term with metavariables. Where a term is built, and not matched, it has no `Bind`.
#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    /// Any term of this class, which goes into the register.
    Bind(Register, Option<Class>),
    /// The term that the register has.
    Same(Register),
    Constant(Value),
    /// A variable of the program that the rule calls by its name.
    Variable(String),
    Form(&'static Construct, Vec<Pattern>),
}

#[derive(Clone, Debug)]
pub(crate) enum Formula {
    Constant(Value),
    Register(Register),
    /// `s(x)`
    Read {
        state: Register,
        name: Pattern,
    },
    Not(Box<Formula>),
    Operation(Box<Formula>, Operator, Box<Formula>),
    Join(Box<Formula>, Box<Formula>),
}

pub(crate) struct Clause {
    pub(crate) action: Action,
    /// The premise or the condition that it comes from.
    pub(crate) text: String,
    /// The registers that are emptied once it has read its inputs. A state that nothing else holds can change in place.
    pub(crate) dead: Vec<Register>,
}

pub(crate) enum Action {
    Prove(Premise),
    /// The value must match the pattern.
    Let(Pattern, Formula),
    Test(Formula),
    /// The second term must match the first, or must not.
    Match(Pattern, Pattern, bool),
    SameStates(Register, Register, bool),
    /// Whether the variable is free in the term.
    IsFree(Pattern, Pattern, bool),
    HasValue(Pattern, Register, bool),
    /// `to = from[name ↦ value]`
    Update {
        from: Register,
        to: Register,
        name: Pattern,
        value: Formula,
    },
    Print {
        from: Register,
        to: Register,
        text: Formula,
    },
    Input {
        from: Register,
        to: Register,
        number: Register,
    },
    /// `n ∈ ℤ`, with any bounds that other conditions give it.
    Guess {
        register: Register,
        least: Vec<Formula>,
        most: Vec<Formula>,
    },
    Primitive(Primitive),
}

pub(crate) struct Premise {
    pub(crate) relation: Relation,
    pub(crate) term: Pattern,
    pub(crate) state: Register,
    pub(crate) expected: Expected,
    pub(crate) after: After,
    /// Its place above the bar. `𝒜⟦a⟧s` is a premise too, and has none.
    pub(crate) position: Option<usize>,
    /// Whether a tree shows its value as the side condition.
    pub(crate) is_side_condition: bool,
    /// Whether an iteration starts with it.
    pub(crate) pays_fuel: bool,
    /// Whether the rule does nothing more than hand on its result.
    pub(crate) is_last_word: bool,
}

/// What a premise must give beside a state.
#[derive(Clone, Debug)]
pub(crate) enum Expected {
    Nothing,
    Term(Pattern),
    /// `r`: a term, which goes into the register, or none.
    Any(Register),
    /// The built-in exception.
    Throw,
}

/// What becomes of the state in which a premise ends.
#[derive(Clone, Copy, Debug)]
pub(crate) enum After {
    Bind(Register),
    Same(Register),
    /// The premise is about an expression, and must end where it started.
    Unchanged,
}

/// A built-in relation on which the rules for blocks and procedures lean. `leaning` has the registers that each uses.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Primitive {
    /// Puts `VALUE` at a free location, and makes `NAME` mean that in `BODY`.
    DeclareVariable,
    /// Makes `NAME` mean the procedure `VALUE` in `BODY`.
    DeclareProcedure,
    /// Notes that the block `NAME` has been entered earlier.
    Resume,
    /// Lists in `TO_DO` the arguments of a call that need a value.
    Arguments,
    /// Takes the next `ITEM` of `TO_DO`, or goes to this clause if there is none.
    Next(usize),
    /// Adds `VALUE` to `DONE`.
    Keep,
    GoTo(usize),
    /// Declares the parameters of `NAME`, with the values in `DONE`. Gives its `BODY`, and the copying of results in `TO_DO`.
    Call,
    /// Puts the blocks of the parameters, and the copying of results, around `BODY`.
    Enclose,
    /// Removes the variables in `OPENED` from the state.
    Leave,
}

impl Pattern {
    /// The constructs in it.
    pub(crate) fn constructs(&self) -> Vec<&'static Construct> {
        match self {
            Pattern::Form(construct, parts) => {
                [*construct].into_iter().chain(parts.iter().flat_map(Pattern::constructs)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The registers that it reads.
    pub(crate) fn inputs(&self) -> Vec<Register> {
        match self {
            Pattern::Same(register) => vec![*register],
            Pattern::Form(_, parts) => parts.iter().flat_map(Pattern::inputs).collect(),
            _ => Vec::new(),
        }
    }
}

impl Formula {
    pub(crate) fn inputs(&self) -> Vec<Register> {
        match self {
            Formula::Constant(_) => Vec::new(),
            Formula::Register(register) => vec![*register],
            Formula::Read { state, name } => [vec![*state], name.inputs()].concat(),
            Formula::Not(operand) => operand.inputs(),
            Formula::Operation(left, _, right) | Formula::Join(left, right) => {
                [left.inputs(), right.inputs()].concat()
            }
        }
    }
}

impl Action {
    /// The registers that it reads before any premise of it is proved.
    pub(crate) fn inputs(&self) -> Vec<Register> {
        match self {
            Action::Prove(premise) => [premise.term.inputs(), vec![premise.state]].concat(),
            Action::Let(pattern, value) => [pattern.inputs(), value.inputs()].concat(),
            Action::Test(formula) => formula.inputs(),
            Action::Match(left, right, _) | Action::IsFree(left, right, _) => {
                [left.inputs(), right.inputs()].concat()
            }
            Action::SameStates(left, right, _) => vec![*left, *right],
            Action::HasValue(name, state, _) => [name.inputs(), vec![*state]].concat(),
            Action::Update { from, name, value, .. } => [vec![*from], name.inputs(), value.inputs()].concat(),
            Action::Print { from, text, .. } => [vec![*from], text.inputs()].concat(),
            Action::Input { from, .. } => vec![*from],
            Action::Guess { least, most, .. } => least.iter().chain(most).flat_map(Formula::inputs).collect(),
            Action::Primitive(_) => Vec::new(),
        }
    }
}

impl Compiled {
    pub(crate) fn premises(&self) -> impl Iterator<Item = &Premise> {
        self.clauses.iter().filter_map(|clause| match &clause.action {
            Action::Prove(premise) => Some(premise),
            _ => None,
        })
    }

    /// If all that it does is to give a variable any integer, as `havoc` does: the register of that variable.
    pub(crate) fn havocs(&self) -> Option<Register> {
        let [guess, update] = &self.clauses[..] else { return None };
        let Action::Guess { register: guessed, .. } = guess.action else { return None };
        let Action::Update { name: Pattern::Same(name), value: Formula::Register(stored), .. } =
            update.action
        else {
            return None;
        };
        let is_in_result = self.result.iter().any(|result| result.inputs().contains(&guessed));
        (stored == guessed && !is_in_result).then_some(name)
    }

    /// The constructs that its premises and its result are made of.
    pub(crate) fn builds(&self) -> Vec<&'static Construct> {
        let defined = self.clauses.iter().filter_map(|clause| match &clause.action {
            Action::Match(Pattern::Bind(..), built, true) => Some(built),
            _ => None,
        });
        let built = self.premises().map(|premise| &premise.term).chain(&self.result).chain(defined);
        built.flat_map(Pattern::constructs).collect()
    }
}
