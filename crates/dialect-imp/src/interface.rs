//! What a rule may ask for. The `drivers` supply it, and keep the goals, the trees, the fuel and the scopes.

use whilst_core::{BinaryOp, Halt, Name, Reason, Rule, Value};

use crate::table::{BigRule, SmallRule};
use crate::tree::{Ast, Expr, ExprId, Numeral, ParameterList, Stmt, StmtId};

/// The state `s` in which one statement runs.
pub(crate) trait State {
    /// Why a rule gets no further.
    type Stop;

    /// `𝒜⟦a⟧s`
    fn value(&mut self, a: ExprId) -> Result<Value, Self::Stop>;

    /// `ℬ⟦b⟧s`
    fn test(&mut self, b: ExprId) -> Result<bool, Self::Stop>;

    /// Goes on in `s[x ↦ n]`.
    fn assign(&mut self, x: Name, n: Value);

    /// Goes on with `text` added to the output.
    fn print(&mut self, text: &str) -> Result<(), Self::Stop>;

    /// Takes the next number out of the input.
    fn read(&mut self) -> Result<Value, Self::Stop>;

    /// Makes `x` a new variable that holds `n`, until this statement ends.
    fn declare_variable(&mut self, x: Name, n: Value);

    /// Makes `p` mean `body`, until this statement ends.
    fn declare_procedure(&mut self, p: Name, parameters: ParameterList, body: StmtId);

    /// What each of the `arguments` is to the procedure `p`.
    fn arguments(&mut self, p: Name, arguments: ExprId) -> Result<Vec<Argument>, Self::Stop>;

    /// Says that no rule applies to this statement.
    fn stuck(&self, reason: Reason) -> Self::Stop;
}

/// What a call gives for one parameter.
pub(crate) enum Argument {
    /// The expression that a `val` parameter starts with.
    Value(ExprId),
    /// The variable that a `res` parameter is copied to.
    Result(Name),
}

impl Argument {
    /// The list of `arguments`, if it fits the parameters. `results` says of each parameter whether it is a result.
    pub(crate) fn all(
        ast: &Ast,
        arguments: ExprId,
        results: impl ExactSizeIterator<Item = bool>,
    ) -> Option<Vec<Argument>> {
        let items = ast.items(arguments);
        if items.len() != results.len() {
            return None;
        }

        let argument = |(item, is_result): (ExprId, bool)| match ast[item] {
            _ if !is_result => Some(Argument::Value(item)),
            Expr::Variable(z) => Some(Argument::Result(z)),
            _ => None,
        };
        items.into_iter().zip(results).map(argument).collect()
    }
}

/// What a parameter starts with and, for a result, where it goes.
pub(crate) struct Actual {
    pub(crate) value: Value,
    pub(crate) copied_to: Option<Name>,
}

/// How the body of a `try` has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ended {
    Normally,
    Throwing,
}

/// How a statement ends early.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Jump {
    Throw,
    Halt,
}

impl Jump {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Jump::Throw => "throw",
            Jump::Halt => "halt",
        }
    }

    /// The statement that stands for it in a result such as `⟨throw, s⟩`.
    pub(crate) fn statement(self) -> Stmt {
        match self {
            Jump::Throw => Stmt::Throw,
            Jump::Halt => Stmt::Halt,
        }
    }
}

