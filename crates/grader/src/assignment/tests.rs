//! Loading assignments, as `docs/assignments.md` describes it.

use std::fs;
use std::time::Duration;

use crate::Assignment;
use crate::samples::{load, try_load, with_cases};

/// An assignment that is quick to load, since it has one small topic.
const SMALL: &str = "version = 3\ndialect = 'imp'\ntitle = 'Small'\n[topics]\nassignment = 10\n";

#[track_caller]
fn assert_refused(files: &[(&str, &str)], words: &str) {
    let message = try_load(files).err().unwrap().to_string();
    assert!(message.contains(words), "{}: {message}", files[0].1);
}

fn topics(assignment: &Assignment) -> Vec<(&str, f64)> {
    assignment.topics.iter().map(|(name, points)| (name.as_str(), *points)).collect()
}

fn names_of_cases(assignment: &Assignment) -> Vec<String> {
    assignment.cases().into_iter().map(|case| case.name).collect()
}

#[test]
fn tables_merge_key_by_key_and_other_values_replace() {
    let base = format!("{SMALL}names = 3\nstore = 2\n[limits]\nseconds = 7\nprocesses = 5");
    let file = "version = 3\nextends = 'sub/base.toml'\ntitle = 'Mine'\n\
                [topics]\nconditionals = 1\nnames = 'off'\nstore = 'advice'\n[limits]\nseconds = 2";
    let assignment = try_load(&[("hw.toml", file), ("sub/base.toml", &base)]).unwrap();

    assert_eq!(assignment.title(), "Mine");
    assert_eq!(topics(&assignment), [("assignment", 10.0), ("store", 0.0), ("conditionals", 1.0)]);
    assert_eq!(assignment.limits.seconds, 2.0);
    assert_eq!(assignment.limits.processes, 5);
}

#[test]
fn a_path_is_relative_to_the_file_that_has_it() {
    let base = "version = 3\ndialect = 'imp'\nsuites = ['cases']\n[topics]\nmine = 1";
    let cases = "version = 1\ndialect = 'imp'\n[[case]]\nname = 'one'\nprogram = 'x := 1'\nstore = { x = 1 }";
    let files = [
        ("hw.toml", "version = 3\nextends = 'sub/base.toml'"),
        ("sub/base.toml", base),
        ("sub/cases/mine.toml", cases),
    ];
    assert_eq!(names_of_cases(&try_load(&files).unwrap()), ["mine/one"]);
}

#[test]
fn cases_can_be_hidden_omitted_or_extra() {
    let assignment =
        with_cases(&[3, 1], "hidden = ['a/2']\nomit = ['a/3']\n[topics]\na = 1\nb = { extra = 1 }");
    let cases = assignment.cases();
    assert_eq!(names_of_cases(&assignment), ["a/1", "a/2", "b/1"]);
    assert!(cases[0].scored && !cases[0].hidden);
    assert!(cases[1].scored && cases[1].hidden);
    assert!(cases[2].extra && !cases[2].scored);
    assert!(assignment.left_out().is_empty());
}

#[test]
fn what_would_silently_change_marks_is_refused() {
    for (keys, words) in [
        ("hidden = ['nothing']", "`hidden` has `nothing`, which matches no case"),
        ("omit = ['nothing']", "`omit` has `nothing`, which matches no case"),
        (
            "[syntax]\nconstructs = ['assign', 'number']\n[topics]\nloops = 1",
            "the topic `loops` has points but no case",
        ),
        ("[topics]\nassignment = 0", "it has no scored case"),
        ("[topics]\nassignment = -1", "a topic's weight is a number of points"),
        ("[limits]\nseconds = nan", "must be above 0 and below a million"),
        ("[limits]\nmemory-mib = 1000000", "must be above 0 and below a million"),
        ("[marks]\nformat = 101", "are per cent"),
        ("[marks]\ncore = ['whiel']", "the unknown construct `whiel`"),
        ("[late]\ndue = 2027-03-02\nper-day = 10\nmost = -1", "are per cent"),
        ("[submission]\nmain = '../a.hs'", "must be a plain file name"),
        ("[submission]\ncontains = '('", "the pattern `(` under `[submission]`"),
        ("[program]\n[derivation]\nform = 'tree'\nprogram = 'skip'", "keep one"),
    ] {
        let file = format!("version = 3\nextends = 'small.toml'\n{keys}");
        assert_refused(&[("hw.toml", &file), ("small.toml", SMALL)], words);
    }
}

