//! Containment on Linux.

mod enter;
mod files;
mod process;
mod shared_memory;
mod signals;
mod start;
mod syscalls;
mod temporary;
mod usage;
mod walls;

use std::ffi::{CString, OsString};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use seccompiler::BpfProgram;

use crate::{Bounds, Gap, Policy, Protection};
pub(crate) use process::Process;
use signals::Shield;
use temporary::{Cover, c_path};
pub(crate) use usage::{nameless_bytes, usage};
pub(crate) use walls::Walls;

/// A range of user ids that Debian, Fedora and systemd all leave unassigned.
const SPARE_USERS: std::ops::Range<u32> = 60_600..61_100;

/// The version of Landlock that keeps signals within a command.
const LANDLOCK_WITH_SCOPES: u32 = 6;

/// What toolchains need to find themselves.
const KEPT_VARIABLES: &[&str] = &[
    "PYENV_ROOT",
    "PYENV_VERSION",
    "RUSTUP_HOME",
    "JAVA_HOME",
    "GOROOT",
    "OCAMLLIB",
    "CAML_LD_LIBRARY_PATH",
    "ASDF_DATA_DIR",
];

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
    shield: Shield,
    filters: Arc<[BpfProgram]>,
    cells: AtomicU32,
}

fn ids() -> (u32, u32) {
    // SAFETY: these calls take no arguments and cannot fail.
    unsafe { (libc::geteuid(), libc::getegid()) }
}

