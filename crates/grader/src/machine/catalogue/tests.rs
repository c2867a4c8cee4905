//! Each entry of the two data files is tested by its own samples.

use serde::Deserialize;
use toml::Table;

use super::{Lack, Remedy, SIGNS, SIGNS_FILE, Sign, Signs, TOOLS, TOOLS_FILE, Tools};
use crate::machine::tests::{needs_for, notes_of_remedies};
use crate::machine::{signs, tools};
use crate::matcher::Matcher;
use crate::need::{Need, Package};

/// The keys of a sign that only the tests read.
#[derive(Deserialize)]
struct Entry {
    name: String,
    patterns: Vec<String>,
    #[serde(default)]
    samples: Vec<Sample>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Sample {
    log: String,
    /// What the log must show to be needed, unless the sign's need is fixed.
    need: Option<String>,
    debian: Option<String>,
    /// The note on the repair that the log must suggest, unless the sign's repair is fixed.
    repair: Option<String>,
}

fn entries() -> Vec<(&'static Sign, Entry)> {
    let file: Table = SIGNS_FILE.parse().unwrap();
    let mut values = vec![&file["python-2"], &file["other-python-3"], &file["absent-command"]];
    values.extend(file["sign"].as_array().unwrap());
    assert_eq!(values.len(), SIGNS.all().count());
    SIGNS.all().zip(values).map(|(sign, value)| (sign, value.clone().try_into().unwrap())).collect()
}

/// The first pattern of the entry that no sample shows.
fn untested_pattern(entry: &Entry) -> Option<&String> {
    entry.patterns.iter().find(|&pattern| {
        let matcher = Matcher::from(pattern.clone());
        !entry.samples.iter().any(|sample| matcher.is_match(&sample.log))
    })
}

/// Pairs each entry of a `list` in `tools.toml` with its sample.
fn with_samples<T>(list: &str, entries: &'static [T]) -> Vec<(&'static T, String)> {
    let file: Table = TOOLS_FILE.parse().unwrap();
    let values = file[list].as_array().unwrap();
    assert_eq!(values.len(), entries.len());
    let sample_of = |value: &toml::Value| match value.get("sample") {
        Some(sample) => sample.as_str().unwrap().to_owned(),
        None => panic!("{value} has no sample"),
    };
    entries.iter().zip(values.iter().map(sample_of)).collect()
}

#[test]
fn both_files_load() {
    toml::from_str::<Signs>(SIGNS_FILE).unwrap();
    toml::from_str::<Tools>(TOOLS_FILE).unwrap();
}

#[test]
fn every_pattern_has_a_sample() {
    for (sign, entry) in entries() {
        assert!(!entry.patterns.is_empty(), "{} has no pattern", entry.name);
        assert_eq!(untested_pattern(&entry), None, "no sample shows this pattern of {}", entry.name);
        for sample in &entry.samples {
            assert!(sign.matcher.is_match(&sample.log), "{} does not match {}", entry.name, sample.log);
        }
    }
}

#[test]
fn a_sign_without_a_sample_is_noticed() {
    let entry: Entry = toml::from_str("name = 'new'\npatterns = ['out of cheese']").unwrap();
    assert_eq!(untested_pattern(&entry).unwrap(), "out of cheese");
}

#[test]
fn each_sample_shows_its_need_and_no_other() {
    for (sign, entry) in entries() {
        for sample in &entry.samples {
            let expected = match (&sign.need, &sample.need) {
                (Some(Lack::Fixed { what, debian }), _) => Some(Need::new(what, debian.as_deref())),
                (_, Some(what)) => Some(Need::new(what, sample.debian.as_deref())),
                (Some(_), None) => panic!("a sample of {} does not say what it needs", entry.name),
                (None, None) => None,
            };
            let found = needs_for(&sample.log, &[]);
            let described = |need: &Need| (need.what.clone(), need.debian_package().map(str::to_owned));
            assert_eq!(
                Vec::from_iter(found.iter().map(described)),
                Vec::from_iter(expected.iter().map(described)),
                "{}",
                sample.log
            );
        }
    }
}

#[test]
fn each_sample_suggests_its_repair() {
    for (sign, entry) in entries() {
        for sample in &entry.samples {
            let expected = match (&sign.remedy, &sample.repair) {
                (_, Some(repair)) => repair.clone(),
                (Some(Remedy::Arguments { commands, why, .. }), None) => {
                    format!("`{}` was run {why}", commands[0])
                }
                (Some(Remedy::Prelude { why, .. }), None) => why.clone(),
                // Placeholders need an installed GHC, and are tested where they are written.
                (Some(Remedy::Placeholders) | None, None) => continue,
                (Some(_), None) => panic!("a sample of {} does not say what repairs it", entry.name),
            };
            let notes = notes_of_remedies(&sample.log, &[]);
            assert!(notes.contains(&format!("Repair: {expected}.")), "{}: {notes:?}", sample.log);
        }
    }
}

#[test]
fn each_command_is_known_by_its_sample() {
    for (tool, sample) in with_samples("commands", &TOOLS.commands) {
        let command = &signs::absent_commands(&sample)[0];
        assert!(std::ptr::eq(tools::well_known(command).unwrap(), tool), "another entry takes {sample}");
        let expected = Need::new(format!("the command `{command}`"), tool.debian.as_deref());
        assert_eq!(needs_for(&sample, &[]), [expected]);
    }
    for (command, sample) in with_samples("node-commands", &TOOLS.node_commands) {
        assert_eq!(needs_for(&sample, &[]), [Need::of(Package::Node(command.package.clone()))]);
    }
}

#[test]
fn each_module_is_known_by_its_sample() {
    for (module, sample) in with_samples("python-modules", &TOOLS.python_modules) {
        let needs = needs_for(&sample, &[]);
        assert!(needs[0].what.starts_with(&format!("the Python package `{}`", module.package)), "{needs:?}");
    }
    for (module, sample) in with_samples("haskell-modules", &TOOLS.haskell_modules) {
        let expected = Need::new(format!("the Haskell module `{}`", module.name), Some(&module.package));
        assert_eq!(needs_for(&sample, &[]), [expected]);
    }
}

#[test]
fn each_compiler_is_known_by_its_sample() {
    for (compiler, sample) in with_samples("compilers", &TOOLS.compilers) {
        assert_eq!(tools::version_script(&sample), Some(compiler.version.as_str()), "{sample}");
    }
}
