//! `[limits]`: what a build or one case may use.

use std::time::Duration;

use serde::Deserialize;
use whilst_sandbox::Bounds;

/// Every limit is below this, so that no sum or product of limits overflows.
const TOO_LARGE: u32 = 1_000_000;

const MIB: u64 = 1 << 20;

/// A build starts compilers, which start assemblers and linkers, and so it may have this many times the processes.
const BUILD_PROCESSES_FACTOR: u32 = 4;

/// A busy machine takes its toll on the clock, and not on processor time. So the clock allows this many times as long.
const CLOCK_FACTOR: f64 = 2.0;

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Allowances {
    /// Processor time.
    pub(crate) seconds: f64,
    pub(crate) memory_mib: u32,
    pub(crate) output_mib: u32,
    /// For any one file.
    pub(crate) file_mib: u32,
    /// For all files together.
    pub(crate) disk_mib: u32,
    pub(crate) processes: u32,
    pub(crate) build_seconds: f64,
    pub(crate) build_memory_mib: u32,
    /// For homework that is a While program: its iterations and calls.
    pub(crate) fuel: u64,
}

impl Default for Allowances {
    fn default() -> Allowances {
        Allowances {
            seconds: 3.0,
            memory_mib: 512,
            output_mib: 8,
            file_mib: 256,
            disk_mib: 512,
            processes: 64,
            build_seconds: 120.0,
            build_memory_mib: 2048,
            fuel: 1_000_000,
        }
    }
}

impl Allowances {
    pub(crate) fn check(&self) -> Result<(), String> {
        let times = [self.seconds, self.build_seconds];
        let sizes = [
            self.memory_mib,
            self.output_mib,
            self.file_mib,
            self.disk_mib,
            self.processes,
            self.build_memory_mib,
        ];
        let mut all = times.into_iter().chain(sizes.map(f64::from));
        if !all.all(|limit| 0.0 < limit && limit < f64::from(TOO_LARGE)) {
            return Err("each of the `[limits]` must be above 0 and below a million".to_owned());
        }
        Ok(())
    }

    /// What an interpreter may use for one case.
    pub(crate) fn for_a_case(&self) -> Bounds {
        Bounds {
            cpu: Duration::from_secs_f64(self.seconds),
            wall: Duration::from_secs_f64(CLOCK_FACTOR * self.seconds),
            memory_bytes: u64::from(self.memory_mib) * MIB,
            processes: u64::from(self.processes),
            output_bytes: usize::try_from(u64::from(self.output_mib) * MIB).unwrap_or(usize::MAX),
            file_bytes: u64::from(self.file_mib) * MIB,
        }
    }

    pub(crate) fn for_a_build(&self) -> Bounds {
        let larger = Allowances {
            seconds: self.build_seconds,
            memory_mib: self.build_memory_mib,
            processes: BUILD_PROCESSES_FACTOR * self.processes,
            ..*self
        };
        larger.for_a_case()
    }
}
