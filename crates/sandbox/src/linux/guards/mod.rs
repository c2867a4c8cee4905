//! Finding out which guards work on this system, and building a cell's walls from them.
//!
//! A kernel's version says too little, since containers and distributions turn features off. So each guard is
//! switched on, and stays on if a small command still runs.

use std::ffi::CString;
use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use seccompiler::BpfProgram;

use super::process::Process;
use super::signals::SignalGuard;
use super::temporary::{self, Cover, c_path};
use super::walls::Walls;
use super::{files, shared_memory, syscalls, usage};
use crate::{Bounds, Gap, Policy, Protection};

const ROOT: u32 = 0;

/// A range of user ids that Debian, Fedora and systemd all leave unassigned.
const SPARE_USERS: std::ops::Range<u32> = 60_600..61_100;

/// The version of Landlock that keeps signals within a command.
const LANDLOCK_WITH_SCOPES: u32 = 6;

/// The permissions of a folder that others can pass through, but not list.
const PASSABLE: u32 = 0o711;
const PRIVATE: u32 = 0o700;

/// How many more threads a user may start elsewhere while a command runs under the same id.
const ROOM_FOR_OTHER_TASKS: u64 = 512;

/// For the command with which a guard is tried. Nothing supervises it, so only the kernel's own limits count.
const PROBE_BOUNDS: Bounds = Bounds {
    cpu: Duration::from_secs(1),
    wall: Duration::from_secs(1),
    memory_bytes: 0,
    processes: 8,
    output_bytes: 0,
    file_bytes: 1 << 10,
};

pub(crate) struct Guards {
    pub(crate) protection: Protection,
    readable: Vec<PathBuf>,
    /// The readable folders that lie in one that only root can enter, such as `/root`.
    shut: Vec<PathBuf>,
    /// Whether a command's user keeps root's power to enter those.
    keeps_search: bool,
    /// Whether a command stays root, as it cannot become another user.
    stays_root: bool,
    /// The shared folders in whose place each command gets an empty one.
    covered: Vec<PathBuf>,
    /// The machine's `/dev/shm`, if commands get that for want of their own.
    shared_memory: Option<PathBuf>,
    signals: SignalGuard,
    filters: Arc<[BpfProgram]>,
    /// How many cells have been made.
    cells: AtomicU32,
}

fn our_user() -> u32 {
    // SAFETY: the call takes no arguments and cannot fail.
    unsafe { libc::geteuid() }
}

fn our_group() -> u32 {
    // SAFETY: the call takes no arguments and cannot fail.
    unsafe { libc::getegid() }
}

impl Guards {
    pub(crate) fn probe(policy: &Policy) -> io::Result<Guards> {
        let is_root = our_user() == ROOT;
        // A cell's user must be able to pass through to its folder, and no more.
        fs::set_permissions(&policy.workshop, Permissions::from_mode(PASSABLE))?;

        let roots = files::readable_roots(policy);
        let shut: Vec<PathBuf> =
            roots.iter().filter(|root| is_root && files::is_shut(root)).cloned().collect();
        let is_workshop_shut = is_root && files::is_shut(&policy.workshop);
        let needs_search = is_workshop_shut || !shut.is_empty();
        let mut hidden = files::hidden_by(policy);
        if needs_search {
            // With that power, permissions no longer keep a command from reading these.
            hidden.extend(files::private_configuration());
        }

        let mut guards = Guards {
            protection: Protection { landlock_version: files::landlock_version(), ..Protection::default() },
            readable: files::without_hidden(&roots, &hidden),
            shut,
            keeps_search: false,
            stays_root: false,
            covered: Vec::new(),
            shared_memory: None,
            signals: SignalGuard::Kernel,
            filters: Arc::new([]),
            cells: AtomicU32::new(0),
        };

        let folder = policy.workshop.join("probe");
        guards.try_out(&folder, |guards, is_on| guards.protection.landlock = is_on)?;
        guards.try_out(&folder, |guards, is_on| guards.protection.namespaces = is_on)?;
        // Only where Landlock bounds what there is to find. Docker does not grant that power.
        if needs_search && guards.protection.landlock {
            guards.try_out(&folder, |guards, is_on| {
                guards.protection.own_user = is_on;
                guards.keeps_search = is_on;
            })?;
        }
        if is_root && !guards.protection.own_user && !is_workshop_shut {
            guards.try_out(&folder, |guards, is_on| guards.protection.own_user = is_on)?;
        }
        guards.stays_root = is_root && !guards.protection.own_user;

        guards.probe_seccomp(&folder)?;
        if guards.protection.namespaces {
            let coverable = temporary::coverable(&roots, &guards.readable);
            guards.try_out(&folder, |guards, is_on| {
                guards.covered = if is_on { coverable.clone() } else { Vec::new() };
            })?;
        } else {
            guards.shared_memory = shared_memory::openable(policy);
        }
        Ok(guards)
    }

    /// The filters depend on whether another guard already keeps a command's signals to itself.
    fn probe_seccomp(&mut self, folder: &Path) -> io::Result<()> {
        let Protection { landlock, landlock_version, namespaces, own_user, .. } = self.protection;
        let kernel_guards_signals =
            namespaces || own_user || (landlock && landlock_version >= LANDLOCK_WITH_SCOPES);
        if kernel_guards_signals {
            self.try_seccomp(folder, SignalGuard::Kernel)?;
        } else if !self.try_seccomp(folder, SignalGuard::Supervisor)? {
            self.try_seccomp(folder, SignalGuard::Refusal)?;
        }
        Ok(())
    }

