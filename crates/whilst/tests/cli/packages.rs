//! `assignment provide`, on packages that the tests make in a folder.

use std::path::Path;
use std::process::Command;

use crate::homework::{PYTHON, grade, grade_some, made_class, read, run_in, scores, student, zip};
use crate::support::{folder, installed};

/// A wheel of one `module`. Its file is called `<name>-<version>-<tag>`, and its `metadata` has further lines.
pub(crate) fn write_wheel(shelf: &Path, file: &str, metadata: &str, module: &str) {
    let [name, version, tag] = file.splitn(3, '-').collect::<Vec<&str>>().try_into().unwrap();
    let info = format!("{name}-{version}.dist-info");
    let wheel = zip(&[
        (format!("{name}.py").as_str(), module.to_owned()),
        (
            &format!("{info}/METADATA"),
            format!("Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{metadata}"),
        ),
        (&format!("{info}/WHEEL"), format!("Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}\n")),
        (&format!("{info}/RECORD"), String::new()),
    ]);
    std::fs::write(shelf.join(format!("{file}.whl")), wheel).unwrap();
}

pub(crate) fn write_tar(archive: &Path, files: &[(&str, String)]) {
    let contents = folder(files);
    let top = files[0].0.split('/').next().unwrap();
    assert!(
        Command::new("tar")
            .arg("czf")
            .arg(archive)
            .arg(top)
            .current_dir(contents.path())
            .status()
            .unwrap()
            .success()
    );
}

#[test]
fn provided_packages_get_the_class_graded_and_run_no_code_of_their_own() {
    if !(installed("make") && installed("python3") && installed("npm")) {
        return;
    }
    let python = |call: &str| format!("#!/usr/bin/env python3\nimport tokenkit\n{call}\n{PYTHON}");
    let node = "#!/usr/bin/env node\nimport('gramkit').then((kit) => kit.default(require('fs').readFileSync(0, 'utf8')));";
    let files = made_class(&[
        ("new", "all:\n", &[("run", &python("tokenkit.mode('new')"))]),
        ("old", "all:\n\tpip install tokenkit==1.0\n", &[("run", &python("tokenkit.mode('old')"))]),
        ("node", "all:\n\tnpm install gramkit\n", &[("run", node)]),
    ]);
    let (top, shelf) = (files.path(), files.path().join("shelf"));
    std::fs::create_dir(&shelf).unwrap();
    write_wheel(&shelf, "tokenkit-1.0-py3-none-any", "", "def mode(name): assert name == 'old'");
    write_wheel(&shelf, "tokenkit-2.0-py3-none-any", "", "def mode(name): assert name == 'new'");
    let ran = top.join("ran").display().to_string();
    write_tar(
        &shelf.join("setupkit-1.0.tar.gz"),
        &[("setupkit-1.0/setup.py", format!("open('{ran}', 'w')"))],
    );
    let manifest =
        format!(r#"{{"name": "gramkit", "version": "1.0.0", "scripts": {{"postinstall": "touch {ran}"}}}}"#);
    let module =
        "module.exports = (text) => console.log(JSON.stringify({store: {x: text.trim().split(' ')[2]}}));";
    write_tar(
        &shelf.join("gramkit-1.0.0.tgz"),
        &[("package/package.json", manifest), ("package/index.js", module.to_owned())],
    );
    let provide =
        |packages: &str| run_in(top, &format!("assignment provide made.toml --from shelf {packages}"));

    assert_eq!(grade_some(top, "made.toml class").0["ungraded"].as_array().unwrap().len(), 3);
    provide("--python tokenkit --node gramkit").fails_with(0, "made.packages");
    let (results, printed) = grade_some(top, "made.toml class");
    assert_eq!(scores(&results), [("new", 10.0), ("node", 10.0)]);
    assert!(printed.contains("provide made.toml --python 'tokenkit==1.0'"), "{printed}");
    provide("--python tokenkit==1.0 --python setupkit")
        .fails_with(2, "cannot set up the Python package `setupkit`");
    let results = grade(top, "made.toml class");
    assert_eq!(scores(&results), [("new", 10.0), ("node", 10.0), ("old", 10.0)]);
    assert!(student(&results, "old")["notes"][0].as_str().unwrap().contains("tokenkit==1.0"));
    assert!(!top.join("ran").exists());
}

#[test]
fn only_names_reach_an_installer() {
    let files = made_class(&[]);
    for odd in
        ["--python=--pre", "--python=../kit", "--python=kit.whl", "--node=user/repo", "--node=kit@file:kit"]
    {
        run_in(files.path(), &format!("assignment provide made.toml --from . {odd}"))
            .fails_with(2, "is not the name of a package");
    }
}

#[test]
fn an_npm_version_is_taken_from_the_folder_with_what_it_depends_on() {
    if !installed("npm") {
        return;
    }
    let files = made_class(&[]);
    let (top, shelf) = (files.path(), files.path().join("shelf"));
    std::fs::create_dir(&shelf).unwrap();
    for (name, version, needs) in [
        ("gramkit", "1.2.0", ""),
        ("gramkit", "1.10.0", r#""lexkit": "^1.0.0""#),
        ("gramkit", "2.0.0", ""),
        ("lexkit", "1.0.0", ""),
        ("lexkit", "2.0.0", ""),
    ] {
        let manifest =
            format!(r#"{{"name": "{name}", "version": "{version}", "dependencies": {{{needs}}}}}"#);
        write_tar(&shelf.join(format!("{name}-{version}.tgz")), &[("package/package.json", manifest)]);
    }
    let provide =
        |package: &str| run_in(top, &format!("assignment provide made.toml --from shelf --node {package}"));

    provide("gramkit@1").fails_with(0, "made.packages");
    for (name, version) in [("gramkit", "1.10.0"), ("lexkit", "1.0.0")] {
        let manifest =
            read(top.join(format!("made.packages/node-gramkit@1/node_modules/{name}/package.json")));
        assert!(manifest.contains(&format!(r#""version": "{version}""#)), "{manifest}");
    }
    provide("gramkit@3").fails_with(2, "no archive of that version, only of 2.0.0, 1.10.0, 1.2.0");
}
