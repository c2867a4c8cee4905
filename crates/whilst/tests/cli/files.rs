//! Files as people save them, course files, and writing results to files.

use std::fs;

use crate::support::*;

#[test]
fn every_way_of_saving_a_program_gives_the_same_result() {
    let clean = "// größer\nif ¬(a = 1) then\n  b := 2 × 3 - 1\nfi\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let files: Vec<Vec<u8>> = vec![
        format!("\u{FEFF}{}", clean.replace('\n', "\r\n")).into(),
        clean.replace('\n', "\r").into(),
        utf16(&format!("\u{FEFF}{clean}"), u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        clean.chars().map(|c| if c == '-' { 0x96 } else { c as u8 }).collect(),
        clean.replace("  ", "\t").replace(' ', "\u{A0}").into(),
        clean.replace("fi", "\u{200B}ﬁ").replace('b', "𝑏").replace('-', "−").replace(":=", "≔").into(),
    ];
    for file in files {
        assert_eq!(whilst("run --set a=0", &file).stdout, "{a → 0, b → 5}\n", "{file:?}");
    }
    assert_eq!(
        whilst("run --set gro\u{308}ße=1", "x’ := größe; x' := x′ + gro\u{308}ße").stdout,
        "{größe → 1, x' → 2}\n"
    );
}

#[test]
fn a_file_without_a_program_says_what_it_is() {
    let files = folder::<&[u8]>(&[
        ("empty", b"\n"),
        ("binary", b"\x7FELF\x02\x01\0\0\0"),
        ("report", b"%PDF-1.7"),
        ("sub/x", b""),
    ]);
    for (name, message) in [
        ("empty", "is empty"),
        ("binary", "binary"),
        ("report", "PDF"),
        ("sub", "folder"),
        ("absent", "no such file"),
        ("x:=1", "`-e`"),
    ] {
        let output = whilst_in(files.path(), &format!("run --format json {name}"));
        output.fails_with(2, message);
        assert_eq!(output.json()["outcome"], "error");
    }
}

#[test]
fn a_course_file_extends_another() {
    let own = "\u{FEFF}version = 1\r\nextends = \"base.toml\"\r\n[settings]\r\nunset = \"zero\"\r\n";
    let base = fs::read_to_string(root().join("examples/course.toml")).unwrap();
    let files =
        folder(&[("courses/own.toml", own), ("courses/base.toml", &base), ("p", "while x - 1 < 0 do skip")]);
    let output = whilst_in(files.path(), "derive p --course courses/own.toml");
    assert!(
        output.stdout.contains("[Exit]") && output.stdout.contains("⟩ ⇓ {}"),
        "{}{}",
        output.stdout,
        output.stderr
    );
}

#[test]
fn a_faulty_course_file_names_the_line() {
    let faults = [
        ("dialect = \"imp\"", "must start with `version = 3`"),
        ("version = 4\nnovelty = 1", "line 1: this is version 4"),
        ("version = 1\n\ndialekt = \"imp\"", "line 3: unknown key `dialekt`; did you mean `dialect`?"),
        (
            "version = 1\n[settings]\nshortcircuit = true",
            "line 3: unknown setting `shortcircuit`; did you mean `short-circuit`?",
        ),
        ("version = 1\n[notation]\nbracketing = \"ful\"", "did you mean `full`?"),
        ("version = 1\n[rule-names]\nass_nz = \"A\"", "did you mean `ass_ns`?"),
        ("version = 1\nextends = \"c.toml\"", "extends itself"),
        ("version = 1\n[settings", "line 2"),
    ];
    for (text, message) in faults {
        whilst_in(folder(&[("c.toml", text)]).path(), "rules --course c.toml").fails_with(2, message);
    }
}

#[test]
fn a_file_is_rewritten_whole_or_left_alone() {
    let files = folder(&[("good", "x:=1"), ("bad", "x:="), ("result", "old")]);
    let read = |name: &str| fs::read_to_string(files.path().join(name)).unwrap();
    assert_eq!(whilst_in(files.path(), "fmt --write good").exit, 0);
    assert_eq!(whilst_in(files.path(), "fmt --write bad").exit, 2);
    assert_eq!(whilst_in(files.path(), "run bad -o result").exit, 2);
    assert_eq!([read("good"), read("bad"), read("result")], ["x := 1\n", "x:=", "old"]);
    assert_eq!(whilst_in(files.path(), "run good -o result").exit, 0);
    assert_eq!((read("result"), fs::read_dir(files.path()).unwrap().count()), ("{x → 1}\n".to_owned(), 3));
    whilst_in(files.path(), "run good -o nowhere/result").fails_with(2, "cannot write `nowhere/result`");
}

#[test]
fn the_examples_do_what_they_say() {
    let examples = [
        ("factorial.while --set x=5", "{x → 1, y → 120}"),
        ("gcd.while --set a=84,b=36", "{a → 12, b → 12}"),
        ("collatz.while --set n=27", "{n → 1, steps → 111}"),
        ("race.while", "{a → 0, b → 1, x → 2}"),
        ("countdown.imp", "10, {N → 0, Sum → 10}"),
    ];
    for (args, expected) in examples {
        let output = whilst_in(&root().join("examples"), &format!("run {args}"));
        assert_eq!((output.stdout.trim_end(), output.stderr.contains("warning")), (expected, false));
    }
}
