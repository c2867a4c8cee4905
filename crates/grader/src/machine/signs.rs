//! Telling from what a failure printed that the machine lacks something. Whatever shows no such sign is the work's.

use std::path::Path;

use super::matching::{findings, names, shows};
use super::need::{Need, Package};
use super::{Evidence, entry, tools, wishes};
use crate::files;

pub(super) const PYTHON_2: &str = concat!(
    r"Missing parentheses in call to '(?:print|exec)'|multiple exception types must be parenthesized",
    r"|name '(?:raw_input|unicode|xrange|basestring|reload|long|cmp|unichr)' is not defined",
    r"|'(?:dict_\w+|map|filter|zip)' object (?:has no attribute '(?:sort|append|pop)'|is not subscriptable)",
    r"|has no attribute '(?:iteritems|has_key|setdefaultencoding|maxint)'|'str' object has no attribute 'decode'",
);
pub(super) const OTHER_PYTHON_3: &str = concat!(
    r"SyntaxError: f-string(?:: unmatched|: expecting '\}'| expression part cannot include)",
    r"|(?m:^\s*(?:match .+:|type \w+.*=.*)\n.*\nSyntaxError)|'type' object is not subscriptable",
    r"|unsupported operand type\(s\) for \|: 'type'|cannot import name '\w+' from '(?:typing|collections|enum|itertools|functools)'",
    r"|module 'collections' has no attribute|No module named '(?:imp|distutils|tomllib)'",
);
pub(super) const NOT_EXPORTED: &str =
    r"Module\s+[‘`]([A-Z][\w.]*)[’']\s+does\s+not\s+export\s+[‘`]([^’\s]+)[’']";
pub(super) const NO_MONAD_FAIL: &str = r"No instance for\s+\(?‘?(?:[\w.]+\.)?MonadFail\s";