impl Guards {
    pub(crate) fn probe(policy: &Policy) -> io::Result<Guards> {
        let is_root = ids().0 == 0;
        // A cell's user must be able to pass through to its folder, and no more.
        std::fs::set_permissions(&policy.workshop, PermissionsExt::from_mode(0o711))?;
        let roots = files::readable_roots(policy);
        let shut: Vec<PathBuf> =
            roots.iter().filter(|root| is_root && files::is_shut(root)).cloned().collect();
        let is_workshop_shut = is_root && files::is_shut(&policy.workshop);
        let needs_search = is_workshop_shut || !shut.is_empty();
        let mut guards = Guards {
            protection: Protection { landlock_version: files::landlock_version(), ..Protection::default() },
            readable: files::without_hidden(roots.clone(), policy, needs_search),
            shut,
            keeps_search: false,
            stays_root: false,
            covered: Vec::new(),
            shared_memory: None,
            shield: Shield::Kernel,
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

        let Protection { landlock, landlock_version, namespaces, own_user, .. } = guards.protection;
        if namespaces || own_user || (landlock && landlock_version >= LANDLOCK_WITH_SCOPES) {
            guards.try_seccomp(&folder, Shield::Kernel)?;
        } else if !guards.try_seccomp(&folder, Shield::Supervisor)? {
            guards.try_seccomp(&folder, Shield::Refusal)?;
        }
        if namespaces {
            let coverable = temporary::coverable(&roots, &guards.readable);
            guards.try_out(&folder, |guards, is_on| {
                guards.covered = if is_on { coverable.clone() } else { Vec::new() };
            })?;
        } else {
            guards.shared_memory = shared_memory::openable(policy);
        }
        Ok(guards)
    }

    /// Turns a guard on with its `switch`, and off again unless a command then runs. Tells whether it stays on.
    fn try_out(&mut self, folder: &Path, switch: impl Fn(&mut Guards, bool)) -> io::Result<bool> {
        switch(self, true);
        std::fs::create_dir_all(folder)?;
        let works = self.works_in(folder);
        std::fs::remove_dir_all(folder)?;
        switch(self, works);
        Ok(works)
    }

    fn try_seccomp(&mut self, folder: &Path, shield: Shield) -> io::Result<bool> {
        let Some(filters) = syscalls::filters(shield) else { return Ok(false) };
        self.try_out(folder, |guards, is_on| {
            guards.protection.seccomp = is_on;
            guards.filters = if is_on { filters.as_slice().into() } else { Arc::new([]) };
            guards.shield = if is_on { shield } else { Shield::Kernel };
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
        if self.shield == Shield::Refusal {
            gaps.push(Gap::NoSignals);
        }
        if own_user && !self.keeps_search && !self.shut.is_empty() {
            gaps.push(Gap::Unreachable(self.shut.clone()));
        }
        gaps
    }

    fn works_in(&self, folder: &Path) -> bool {
        let Ok(walls) = self.walls(folder) else { return false };
        let second = std::time::Duration::from_secs(1);
        let bounds = Bounds {
            cpu: second,
            wall: second,
            memory_bytes: 0,
            processes: 8,
            output_bytes: 0,
            file_bytes: 1 << 10,
        };
        let mut command = Command::new("/bin/sh");
        command.args(["-c", ": > probe"]);
        let run = || {
            let mut process = Process::start(command, io::pipe()?.0, Some(&walls), &bounds)?;
            process.wait(0)
        };
        run().is_ok_and(|status| status.is_some_and(|status| status.success()))
    }

    pub(crate) fn walls(&self, folder: &Path) -> io::Result<Walls> {
        let Protection { landlock, namespaces, own_user, .. } = self.protection;
        let (folder, (uid, gid)) = (folder.canonicalize()?, ids());
        let scratch = folder.join(".scratch");
        std::fs::create_dir_all(&scratch)?;
        std::fs::set_permissions(&folder, PermissionsExt::from_mode(0o700))?;
        let turn =
            std::process::id().wrapping_mul(97).wrapping_add(self.cells.fetch_add(1, Ordering::Relaxed));
        let user = own_user.then(|| SPARE_USERS.start + turn % SPARE_USERS.len() as u32);
        for entry in walkdir::WalkDir::new(&folder).into_iter().filter(|_| own_user) {
            std::os::unix::fs::lchown(entry?.path(), user, user)?;
        }
        let line = |id: u32| CString::new(format!("{id} {id} 1"));
        let cover = |shared: &PathBuf| Cover::new(shared, self.readable.iter().chain([&folder]));
        let ruleset = || files::ruleset(&self.readable, &folder, self.shared_memory.as_deref());
        Ok(Walls {
            all_access: files::all_access(self.protection.landlock_version),
            covers: self.covered.iter().map(cover).collect::<io::Result<_>>()?,
            ruleset: landlock.then(ruleset).transpose()?,
            folder: c_path(&folder)?,
            scratch,
            namespaces,
            identity: if uid == 0 { None } else { Some([line(uid)?, line(gid)?]) },
            user,
            keeps_search: self.keeps_search,
            drops_capabilities: self.stays_root,
            other_tasks: if own_user || namespaces { 1 } else { usage::tasks_of(uid) + 512 },
            filters: self.filters.clone(),
            asking_filter: if self.shield == Shield::Supervisor { syscalls::asking_filter() } else { None },
        })
    }
}

/// Gives `command` the environment that it has inside the walls, if there are any.
pub(crate) fn prepare(command: &mut Command, walls: Option<&Walls>) {
    let Some(walls) = walls else { return };
    let kept = KEPT_VARIABLES.iter().filter_map(|&name| Some((name, std::env::var_os(name)?)));
    let path: OsString = std::env::join_paths(files::search_path()).unwrap_or_default();
    command
        .env_clear()
        .envs(std::env::home_dir().map(|home| ("RUSTUP_HOME", home.join(".rustup"))))
        .envs(kept)
        .env("PATH", path);
    command
        .env("HOME", &walls.scratch)
        .env("TMPDIR", &walls.scratch)
        .env("LANG", "C.UTF-8")
        .env("PYTHONHASHSEED", "0");
    // The sanitizers look for leaks by tracing the process, which is refused. Their other checks still run.
    command.envs(["ASAN_OPTIONS", "LSAN_OPTIONS"].map(|name| (name, "detect_leaks=0")));
    if !walls.covers.iter().any(|cover| cover.folder.as_c_str() == c"/tmp") {
        command.env("JAVA_TOOL_OPTIONS", format!("-Djava.io.tmpdir=\"{}\"", walls.scratch.display()));
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;
    use std::time::Duration;

    use super::{Guards, Shield};
    use crate::{Bounds, Policy, Protection, Sandbox};

    /// As on Ubuntu 24.04, whose Landlock does not cover signals.
    #[test]
    fn with_seccomp_alone_a_command_signals_its_own_processes_and_no_others() {
        let workshop = tempfile::tempdir().unwrap();
        let folder = workshop.path().join("cell");
        let probed =
            Guards::probe(&Policy { workshop: workshop.path().into(), ..Policy::default() }).unwrap();
        let mut guards = Guards { protection: Protection::default(), covered: Vec::new(), ..probed };
        assert!(guards.try_seccomp(&folder, Shield::Supervisor).unwrap());

        let mut bystander = Command::new("sleep").arg("60").spawn().unwrap();
        let script = format!("sleep 60 & kill $!; wait $!; echo $?; kill {}; echo $?", bystander.id());
        let minute = Duration::from_secs(60);
        let bounds = Bounds {
            cpu: minute,
            wall: minute,
            memory_bytes: 1 << 30,
            processes: 16,
            output_bytes: 1 << 10,
            file_bytes: 0,
        };
        std::fs::create_dir(&folder).unwrap();
        let cell = Sandbox(guards).cell(&folder).unwrap();
        let capture = cell.run(&["/bin/sh", "-c", &script].map(Into::into), b"", &bounds, &|| false);
        let has_survived = bystander.try_wait().unwrap().is_none();
        bystander.kill().and_then(|()| bystander.wait()).unwrap();

        // The shell gives 128 more than the number of the signal.
        assert_eq!(String::from_utf8(capture.unwrap().stdout).unwrap(), "143\n1\n");
        assert!(has_survived);
    }
}