    /// Turns a guard on with its `switch`, and off again unless a command then runs. Tells whether it stays on.
    fn try_out(&mut self, folder: &Path, switch: impl Fn(&mut Guards, bool)) -> io::Result<bool> {
        switch(self, true);
        fs::create_dir_all(folder)?;
        let works = self.works_in(folder);
        fs::remove_dir_all(folder)?;
        switch(self, works);
        Ok(works)
    }

    fn try_seccomp(&mut self, folder: &Path, signals: SignalGuard) -> io::Result<bool> {
        let Some(filters) = syscalls::filters(signals) else { return Ok(false) };
        self.try_out(folder, |guards, is_on| {
            guards.protection.seccomp = is_on;
            guards.filters = if is_on { filters.as_slice().into() } else { Arc::new([]) };
            guards.signals = if is_on { signals } else { SignalGuard::Kernel };
        })
    }

    pub(crate) fn gaps(&self) -> Vec<Gap> {
        let Protection { landlock, namespaces, own_user, .. } = self.protection;
        let mut gaps: Vec<Gap> = Vec::new();
        if self.stays_root {
            gaps.push(Gap::StaysRoot);
        }
        if !landlock {
            gaps.push(Gap::ReadsPublicFiles);
        }
        if !namespaces && !own_user {
            gaps.push(Gap::ChangesAttributes);
        }
        if !namespaces && landlock {
            gaps.push(if self.shared_memory.is_some() { Gap::SharesMemory } else { Gap::NoSharedMemory });
        }
        if self.signals == SignalGuard::Refusal {
            gaps.push(Gap::NoSignals);
        }
        if own_user && !self.keeps_search && !self.shut.is_empty() {
            gaps.push(Gap::Unreachable(self.shut.clone()));
        }
        gaps
    }

    /// Whether a shell starts under the guards that are on, and can write a file.
    fn works_in(&self, folder: &Path) -> bool {
        let run = || {
            let walls = self.walls(folder)?;
            let mut command = Command::new("/bin/sh");
            command.args(["-c", ": > probe"]);
            let (empty_input, _) = io::pipe()?;
            Process::start(command, empty_input, Some(&walls), &PROBE_BOUNDS)?.wait()
        };
        matches!(run(), Ok(Some(status)) if status.success())
    }

    /// Readies a `folder` for contained commands, and hands it over to their user if they get one.
    pub(crate) fn walls(&self, folder: &Path) -> io::Result<Walls> {
        let Protection { landlock, landlock_version, namespaces, own_user, .. } = self.protection;
        let folder = folder.canonicalize()?;
        let scratch = folder.join(".scratch");
        fs::create_dir_all(&scratch)?;
        fs::set_permissions(&folder, Permissions::from_mode(PRIVATE))?;

        let spare_user = self.next_spare_user();
        let user = if own_user { Some(spare_user) } else { None };
        if own_user {
            for entry in walkdir::WalkDir::new(&folder) {
                std::os::unix::fs::lchown(entry?.path(), user, user)?;
            }
        }

        let mut covers: Vec<Cover> = Vec::new();
        for shared in &self.covered {
            covers.push(Cover::new(shared, self.readable.iter().chain([&folder]))?);
        }
        let mut ruleset = None;
        if landlock {
            ruleset = Some(files::ruleset(&self.readable, &folder, self.shared_memory.as_deref())?);
        }

        // The kernel counts processes by user, so a command that shares ours must leave room for all of ours.
        let shares_our_user = !own_user && !namespaces;
        let other_tasks =
            if shares_our_user { usage::tasks_of(our_user()) + ROOM_FOR_OTHER_TASKS } else { 1 };
        let asks_about_signals = self.signals == SignalGuard::Supervisor;
        Ok(Walls {
            folder: c_path(&folder)?,
            scratch,
            namespaces,
            identity: identity()?,
            user,
            keeps_search: self.keeps_search,
            drops_capabilities: self.stays_root,
            other_tasks,
            ruleset,
            all_access: files::all_access(landlock_version),
            covers,
            filters: self.filters.clone(),
            asking_filter: if asks_about_signals { syscalls::asking_filter() } else { None },
        })
    }

    /// Each cell gets the next id. Two graders on one machine have close process ids, and so start far apart.
    fn next_spare_user(&self) -> u32 {
        const SPREAD: u32 = 97;
        let start = std::process::id().wrapping_mul(SPREAD);
        let turn = start.wrapping_add(self.cells.fetch_add(1, Ordering::Relaxed));
        SPARE_USERS.start + turn % SPARE_USERS.len() as u32
    }
}

/// The lines that map our user and our group to themselves in a user namespace. Root needs no such namespace.
fn identity() -> io::Result<Option<[CString; 2]>> {
    if our_user() == ROOT {
        return Ok(None);
    }
    let line = |id: u32| CString::new(format!("{id} {id} 1"));
    Ok(Some([line(our_user())?, line(our_group())?]))
}

#[cfg(test)]
mod tests;