/// A sign, what it shows to be needed, and the Debian package that has that.
type Sign = (&'static str, &'static str, Option<&'static str>);

pub(super) const NEEDS_PYTHON_2: Sign = (PYTHON_2, "Python 2 (`python2`)", Some("python2"));

const SIGNS: &[Sign] = &[
    NEEDS_PYTHON_2,
    (OTHER_PYTHON_3, "another version of Python 3", None),
    (
        r#"File "[^"\n]*\.whilst/(?:bin/pyinstaller|python/PyInstaller/__main__\.py)", line \d+.*\n(?:    .*\n)*\w*Error"#,
        "the real PyInstaller, since the stand-in for that has failed",
        None,
    ),
    ("ensurepip is not", "Python's `venv`", Some("python3-venv")),
    (NO_MONAD_FAIL, "a GHC before 8.8, which had no `MonadFail`", None),
    (r"[‘`]fail[’'] is not a \(visible\) method", "a GHC before 8.8, which had no `MonadFail`", None),
    (r"Unsupported extension: \w+|Cannot use -X|Illegal \\cases", "a newer GHC", None),
    (
        r"invalid (?:source|target) release|release version \d+ not supported|UnsupportedClassVersionError|preview feature and (?:is|are) disabled|not supported in -source",
        "a newer Java",
        None,
    ),
    (r"bison: (?:invalid argument|unrecognized option)|require bison", "a newer Bison", None),
    (
        r"ERR_UNKNOWN_BUILTIN_MODULE|\.(?:toSorted|toReversed|findLast|replaceAll|groupBy) is not a function",
        "a newer Node",
        None,
    ),
    (r"requires rustc \d|feature `edition\d+` is required|go\.mod requires go", "a newer compiler", None),
    (r"cannot find (?:-l|lib)(?:a|ub)san|libclang_rt\.", "the compiler's sanitizer libraries", None),
    (
        r"Could(?:n't| not) resolve (?:host|proxy|dependencies|plugin)|could not be resolved|failure in name resolution|UnknownHostException|getaddrinfo|failed to (?:download|get) |dial (?:tcp|udp)",
        "a download, and submissions get no network",
        None,
    ),
    (
        r"(?:/tmp|/dev/shm)/[^\n]*(?:Permission denied|Read-only file system)|(?:Permission denied|Read-only file system): '/tmp/",
        "a `/tmp` of its own, which containment gives only with namespaces",
        None,
    ),
];

type PackagesByName = &'static [(&'static str, &'static str)];

/// The start of a Haskell module's name, and the Debian package `libghc-…-dev` that has it.
const HASKELL_LIBRARIES: PackagesByName = &[
    ("Text.Megaparsec", "megaparsec"),
    ("Control.Monad.Combinators", "parser-combinators"),
    ("Text.Parsec", "parsec3"),
    ("Text.ParserCombinators.Parsec", "parsec3"),
    ("Data.Attoparsec", "attoparsec"),
    ("Text.Regex.TDFA", "regex-tdfa"),
    ("Text.Regex.Posix", "regex-posix"),
    ("Data.List.Split", "split"),
    ("Data.HashMap", "unordered-containers"),
    ("Data.HashTable", "hashtables"),
    ("Data.Vector", "vector"),
    ("Data.Aeson", "aeson"),
    ("Control.Lens", "lens"),
    ("System.Random", "random"),
    ("Test.QuickCheck", "quickcheck2"),
    ("Test.HUnit", "hunit"),
    ("Test.Hspec", "hspec"),
];

/// A sign with the name of a library in it, what kind of thing that is, and a Debian package for names that start so.
const LIBRARIES: &[(&str, &str, PackagesByName)] = &[
    (
        r"fatal error: '?([\w.+-]+/[\w./+-]+|\w+|(?:gmp|gmpxx|FlexLexer|conio|windows)\.h)'?(?:: No such file| file not found)",
        "the header",
        &[
            ("boost/", "libboost-dev"),
            ("gmp", "libgmp-dev"),
            ("FlexLexer", "libfl-dev"),
            ("readline/", "libreadline-dev"),
        ],
    ),
    (r"cannot find -l([\w+-]+)", "the library", &[("fl", "libfl-dev"), ("gmp", "libgmp-dev")]),
    (r"error while loading shared libraries: ([\w.+-]+)", "the library", &[]),
    (r"package ((?:org|com|javafx|javax|lombok)\b[\w.]*) does not exist", "the Java package", &[]),
    (r"ocamlfind: Package `([\w.-]+)' not found|Library .([\w.-]+). not found", "the OCaml library", &[]),
    (r"cannot load such file -- ([\w-]+) ", "the Ruby gem", &[]),
    (r"cannot satisfy -package ([\w.-]+)", "the Haskell package", &[]),
];

/// The commands that a shell, `make` or `env` could not find.
pub(super) fn absent_commands(log: &str) -> Vec<String> {
    let name = r"['‘]?((?:/[\w.+@-]+)+|\w[\w.+-]*)['’]?";
    let pattern = format!(
        r"(?m)(?:^|: ){name}: (?:(?:[cC]ommand )?not found|bad interpreter)|(?:^make\S*|env|line \d+): {name}: No such file"
    );
    // The first two are a shell's own words, and the last is kept from submissions on purpose.
    let is_excused = |name: &String| ["source", "deactivate", "whilst"].contains(&name.as_str());
    names(&pattern, log).into_iter().filter(|name| !is_excused(name)).collect()
}

/// Whether the student has a file or a folder of this name, whatever its extension.
fn is_own(name: &str, original: &Path) -> bool {
    let is_named = |part: &std::ffi::OsStr| {
        Path::new(part).file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(name))
    };
    files::files_in(original).iter().any(|file| file.iter().any(is_named))
}

/// The modules, libraries and well-known commands that could not be found.
pub(crate) fn absent_parts(evidence: &Evidence<'_>) -> Vec<Need> {
    distinct([absent_libraries(evidence), absent_tools(evidence.log)].concat())
}

