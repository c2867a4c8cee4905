//! Systems other than Linux: no containment, and only the clock and the output are bounded.

use std::io;
use std::path::Path;
use std::process::Command;

use crate::bounds::Usage;
use crate::{Bounds, Policy, Protection};

pub(crate) struct Guards {
    pub(crate) protection: Protection,
}

pub(crate) struct Walls;

impl Guards {
    pub(crate) fn probe(_: &Policy) -> io::Result<Guards> {
        Ok(Guards { protection: Protection::default() })
    }

    pub(crate) fn walls(&self, _: &Path) -> io::Result<Walls> {
        Ok(Walls)
    }
}

pub(crate) fn prepare(_: &mut Command, _: Option<&Walls>, _: &Bounds) {}

pub(crate) fn usage(_: u32) -> Usage {
    Usage::default()
}

pub(crate) fn nameless_bytes(_: u32) -> u64 {
    0
}
