//! What students hand in as rules, what they are told, and what an assignment may say.

use super::solutions::{Homework, LOOP, MAYBE, STEPS};
use super::{Mark, assert_between, assert_left_to_a_person, graded, mark_of};
use crate::{Assignment, files};

const STOP: &str = r"\langle \mathbf{loop}\ a\ \mathbf{times}\ S, s\rangle \to s";
const FIRST: &str = r"\langle S, s\rangle \to s'";
const REST: &str = r"\langle \mathbf{loop}\ n\ \mathbf{times}\ S, s'\rangle \to s''";
const GO: &str = r"\langle \mathbf{loop}\ a\ \mathbf{times}\ S, s\rangle \to s''";
const COUNT: &str = r"\mathcal{A}\llbracket a \rrbracket s";

fn tex(form: &str) -> String {
    let parts = [("STOP", STOP), ("FIRST", FIRST), ("REST", REST), ("GO", GO), ("COUNT", COUNT)];
    parts.iter().fold(form.to_owned(), |text, (name, part)| text.replace(name, part))
}

/// The counted loop, with both kinds of rule.
fn both_kinds() -> Homework {
    let steps = STEPS.rules.replace("[stop]", "[stop_sos]").replace("[go]", "[go_sos]");
    Homework { rules: format!("{}\n{steps}", LOOP.rules).leak(), ..LOOP }
}

/// The mark of one student who hands in these files.
fn mark_of_files(homework: &Homework, handed_in: &[(&str, &str)]) -> Mark {
    let mut all = homework.files("");
    all.extend(handed_in.iter().map(|(name, text)| (format!("class/ann/{name}"), (*text).to_owned())));
    all.push(("class/bob/answer.rules".to_owned(), homework.rules.to_owned()));
    mark_of(&graded(&all), "ann", &format!("{handed_in:?}"))
}

#[test]
fn right_rules_earn_everything_in_each_package() {
    let answers = [
        r"\[ \dfrac{}{STOP} \text{ if } COUNT \le 0 \qquad \dfrac{FIRST \quad REST}{GO} \text{ if } COUNT > 0 \text{ and } n = COUNT - 1 \]",
        r"\[ \infer[\textsc{Stop}]{STOP}{COUNT \leq 0} \] \[ \infer[\textsc{Go}]{GO}{COUNT > 0 & n = COUNT - 1 & FIRST & REST} \]",
        r"\[ \infer[Stop]{COUNT \leq 0}{STOP} \] \[ \infer[Go]{COUNT > 0 \\ n = COUNT - 1 \\ FIRST \\ REST}{GO} \]",
        r"\begin{mathpar} \inferrule*[right=Stop]{COUNT \le 0}{STOP} \and \inferrule{FIRST \\ REST \\\\ n = COUNT - 1 \\ n \ge 0}{GO} \end{mathpar}",
        r"\begin{prooftree} \AxiomC{} \RightLabel{if $COUNT \le 0$} \UnaryInfC{$STOP$} \end{prooftree}
          \begin{prooftree} \AxiomC{$FIRST$} \AxiomC{$REST$} \RightLabel{if $COUNT > 0$, $n = COUNT - 1$} \BinaryInfC{$GO$} \end{prooftree}",
        r"\begin{prooftree} \hypo{COUNT \le 0} \infer1[stop]{STOP} \end{prooftree}
          \begin{prooftree} \hypo{FIRST} \hypo{REST} \infer2[if $COUNT > 0 \land n = COUNT - 1$]{GO} \end{prooftree}",
        "\\documentclass{article}\n\\newcommand{\\rl}[3]{\\[\\frac{#1}{#2}\\quad\\text{if } #3\\]}\n\\begin{document}\n\
         \\section*{Loops} We write $FIRST$ as in the book. The loop may stop:\n\\rl{}{STOP}{COUNT \\le 0}\nOr it goes on:\n\
         \\rl{FIRST \\qquad REST}{GO}{COUNT > 0, n = COUNT - 1}\n\\end{document}\n",
        "# Loops\n\nIt stops by $STOP$ if $COUNT \\le 0$.\n\n$$\\frac{FIRST \\quad REST}{GO}$$\nwhere $COUNT > 0$ and $n = COUNT - 1$.\n",
    ];
    assert_between(&LOOP.marks(&answers.map(tex)), 100.0, 100.0);
}

