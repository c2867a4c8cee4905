//! Measuring a process group through `/proc`, which needs no privilege.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::time::Duration;

use crate::bounds::Usage;

fn processes() -> impl Iterator<Item = (libc::pid_t, PathBuf)> {
    fs::read_dir("/proc")
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(|entry| Some((entry.file_name().to_str()?.parse().ok()?, entry.path())))
}

/// The numbers of `/proc/PID/stat`, by their positions in proc(5).
fn stat(process: &std::path::Path) -> Option<impl Fn(usize) -> u64 + use<>> {
    let text = String::from_utf8_lossy(&fs::read(process.join("stat")).ok()?).into_owned();
    // The second field is a name of the process's own choosing, in parentheses.
    let fields: Vec<u64> =
        text.rsplit_once(')')?.1.split_whitespace().map(|field| field.parse().unwrap_or(0)).collect();
    Some(move |position: usize| fields.get(position - 3).copied().unwrap_or(0))
}

fn members(group: u32) -> impl Iterator<Item = PathBuf> {
    // SAFETY: `getpgid` takes a number and reads nothing of ours.
    processes()
        .filter(move |&(pid, _)| unsafe { libc::getpgid(pid) } == group as libc::pid_t)
        .map(|(_, path)| path)
}

pub(crate) fn usage(group: u32) -> Usage {
    // SAFETY: `sysconf` takes a number and reads nothing of ours.
    let [page, ticks] =
        [libc::_SC_PAGESIZE, libc::_SC_CLK_TCK].map(|name| unsafe { libc::sysconf(name) }.max(1) as u64);
    let mut usage = Usage::default();
    for field in members(group).filter_map(|path| stat(&path)) {
        // User and system time, its own and that of the children that it has waited for.
        usage.cpu += Duration::from_millis((14..=17).map(&field).sum::<u64>() * 1000 / ticks);
        usage.processes += field(20);
        // A process that has not called `exec` still shares its parent's pages, unless it has faulted them in.
        const FORKED_WITHOUT_EXEC: u64 = 0x40;
        let is_idle_copy =
            field(9) & FORKED_WITHOUT_EXEC != 0 && field(10) < 256 && (14..=15).map(&field).sum::<u64>() < 2;
        usage.memory_bytes += if is_idle_copy { 0 } else { field(24) * page };
    }
    usage
}

/// The room taken by files that a group has deleted and still holds open.
pub(crate) fn nameless_bytes(group: u32) -> u64 {
    let descriptors =
        members(group).filter_map(|path| fs::read_dir(path.join("fd")).ok()).flatten().flatten();
    let nameless = descriptors
        .filter_map(|descriptor| descriptor.path().metadata().ok())
        .filter(|file| file.is_file() && file.nlink() == 0);
    let sizes: BTreeMap<(u64, u64), u64> =
        nameless.map(|file| ((file.dev(), file.ino()), file.blocks() * 512)).collect();
    sizes.values().sum()
}

/// How many threads a user has.
pub(super) fn tasks_of(user: u32) -> u64 {
    let own = processes().filter(|(_, path)| path.metadata().is_ok_and(|metadata| metadata.uid() == user));
    own.filter_map(|(_, path)| stat(&path)).map(|field| field(20)).sum()
}
