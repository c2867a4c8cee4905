//! Provided packages as Gradescope's image needs them: Ubuntu 22.04 on x86-64, which has Python 3.10.
//!
//! The instructor's machine may have another system or a newer Python. A package that was installed for that is
//! installed again, for the image.

use std::cmp::Ordering;
use std::fs;
use std::io;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::install::{self, ORIGIN};
use super::packages::{LABEL, Packages, is_requirement};
use crate::error::At;
use crate::matcher::Matcher;
use crate::need::Package;
use crate::{GradeError, files};

/// The image's Python, as `python_full_version` and as `python_version` have it in a package's conditions.
const PYTHON: [u32; 3] = [3, 10, 12];
const PYTHON_SERIES: [u32; 2] = [3, 10];

/// The versions 2.x of glibc whose wheels run there: from the oldest that wheels name to the image's own.
const GLIBC_MINOR_VERSIONS: RangeInclusive<u32> = 5..=35;

/// How often a package is looked at, and installed again with further requirements.
const MOST_ROUNDS: usize = 10;

/// The tags of wheels that run there. The first line is for the Python, and the second for the system.
static FITTING_TAG: Matcher = Matcher::new(concat!(
    r"^(?:(?:py3|py3\d|py310|cp310)-none|cp310-cp310|cp3(?:\d|10)-abi3)-",
    r"(?:any|(?:linux|manylinux(?:1|2010|2014|_2_(?:[12]?\d|3[0-5])))_x86_64)$"
));

// Fields of the files `WHEEL` and `METADATA`, which describe an installed distribution.
static TAG: Matcher = Matcher::new(r"(?m)^Tag: *([^\r\n]+)");
static REQUIRES_PYTHON: Matcher = Matcher::new(r"(?m)^Requires-Python: *([^\r\n]+)");
static REQUIRES_DIST: Matcher = Matcher::new(r"(?m)^Requires-Dist: *([^\r\n]+)");

impl Packages {
    /// The same packages in a new `folder`. One that would not run there is installed again from where it came.
    pub(crate) fn copy_for_image(&self, folder: &Path) -> Result<(), GradeError> {
        for package in &self.provided {
            let source = self.folder_of(package);
            let copy = folder.join(package.folder_name());
            files::copy_folder(&source, &copy).at("copy", &source)?;
            if matches!(package, Package::Python(_)) {
                adapt(package, &copy).map_err(|complaint| refusal(package, &complaint))?;
            }
            // That file names a folder of this machine, which is of no use there.
            let _ = fs::remove_file(copy.join(ORIGIN));
        }
        Ok(())
    }
}

fn refusal(package: &Package, complaint: &str) -> GradeError {
    let package = package.in_words();
    let complaint = complaint.replace('\n', "\n    ");
    GradeError::Usage(format!(
        "Gradescope has Python 3.10 on x86-64 Linux, and {package} cannot be set up for that:\n    {complaint}"
    ))
}

