//! Proving divergence in constant memory.

use crate::Store;

/// Finds a repeated configuration by Brent's method: it keeps the 1st, 2nd, 4th, 8th … one that it
/// is shown, and compares every later one with the one kept.
///
/// Evaluators show it the configuration after each loop iteration or call begins, since every cycle
/// passes one. Those that show it whole configurations therefore prove divergence with the same fuel.
#[derive(Clone, Debug)]
pub struct RepeatDetector<C> {
    kept: Option<(C, Store)>,
    shown: u64,
    /// The variable in which the last two stores differed, which is the first to compare next time.
    last_difference: usize,
}

impl<C> Default for RepeatDetector<C> {
    fn default() -> Self {
        RepeatDetector { kept: None, shown: 0, last_difference: 0 }
    }
}

impl<C: Clone + PartialEq> RepeatDetector<C> {
    /// Whether this configuration is the one that was kept.
    #[inline]
    pub fn repeats(&mut self, control: &C, store: &Store) -> bool {
        if let Some((kept_control, kept_store)) = &self.kept
            && store.same_as(kept_store, &mut self.last_difference)
            && control == kept_control
        {
            return true;
        }
        self.shown += 1;
        if self.shown.is_power_of_two() {
            self.kept = Some((control.clone(), store.clone()));
        }
        false
    }
}
