//! The state of a run of the model, and what both of its evaluators do with values and the store.

use whilst_core::signature::Kind;
use whilst_core::{Int, Reason, Tree, Unset, Value};

use super::flaws::{Flaw, Flaws};
use super::setup::Model;
use crate::behaviour::Entries;

/// A loop that recurses overflows its stack at this depth, which is Python's default.
const HOST_STACK: u64 = 1000;

/// A value of the model.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Val {
    Int(Int),
    Bool(bool),
    /// An error that a lazy language raises only if something looks at it.
    Deferred(Reason),
}

impl Val {
    fn to_value(&self) -> Option<Value> {
        match self {
            Val::Int(number) => Some(Value::Int(number.clone())),
            Val::Bool(truth) => Some(Value::Bool(*truth)),
            Val::Deferred(_) => None,
        }
    }
}

/// What a value comes to where a truth value is needed.
#[derive(PartialEq)]
pub(super) enum Test {
    Decided(bool),
    /// In a lazy language, the error that is then the value of the whole construct.
    Deferred(Val),
}

/// Why a run has no value.
pub(super) enum Fail {
    Stuck(Reason),
    Crash,
    Endless,
    /// A trace stopped where it should.
    StepLimit,
}

/// The variables, in the order of their first assignment.
pub(super) type Store = Vec<(String, Val)>;

pub(super) struct Machine<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) flaws: Flaws,
    store: Store,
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

    /// Counts one iteration of a loop.
    pub(super) fn iterate(&mut self) -> Result<(), Fail> {
        self.iterations += 1;
        if self.iterations == HOST_STACK && self.has(Flaw::RecursionOverflows) {
            return Err(Fail::Crash);
        }
        if self.iterations > self.fuel {
            return Err(Fail::Endless);
        }
        Ok(())
    }

    /// A copy of the store, if one of these flaws may go back to it.
    pub(super) fn store_for(&self, flaws: &[Flaw]) -> Option<Store> {
        if flaws.iter().any(|&flaw| self.has(flaw)) { Some(self.store.clone()) } else { None }
    }

    /// With the flaw, goes back to an `earlier` store.
    pub(super) fn restore_with(&mut self, flaw: Flaw, earlier: Option<Store>) {
        if let Some(earlier) = earlier
            && self.has(flaw)
        {
            self.store = earlier;
        }
    }

    /// Runs `part`, and with the flaw forgets what that did to the store.
    pub(super) fn forgetting<T>(
        &mut self,
        flaw: Flaw,
        part: impl FnOnce(&mut Self) -> Result<T, Fail>,
    ) -> Result<T, Fail> {
        let before = self.store_for(&[flaw]);
        let result = part(self)?;
        self.restore_with(flaw, before);
        Ok(result)
    }

    pub(super) fn stuck(&self, reason: Reason) -> Result<Val, Fail> {
        if self.has(Flaw::LazyErrors) { Ok(Val::Deferred(reason)) } else { Err(Fail::Stuck(reason)) }
    }

    /// Looks at the store and at a result, as printing them does. Gives the result, if the dialect has values.
    pub(super) fn force(&self, result: &Val) -> Result<Option<Value>, Fail> {
        for value in self.store.iter().map(|(_, value)| value).chain([result]) {
            if let Val::Deferred(reason) = value {
                return Err(Fail::Stuck(*reason));
            }
        }
        Ok(if self.model.has_values() { result.to_value() } else { None })
    }

    /// The store as it is printed.
    pub(super) fn entries(&self) -> Entries {
        let mut entries: Entries =
            self.store.iter().filter_map(|(name, value)| Some((name.clone(), value.to_value()?))).collect();
        if self.has(Flaw::ZerosOmitted) {
            entries.retain(|(_, value)| *value != Value::ZERO);
        }
        if self.has(Flaw::KeysIgnoreCase) {
            entries.sort_by_key(|(name, _)| name.to_lowercase());
        } else if !self.has(Flaw::KeysUnsorted) {
            entries.sort();
        }
        entries
    }

    fn lookup(&self, name: &str) -> Option<&Val> {
        self.store.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    pub(super) fn read(&mut self, name: &str) -> Result<Val, Fail> {
        match self.lookup(name) {
            Some(value) => Ok(value.clone()),
            None if self.has(Flaw::UnsetCrashes) => Err(Fail::Crash),
            None if self.has(Flaw::UnboundIsFalse) => Ok(Val::Bool(false)),
            None if self.model.settings.unset == Unset::Stuck && !self.has(Flaw::UnboundIsZero) => {
                self.stuck(Reason::UnboundVariable)
            }
            None => {
                if self.has(Flaw::ReadAdds) {
                    self.store.push((name.to_owned(), Val::Int(Int::ZERO)));
                }
                Ok(Val::Int(Int::ZERO))
            }
        }
    }

    /// Fails on `x := y`, as an interpreter does that expects `source` to be a number or an operation.
    pub(super) fn check_copy(&self, source: &Tree) -> Result<(), Fail> {
        let fails = self.has(Flaw::CopyCrashes)
            || (self.has(Flaw::UnsetCopyCrashes) && self.lookup(source.text()).is_none());
        if source.head() == Kind::Variable && fails { Err(Fail::Crash) } else { Ok(()) }
    }

    /// Gives the assignment's value.
    pub(super) fn assign(&mut self, name: &str, value: Val) -> Val {
        match self.store.iter().position(|(known, _)| known == name) {
            Some(_) if self.has(Flaw::FirstValueStays) => {}
            Some(index) => self.store[index].1 = value.clone(),
            None => self.store.push((name.to_owned(), value.clone())),
        }
        if self.has(Flaw::AssignGivesFalse) { Val::Bool(false) } else { value }
    }

    /// Tests the first operand of a `construct`.
    pub(super) fn test(&self, value: &Val, construct: Kind) -> Result<Test, Fail> {
        use Flaw::*;
        let [as_false, as_true, non_zero] = match construct {
            Kind::If => [IfTakesIntegerAsFalse, IfTakesIntegerAsTrue, IfTakesNonZeroAsTrue],
            Kind::While => [LoopTakesIntegerAsFalse, LoopTakesIntegerAsTrue, LoopTakesNonZeroAsTrue],
            Kind::And => [AndTakesIntegerAsFalse, AndTakesIntegerAsTrue, AndTakesNonZeroAsTrue],
            Kind::Or => [OrTakesIntegerAsFalse, OrTakesIntegerAsTrue, OrTakesNonZeroAsTrue],
            _ => [NotTakesIntegerAsFalse, NotTakesIntegerAsTrue, NotTakesNonZeroAsTrue],
        };
        Ok(match value {
            Val::Bool(truth) => Test::Decided(*truth),
            Val::Deferred(_) => Test::Deferred(value.clone()),
            Val::Int(_) if self.has(as_true) => Test::Decided(true),
            Val::Int(_) if self.has(as_false) => Test::Decided(false),
            Val::Int(number) if self.has(non_zero) => Test::Decided(*number != Int::ZERO),
            Val::Int(_) => Test::Deferred(self.stuck(Reason::TypeError)?),
        })
    }
}
