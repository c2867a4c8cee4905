//! The list of releases, which `xtask/releases.toml` keeps.

use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::process::output;

const LIST: &str = "xtask/releases.toml";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct List {
    release: Vec<Release>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Release {
    pub(crate) commit: String,
    /// The `version` of the files that it wrote.
    pub(crate) format_version: u32,
}

fn listed() -> Result<Vec<Release>> {
    let list: List =
        toml::from_str(include_str!("../releases.toml")).with_context(|| format!("cannot read {LIST}"))?;
    Ok(list.release)
}

/// Every release, the oldest first. It fails unless this clone has their commits.
pub(crate) fn all() -> Result<Vec<Release>> {
    let releases = listed()?;
    for Release { commit, .. } in &releases {
        let revision = format!("{commit}^{{commit}}");
        output(Command::new("git").args(["rev-parse", "--quiet", "--verify", &revision])).with_context(|| {
            format!("this clone lacks commit {commit}, which {LIST} names; if it is shallow, run `git fetch --unshallow`")
        })?;
    }
    Ok(releases)
}

pub(crate) fn last() -> Result<Release> {
    all()?.pop().with_context(|| format!("{LIST} has no release"))
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    #[test]
    fn each_release_has_samples_of_its_formats() {
        let releases = super::listed().unwrap();
        assert!(!releases.is_empty());
        assert!(releases.is_sorted_by_key(|release| release.format_version));

        let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates/whilst/tests/formats");
        for release in releases {
            assert!(samples.join(release.format_version.to_string()).is_dir(), "{}", release.commit);
        }
    }
}