/// The state of a proof of `⟨S, s⟩ → s′`. It is either searched for, or written by someone and checked.
pub(crate) trait BigStep: State {
    /// Concludes by `rule`, from premises about these statements. Each starts in the state that the one before gives.
    fn by<const N: usize>(&mut self, rule: &'static BigRule, premises: [StmtId; N]) -> Proved<Self>;

    /// Concludes by `rule`, from a premise about the body of the procedure `p`.
    fn by_body_of(&mut self, rule: &'static BigRule, p: Name, actuals: &[Actual]) -> Proved<Self>;

    /// Proves a premise whose state decides the rule. It must be the first thing that a rule asks for.
    fn prove(&mut self, premise: StmtId) -> Proved<Self>;

    /// Likewise, for a premise that may end by an exception.
    fn attempt(&mut self, premise: StmtId) -> Result<Ended, Self::Stop>;

    /// Concludes `⟨throw, s⟩` by `rule`. If no handler waits for that, the program is stuck for the `reason`.
    fn raise_by(&mut self, rule: &'static BigRule, reason: Reason) -> Proved<Self>;

    /// Concludes `⟨halt, s⟩` by `rule`.
    fn halt_by(&mut self, rule: &'static BigRule) -> Proved<Self>;

    /// An integer for `x`, where any will do.
    fn any_integer(&mut self, x: Name) -> Value;

    /// Where two rules apply, whether to take the first.
    fn takes_first(&mut self) -> bool;
}

/// Whether a rule has come to its conclusion.
pub(crate) type Proved<S> = Result<(), <S as State>::Stop>;

/// The state of a step `⟨S, s⟩ ⇒ γ`.
pub(crate) trait SmallStep: State<Stop = Halt> {
    /// Steps to `⟨next, s⟩` by `rule`.
    fn by(&mut self, rule: &'static SmallRule, next: StmtId) -> Stepped;

    /// Steps to the body of the procedure `p` by `rule`.
    fn by_body_of(&mut self, rule: &'static SmallRule, p: Name, actuals: &[Actual]) -> Stepped;

    /// Steps to the bare state by `rule`, or to `⟨skip, s⟩` where a finished statement is `skip`.
    fn finish_by(&mut self, rule: &'static SmallRule) -> Stepped;

    /// Whether a loop tests its condition at once, and does not step to an `if`.
    fn tests_at_once(&self) -> bool;

    /// An integer for `x`, where any will do.
    fn any_integer(&mut self, x: Name) -> Value;

    /// What this loop unfolds to.
    fn unfolding(&self) -> Unfolding;

    /// Where two rules apply, whether to take the first.
    fn takes_first(&self) -> bool;
}

/// The axiom that a step is an instance of.
pub(crate) type Stepped = Result<&'static Rule, Halt>;

/// The statements that a loop steps to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unfolding {
    /// The loop, unfolded once.
    pub(crate) whole: StmtId,
    /// The part of that which starts with the loop's body.
    pub(crate) iteration: StmtId,
}

/// The state to which `𝒮⟦S⟧` is applied. A [`Halt`] stands for "undefined", and says why.
pub(crate) trait Denotation: State<Stop = Halt> {
    /// Goes on in `𝒮⟦S⟧s`.
    fn apply(&mut self, stmt: StmtId) -> Result<(), Halt>;

    /// Likewise, for a statement that may end by an exception.
    fn attempt(&mut self, stmt: StmtId) -> Result<Ended, Halt>;

    /// Applies `FIX F`, where `functional` works out `F g s`.
    fn fix(&mut self, functional: impl FnMut(&mut Self) -> Result<Unfolded, Halt>) -> Applied;

    /// Applies the meaning of the procedure `p`.
    fn apply_body_of(&mut self, p: Name, actuals: &[Actual]) -> Applied;
}

/// The statement whose meaning a clause applies last, if there is one.
pub(crate) type Applied = Result<Option<StmtId>, Halt>;

/// What the functional `F` of a loop does with a state, given any function `g`.
pub(crate) enum Unfolded {
    /// `F g s = s′`, whatever `g` is.
    Result,
    /// `F g s = g s′`.
    AsksG,
}

/// The state of a proof of `⟨a, s⟩ → n` or `⟨b, s⟩ → t`.
pub(crate) trait Evaluation {
    /// Names the rule.
    fn by(&mut self, rule: &'static Rule) -> &mut Self;

    /// Proves the premise about an operand, and gives its value.
    fn prove(&mut self, operand: ExprId) -> Result<Value, Halt>;

    /// Proves the premise about a statement.
    fn run(&mut self, stmt: StmtId) -> Result<(), Halt>;

    /// `𝒩⟦n⟧`
    fn numeral(&self, n: Numeral) -> Value;

    /// `s(x)`, for the expression `this`.
    fn read(&self, this: ExprId, x: Name) -> Result<Value, Halt>;

    /// Takes the next number out of the input, for the expression `this`.
    fn next_input(&mut self, this: ExprId) -> Result<Value, Halt>;

    /// `n₁ op n₂`, for the expression `this`.
    fn compute(&mut self, this: ExprId, n1: &Value, op: BinaryOp, n2: &Value) -> Result<Value, Halt>;

    /// Whether a connective leaves out a right operand that cannot matter.
    fn short_circuits(&self) -> bool;

    /// Concludes that a condition has this value.
    fn gives(&self, t: bool) -> Result<Value, Halt> {
        Ok(Value::Bool(t))
    }

    /// Proves the premise about a condition, and gives its value.
    #[inline(always)]
    fn test(&mut self, b: ExprId) -> Result<bool, Halt> {
        Ok(matches!(self.prove(b)?, Value::Bool(true)))
    }
}
