//! Letting a command signal its own processes and no others, where no guard does that by itself.
//!
//! A seccomp filter sees only a number, and cannot know whose process that is. So it asks the supervisor.

use std::io;
use std::os::fd::{AsRawFd, OwnedFd};

use libc::{c_int, pid_t};
use seccompiler::BpfProgram;

use super::enter::check;

/// What keeps a command from signalling the other processes of its user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SignalGuard {
    /// A namespace, a user of its own, or Landlock since Linux 6.12.
    Kernel,
    /// The supervisor is asked about each signal.
    Supervisor,
    /// No signal can be sent.
    Refusal,
}

/// Puts the `filter` in force between `clone` and `exec`, and gives the descriptor on which its questions come.
///
/// Until now the child has shared its descriptors with the supervisor, which thus has this one too.
pub(super) fn submit(filter: &BpfProgram, listener: &mut Option<c_int>) -> io::Result<()> {
    let program = libc::sock_fprog { len: filter.len() as u16, filter: filter.as_ptr().cast_mut().cast() };
    // SAFETY: the kernel only reads the program, which outlives the call and has its layout. The rest is numbers.
    // The last call closes nothing, as no descriptor is that high. Unlike `unshare`, Docker allows it.
    unsafe {
        check(libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1 as libc::c_ulong, 0usize, 0usize, 0usize))?;
        let flags = libc::SECCOMP_FILTER_FLAG_NEW_LISTENER;
        let descriptor =
            libc::syscall(libc::SYS_seccomp, libc::SECCOMP_SET_MODE_FILTER, flags, &raw const program);
        check(descriptor)?;
        *listener = Some(descriptor as c_int);
        check(libc::syscall(libc::SYS_close_range, c_int::MAX, c_int::MAX, libc::CLOSE_RANGE_UNSHARE))
    }
}

/// Answers the question that waits on the `listener`, for the command that leads this process `group`.
pub(super) fn answer(listener: &OwnedFd, group: pid_t) {
    // SAFETY: the structure is all numbers, and the kernel wants it zeroed.
    let mut question: libc::seccomp_notif = unsafe { std::mem::zeroed() };
    // SAFETY: this request writes one such structure. It fails if the sender has ended meanwhile.
    if unsafe { libc::ioctl(listener.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_RECV, &raw mut question) } < 0 {
        return;
    }

    let mut reply = libc::seccomp_notif_resp { id: question.id, val: 0, error: 0, flags: 0 };
    // Each of the calls takes its target first, and by value, so that cannot change once it has been looked at.
    if is_within(question.data.args[0] as pid_t, group) {
        reply.flags = libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32;
    } else {
        // As in a namespace, where other processes do not exist.
        reply.error = -libc::ESRCH;
    }
    // SAFETY: this request reads one such structure.
    unsafe { libc::ioctl(listener.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_SEND, &raw mut reply) };
}

/// The `target` is as `kill` takes it: 0 is the sender's group, and a negative number is another group.
fn is_within(target: pid_t, group: pid_t) -> bool {
    if target <= 0 {
        return target == 0 || target == -group;
    }
    // SAFETY: `getpgid` takes a number and reads nothing of ours.
    unsafe { libc::getpgid(target) == group }
}
