//! Which repairs are worth trying after a failure.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::matching::{findings, names, shows};
use super::signs::{
    NEEDS_PYTHON_2, NO_MONAD_FAIL, NOT_EXPORTED, OTHER_PYTHON_3, PYTHON_2, absent_commands, absent_libraries,
};
use super::{Evidence, Need, Repair, entry, tools};
use crate::files;

const GHC: &[&str] = &["ghc"];
const C: &[&str] = &["gcc", "cc", "clang"];
const CXX: &[&str] = &["g++", "c++", "clang++"];
const MAKE: &[&str] = &["make"];

/// What GHC has had on by default since 9.2, and before that did not. Only those that reject no program.
const GHC_2021: &str = "-XImportQualifiedPost -XBangPatterns -XBinaryLiterals -XConstraintKinds -XDeriveFoldable \
    -XDeriveFunctor -XDeriveGeneric -XDeriveTraversable -XDeriveDataTypeable -XEmptyCase -XEmptyDataDeriving \
    -XExistentialQuantification -XFlexibleContexts -XFlexibleInstances -XGADTSyntax -XGeneralizedNewtypeDeriving \
    -XInstanceSigs -XKindSignatures -XMultiParamTypeClasses -XNamedFieldPuns -XNumericUnderscores -XRankNTypes \
    -XScopedTypeVariables -XStandaloneDeriving -XTupleSections -XTypeApplications -XTypeOperators";

/// A sign, the commands that it concerns, the arguments that they then get, and how that is put.
const ADDITIONS: &[(&str, &[&str], &str, &str)] = &[
    (r"\.l?hs:[\d(].*error", GHC, GHC_2021, "with the extensions that are the default since GHC 9.2"),
    (r"-Werror", GHC, "-Wwarn", "without taking warnings for errors"),
    (
        r"\.(?:cpp|cc|cxx|hpp|h):\d+:\d+: error",
        CXX,
        "-std=gnu++20 -fpermissive -Wno-error -include bits/stdc++.h",
        "for C++20 and with all the standard headers, which other compilers include in one another",
    ),
    (
        r"multiple definition of|\.[ch]:\d+:\d+: error|undefined reference to .(?:pow|sqrt|floor)",
        C,
        "-fcommon -Wno-error -lm",
        "as leniently as other compilers",
    ),
    (
        r"/sh: \d+: |\\x[0-9a-f]{2}",
        MAKE,
        "SHELL=bash '.SHELLFLAGS=-O xpg_echo -c'",
        "with bash as its shell, as on macOS",
    ),
];

/// Before GHC 8.8 every monad had `fail`, and a pattern that did not match in these raised an error.
const PRELUDE_WITH_FAIL: &str = r#"{-# LANGUAGE PackageImports, NoImplicitPrelude #-}
module Prelude (module Real) where
import "base" Prelude as Real
import Data.Functor.Identity (Identity)
instance MonadFail (Either e) where fail = error
instance MonadFail Identity where fail = error
"#;

const NEWER_PRELUDE: &str = r#"{-# LANGUAGE PackageImports, NoImplicitPrelude #-}
module Prelude (module Real) where
import "base" Prelude as Real
import Control.Applicative as Real (liftA2)
import Data.Foldable as Real (foldl')
"#;

/// For a program that works in part: the other Python for which its failures show it to be written.
pub(crate) fn other_python(log: &str) -> Option<Result<Repair, Need>> {
    let commands = ["python", "python3"].map(str::to_owned).into();
    let repair = || tools::installed("python2").map(|by| Repair::Substitute { commands, by });
    let (sign, what, package) = NEEDS_PYTHON_2;
    shows(sign, log).then(|| repair().ok_or_else(|| Need::new(what, package)))
}

/// The repairs that the evidence suggests, the best first.
pub(crate) fn remedies(evidence: &Evidence<'_>) -> Vec<Repair> {
    let log = evidence.log;
    let mut repairs = other_tools(log);
    repairs.extend(
        evidence
            .packages
            .blamed_in(log)
            .flat_map(|own| evidence.packages.rivals(own))
            .cloned()
            .map(Repair::Prefer),
    );
    repairs.extend(haskell_modules(log));
    repairs.extend(other_arguments(log));
    repairs.extend(other_cases(evidence));
    let Some(program) = evidence.program else { return repairs };
    let compiled = entry::compiled(evidence.original);
    repairs.extend((!compiled.is_empty()).then_some(Repair::SetAside(compiled)));
    // Until a module is there, no other way of building or starting will do better.
    if !absent_libraries(evidence).is_empty() {
        return repairs;
    }
    if !evidence.started && log.contains("make") {
        let make = |argument: String, why: &'static str| Repair::Add {
            commands: MAKE,
            arguments: vec![argument],
            why,
        };
        repairs.push(make(files::name_of(program), "with the program as its target"));
        repairs.extend(
            shows(r"\*\*\* .*Error", log).then(|| make("-i".to_owned(), "past the commands that fail")),
        );
    }
    repairs.extend((evidence.started && evidence.ignored_input).then_some(Repair::InputAsArgument));
    repairs.extend(entry::other_starts(evidence, program));
    repairs
}