#[test]
fn an_authors_case_must_be_right_and_have_a_weight() {
    let file = "version = 3\ndialect = 'imp'\nsuites = ['cases']\n[topics]\nassignment = 1";
    let case = |x: u32| {
        format!(
            "version = 1\ndialect = 'imp'\n[[case]]\nname = 'a'\nprogram = 'x := 1'\nstore = {{ x = {x} }}"
        )
    };
    assert_refused(&[("hw.toml", file), ("cases/mine.toml", &case(2))], "is wrong");
    assert_refused(&[("hw.toml", file), ("cases/mine.toml", &case(1))], "give it a weight");
}

#[test]
fn what_is_extended_must_be_there_and_be_another_file() {
    assert_refused(&[("hw.toml", "version = 3\nextends = 'impp'")], "neither built in nor a file");
    let circle =
        [("hw.toml", "version = 3\nextends = 'b.toml'"), ("b.toml", "version = 3\nextends = 'hw.toml'")];
    assert_refused(&circle, "it extends itself");
}

#[test]
fn a_slip_in_typing_toml_is_named() {
    let slips = [
        ("title = “Homework 1”", "line 2: `“` is a curly quote"),
        ("title = \"Homework 1”", "`”` is a curly quote"),
        ("title = ‘Homework’", "`‘` is a curly quote"),
        ("title =\u{A0}\"Homework\"", "a special space"),
        (r#"suites = ["C:\Users\me\cases"]"#, r"line 2: between double quotes `\` starts an escape"),
        (r#"suites = ["C:\cases"]"#, "starts an escape"),
        (r#"suites = ["C:\new\tests"]"#, "starts an escape"),
        // Here the quotes are the title's own, and not at fault.
        ("title = \"“Homework”\" 1", "line 2: unexpected"),
    ];
    for (line, words) in slips {
        assert_refused(&[("hw.toml", &format!("version = 2\n{line}\nextends = \"imp\"\n"))], words);
    }
}

#[test]
fn older_versions_keep_the_weights_that_they_had() {
    let extending = |version: u32, base: &str| {
        load(&format!("version = {version}\nextends = '{base}'\n[topics]\nassignment = 1\n"))
    };
    let released = [
        ("assignment", 1.0),
        ("store", 8.0),
        ("arithmetic", 10.0),
        ("negative-numbers", 5.0),
        ("big-numbers", 3.0),
        ("precedence", 10.0),
        ("comparisons", 6.0),
        ("connectives", 12.0),
        ("conditionals", 12.0),
        ("sequences", 6.0),
        ("loops", 12.0),
        ("names", 3.0),
        ("layout", 0.0),
        ("endless", 3.0),
    ];
    // The marks list only the topics that have cases.
    let unbuilt = crate::scoring::build_failed(&extending(1, "cse210a-hw4"), Vec::new());
    let weights: Vec<(&str, f64)> =
        unbuilt.topics.iter().map(|topic| (topic.name.as_str(), topic.max_score)).collect();
    assert_eq!(weights, released);

    assert_eq!(extending(2, "cse210a-hw4").points("whole-programs"), 20.0);
    assert!(extending(2, "cse210a-hw2").topics.iter().all(|(name, _)| name != "ordinary-programs"));
    assert_eq!(extending(3, "cse210a-hw2").points("ordinary-programs"), 30.0);
}

#[test]
fn a_key_needs_the_version_that_brought_it() {
    for (version, keys, words) in [
        (1, "[topics]\nnames = { extra = 2 }", "extra credit needs `version = 2`"),
        (1, "[marks]\nformat = 5", "`[marks]` needs `version = 2`"),
        (1, "[limits]\ndisk-mib = 5", "`disk-mib` needs `version = 2`"),
        (2, "[topics]\nnames = { extra = 2, all-or-nothing = true }", "`all-or-nothing` needs `version = 3`"),
    ] {
        assert_refused(&[("hw.toml", &format!("version = {version}\nextends = 'imp'\n{keys}"))], words);
    }
}

#[test]
fn only_the_case_about_it_opens_with_a_bracketed_sequence() {
    let opens_so =
        |input: &str| input.starts_with(['{', '(']) && input.split(['}', ')']).next().unwrap().contains(';');
    for name in ["imp", "cse210a-hw4", "while", "cs252-hw3"] {
        let mut cases = Assignment::load(name, &[]).unwrap().cases();
        cases.retain(|case| opens_so(case.input.as_ref().unwrap()));
        let names: Vec<&str> = cases.iter().map(|case| case.name.as_str()).collect();
        assert_eq!(names, ["sequences/grouped-to-the-left"], "{name}");
    }
}

#[test]
fn a_build_has_its_own_time_and_memory() {
    let limits = load(SMALL).limits;
    let case = limits.for_a_case();
    assert_eq!([case.cpu, case.wall], [3, 6].map(Duration::from_secs));
    assert_eq!([case.memory_bytes, case.file_bytes, case.processes], [512 << 20, 256 << 20, 64]);

    let build = limits.for_a_build();
    assert_eq!([build.cpu, build.wall], [120, 240].map(Duration::from_secs));
    assert_eq!(build.memory_bytes, 2048 << 20);
}

#[test]
fn a_new_file_has_the_title_and_the_weights_of_its_base() {
    let weights = "assignment = 10\nstore = 2.5\nlayout = \"advice\"\nnames = { extra = 2 }\n\
                   loops = { extra = 0.5, all-or-nothing = true }\n";
    let folder = tempfile::tempdir().unwrap();
    let base = folder.path().join("base.toml");
    fs::write(
        &base,
        format!("version = 3\ndialect = 'imp'\ntitle = '\"A\" \\ {{{{ b }}}}'\n[topics]\n{weights}"),
    )
    .unwrap();

    let text = Assignment::template(base.to_str().unwrap()).unwrap();
    assert!(text.contains(&format!("\n[topics]\n{weights}\n# For one case.\n")), "{text}");
    assert!(text.ends_with("# per-day = 10\n"), "{text}");
    assert_eq!(load(&text).title(), "\"A\" \\ {{ b }}");
}

#[test]
fn a_new_file_quotes_a_topic_whose_name_needs_that() {
    let folder = tempfile::tempdir().unwrap();
    let base = folder.path().join("base.toml");
    let case = "version = 1\ndialect = 'imp'\n[[case]]\nname = 'a'\nprogram = 'x := 1'\nstore = { x = 1 }";
    fs::create_dir(folder.path().join("cases")).unwrap();
    fs::write(folder.path().join("cases/Übung 1.toml"), case).unwrap();
    fs::write(&base, "version = 3\ndialect = 'imp'\nsuites = ['cases']\n[topics]\n'Übung 1' = 4").unwrap();

    let text = Assignment::template(base.to_str().unwrap()).unwrap();
    assert_eq!(topics(&load(&text)), [("Übung 1", 4.0)]);
}

#[test]
fn the_files_for_a_derivation_and_a_proof_load_as_they_are() {
    for (kind, topic) in [("derivation", "inferences"), ("proof", "steps")] {
        let assignment = load(&Assignment::template(kind).unwrap());
        assert_eq!(topics(&assignment), [(topic, 90.0), ("whole", 10.0)]);
    }
}

#[test]
fn the_file_for_an_equivalence_loads_as_it_is() {
    let assignment = load(&Assignment::template("equivalence").unwrap());
    assert_eq!(topics(&assignment), [("verdict", 30.0), ("evidence", 70.0)]);
}
