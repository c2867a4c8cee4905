//! Provided packages as Gradescope's image needs them: Ubuntu 22.04 on x86-64, which has Python 3.10.

use std::cmp::Ordering;
use std::fs;
use std::path::{Path, PathBuf};

use super::install::{self, ORIGIN};
use super::matching::{names, shows};
use super::need::{Need, Package};
use super::packages::{LABEL, Packages, is_requirement};
use crate::error::At;
use crate::{GradeError, files};

const PYTHON: [u32; 3] = [3, 10, 12];
/// The image has glibc 2.35.
const GLIBC_MINOR: u32 = 35;

/// How often a package is looked at, and installed again with further requirements.
const MOST_ROUNDS: usize = 10;

/// The tags of wheels that run there.
const FITTING_TAG: &str = concat!(
    r"^(?:(?:py3|py3\d|py310|cp310)-none|cp310-cp310|cp3(?:\d|10)-abi3)-",
    r"(?:any|(?:linux|manylinux(?:1|2010|2014|_2_(?:[12]?\d|3[0-5])))_x86_64)$"
);

impl Packages {
    /// The same packages in a new `folder`. One that would not run there is installed again from where it came.
    pub(crate) fn copy_for_image(&self, folder: &Path) -> Result<(), GradeError> {
        for package in &self.provided {
            let (own, copy) = (self.folder.join(package.folder_name()), folder.join(package.folder_name()));
            files::copy_folder(&own, &copy).at("copy", &own)?;
            if matches!(package, Package::Python(_)) {
                refit(package, &copy).map_err(|complaint| {
                    GradeError::Usage(format!(
                        "Gradescope has Python 3.10 on x86-64 Linux, and {} cannot be set up for that:\n    {}",
                        Need::of(package.clone()).what,
                        complaint.replace('\n', "\n    ")
                    ))
                })?;
            }
            // It names a folder of this machine.
            let _ = fs::remove_file(copy.join(ORIGIN));
        }
        Ok(())
    }
}

/// Installs the `package` in its `folder` again, until all that is there would run on the image.
fn refit(package: &Package, folder: &Path) -> Result<(), String> {
    let origin = fs::read(folder.join(ORIGIN)).ok();
    let origin: Option<Option<PathBuf>> = origin.and_then(|json| serde_json::from_slice(&json).ok());
    let mut further: Vec<String> = Vec::new();
    for round in 0..MOST_ROUNDS {
        let installed = distributions(folder);
        // pip goes by the Python that it runs on for both of these, whatever it is told.
        let backports = missing_backports(&installed);
        let unfit: Vec<&PathBuf> = installed.iter().filter(|distribution| !fits(distribution)).collect();
        if backports.is_empty() && unfit.is_empty() {
            return Ok(());
        }
        further.extend(backports);
        if round > 0 {
            further.extend(unfit.into_iter().map(|distribution| older_version(distribution)));
        }
        // To look on the network for what came from a folder would be to take a stranger's package of that name.
        let from = origin.as_ref().ok_or("it is not known where it came from; provide it again")?;
        reinstall(package, &further, folder, from.as_deref())?;
    }
    Err("its recent versions need a newer Python; provide an older one".to_owned())
}

fn reinstall(
    package: &Package,
    further: &[String],
    folder: &Path,
    from: Option<&Path>,
) -> Result<(), String> {
    let keep_only_label = || {
        let label = fs::read(folder.join(LABEL))?;
        files::remove_folder(folder);
        fs::create_dir(folder)?;
        fs::write(folder.join(LABEL), label)
    };
    keep_only_label().map_err(|cause| cause.to_string())?;
    let mut pip = install::pip(package.requirement(), folder, from);
    pip.args(further.iter().filter(|requirement| is_requirement(requirement)));
    pip.args(["--no-compile", "--implementation=cp", "--python-version=3.10.12"]);
    pip.args((5..=GLIBC_MINOR).rev().map(|minor| format!("--platform=manylinux_2_{minor}_x86_64")));
    pip.args(["manylinux2014", "linux"].map(|platform| format!("--platform={platform}_x86_64")));
    install::run(pip, folder)
}

