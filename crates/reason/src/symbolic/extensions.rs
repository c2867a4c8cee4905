//! The symbolic execution of `assert`, `assume`, `havoc`, input, output, and statements about which nothing is known.

use whilst_core::{BinaryOp, INPUT, OUTPUT};

use super::executor::{Executor, State};
use crate::Obstacle;
use crate::code::{Code, Expr, ExprId, Owner, Var};
use crate::smt::{Symbol, Term};

/// Something that is added to the output.
enum Printed {
    /// A character, by its code point.
    Character(Term),
    /// A number that depends on the initial state, so that its digits are not known.
    Number(Term),
}

impl Executor<'_> {
    pub(super) fn assert(&mut self, b: ExprId, state: &mut State) -> Result<(), Obstacle> {
        let holds = self.evaluate(b, state)?;
        let fails_here = self.stuck_unless(holds, state);
        state.failed = self.formulas.or(state.failed, fails_here);
        Ok(())
    }

    pub(super) fn assume(&mut self, b: ExprId, state: &mut State) -> Result<(), Obstacle> {
        let holds = self.evaluate(b, state)?;
        let fails_here = self.stuck_unless(holds, state);
        state.excused = self.formulas.or(state.excused, fails_here);
        Ok(())
    }

    pub(super) fn havoc(&mut self, x: Var, state: &mut State) {
        let any = self.formulas.any_number();
        self.chosen.push(any);
        self.assign(x, any, state);
    }

    /// The input's variable holds how many numbers are left. The next one is an unknown function of that count.
    pub(super) fn next_input(&mut self, state: &mut State) -> Term {
        let Some(input) = self.code.find_variable(INPUT, Owner::Store) else { return Term::ZERO };
        let left = state.values[input.0];
        let one = self.formulas.number(1);

        let has_more = self.formulas.operation(BinaryOp::Less, Term::ZERO, left);
        let runs_out_here = self.stuck_unless(has_more, state);
        state.excused = self.formulas.or(state.excused, runs_out_here);

        let one_fewer = self.formulas.operation(BinaryOp::Subtract, left, one);
        self.assign(input, one_fewer, state);
        let next = self.formulas.apply(Symbol::Input, [left]);
        self.formulas.in_range(next)
    }

    /// The output is built by uninterpreted functions: `write x, "a"` makes it `WithCharacter(WithNumber(out, x), 97)`.
    /// So outputs that were built in the same way are equal, and of others nothing is known.
    pub(super) fn print(
        &mut self,
        items: ExprId,
        ends_line: bool,
        state: &mut State,
    ) -> Result<(), Obstacle> {
        let mut printed = self.evaluate_items(items, state)?;
        if ends_line {
            printed.extend(self.characters("\n"));
        }
        self.budget.spend(printed.len())?;

        let Some(output) = self.code.find_variable(OUTPUT, Owner::Store) else { return Ok(()) };
        let mut text = state.values[output.0];
        for item in printed {
            text = match item {
                Printed::Character(code) => self.formulas.apply(Symbol::WithCharacter, [text, code]),
                Printed::Number(n) => self.formulas.apply(Symbol::WithNumber, [text, n]),
            };
        }
        self.assign(output, text, state);
        Ok(())
    }

    fn evaluate_items(&mut self, items: ExprId, state: &mut State) -> Result<Vec<Printed>, Obstacle> {
        let mut printed = Vec::new();
        let mut pending = vec![items];
        while let Some(item) = pending.pop() {
            match self.code.expr(item) {
                Expr::List(first, rest) => pending.extend([rest, first]),
                Expr::Text(text) => printed.extend(self.characters(&text)),
                _ => {
                    // A constant goes by its digits, so that `print 12` and `print "12"` come out equal.
                    let n = self.evaluate(item, state)?;
                    match self.formulas.as_constant(n).map(ToString::to_string) {
                        Some(digits) => printed.extend(self.characters(&digits)),
                        None => printed.push(Printed::Number(n)),
                    }
                }
            }
        }
        Ok(printed)
    }

    fn characters(&mut self, text: &str) -> Vec<Printed> {
        text.chars().map(|c| Printed::Character(self.formulas.number(u32::from(c).into()))).collect()
    }

    /// An opaque statement is an unknown function from the state, the history included, to a new history. The new
    /// values of the variables, and whether the statement fails to end, are unknown functions of that history.
    ///
    /// That covers a statement that chooses, too. Histories are provably equal only if the same statements were run
    /// from the same states in the same order, and then each program can copy the other's choices.
    pub(super) fn opaque(&mut self, number: usize, state: &mut State) -> Result<(), Obstacle> {
        let history = self.code.find_variable(Code::HISTORY, Owner::Store).ok_or(Obstacle::OPAQUE)?;
        let globals: Vec<Var> = self.code.globals().collect();
        self.budget.spend(globals.len())?;

        // The arguments must be numbers, so whether a variable is set is passed as 1 or 0.
        let one = self.formulas.number(1);
        let mut arguments = Vec::new();
        for x in &globals {
            arguments.push(state.values[x.0]);
            arguments.push(self.formulas.if_then_else(state.is_set[x.0], one, Term::ZERO));
        }
        let new_history = self.formulas.apply(Symbol::Opaque(number), arguments);

        for x in globals {
            let was_set = state.is_set[x.0];
            let any = self.formulas.apply(Symbol::ValueAfter(x), [new_history]);
            let value = if x == history { new_history } else { self.formulas.in_range(any) };
            self.assign(x, value, state);

            // Unlike an assignment, it may leave the variable without a value.
            let would_set = self.formulas.apply(Symbol::IsSetAfter(x), [new_history]);
            let sets = self.formulas.and_not(would_set, state.stuck);
            state.is_set[x.0] = self.formulas.or(was_set, sets);
        }

        let fails = self.formulas.apply(Symbol::HasFailed, [new_history]);
        state.stuck = self.formulas.or(state.stuck, fails);
        Ok(())
    }
}
