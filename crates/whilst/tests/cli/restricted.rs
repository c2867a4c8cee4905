//! Stand-ins for systems that allow less than this one.

use std::os::unix::fs::MetadataExt;

use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};

/// As on Ubuntu 24.04 and under Docker.
pub(crate) const NO_NAMESPACES: &[libc::c_long] = &[libc::SYS_mount];
pub(crate) const NOR_LANDLOCK: &[libc::c_long] = &[libc::SYS_mount, libc::SYS_landlock_create_ruleset];

pub(crate) fn is_root() -> bool {
    std::fs::metadata("/proc/self").unwrap().uid() == 0
}

/// Does `work` on a thread on which these system `calls` fail, as they do in each process that it starts.
pub(crate) fn refusing<T: Send>(calls: &[libc::c_long], work: impl FnOnce() -> T + Send) -> T {
    #[allow(clippy::useless_conversion, reason = "a c_long is narrower on 32-bit targets")]
    let rules = calls.iter().map(|&call| (i64::from(call), Vec::new())).collect();
    let refusal = SeccompAction::Errno(libc::EPERM as u32);
    let architecture = std::env::consts::ARCH.try_into().unwrap();
    let filter = SeccompFilter::new(rules, SeccompAction::Allow, refusal, architecture).unwrap();
    let program = BpfProgram::try_from(filter).unwrap();
    std::thread::scope(|scope| {
        let thread = scope.spawn(|| {
            seccompiler::apply_filter(&program).unwrap();
            work()
        });
        thread.join().unwrap()
    })
}
