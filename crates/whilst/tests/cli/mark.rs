//! `mark`, and the format that `derive` and `trace` write for it.

use serde_json::Value;

use crate::support::{FACTORIAL, folder, installed, json, root, snapshot, transcript, whilst, whilst_in};

#[test]
fn derive_and_trace_write_the_format() {
    snapshot!(transcript(&[
        ("derive --written --set x=2", FACTORIAL),
        ("derive --holes states --course winskel", "x := 1 + y"),
        ("derive --holes rules,terms --dialect while", "x := 1"),
        ("derive --written", "abort"),
        ("trace --written --steps 2", "while true do skip"),
        ("trace --holes states,rules --course cse210a", "x := 1; skip"),
    ]));
}

#[test]
fn each_kind_of_error_says_where_it_is_and_what_the_rule_needs() {
    snapshot!(transcript(&[
        ("mark", "<skip, {}> -> {} [ass_ns]"),
        ("mark", "<x := 1; skip, {}> -> {x -> 1}\n  <x := 1, {}> -> {x -> 1}"),
        ("mark", "<skip, {}> -> {}\n  <skip, {}> -> {}"),
        ("mark", "<skip or x := 1, {}> -> {x -> 2} [or2]\n  <x := 2, {}> -> {x -> 2}"),
        ("mark --ascii", "<while !(x = 1) do skip, {}> -> {} [while_ff]"),
        ("mark", "<x := 1; skip, {}> -> {}\n  <x := 1, {}> -> {x -> 1}\n  <skip, {}> -> {}"),
        ("mark --course cs252", "1 + 2, {} ==> 4, {}\n  1, {} ==> 1, {}\n  2, {} ==> 2, {}"),
        ("mark", "<x := 1; y := 2, {}>\n=> {x -> 1, y -> 2}"),
        ("mark", "<x := 1; y := 2, {}>\n=> <y := 2, {x -> 1}>"),
        ("mark", "<abort, {}>\n=> {}"),
        ("mark", "<x := 1, {}> -> {x -> ?}"),
        ("mark", "<x := 1, s> -> t"),
        ("mark --set x=2", "<skip, {x -> 1}> -> {x -> 1}"),
        ("mark --rule-names", "<skip, {}> -> {}"),
    ]));
}

#[test]
fn what_the_commands_print_passes_in_every_course() {
    for (course, program) in
        [("nielson", FACTORIAL), ("winskel", FACTORIAL), ("cs252", "while (x > 1) x := x - 1")]
    {
        for command in ["derive", "derive --written", "trace", "trace --written", "trace --ascii"] {
            let written = whilst(&format!("{command} --course {course} --set x=9"), program).stdout;
            let marked = whilst(&format!("mark --course {course} --set x=9"), &written);
            assert_eq!(marked.exit, 0, "{written}{}", marked.stdout);
        }
    }
}

#[test]
fn the_dialect_is_the_one_whose_rules_fit() {
    assert_eq!(json("mark", "x := 1, {}\n-> 1, {x -> 1}")["dialect"], "while");
    assert_eq!(json("mark", "x := 1, {}\n-> {x -> 1}")["dialect"], "imp");
    assert_eq!(json("mark", "(\\x.x) 1\n--> 1")["dialect"], "lambda");
    assert_eq!(json("mark", "<f(1), {}> ~> <1, {}> [E-App]")["dialect"], "lambda-w");
    assert_eq!(json("mark", "no derivation here")["ok"], false);
}

#[test]
fn a_course_has_its_own_names_and_a_bare_trace_needs_its_program() {
    let course = "version = 1\nextends = \"cse210a\"\n[rule-names]\nass_sos = \"E:Store\"\n";
    let files = [
        ("course.toml", course),
        ("p", "x := 1"),
        ("right", "=> skip, {x -> 1} [E:Store]"),
        ("other", "x := 2"),
    ];
    let (folder, mark) = (folder(&files), "mark right --course course.toml --rule-names");
    assert_eq!(whilst_in(folder.path(), &format!("{mark} --against p")).exit, 0);
    assert_eq!(whilst_in(folder.path(), &format!("{mark} --against other")).exit, 1);
    assert!(whilst_in(folder.path(), mark).stdout.contains("the first configuration is missing"));
    whilst_in(folder.path(), &format!("{mark} --against right")).fails_with(2, "error");
}

