//! What containment is asked for, and which guards provide it.

use std::fmt;
use std::path::PathBuf;

/// Before this version, which came with Linux 5.19, Landlock lets no file move between folders.
const LANDLOCK_WITH_MOVES: u32 = 2;

/// Before this version, which came with Linux 6.2, Landlock lets any file be truncated.
const LANDLOCK_WITH_TRUNCATION: u32 = 3;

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
        // With namespaces, the other files are mounted read-only.
        let prevents_truncation = self.landlock_version >= LANDLOCK_WITH_TRUNCATION || self.namespaces;
        self.own_user || (self.landlock && prevents_truncation)
    }

    /// Whether a command cannot move a file between its own folders, as under Landlock before Linux 5.19.
    pub fn refuses_moves(self) -> bool {
        self.landlock && self.landlock_version < LANDLOCK_WITH_MOVES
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
        let mut present: Vec<&str> = Vec::new();
        let mut absent: Vec<&str> = Vec::new();
        for (is_in_force, name) in guards {
            if is_in_force {
                present.push(name);
            } else {
                absent.push(name);
            }
        }
        if present.is_empty() {
            return write!(out, "none");
        }

        write!(out, "{}, resource limits", present.join(", "))?;
        // Only root can have a user for each command, so the lack of that alone is not worth a word.
        if !(self.landlock && self.seccomp && self.namespaces) {
            write!(out, " (not available: {})", absent.join(", "))?;
        }
        Ok(())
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

    #[test]
    fn missing_guards_are_named_unless_only_root_could_have_them() {
        let ordinary =
            Protection { landlock: true, seccomp: true, namespaces: true, ..Protection::default() };
        assert_eq!(ordinary.to_string(), "Landlock, seccomp, namespaces, resource limits");
        assert_eq!(
            Protection { namespaces: false, ..ordinary }.to_string(),
            "Landlock, seccomp, resource limits (not available: namespaces, an unprivileged user)"
        );
        assert_eq!(Protection::default().to_string(), "none");
    }
}
