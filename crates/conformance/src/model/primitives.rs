//! Values, the store and the operators, for both of the model's evaluators.

use whilst_core::{Division, Int, Numbers, Tree, Unset, Value};

use super::{Flaw, Flaws, Model};
use crate::behaviour::Entries;

/// A flawed loop can square a number for ever, and no right answer is so long.
const LARGEST_BITS: u64 = 1 << 13;

/// Python's default.
const HOST_STACK: u64 = 1000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum V {
    Int(Int),
    Bool(bool),
    /// An error that a lazy language raises only if something looks at it.
    Deferred(&'static str),
}

pub(super) enum Fail {
    Stuck(&'static str),
    Crash,
    Endless,
    /// A trace stopped where it should.
    StepLimit,
}

pub(super) struct Machine<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) flaws: Flaws,
    /// In the order of first assignment.
    pub(super) store: Vec<(String, V)>,
    fuel: u64,
    iterations: u64,
}

impl<'a> Machine<'a> {
    pub(super) fn new(model: &'a Model<'a>, flaws: Flaws, fuel: u64) -> Self {
        Machine { model, flaws, store: Vec::new(), fuel, iterations: 0 }
    }

    pub(super) fn has(&self, flaw: Flaw) -> bool {
        self.flaws.has(flaw)
    }

    pub(super) fn iterate(&mut self) -> Result<(), Fail> {
        self.iterations += 1;
        match self.iterations {
            HOST_STACK if self.has(Flaw::RecursionOverflows) => Err(Fail::Crash),
            iterations if iterations > self.fuel => Err(Fail::Endless),
            _ => Ok(()),
        }
    }

    /// Runs `part`, and with the flaw forgets what that did to the store.
    pub(super) fn forgetting<T>(
        &mut self,
        flaw: Flaw,
        part: impl FnOnce(&mut Self) -> Result<T, Fail>,
    ) -> Result<T, Fail> {
        let before = self.has(flaw).then(|| self.store.clone());
        let result = part(self)?;
        before.into_iter().for_each(|before| self.store = before);
        Ok(result)
    }

    pub(super) fn stuck(&self, reason: &'static str) -> Result<V, Fail> {
        if self.has(Flaw::LazyErrors) { Ok(V::Deferred(reason)) } else { Err(Fail::Stuck(reason)) }
    }

    /// Looks at a result and the store, as printing them does.
    pub(super) fn force(&self, result: V) -> Result<Option<Value>, Fail> {
        for value in self.store.iter().map(|(_, value)| value).chain([&result]) {
            if let V::Deferred(reason) = value {
                return Err(Fail::Stuck(reason));
            }
        }
        Ok(plain(&result).filter(|_| self.model.expressions))
    }

    pub(super) fn entries(&self) -> Entries {
        let mut entries: Entries =
            self.store.iter().filter_map(|(name, value)| Some((name.clone(), plain(value)?))).collect();
        entries.retain(|(_, value)| *value != Value::ZERO || !self.has(Flaw::ZerosOmitted));
        if self.has(Flaw::KeysIgnoreCase) {
            entries.sort_by_key(|(name, _)| name.to_lowercase());
        } else if !self.has(Flaw::KeysUnsorted) {
            entries.sort();
        }
        entries
    }

