//! A bound on the work of one method.

use whilst_core::Monitor;

use crate::Obstacle;

/// Keeps a method whose work can grow exponentially from filling the memory.
pub(crate) struct Budget<'a> {
    left: usize,
    monitor: &'a Monitor,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(monitor: &'a Monitor) -> Budget<'a> {
        Budget { left: 2_000_000, monitor }
    }

    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Obstacle> {
        self.left = self.left.checked_sub(work).ok_or(Obstacle::TooLarge)?;
        self.monitor.check().map_err(Obstacle::Stopped)
    }
}
