//! The system calls that a contained command does not get.

use seccompiler::{BpfProgram, SeccompAction, SeccompFilter, TargetArch};

/// Ways to the network, into other processes, and round the filesystem's guards.
const REFUSED: &[libc::c_long] = &[
    libc::SYS_socket,
    libc::SYS_io_uring_setup,
    libc::SYS_ptrace,
    libc::SYS_process_vm_readv,
    libc::SYS_process_vm_writev,
    libc::SYS_open_by_handle_at,
    libc::SYS_keyctl,
    libc::SYS_mount_setattr,
];

const SIGNALS: &[libc::c_long] =
    &[libc::SYS_kill, libc::SYS_tkill, libc::SYS_rt_sigqueueinfo, libc::SYS_pidfd_send_signal];

/// These seem to succeed, so a program that calls them goes on, and stays in the group that is measured and ended.
const IGNORED: &[libc::c_long] = &[libc::SYS_setsid, libc::SYS_setpgid];

/// None on an architecture that seccompiler does not know.
pub(super) fn filters(refuse_signals: bool) -> Option<Vec<BpfProgram>> {
    let architecture = TargetArch::try_from(std::env::consts::ARCH).ok()?;
    let filter = |calls: &[libc::c_long], errno: u32| {
        // x86-64 has a second number for each call, for its x32 interface.
        let numbers = calls.iter().flat_map(|&call| [call, call | 0x4000_0000]);
        #[allow(clippy::useless_conversion, reason = "a c_long is narrower on 32-bit targets")]
        let rules = numbers.map(|number| (i64::from(number), Vec::new())).collect();
        BpfProgram::try_from(
            SeccompFilter::new(rules, SeccompAction::Allow, SeccompAction::Errno(errno), architecture)
                .ok()?,
        )
        .ok()
    };
    let refused = [REFUSED, if refuse_signals { SIGNALS } else { &[] }].concat();
    Some(vec![filter(&refused, libc::EPERM as u32)?, filter(IGNORED, 0)?])
}