#[test]
fn an_answer_may_come_in_several_blocks_or_files() {
    let homework = both_kinds();
    let markdown =
        format!("# Big steps\n\n```\n{}```\n\nAnd small ones:\n\n```\n{}```\n", LOOP.rules, STEPS.rules);
    let in_blocks = mark_of_files(&homework, &[("answer.md", &markdown)]);
    let in_files = mark_of_files(
        &homework,
        &[("big.rules", LOOP.rules), ("small.txt", STEPS.rules), ("notes.txt", "Thanks")],
    );
    assert!(in_files.notes().contains("together"), "{}", in_files.notes());
    assert_between(&[in_blocks, in_files], 100.0, 100.0);
}

#[test]
fn each_kind_has_an_equal_share_and_any_difference_costs_a_tenth() {
    let homework = both_kinds();
    let answers = [LOOP.rules.to_owned(), STEPS.rules.to_owned(), homework.with_slip("<= 0", "= 0")];
    let marks = homework.marks(&answers);
    assert_between(&marks[..2], 50.0, 50.0);
    assert!(marks[0].notes().contains("no small-step rules"), "{}", marks[0].notes());
    assert_between(&marks[2..], 65.0, 90.0);
}

#[test]
fn the_three_differences_are_told_apart_with_a_small_program() {
    let answers = [
        LOOP.with_slip("S, s> -> s''", "S, s> -> s'"),
        LOOP.with_slip("<= 0", "= 0"),
        LOOP.with_slip("  if A[[a]]s <= 0", ""),
    ];
    let marks = LOOP.marks(&answers);
    let expectations = [
        ("A wrong result", "[go]"),
        ("A missing derivation", "no rule applies"),
        ("A result too many", "[stop]"),
    ];
    for (mark, (title, in_drawing)) in marks.iter().zip(expectations) {
        let causes = mark.entry["causes"].as_array().unwrap();
        let cause = causes.iter().find(|cause| cause["title"].as_str().unwrap().starts_with(title)).unwrap();
        let program = cause["example"]["program"].as_str().unwrap();
        assert!(program.starts_with("loop ") && program.len() < 30, "{cause}");
        let drawing = cause["rule"].as_str().unwrap();
        assert!(drawing.starts_with("By your rules") && drawing.contains(in_drawing), "{cause}");
    }
    assert!(marks[0].entry["causes"][0]["explanation"].as_str().unwrap().contains("at fault is [go]"));
}

#[test]
fn a_translation_to_what_is_forbidden_gets_half() {
    let homework = Homework {
        syntax: "syntax S ::= until b do S",
        rules: "<until b do S, s> -> s  if B[[b]]s = true\n\n\
                <S; until b do S, s> -> s'\n--- if B[[b]]s = false\n<until b do S, s> -> s'\n",
        ..LOOP
    };
    let answers = ["<while not b do S, s> -> s'\n---\n<until b do S, s> -> s'".to_owned()];
    assert_between(&homework.marks(&answers), 100.0, 100.0);
    let marks = homework.marks_with("forbid = [\"while\"]", &answers);
    assert_between(&marks, 50.0, 50.0);
    assert!(marks[0].entry["causes"][0]["title"].as_str().unwrap().contains("`while`, which is forbidden"));
}

#[test]
fn where_steps_end_matters_only_with_threads() {
    let homework =
        Homework { syntax: "syntax S ::= bump x", rules: "<bump x, s> => s[x -> s(x) + 2]\n", ..LOOP };
    let answers = ["<bump x, s> => <x := x + 1; x := x + 1, s>".to_owned()];
    assert_between(&homework.marks(&answers), 100.0, 100.0);
    assert_between(&homework.marks_with("threads = true", &answers), 30.0, 90.0);
}

