//! Which files a contained command can reach, as a Landlock ruleset.

use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use landlock::{
    ABI, Access, AccessFs, AccessNet, Ruleset, RulesetAttr, RulesetCreatedAttr, Scope, path_beneath_rules,
};

use crate::Policy;

/// The crate leaves out whatever the running kernel is too old for.
const LATEST: ABI = ABI::V6;

/// What any command may read.
const SYSTEM: &[&str] = &[
    "/usr",
    "/bin",
    "/sbin",
    "/lib",
    "/lib32",
    "/lib64",
    "/etc",
    "/opt",
    "/proc",
    "/sys",
    "/nix",
    "/snap",
    "/var/lib/ghc",
];

/// What any command may read and write.
const DEVICES: &[&str] = &["/dev/null", "/dev/zero", "/dev/random", "/dev/urandom"];

/// Under the home folder. The tools' own top folders are left out where they can hold credentials.
const HOME_TOOLCHAINS: &[&str] = &[
    ".pyenv",
    ".ghcup",
    ".ghc",
    ".cabal/store",
    ".stack/programs",
    ".nvm",
    ".opam",
    ".rustup",
    ".sdkman/candidates",
    ".asdf",
    ".rbenv",
    ".local/share/mise",
    ".local/share/uv/python",
];

/// The programs in a `bin` folder keep their libraries in these, beside it.
const BESIDE_BIN: [&str; 4] = ["lib", "libexec", "include", "pyvenv.cfg"];

// The permissions of users who are neither a file's owner nor in its group.
const OTHERS_READ: u32 = 0o004;
const OTHERS_ENTER: u32 = 0o001;

/// 0 without Landlock. The crate keeps this to itself until a ruleset is in force.
pub(super) fn landlock_version() -> u32 {
    const ASK_FOR_VERSION: libc::c_uint = 1;
    // SAFETY: with this flag the call takes no ruleset, and reads no memory.
    let version = unsafe {
        libc::syscall(libc::SYS_landlock_create_ruleset, std::ptr::null::<u8>(), 0usize, ASK_FOR_VERSION)
    };
    version.try_into().unwrap_or(0)
}

/// Every right to files that a ruleset handles under this version of Landlock.
pub(super) fn all_access(version: u32) -> u64 {
    (AccessFs::from_all(ABI::from(version as i32)) & AccessFs::from_all(LATEST)).bits()
}

/// The folders on our own `PATH`. A relative one would lead into the submission, and is left out.
pub(super) fn search_path() -> Vec<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).filter(|folder| folder.is_absolute()).collect()
}

/// The system, the toolchains, and what the policy adds. None of them lies within another.
pub(super) fn readable_roots(policy: &Policy) -> Vec<PathBuf> {
    let home = std::env::home_dir().and_then(|home| home.canonicalize().ok());

    let mut usual: Vec<PathBuf> = SYSTEM.iter().map(PathBuf::from).collect();
    if let Some(home) = &home {
        usual.extend(HOME_TOOLCHAINS.iter().map(|toolchain| home.join(toolchain)));
    }
    for folder in search_path() {
        if folder.ends_with("bin") {
            usual.extend(BESIDE_BIN.map(|name| folder.with_file_name(name)));
        }
        usual.push(folder);
    }

    let mut roots: Vec<PathBuf> = usual.iter().filter_map(|root| root.canonicalize().ok()).collect();
    // If the home folder itself is on `PATH`, that is no reason to open all of it.
    if let Some(home) = &home {
        roots.retain(|root| !home.starts_with(root));
    }
    roots.extend(policy.readable.iter().filter_map(|root| root.canonicalize().ok()));

    roots.sort();
    roots.dedup_by(|inner, outer| inner.starts_with(outer));
    roots
}

fn others_may(path: &Path, bits: u32) -> bool {
    path.symlink_metadata().is_ok_and(|metadata| metadata.permissions().mode() & bits == bits)
}

/// Whether a stranger cannot get to `path`.
pub(super) fn is_shut(path: &Path) -> bool {
    path.ancestors().any(|folder| folder.is_dir() && !others_may(folder, OTHERS_ENTER))
}

/// What the policy hides, with the folder that holds the other cells.
pub(super) fn hidden_by(policy: &Policy) -> Vec<PathBuf> {
    policy.hidden.iter().chain([&policy.workshop]).filter_map(|path| path.canonicalize().ok()).collect()
}

/// The files in `/etc` that only their permissions guard, such as `/etc/shadow`.
pub(super) fn private_configuration() -> Vec<PathBuf> {
    let paths = walkdir::WalkDir::new("/etc").into_iter().flatten().map(walkdir::DirEntry::into_path);
    paths.filter(|path| !others_may(path, OTHERS_READ)).collect()
}

/// Paths that cover all of the `roots` but what is `hidden`.
///
/// Landlock can only allow. So to hide `/opt/a/secret`, it allows the other entries of `/opt` and of `/opt/a`.
pub(super) fn without_hidden(roots: &[PathBuf], hidden: &[PathBuf]) -> Vec<PathBuf> {
    let mut readable: Vec<PathBuf> = Vec::new();
    let mut pending = roots.to_vec();
    while let Some(path) = pending.pop() {
        if !hidden.iter().any(|hidden| hidden.starts_with(&path)) {
            readable.push(path);
        } else if !hidden.contains(&path)
            && let Ok(entries) = path.read_dir()
        {
            for entry in entries.flatten() {
                // A link is judged by where it leads, so it needs no rule, and one would allow its target.
                if entry.file_type().is_ok_and(|kind| !kind.is_symlink()) {
                    pending.push(entry.path());
                }
            }
        }
    }
    readable
}

/// A command can do anything in its `cell`. In the `shared` folder it can make and use files, but cannot list them or run them.
pub(super) fn ruleset(readable: &[PathBuf], cell: &Path, shared: Option<&Path>) -> io::Result<OwnedFd> {
    let use_files = AccessFs::ReadFile | AccessFs::WriteFile | AccessFs::Truncate;
    let build = || {
        Ruleset::default()
            .handle_access(AccessFs::from_all(LATEST))?
            .handle_access(AccessNet::from_all(LATEST))?
            .scope(Scope::from_all(LATEST))?
            .create()?
            .add_rules(path_beneath_rules(readable, AccessFs::from_read(LATEST)))?
            .add_rules(path_beneath_rules(DEVICES, use_files))?
            .add_rules(path_beneath_rules(shared, use_files | AccessFs::MakeReg | AccessFs::RemoveFile))?
            .add_rules(path_beneath_rules([cell], AccessFs::from_all(LATEST)))
    };
    let descriptor: Option<OwnedFd> = build().map_err(io::Error::other)?.into();
    descriptor.ok_or_else(|| io::Error::other("the kernel has no Landlock"))
}

#[cfg(test)]
mod tests {
    use std::fs;

    #[test]
    fn a_folder_with_something_hidden_gives_way_to_its_other_entries() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().to_owned();
        for inner in ["a/secret/inner", "a/open", "b/open"] {
            fs::create_dir_all(root.join(inner)).unwrap();
        }
        std::os::unix::fs::symlink(root.join("a/secret"), root.join("link")).unwrap();

        let mut readable = super::without_hidden(std::slice::from_ref(&root), &[root.join("a/secret")]);
        readable.sort();
        assert_eq!(readable, [root.join("a/open"), root.join("b")]);
    }
}
