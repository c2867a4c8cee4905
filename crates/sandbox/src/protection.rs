//! What containment is asked for, and which guards provide it.

use std::fmt;
use std::path::PathBuf;

/// The guards that are in force. Each depends on what the system allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Protection {
    /// Landlock: a command reads only the system, toolchains and its own folder, and writes only there.
    pub(crate) landlock: bool,
    /// The version of the kernel's Landlock.
    pub(crate) landlock_version: u32,
    /// seccomp: it opens no socket, and cannot leave its process group.
    pub(crate) seccomp: bool,
    /// Namespaces: it can signal no other process, and the filesystem outside its folder is read-only.
    pub(crate) namespaces: bool,
    /// It runs as a user of its own, which needs root.
    pub(crate) own_user: bool,
}

impl Protection {
    /// Whether anything keeps a command from other people's files.
    pub fn guards_files(self) -> bool {
        // Before version 3, which came with Linux 6.2, Landlock lets any file be truncated. A read-only mount does not.
        self.own_user || (self.landlock && (self.landlock_version >= 3 || self.namespaces))
    }

    /// Whether a command cannot move a file between its own folders, as under Landlock before Linux 5.19.
    pub fn refuses_moves(self) -> bool {
        self.landlock && self.landlock_version < 2
    }
}

impl fmt::Display for Protection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let guards = [
            (self.landlock, "Landlock"),
            (self.seccomp, "seccomp"),
            (self.namespaces, "namespaces"),
            (self.own_user, "an unprivileged user"),
        ];
        let named = |in_force: bool| {
            guards
                .iter()
                .filter(|guard| guard.0 == in_force)
                .map(|guard| guard.1)
                .collect::<Vec<&str>>()
                .join(", ")
        };
        match (named(true).as_str(), named(false).as_str()) {
            ("", _) => write!(out, "none"),
            (present, "" | "an unprivileged user") => write!(out, "{present}, resource limits"),
            (present, absent) => write!(out, "{present}, resource limits (not available: {absent})"),
        }
    }
}

/// What contained commands may read, beyond the system and the toolchains on `PATH`.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    /// Further folders to read.
    pub readable: Vec<PathBuf>,
    /// Files and folders that they must not read, even inside readable ones.
    pub hidden: Vec<PathBuf>,
    /// The folder that holds the cells' folders.
    pub workshop: PathBuf,
}

#[cfg(test)]
mod tests {
    use super::Protection;

    #[test]
    fn an_old_landlock_is_not_enough_alone() {
        let landlock =
            |landlock_version| Protection { landlock: true, landlock_version, ..Protection::default() };
        assert_eq!([1, 2, 3].map(|version| landlock(version).guards_files()), [false, false, true]);
        assert_eq!([1, 2, 3].map(|version| landlock(version).refuses_moves()), [true, false, false]);
        assert!(Protection { namespaces: true, ..landlock(1) }.guards_files());
    }
}