#[test]
fn what_cannot_be_read_or_run_gets_no_mark() {
    let answers = [
        "I did not have the time.".to_owned(),
        format!("Ann\n\n{}", LOOP.with_slip(", n = A[[a]]s - 1", "")),
        tex(r"\[ \frac{}{\conf{S}{s} \to s} \]"),
        tex(
            r"For $COUNT \le 0$ we have \[ STOP \] and else \[ \frac{FIRST \quad REST}{GO} \quad n = COUNT - 1, n \ge 0 \]",
        ),
    ];
    let messages = ["has no rule", "`n`", "`\\conf` is not defined", "may say when a rule applies"];
    for (mark, message) in LOOP.marks(&answers).into_iter().zip(messages) {
        assert_left_to_a_person(&[mark], message);
    }
    let with_bad_example = format!("{}\nThis would be wrong:\n\n<loop a times S, s> -> s\n", LOOP.rules);
    assert_left_to_a_person(&LOOP.marks(&[with_bad_example]), "may say that a rule is not meant");
    assert_left_to_a_person(&STEPS.marks(&[STEPS.with_slip("- 1", "+ 1")]), "seem never to end on `loop");
}

#[test]
fn a_construct_that_only_helps_the_solution_is_not_asked() {
    let homework = Homework {
        syntax: "syntax S ::= twice S | again S",
        rules: "<twice S, s> => <S; again S, s>\n<again S, s> => <S, s>\n",
        ..LOOP
    };
    let answers = ["<twice S, s> => <S; S, s>".to_owned()];
    assert_between(&homework.marks_with("auxiliary = [\"again\"]", &answers), 100.0, 100.0);
    assert_between(&homework.marks(&answers), 0.0, 90.0);
}

#[test]
fn the_courses_own_rules_are_in_force() {
    let homework = Homework {
        keys: "course = \"course.toml\"",
        syntax: "syntax S ::= twice S",
        rules: "<S; S, s> -> s'\n---\n<twice S, s> -> s'",
        ..LOOP
    };
    let mut all = homework.files("");
    for (name, text) in [
        ("course.toml", "version = 3\nrules = [\"loop.rules\"]\n"),
        ("loop.rules", &LOOP.files("")[1].1),
        ("class/ann/answer.rules", "<loop 2 times S, s> -> s'\n---\n<twice S, s> -> s'"),
        ("class/bob/answer.rules", "<loop 3 times S, s> -> s'\n---\n<twice S, s> -> s'"),
    ] {
        all.push((name.to_owned(), text.to_owned()));
    }
    let results = graded(&all);
    assert_between(&[mark_of(&results, "ann", "")], 100.0, 100.0);
    assert_between(&[mark_of(&results, "bob", "")], 30.0, 90.0);
}

#[test]
fn a_hidden_case_shows_no_program() {
    let homework = Homework { keys: "hidden = [\"big-step/*\"]", ..LOOP };
    let mark = &homework.marks(&[LOOP.with_slip("<= 0", "= 0")])[0];
    assert!(mark.points() <= 90.0 && !mark.entry.to_string().contains("times"), "{}", mark.entry);
}

#[test]
fn an_assignment_that_would_mislead_is_refused() {
    let fault = |files: Vec<(String, String)>| {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            files::write_new(&folder.path().join(name), &text, 0o644).unwrap();
        }
        Assignment::load(folder.path().join("hw.toml").to_str().unwrap(), &[]).err().unwrap().to_string()
    };
    let mut old = LOOP.files("");
    old[0].1 = old[0].1.replace("version = 3", "version = 2");

    for (files, message) in [
        (old, "`[semantics]` needs `version = 3`"),
        (LOOP.files("forbid = [\"whle\"]"), "`while`"),
        (STEPS.files("forbid = [\"seq\"]"), "the solution's own rule [go]"),
        (Homework { rules: "", ..LOOP }.files(""), "has no rules"),
        (Homework { rules: "<maybe S, s> -> s'", ..MAYBE }.files(""), "s.rules:3:"),
    ] {
        let fault = fault(files);
        assert!(fault.contains(message), "{fault}");
    }
}

#[test]
fn a_rule_that_takes_two_runs_of_a_part_for_one_has_a_slip() {
    let homework = Homework {
        syntax: "syntax S ::= revert S if b",
        rules: "<S, s> -> s'\n--- if B[[b]]s' = true\n<revert S if b, s> -> s\n\n\
                <S, s> -> s'\n--- if B[[b]]s' = false\n<revert S if b, s> -> s'\n",
        ..LOOP
    };
    let twice = "<S, s> -> s'\n--- if B[[b]]s' = true\n<revert S if b, s> -> s\n\n\
                 <S, s> -> s'   <S, s> -> s''\n--- if B[[b]]s' = false\n<revert S if b, s> -> s''\n";
    assert_between(&homework.marks(&[twice.to_owned()]), 30.0, 90.0);
}
