//! The system calls that a contained command does not get.

use seccompiler::{BpfProgram, SeccompAction, SeccompFilter, TargetArch};

use super::signals::SignalGuard;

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

/// The calls that send a signal. Each takes the number of a process, or of one of its threads, first.
const SIGNALS: &[libc::c_long] =
    &[libc::SYS_kill, libc::SYS_tkill, libc::SYS_rt_sigqueueinfo, libc::SYS_rt_tgsigqueueinfo];

/// These seem to succeed, so a program that calls them goes on, and stays in the group that is measured and ended.
const IGNORED: &[libc::c_long] = &[libc::SYS_setsid, libc::SYS_setpgid];

/// x86-64 has a second number for each call, for its x32 interface. It is the first with this bit set.
const X32_BIT: libc::c_long = 0x4000_0000;

/// None on an architecture that seccompiler does not know.
pub(super) fn filters(signals: SignalGuard) -> Option<Vec<BpfProgram>> {
    let mut refused = REFUSED.to_vec();
    if signals != SignalGuard::Kernel {
        // A descriptor does not show whose process it is. Programs then fall back on `kill`.
        refused.push(libc::SYS_pidfd_send_signal);
    }
    if signals == SignalGuard::Refusal {
        refused.extend(SIGNALS);
    }
    Some(vec![
        filter(&refused, SeccompAction::Errno(libc::EPERM as u32))?,
        filter(IGNORED, SeccompAction::Errno(0))?,
    ])
}

/// The filter that asks the supervisor about each signal.
pub(super) fn asking_filter() -> Option<BpfProgram> {
    // Threads signal one another with `tgkill`, so that cannot be refused outright.
    let mut program = filter(&[SIGNALS, &[libc::SYS_tgkill]].concat(), SeccompAction::Trap)?;
    // seccompiler has no action for asking, so another one holds its place.
    for instruction in &mut program {
        if u32::from(instruction.code) == libc::BPF_RET && instruction.k == libc::SECCOMP_RET_TRAP {
            instruction.k = libc::SECCOMP_RET_USER_NOTIF;
        }
    }
    Some(program)
}

/// A filter that answers these `calls` with the `action`, whatever their arguments, and allows all others.
fn filter(calls: &[libc::c_long], action: SeccompAction) -> Option<BpfProgram> {
    let architecture = TargetArch::try_from(std::env::consts::ARCH).ok()?;
    let numbers = calls.iter().flat_map(|&call| [call, call | X32_BIT]);
    #[allow(clippy::useless_conversion, reason = "a c_long is narrower on 32-bit targets")]
    let rules = numbers.map(|number| (i64::from(number), Vec::new())).collect();

    let filter = SeccompFilter::new(rules, SeccompAction::Allow, action, architecture).ok()?;
    BpfProgram::try_from(filter).ok()
}