fn other_tools(log: &str) -> Vec<Repair> {
    let mut repairs: Vec<Repair> = Vec::new();
    let mut offer = |commands: &[&str], programs: Vec<PathBuf>| {
        let commands: Vec<String> = commands.iter().map(|&command| command.to_owned()).collect();
        repairs.extend(programs.into_iter().map(|by| Repair::Substitute { commands: commands.clone(), by }));
    };
    for command in absent_commands(log).iter().filter(|command| !command.starts_with('/')) {
        offer(&[command], tools::substitutes(command));
    }
    if shows(PYTHON_2, log) {
        offer(&["python", "python3"], Vec::from_iter(tools::installed("python2")));
    } else if shows(OTHER_PYTHON_3, log) {
        offer(&["python3", "python"], tools::other_pythons());
    } else if log.contains("Non-ASCII character") {
        offer(&["python"], Vec::from_iter(tools::installed("python3")));
    } else if log.contains("Traceback") && !log.contains("No module named") {
        // On many machines `python` is still Python 2.
        offer(&["python"], Vec::from_iter(tools::installed("python2")));
    }
    repairs
}

fn other_arguments(log: &str) -> Vec<Repair> {
    let fitting = ADDITIONS.iter().filter(|(sign, ..)| shows(sign, log));
    let mut repairs: Vec<Repair> = fitting
        .map(|&(_, commands, words, why)| Repair::Add {
            commands,
            arguments: shlex::split(words).unwrap_or_default(),
            why,
        })
        .collect();
    for package in names(r"member of the hidden package [‘`]([A-Za-z][\w-]*?)-\d", log) {
        repairs.push(Repair::Add {
            commands: GHC,
            arguments: vec![format!("-package={package}")],
            why: "with a hidden package exposed",
        });
    }
    for argument in names(r"unrecognized command.line option [‘']([\w=+-]+)", log) {
        let commands = &["g++", "c++", "clang++", "gcc", "cc", "clang"];
        repairs.push(Repair::Replace { commands, argument, by: String::new() });
    }
    for found in findings(r"cannot satisfy -package (([A-Za-z][\w-]*?)-[\d.]+)", log) {
        repairs.extend(<[String; 2]>::try_from(found).map(|[argument, by]| Repair::Replace {
            commands: GHC,
            argument,
            by,
        }));
    }
    repairs
}

fn haskell_modules(log: &str) -> Vec<Repair> {
    let preludes = [
        (NO_MONAD_FAIL, PRELUDE_WITH_FAIL, "`fail` was given to `Either` and `Identity`, as before GHC 8.8"),
        (
            r"not in scope:\s+(?:foldl'|liftA2)\s",
            NEWER_PRELUDE,
            "the Prelude was given `foldl'` and `liftA2`, as since GHC 9.10",
        ),
    ];
    let mut repairs: Vec<Repair> = preludes
        .into_iter()
        .filter(|(sign, ..)| shows(sign, log))
        .map(|(_, text, why)| Repair::Module {
            name: "Prelude".to_owned(),
            text: text.to_owned(),
            why: why.to_owned(),
        })
        .collect();
    let unexported = findings(NOT_EXPORTED, log);
    if let Some(module) = unexported.first().and_then(|found| found.first()) {
        let own =
            unexported.iter().filter(|found| found.first() == Some(module)).filter_map(|found| found.last());
        repairs.extend(with_placeholders(module, &own.map(String::as_str).collect::<Vec<&str>>()));
    }
    repairs
}

/// A library's module with these further names. They have a type of their own, so only an unused import compiles.
fn with_placeholders(module: &str, absent: &[&str]) -> Option<Repair> {
    let mut query = Command::new("ghc-pkg");
    query.args(["find-module", "--simple-output", "--names-only", module]);
    query.stdout(Stdio::piped()).stderr(Stdio::null());
    let owners = whilst_sandbox::start_process(|| query.spawn()).ok()?.wait_with_output().ok()?;
    let package = String::from_utf8(owners.stdout).ok()?.split_whitespace().next()?.to_owned();
    let (mut exports, mut hidden, mut definitions): (Vec<String>, Vec<&str>, String) = Default::default();
    for name in absent {
        let (kind, constructors) = name.trim_end_matches(')').split_once('(').unwrap_or((name, ""));
        if kind.starts_with(char::is_uppercase) {
            let constructors = if constructors.is_empty() {
                String::new()
            } else {
                format!("= {}", constructors.replace(',', "|"))
            };
            definitions += &format!("data {kind} {constructors}\n");
            exports.push(format!("{module}.{kind}(..)"));
            hidden.push(kind);
        } else {
            let is_an_operator = !name.starts_with(|c: char| c.is_alphabetic() || c == '(');
            let name = if is_an_operator { format!("({name})") } else { (*name).to_owned() };
            definitions += &format!("{name} = Absent\n");
            exports.push(name);
        }
    }
    Some(Repair::Module {
        name: module.to_owned(),
        text: format!(
            "{{-# LANGUAGE PackageImports #-}}\nmodule {module} (module Real, {}) where\n\
             import \"{package}\" {module} as Real hiding ({})\ndata Absent = Absent\n{definitions}",
            exports.join(", "),
            hidden.join(", ")
        ),
        why: format!(
            "the unused import of `{}`, which this GHC's `{module}` lacks, was let pass",
            absent.join("`, `")
        ),
    })
}

/// The files that were looked for in vain, and are there in another case of letters.
fn other_cases(evidence: &Evidence<'_>) -> Option<Repair> {
    let mut wanted = names(r"([\w-]+\.\w+)\b", evidence.log);
    wanted.extend(
        names(r"Could not find module [‘`](\w+)[’']", evidence.log).into_iter().map(|module| module + ".hs"),
    );
    files::files_in(evidence.original).into_iter().find_map(|file| {
        let own = files::name_of(&file);
        let is_absent = |name: &Path| evidence.built.join(name).symlink_metadata().is_err();
        let names = wanted.iter().filter(|name| name.eq_ignore_ascii_case(&own) && **name != own);
        let name = names.map(|name| file.with_file_name(name)).find(|name| is_absent(name))?;
        Some(Repair::Alias { name, file })
    })
}