    fn lookup(&self, name: &str) -> Option<&V> {
        self.store.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    pub(super) fn read(&mut self, name: &str) -> Result<V, Fail> {
        match self.lookup(name) {
            Some(value) => Ok(value.clone()),
            None if self.has(Flaw::UnsetCrashes) => Err(Fail::Crash),
            None if self.has(Flaw::UnboundIsFalse) => Ok(V::Bool(false)),
            None if self.model.settings.unset == Unset::Stuck && !self.has(Flaw::UnboundIsZero) => {
                self.stuck("unbound-variable")
            }
            None => {
                self.store.extend(self.has(Flaw::ReadAdds).then(|| (name.to_owned(), V::Int(Int::ZERO))));
                Ok(V::Int(Int::ZERO))
            }
        }
    }

    /// Fails as an interpreter does that expects `source` to be a number or an operation.
    pub(super) fn check_copy(&self, source: &Tree) -> Result<(), Fail> {
        let fails = self.has(Flaw::CopyCrashes)
            || (self.has(Flaw::UnsetCopyCrashes) && self.lookup(source.text()).is_none());
        if source.kind() == "variable" && fails { Err(Fail::Crash) } else { Ok(()) }
    }

    /// Gives the assignment's value.
    pub(super) fn assign(&mut self, name: &str, value: V) -> V {
        match self.store.iter().position(|(known, _)| known == name) {
            Some(_) if self.has(Flaw::FirstValueStays) => {}
            Some(index) => self.store[index].1 = value.clone(),
            None => self.store.push((name.to_owned(), value.clone())),
        }
        if self.has(Flaw::AssignGivesFalse) { V::Bool(false) } else { value }
    }

    /// The truth of the first operand of `construct`; or, in a lazy language, the error that it has.
    pub(super) fn truth(&self, value: &V, construct: &str) -> Result<Result<bool, V>, Fail> {
        use Flaw::*;
        let [as_false, as_true, non_zero] = match construct {
            "if" => [IfTakesIntegerAsFalse, IfTakesIntegerAsTrue, IfTakesNonZeroAsTrue],
            "while" => [LoopTakesIntegerAsFalse, LoopTakesIntegerAsTrue, LoopTakesNonZeroAsTrue],
            "and" => [AndTakesIntegerAsFalse, AndTakesIntegerAsTrue, AndTakesNonZeroAsTrue],
            "or" => [OrTakesIntegerAsFalse, OrTakesIntegerAsTrue, OrTakesNonZeroAsTrue],
            _ => [NotTakesIntegerAsFalse, NotTakesIntegerAsTrue, NotTakesNonZeroAsTrue],
        };
        Ok(match value {
            V::Bool(truth) => Ok(*truth),
            V::Deferred(_) => Err(value.clone()),
            V::Int(_) if self.has(as_false) || self.has(as_true) => Ok(self.has(as_true)),
            V::Int(number) if self.has(non_zero) => Ok(*number != Int::ZERO),
            V::Int(_) => Err(self.stuck("type-error")?),
        })
    }

    pub(super) fn constant(&self, tree: &Tree) -> Option<V> {
        match tree.kind() {
            "number" => Int::parse(tree.text()).map(|number| V::Int(self.in_host(number))),
            kind => kind.parse().ok().map(V::Bool),
        }
    }

    /// What becomes of a number in the host's own type.
    fn in_host(&self, number: Int) -> Int {
        if self.has(Flaw::Floats) && number.bits() > 53 {
            let rounded =
                number.to_string().parse::<f64>().ok().and_then(|float| Int::parse(&format!("{float:.0}")));
            return rounded.unwrap_or(number);
        }
        let widths = [(Flaw::Wrap32, 32), (Flaw::Wrap63, 63), (Flaw::Wrap64, 64)];
        let Some((_, width)) =
            widths.into_iter().find(|&(flaw, width)| self.has(flaw) && number.bits() >= width)
        else {
            return number;
        };
        let half = &Int::from(1 << (width - 2)) * &Int::from(2);
        (&number + &half).div_rem(&(&half + &half), Division::Floor).map_or(number, |(_, rest)| &rest - &half)
    }

    pub(super) fn operate(&self, operator: &str, left: &V, right: &V) -> Result<V, Fail> {
        let number = |value: &V| match value {
            V::Int(number) => Ok(number.clone()),
            V::Bool(truth) if self.has(Flaw::BooleanAsNumber) => Ok(Int::from(i64::from(*truth))),
            V::Bool(_) => Err("type-error"),
            V::Deferred(reason) => Err(*reason),
        };
        let (a, b) = match (number(left), number(right)) {
            (Ok(a), Ok(b)) => (a, b),
            (Err(reason), _) | (_, Err(reason)) => return self.stuck(reason),
        };
        let stops_at_zero =
            self.has(Flaw::SubtractionStopsAtZero) || self.model.settings.numbers == Numbers::Naturals;
        let result = match operator {
            "equal" => return Ok(V::Bool(a == b)),
            "not-equal" => return Ok(V::Bool(a != b)),
            "less" => return Ok(V::Bool(a < b || (a == b && self.has(Flaw::LessIncludesEqual)))),
            "greater" => return Ok(V::Bool(a > b || (a == b && self.has(Flaw::GreaterIncludesEqual)))),
            "less-equal" => return Ok(V::Bool(a < b || (a == b && !self.has(Flaw::AtMostExcludesEqual)))),
            "greater-equal" => {
                return Ok(V::Bool(a > b || (a == b && !self.has(Flaw::AtLeastExcludesEqual))));
            }
            "add" => &a + &b,
            "multiply" => &a * &b,
            "subtract" if self.has(Flaw::SubtractionSwapped) => &b - &a,
            "subtract" if stops_at_zero && a < b => Int::ZERO,
            "subtract" | "negate" => &a - &b,
            _ => match self.divide(operator, &a, &b) {
                Some(result) => result,
                None if self.has(Flaw::ZeroDivisorGivesZero) => Int::ZERO,
                None => return self.stuck("division-by-zero"),
            },
        };
        if result.bits() > LARGEST_BITS { Err(Fail::Endless) } else { Ok(V::Int(self.in_host(result))) }
    }

    fn divide(&self, operator: &str, a: &Int, b: &Int) -> Option<Int> {
        let rounding =
            |flaw: Flaw| if self.has(flaw) { Division::Truncate } else { self.model.settings.division };
        Some(match operator {
            "divide" => a.div_rem(b, rounding(Flaw::Truncates))?.0,
            _ if self.has(Flaw::RemainderPositive) => a.div_rem(&b.clone().max(-b), Division::Floor)?.1,
            _ => a.div_rem(b, rounding(Flaw::RemainderTruncates))?.1,
        })
    }
}

fn plain(value: &V) -> Option<Value> {
    match value {
        V::Int(number) => Some(Value::Int(number.clone())),
        V::Bool(truth) => Some(Value::Bool(*truth)),
        V::Deferred(_) => None,
    }
}
