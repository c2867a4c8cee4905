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

pub(super) fn search_path() -> Vec<PathBuf> {
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
        .filter(|folder| folder.is_absolute())
        .collect()
}

/// The system, the toolchains, and what the policy adds.
pub(super) fn readable_roots(policy: &Policy) -> Vec<PathBuf> {
    let home = std::env::home_dir().and_then(|home| home.canonicalize().ok());
    let in_home =
        home.iter().flat_map(|home| HOME_TOOLCHAINS.iter().map(move |toolchain| home.join(toolchain)));
    // A `bin` folder's programs keep their libraries beside it.
    let on_path = search_path().into_iter().flat_map(|bin| {
        let siblings = ["lib", "libexec", "include", "pyvenv.cfg"].map(|sibling| bin.with_file_name(sibling));
        siblings
            .into_iter()
            .filter({
                let is_bin = bin.ends_with("bin");
                move |_| is_bin
            })
            .chain([bin])
    });
    let found = SYSTEM
        .iter()
        .map(PathBuf::from)
        .chain(in_home)
        .chain(on_path)
        .filter_map(|root| root.canonicalize().ok());
    let safe = found.filter(|root| !home.as_ref().is_some_and(|home| home.starts_with(root)));
    let mut roots: Vec<PathBuf> =
        safe.chain(policy.readable.iter().filter_map(|root| root.canonicalize().ok())).collect();
    roots.sort();
    roots.dedup_by(|inner, outer| inner.starts_with(outer));
    roots
}

fn others_may(path: &Path, bits: u32) -> bool {
    path.symlink_metadata().is_ok_and(|metadata| metadata.permissions().mode() & bits == bits)
}

/// Whether a stranger cannot get to `path`.
pub(super) fn is_shut(path: &Path) -> bool {
    path.ancestors().any(|folder| folder.is_dir() && !others_may(folder, 0o001))
}

/// Landlock can only allow, so a folder with something hidden in it gives way to its other entries.
pub(super) fn without_hidden(
    mut pending: Vec<PathBuf>,
    policy: &Policy,
    ignores_permissions: bool,
) -> Vec<PathBuf> {
    let mut hidden: Vec<PathBuf> =
        policy.hidden.iter().chain([&policy.workshop]).filter_map(|path| path.canonicalize().ok()).collect();
    if ignores_permissions {
        let configuration =
            walkdir::WalkDir::new("/etc").into_iter().flatten().map(walkdir::DirEntry::into_path);
        hidden.extend(configuration.filter(|path| !others_may(path, 0o004)));
    }
    let mut readable: Vec<PathBuf> = Vec::new();
    while let Some(path) = pending.pop() {
        if !hidden.iter().any(|hidden| hidden.starts_with(&path)) {
            readable.push(path);
        } else if !hidden.contains(&path) {
            // A link is judged by where it leads, so it needs no rule, and one would allow its target.
            let entries = path.read_dir().into_iter().flatten().flatten();
            pending.extend(
                entries
                    .filter(|entry| entry.file_type().is_ok_and(|kind| !kind.is_symlink()))
                    .map(|entry| entry.path()),
            );
        }
    }
    readable
}

/// In the `shared` folder a command can make and use files, but cannot list them or run them.
pub(super) fn ruleset(readable: &[PathBuf], own: &Path, shared: Option<&Path>) -> io::Result<OwnedFd> {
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
            .add_rules(path_beneath_rules([own], AccessFs::from_all(LATEST)))
    };
    Option::from(build().map_err(io::Error::other)?)
        .ok_or_else(|| io::Error::other("the kernel has no Landlock"))
}