/// `kit<2.0` for `kit-2.0.dist-info`.
fn older_version(distribution: &Path) -> String {
    files::name_of(distribution).trim_end_matches(".dist-info").replacen('-', "<", 1)
}

/// The `.dist-info` folders of all that is installed in a `folder`.
fn distributions(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    entries.filter(|path| path.extension().is_some_and(|extension| extension == "dist-info")).collect()
}

/// The values of a `field` in one of a distribution's files.
fn values(distribution: &Path, file: &str, field: &str) -> Vec<String> {
    let text = fs::read_to_string(distribution.join(file)).unwrap_or_default();
    names(&format!(r"(?m)^{field}: *([^\r\n]+)"), &text)
}

fn fits(distribution: &Path) -> bool {
    let versions = values(distribution, "METADATA", "Requires-Python").join(",");
    values(distribution, "WHEEL", "Tag").iter().any(|tag| shows(FITTING_TAG, tag))
        && versions.split(',').all(|clause| clause.trim().is_empty() || admits(clause, &PYTHON))
}

/// What is needed only under some Pythons, as in `tomli; python_version < "3.11"`, and is not `installed`.
fn missing_backports(installed: &[PathBuf]) -> Vec<String> {
    let is_installed = |requirement: &str| {
        let name = Package::Python(requirement.to_owned()).name().replace(['-', '.'], "_").to_lowercase();
        let mut folders = installed.iter().map(|path| files::name_of(path).replace('.', "_").to_lowercase());
        folders.any(|folder| folder.starts_with(&format!("{name}-")))
    };
    let holds = |condition: &str| match condition.strip_prefix("python_version") {
        Some(clause) => admits(clause, &PYTHON[..2]),
        None => condition.strip_prefix("python_full_version").is_some_and(|clause| admits(clause, &PYTHON)),
    };
    let mut missing: Vec<String> = Vec::new();
    for line in installed.iter().flat_map(|distribution| values(distribution, "METADATA", "Requires-Dist")) {
        let Some((requirement, conditions)) = line.split_once(';') else { continue };
        let requirement = requirement.replace([' ', '(', ')'], "");
        let is_needed = conditions.split(" and ").all(|condition| holds(condition.trim()));
        if is_needed && is_requirement(&requirement) && !is_installed(&requirement) {
            missing.push(requirement);
        }
    }
    missing
}

/// Whether a `clause` such as `>=3.9` or `!= "3.0.*"` admits this `version`.
fn admits(clause: &str, version: &[u32]) -> bool {
    let clause = clause.replace([' ', '"', '\''], "");
    let bound = clause.trim_start_matches(['<', '>', '=', '!', '~']);
    let operator = &clause[..clause.len() - bound.len()];
    let mut numbers: Vec<u32> = bound.split('.').map_while(|number| number.parse().ok()).collect();
    let shares_start = |length: usize| version.iter().take(length).eq(numbers.iter().take(length));
    let is_in_series = shares_start(numbers.len());
    let is_compatible = shares_start(numbers.len().saturating_sub(1));
    numbers.resize(numbers.len().max(version.len()), 0);
    let order = version.cmp(&numbers);
    let is_equal = if bound.ends_with('*') { is_in_series } else { order == Ordering::Equal };
    match operator {
        "<" => order.is_lt(),
        "<=" => order.is_le(),
        ">" => order.is_gt(),
        ">=" => order.is_ge(),
        "==" => is_equal,
        "!=" => !is_equal,
        "~=" => order.is_ge() && is_compatible,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::{PYTHON, admits};

    #[test]
    fn versions_are_compared_by_their_numbers() {
        for clause in [">=3.9", " < \"3.11\"", "!=3.1.*", "==3.10.*", "~=3.8", ">3.10"] {
            assert!(admits(clause, &PYTHON), "{clause}");
        }
        for clause in [">=3.11", "<3.9", "!=3.10.*", "==3.10", "~=3.8.1", "in 3"] {
            assert!(!admits(clause, &PYTHON), "{clause}");
        }
    }
}