#[test]
fn names_that_expand_too_far_reach_a_limit() {
    let doubling: String = (1..99).map(|n| format!("S{n} = S{0}; S{0}\n", n - 1)).collect();
    whilst("mark --max-memory 1", format!("S0 = skip\n{doubling}<S98, {{}}> -> {{}}"))
        .fails_with(3, "--max-memory");
}

#[test]
fn a_file_cannot_steer_the_terminal() {
    let output = whilst("mark", "<skip, {}> -> {} [\u{1b}]0;title\u{7}]\n <x := \u{1b}[2J], {}> -> {}");
    assert!(output.exit > 0 && !output.stdout.contains('\u{1b}'), "{}", output.stdout);
}

#[test]
fn a_class_of_derivations_gets_partial_credit() {
    let out = folder::<&str>(&[]);
    let args = format!("grade homework.toml submissions --out {}", out.path().display());
    let graded = whilst_in(&root().join("examples/derivations"), &args);
    assert_eq!(graded.exit, 0, "{}", graded.stderr);
    let results: Value =
        serde_json::from_str(&std::fs::read_to_string(out.path().join("results.json")).unwrap()).unwrap();
    let score = |submission: &Value| {
        (submission["student"].as_str().unwrap().to_owned(), submission["score"].as_f64().unwrap())
    };
    let scores: Vec<(String, f64)> = results["submissions"].as_array().unwrap().iter().map(score).collect();
    // Of 7 inferences, which share 90 points, a slip costs 1, and a missing premise itself and its conclusion.
    assert_eq!(
        scores,
        [("right".to_owned(), 100.0), ("slip".to_owned(), 77.14), ("unfinished".to_owned(), 64.28)]
    );
}

#[test]
fn the_template_takes_a_tree_and_nothing_else() {
    let program = "y := 1; while 1 < x do (y := y * x; x := x - 1)";
    let written = |command: &str| whilst(&format!("{command} --written"), program).stdout;
    let files = [
        ("tree.txt", "derive --set x=3"),
        ("steps.txt", "trace --set x=3"),
        ("other.txt", "derive --set x=4"),
    ];
    let folder = folder(&files.map(|(name, command)| (name, written(command))));
    assert_eq!(whilst_in(folder.path(), "assignment new hw.toml --from derivation").exit, 0);
    let marks =
        |file: &str| whilst_in(folder.path(), &format!("conform hw.toml --dir {file} --format json")).json();
    assert_eq!(files.map(|(name, _)| marks(name)["score"].clone()), [100.0, 0.0, 0.0]);
    assert!(marks("steps.txt")["notes"].to_string().contains("asks for a derivation tree"));
}

#[test]
fn an_assignment_that_nobody_could_solve_is_refused() {
    for (table, words) in [
        ("form = 'tree'\nprogram = 'abort'", "it is stuck"),
        ("form = 'tree'\nprogram = 'skip par skip'", "no big-step rule"),
        ("form = 'steps'\nprogram = 'while true do x := x + 1'", "too long"),
        ("form = 'tree'\nprogram = 'skip'\nsteps = 3", "needs `form"),
        ("form = 'tree'\nprogram = 'x :='", "does not parse"),
    ] {
        let folder = folder(&[("hw.toml", format!("version = 1\n[derivation]\n{table}\n"))]);
        whilst_in(folder.path(), "conform hw.toml --list").fails_with(2, words);
    }
}

#[test]
fn names_in_a_tree_do_not_clash_with_the_programs() {
    let tree = whilst("derive --written", "s1 := 2; aǂ1 := s1").stdout;
    assert!(tree.contains("u1 = u0[s1 -> 2]"), "{tree}");
    assert_eq!(whilst("mark", tree).exit, 0);
}