/// Installs the `package` in its `folder` again, until all that is there would run on the image.
fn adapt(package: &Package, folder: &Path) -> Result<(), String> {
    // The outer None is for an origin that is not known, and the inner one for the network.
    let origin: Option<Option<PathBuf>> =
        fs::read(folder.join(ORIGIN)).ok().and_then(|json| serde_json::from_slice(&json).ok());

    let mut further: Vec<String> = Vec::new();
    for round in 0..MOST_ROUNDS {
        let installed = distributions(folder);
        // Whatever it is told, pip judges conditions and versions by the Python that it runs on. So they are
        // checked here.
        let backports = missing_backports(&installed);
        let unfit: Vec<&PathBuf> = installed.iter().filter(|distribution| !fits(distribution)).collect();
        if backports.is_empty() && unfit.is_empty() {
            return Ok(());
        }

        further.extend(backports);
        // In the first round, the same version may yet have a wheel that fits.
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
    empty_but_for_label(folder).map_err(|cause| cause.to_string())?;

    let mut pip = install::pip(package.requirement(), folder, from);
    pip.args(further.iter().filter(|requirement| is_requirement(requirement)));
    pip.args(["--no-compile", "--implementation=cp", "--python-version=3.10.12"]);
    for minor in GLIBC_MINOR_VERSIONS.rev() {
        pip.arg(format!("--platform=manylinux_2_{minor}_x86_64"));
    }
    pip.args(["--platform=manylinux2014_x86_64", "--platform=linux_x86_64"]);
    install::run(pip, folder)
}

fn empty_but_for_label(folder: &Path) -> io::Result<()> {
    let label = fs::read(folder.join(LABEL))?;
    files::remove_folder(folder);
    fs::create_dir(folder)?;
    fs::write(folder.join(LABEL), label)
}

/// The requirement for an older version: `kit<2.0` for `kit-2.0.dist-info`.
fn older_version(distribution: &Path) -> String {
    files::name_of(distribution).trim_end_matches(".dist-info").replacen('-', "<", 1)
}

/// The `.dist-info` folders of all that is installed in a `folder`.
fn distributions(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    entries.filter(|path| path.extension().is_some_and(|extension| extension == "dist-info")).collect()
}

/// The values of a `field` in one of a distribution's files.
fn values(distribution: &Path, file: &str, field: &Matcher) -> Vec<String> {
    field.names(&fs::read_to_string(distribution.join(file)).unwrap_or_default())
}

/// Whether a distribution would run on the image.
fn fits(distribution: &Path) -> bool {
    let has_fitting_tag = values(distribution, "WHEEL", &TAG).iter().any(|tag| FITTING_TAG.is_match(tag));
    let clauses = values(distribution, "METADATA", &REQUIRES_PYTHON).join(",");
    has_fitting_tag && clauses.split(',').all(|clause| clause.trim().is_empty() || admits(clause, &PYTHON))
}

/// What is needed only under some Pythons, as in `tomli; python_version < "3.11"`, and is not `installed`.
fn missing_backports(installed: &[PathBuf]) -> Vec<String> {
    let mut missing: Vec<String> = Vec::new();
    for distribution in installed {
        for line in values(distribution, "METADATA", &REQUIRES_DIST) {
            let Some((requirement, conditions)) = line.split_once(';') else { continue };
            let requirement = requirement.replace([' ', '(', ')'], "");
            let is_needed = conditions.split(" and ").all(|condition| holds_on_image(condition.trim()));
            if is_needed && is_requirement(&requirement) && !is_among(installed, &requirement) {
                missing.push(requirement);
            }
        }
    }
    missing
}

/// A condition on anything but the version of Python counts as false.
fn holds_on_image(condition: &str) -> bool {
    if let Some(clause) = condition.strip_prefix("python_version") {
        admits(clause, &PYTHON_SERIES)
    } else if let Some(clause) = condition.strip_prefix("python_full_version") {
        admits(clause, &PYTHON)
    } else {
        false
    }
}

/// Whether some version of a requirement is `installed`, as `Kit.Core` is in `kit_core-2.0.dist-info`.
fn is_among(installed: &[PathBuf], requirement: &str) -> bool {
    let name = Package::Python(requirement.to_owned()).name().replace(['-', '.'], "_").to_lowercase();
    let prefix = format!("{name}-");
    installed
        .iter()
        .any(|folder| files::name_of(folder).replace('.', "_").to_lowercase().starts_with(&prefix))
}

/// Whether a `clause` such as `>=3.9` or `!= "3.0.*"` admits this `version`.
fn admits(clause: &str, version: &[u32]) -> bool {
    let clause = clause.replace([' ', '"', '\''], "");
    let bound = clause.trim_start_matches(['<', '>', '=', '!', '~']);
    let operator = &clause[..clause.len() - bound.len()];
    let mut numbers: Vec<u32> = bound.split('.').map_while(|number| number.parse().ok()).collect();

    // `==3.8.*` fixes all the numbers that it gives, and `~=3.8.1` all but the last.
    let shares_start = |length: usize| version.iter().take(length).eq(numbers.iter().take(length));
    let is_in_series = shares_start(numbers.len());
    let is_compatible = shares_start(numbers.len().saturating_sub(1));

    // Elsewhere, 3.8 means 3.8.0.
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
