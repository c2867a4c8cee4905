//! What a child does between `clone` and `exec`. It shares its memory with the grader's running threads, so
//! nothing here allocates, or writes outside its own stack.

use std::ffi::CStr;
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::ptr::null;

use libc::{c_int, c_long, c_ulong};

use super::temporary::Cover;
use super::walls::Walls;
use crate::Bounds;

const CAP_DAC_READ_SEARCH: u32 = 2;
const CAPABILITY_VERSION_3: u32 = 0x2008_0522;

/// Turns the result of a system call, which is negative on failure, into an error.
pub(super) fn check(result: impl Into<c_long>) -> io::Result<()> {
    if result.into() < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

fn prctl(option: c_int, first: c_ulong, second: c_ulong) -> io::Result<()> {
    // SAFETY: the options used here take numbers only.
    check(unsafe { libc::prctl(option, first, second, 0 as c_ulong, 0 as c_ulong) })
}

/// Gives things up in the one order that works: mounts need the privileges that the change of user takes away,
/// and the system calls that are refused last are needed until then.
pub(super) fn enter(walls: &Walls, bounds: &Bounds) -> io::Result<()> {
    if walls.namespaces {
        furnish_namespaces(walls)?;
    }
    change_folder(&walls.folder)?;
    // The supervisor stops a command sooner and more exactly. These hold even if it is killed.
    let limits = [
        (libc::RLIMIT_CPU, 2 * bounds.cpu.as_secs() + 2),
        (libc::RLIMIT_FSIZE, bounds.file_bytes),
        (libc::RLIMIT_NPROC, 2 * bounds.processes + walls.other_tasks),
        (libc::RLIMIT_CORE, 0),
    ];
    for (resource, most) in limits {
        // SAFETY: the pointer is to a live value. Failure means that a tighter limit is in force already.
        unsafe {
            libc::setrlimit(
                resource,
                &libc::rlimit { rlim_cur: most as libc::rlim_t, rlim_max: most as libc::rlim_t },
            )
        };
    }
    if let Some(user) = walls.user {
        hand_over_pipes(user);
        become_user(user, walls.keeps_search)?;
    } else if walls.drops_capabilities {
        set_capabilities(0)?;
    }
    // After the change of user, which clears it.
    prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as c_ulong, 0)?;
    prctl(libc::PR_SET_NO_NEW_PRIVS, 1, 0)?;
    // SAFETY: numbers only. Whatever the grader itself inherited must not stay open; older kernels lack the call.
    unsafe { libc::syscall(libc::SYS_close_range, 3, c_int::MAX, libc::CLOSE_RANGE_CLOEXEC) };
    if let Some(ruleset) = &walls.ruleset {
        // SAFETY: the descriptor is an open ruleset, which `walls` keeps alive.
        check(unsafe { libc::syscall(libc::SYS_landlock_restrict_self, ruleset.as_raw_fd(), 0) })?;
    }
    walls
        .filters
        .iter()
        .try_for_each(|filter| seccompiler::apply_filter(filter).map_err(|_| io::Error::last_os_error()))
}

/// The flags for `clone`. The command is the first of its own PID namespace: when it ends, all its descendants do.
pub(super) fn namespaces(walls: &Walls) -> c_int {
    let own_users = if walls.identity.is_some() { libc::CLONE_NEWUSER } else { 0 };
    // seccomp shuts the network more cheaply, where it works.
    let own_network = if walls.filters.is_empty() { libc::CLONE_NEWNET } else { 0 };
    let all = own_users | own_network | libc::CLONE_NEWPID | libc::CLONE_NEWNS | libc::CLONE_NEWIPC;
    if walls.namespaces { all } else { 0 }
}

/// Makes everything read-only but the cell's folder, and gives the command its own `/tmp` and `/dev/shm`.
fn furnish_namespaces(walls: &Walls) -> io::Result<()> {
    if let Some([user, group]) = &walls.identity {
        write_file(c"/proc/self/setgroups", c"deny")?;
        write_file(c"/proc/self/uid_map", user)?;
        write_file(c"/proc/self/gid_map", group)?;
    }
    // SAFETY: each pointer is null or to a constant string.
    check(unsafe { libc::mount(null(), c"/".as_ptr(), null(), libc::MS_REC | libc::MS_PRIVATE, null()) })?;
    // Landlock does not cover `chmod` and its relatives; a read-only mount does.
    set_read_only(c"/", true)?;
    walls.covers.iter().try_for_each(|cover| lay(cover, walls))?;
    bind(&walls.folder, &walls.folder)?;
    set_read_only(&walls.folder, false)
}

fn change_folder(folder: &CStr) -> io::Result<()> {
    // SAFETY: the string outlives the call.
    check(unsafe { libc::chdir(folder.as_ptr()) })
}

/// Makes `from` appear at `to`. The new mount is read-only if `from` is.
fn bind(from: &CStr, to: &CStr) -> io::Result<()> {
    // SAFETY: each pointer is null or to a string that outlives the call.
    check(unsafe { libc::mount(from.as_ptr(), to.as_ptr(), null(), libc::MS_BIND | libc::MS_REC, null()) })
}