fn absent_tools(log: &str) -> Vec<Need> {
    absent_commands(log).iter().filter(|name| tools::is_known(name)).map(|name| tools::need(name)).collect()
}

pub(super) fn absent_libraries(evidence: &Evidence<'_>) -> Vec<Need> {
    let &Evidence { log, original, .. } = evidence;
    let mut needs: Vec<Need> = Vec::new();
    for module in names(r"No module named '?(\w+)", log).iter().filter(|module| !is_own(module, original)) {
        needs.extend(wishes::for_python(module, evidence));
    }
    for module in names(r"Cannot find (?:module|package) '((?:@[\w.-]+/)?\w[\w.-]*)(?:/[^']*)?'", log) {
        needs.extend(wishes::for_node(&module, evidence));
    }
    for module in names(r"Could not find module [‘`]([A-Z]\w*(?:\.\w+)+)", log) {
        let known = HASKELL_LIBRARIES.iter().find(|(start, _)| module.starts_with(start));
        let is_a_library = shows(
            r"^(?:Control|Data|Text|System|Test|GHC|Language|Distribution|Graphics|Numeric)\.",
            &module,
        );
        needs.extend(match known {
            Some((start, name)) => {
                Some(Need::new(format!("the Haskell module `{start}`"), Some(&format!("libghc-{name}-dev"))))
            }
            None => is_a_library.then(|| Need::new(format!("the Haskell module `{module}`"), None)),
        });
    }
    for (sign, kind, packages) in LIBRARIES {
        for name in names(sign, log) {
            let package =
                packages.iter().find(|(start, _)| name.starts_with(start)).map(|(_, package)| *package);
            let is_students = is_own(name.split('/').next().unwrap_or_default(), original);
            needs.extend((!is_students).then(|| Need::new(format!("{kind} `{name}`"), package)));
        }
    }
    needs
}

/// All that the machine lacks, by the evidence of a program that does not work at all.
pub(crate) fn needs(evidence: &Evidence<'_>) -> Vec<Need> {
    let &Evidence { log, original, .. } = evidence;
    let mut needs: Vec<Need> = SIGNS
        .iter()
        .filter(|(sign, ..)| shows(sign, log))
        .map(|&(_, what, package)| Need::new(what, package))
        .collect();
    // A module that another version of Python has is no package.
    if !shows(OTHER_PYTHON_3, log) {
        needs.extend(absent_parts(evidence));
    }
    for found in findings(NOT_EXPORTED, log) {
        if let [module, name] = found.as_slice()
            && !is_own(module.rsplit('.').next().unwrap_or_default(), original)
        {
            needs.push(Need::new(format!("a GHC whose `{module}` has `{name}`"), None));
        }
    }
    // A shell that is given another language's text finds no command in any line, so those count only in a build.
    let is_wanted =
        |name: &&String| !evidence.started || shows(&format!("env: .?{}", regex_lite::escape(name)), log);
    let commands = absent_commands(log);
    let others = commands.iter().filter(|name| !name.starts_with('/') && !is_own(name, original));
    needs.extend(others.filter(is_wanted).map(|name| tools::need(name)));
    if needs.is_empty() {
        needs.extend(evidence.packages.blamed_in(log).flat_map(|package| other_version(package, evidence)));
        needs.extend(entry::foreign_program(evidence).map(|what| Need::new(what, None)));
    }
    distinct(needs)
}

/// A program that fails at once inside a package may have been written for another version of that.
fn other_version(package: &Package, evidence: &Evidence<'_>) -> Vec<Need> {
    let pinned = wishes::versions_of(package, evidence);
    let vague = || {
        Need::new(
            format!("perhaps another version of {}, in which it fails", Need::of(package.clone()).what),
            None,
        )
    };
    if pinned.is_empty() { vec![vague()] } else { pinned }
}

fn distinct(mut needs: Vec<Need>) -> Vec<Need> {
    needs.sort();
    needs.dedup();
    needs
}