#[test]
fn the_set_of_small_step_rules_is_fitted_and_named() {
    let program = "while x < 1 do x := x + 1";
    for with in [
        "steps=skip",
        "loops=test",
        "ends=skip",
        "steps=expression,ends=skip",
        "steps=expression,ends=skip,loops=test",
    ] {
        let steps = whilst(&format!("trace --with {with}"), program).stdout;
        let answer = json("mark", &steps);
        assert_eq!((&answer["ok"], &answer["with"]), (&true.into(), &with.into()));
        assert_eq!(whilst("mark --course nielson", &steps).exit, 1);
    }
    let expression = whilst("trace --course winskel", "(x + 1) * 2").stdout;
    assert_eq!(whilst("mark", expression).exit, 0);
}

#[test]
fn tex_is_graded_with_its_inputs_and_what_cannot_be_read_gets_no_zero() {
    let assignment =
        "version = 2\n[derivation]\nform = 'steps'\nprogram = 'x := 1; skip'\nrule-names = false\n";
    let answer = "\\input{../../macros}\\input{macros.def}\n$$\\c{x := 1; skip} \\to^* \\{x \\mapsto 1\\}$$";
    let macros = "\\def\\c#1{\\langle #1, \\{\\} \\rangle}";
    let files = [
        ("hw.toml", assignment),
        ("old.toml", &assignment.replace("= 2", "= 1")),
        ("macros.tex", macros),
        ("class/a/answer.tex", answer),
        ("class/a/macros.def", macros),
        ("class/b/answer.tex", answer),
        ("class/c/answer.tex", &answer.replace("\\input{../../macros}\\input{macros.def}", macros)),
    ];
    let here = folder(&files);
    // Version 1 allows no leap, and a zero beside a file that cannot be read is held for a person.
    for (file, scores) in [("hw.toml", &[("a", 100.0), ("c", 100.0)][..]), ("old.toml", &[("c", 0.0)])] {
        let (results, said) = crate::homework::grade_some(here.path(), &format!("{file} class"));
        assert_eq!(crate::homework::scores(&results), scores);
        assert!(said.contains("must be marked by hand") && said.contains("`\\c`"), "{said}");
        assert!(crate::homework::read(here.path().join("marks/feedback/c.html")).contains("<b>skip</b>"));
    }
}

#[test]
fn a_derivation_for_any_state_is_proved_or_refuted_by_a_rare_one() {
    if !installed("z3") {
        return;
    }
    let branch = |test: &str| format!("<if {test} then y := 1 else skip, s>\n=> <skip, s>\n=> s");
    assert_eq!(json("mark", &branch("x * x = 1370"))["derivations"][0]["any_state"], "proved");
    assert_eq!(json("mark", &branch("x * x = 1369"))["errors"][0]["line"], 2);

    let tree = "s(x) = 7 * s(z) + 1000\n<y := x - 1000, s> -> s[y -> 7 * s(z)]";
    assert_eq!(json("mark", tree)["derivations"][0]["any_state"], "proved");
    assert_eq!(whilst("mark", tree.replace("-> 7", "-> 8")).exit, 1);
}

#[test]
fn a_failed_reading_is_not_mended_by_other_rules() {
    assert_eq!(whilst("mark", "<k := 1; L, {}>\n-> <skip; L, {k -> 1}>").exit, 2);
    assert_eq!(whilst("mark", "$$\\langle x := y, s \\rangle \\to s[x \\mapsto s(z)]$$").exit, 1);
}

#[test]
fn a_chapter_finds_its_root_in_the_folder_above() {
    let here = folder(&[
        ("main.tex", "\\input{macros}\\begin{document}\\input{parts/one}\\end{document}"),
        ("macros.tex", "\\def\\c#1{\\langle #1, [] \\rangle}"),
        ("parts/one.tex", "% !TeX root = ../main.tex\n$$\\c{x := 1} \\to [x \\mapsto 1]$$"),
    ]);
    assert_eq!(whilst_in(here.path(), "mark parts/one.tex").exit, 0);
}