/// Mounts an empty filesystem over a shared folder, and puts back in it what must still be found there.
fn lay(cover: &Cover, walls: &Walls) -> io::Result<()> {
    // From here, relative paths still lead into the covered folder.
    change_folder(&cover.folder)?;
    let (kind, options) = (c"tmpfs".as_ptr(), c"size=64m,nr_inodes=4096,mode=1777".as_ptr());
    // SAFETY: the strings outlive the call.
    check(unsafe {
        libc::mount(kind, cover.folder.as_ptr(), kind, libc::MS_NOSUID | libc::MS_NODEV, options.cast())
    })?;
    for kept in &cover.kept {
        // SAFETY: as above. A folder may be there already, and if one cannot be made, `bind` fails.
        unsafe {
            for parent in &kept.parents {
                libc::mkdir(parent.as_ptr(), 0);
                libc::chmod(parent.as_ptr(), 0o755);
            }
            match kept.is_folder {
                true => libc::mkdir(kept.absolute.as_ptr(), 0o755),
                false => libc::mknod(kept.absolute.as_ptr(), libc::S_IFREG, 0),
            };
        }
        bind(&kept.relative, &kept.absolute)?;
    }
    walls.ruleset.iter().try_for_each(|ruleset| allow(ruleset, &cover.folder, walls.all_access))
}

/// Adds a folder to a Landlock ruleset. The crate would allocate.
fn allow(ruleset: &OwnedFd, folder: &CStr, access: u64) -> io::Result<()> {
    const PATH_BENEATH: c_int = 1;
    #[repr(C, packed)]
    struct PathBeneath(u64, c_int);
    // SAFETY: the string and the rule outlive the calls, and the rule has the kernel's layout.
    unsafe {
        let opened = libc::open(folder.as_ptr(), libc::O_PATH | libc::O_CLOEXEC);
        check(opened)?;
        let rule = PathBeneath(access, opened);
        check(libc::syscall(
            libc::SYS_landlock_add_rule,
            ruleset.as_raw_fd(),
            PATH_BENEATH,
            &raw const rule,
            0,
        ))
    }
}

fn write_file(path: &CStr, text: &CStr) -> io::Result<()> {
    // SAFETY: both strings outlive the calls, and the length is that of `text`.
    unsafe {
        let file = libc::open(path.as_ptr(), libc::O_WRONLY | libc::O_CLOEXEC);
        check(file)?;
        let written = check(libc::write(file, text.as_ptr().cast(), text.count_bytes()) as c_long);
        libc::close(file);
        written
    }
}

fn set_read_only(path: &CStr, read_only: bool) -> io::Result<()> {
    let (attr_set, attr_clr) =
        if read_only { (libc::MOUNT_ATTR_RDONLY, 0) } else { (0, libc::MOUNT_ATTR_RDONLY) };
    let change = libc::mount_attr { attr_set, attr_clr, propagation: 0, userns_fd: 0 };
    // SAFETY: the pointers are to live values, and the size is that of `change`.
    check(unsafe {
        libc::syscall(
            libc::SYS_mount_setattr,
            libc::AT_FDCWD,
            path.as_ptr(),
            libc::AT_RECURSIVE,
            &change,
            size_of_val(&change),
        )
    })
}

/// Opening `/dev/stdin`, as programs for Node do, is allowed only to the pipe's owner.
fn hand_over_pipes(user: u32) {
    for descriptor in 0..3 {
        // SAFETY: numbers only. The first call fails on anything but a pipe, so no file or device changes hands.
        unsafe {
            if libc::fcntl(descriptor, libc::F_GETPIPE_SZ) > 0 {
                libc::fchown(descriptor, user, user);
            }
        }
    }
}

/// With `keeps_search`, the user keeps root's power to enter and read any folder, and no other.
fn become_user(user: u32, keeps_search: bool) -> io::Result<()> {
    if keeps_search {
        prctl(libc::PR_SET_SECUREBITS, libc::SECBIT_NO_SETUID_FIXUP as c_ulong, 0)?;
    }
    // SAFETY: numbers and an empty list only. The raw calls, since libc's would change the grader's threads too.
    unsafe {
        check(libc::syscall(libc::SYS_setgroups, 0, null::<libc::gid_t>()))?;
        check(libc::syscall(libc::SYS_setresgid, user, user, user))?;
        check(libc::syscall(libc::SYS_setresuid, user, user, user))?;
    }
    if keeps_search {
        set_capabilities(1 << CAP_DAC_READ_SEARCH)?;
        prctl(
            libc::PR_CAP_AMBIENT,
            libc::PR_CAP_AMBIENT_RAISE as c_ulong,
            c_ulong::from(CAP_DAC_READ_SEARCH),
        )?;
    }
    Ok(())
}

/// With `PR_SET_NO_NEW_PRIVS`, not even root gets the others back at `exec`.
fn set_capabilities(kept: u32) -> io::Result<()> {
    let header = [CAPABILITY_VERSION_3, 0];
    // The effective, permitted and inheritable sets, in two halves.
    let sets = [kept, kept, kept, 0, 0, 0];
    // SAFETY: both arrays have the layout that version 3 of the call takes.
    check(unsafe { libc::syscall(libc::SYS_capset, header.as_ptr(), sets.as_ptr()) })
}
