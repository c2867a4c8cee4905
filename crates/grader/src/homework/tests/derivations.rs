//! Homework that is a written derivation.

use std::path::Path;

use fastrand::Rng;
use whilst_api::{Holes, Program, Setup, Source, derive, trace};

use super::{
    Mark, assert_between, assert_in_proportion, assert_left_to_a_person, framed, graded, mark_of, marks,
};

const LEAPS: &str = "several-steps = true\n";

struct Exercise {
    form: &'static str,
    program: String,
    start: u32,
}

/// Loops of two to four rounds, each asked for in both forms.
fn exercises(random: &mut Rng) -> Vec<Exercise> {
    let mut all = Vec::new();
    for operator in ["+", "*", "-"] {
        let first = random.u32(1..9);
        let program = format!("y := {first}; while 0 < x do (y := y {operator} x; x := x - 1)");
        let start = random.u32(2..=4);
        all.extend(["tree", "steps"].map(|form| Exercise { form, program: program.clone(), start }));
    }
    all
}

impl Exercise {
    fn assignment(&self, keys: &str) -> String {
        let Exercise { form, program, start } = self;
        format!(
            "version = 3\ncourse = 'nielson'\n[derivation]\nform = '{form}'\nprogram = '{program}'\n\
             inputs = {{ x = {start} }}\n{keys}"
        )
    }

    fn marks(&self, keys: &str, answers: &[String]) -> Vec<Mark> {
        marks(&[("hw.toml", &self.assignment(keys))], answers)
    }

    /// As an evaluator writes it, which shares no code with the check of a tree or with the credit.
    fn right(&self) -> String {
        let mut setup = Setup::default();
        setup.choose_course("nielson", Path::new("")).unwrap();
        setup.add_inputs(&format!("x={}", self.start)).unwrap();
        let program = Program::read(Source { name: "exercise", text: &self.program }, &setup).unwrap();

        let mut written: Vec<u8> = Vec::new();
        if self.form == "tree" {
            derive::Request::default().write_for_marking(&program, Holes::default(), &mut written).unwrap();
        } else {
            trace::Request::default().write_for_marking(&program, Holes::default(), &mut written).unwrap();
        }
        String::from_utf8(written).unwrap()
    }

    fn question(&self) -> String {
        format!("<{}, {{x -> {}}}>", self.program, self.start)
    }
}

/// The text with each rule's name replaced.
fn with_names(text: &str, name: &str) -> String {
    let line = |line: &str| match line.rsplit_once("  [") {
        Some((judgement, _)) => format!("{judgement}  {name}\n"),
        None => format!("{line}\n"),
    };
    text.lines().map(line).collect()
}

/// A line that ends in a rule's name, with a wrong name or a wrong state.
fn spoilt(line: &str, random: &mut Rng) -> String {
    let (judgement, name) = line.rsplit_once("  [").unwrap();
    if random.bool() {
        return format!("{judgement}  [or1]");
    }
    let judgement = judgement.trim_end();
    let (state, closer) = judgement.strip_suffix('>').map_or((judgement, ""), |state| (state, ">"));
    format!("{state}[y -> {}]{closer}  [{name}", random.u32(1_000..2_000))
}

#[test]
fn to_fail_more_never_earns_more() {
    let mut random = Rng::with_seed(25);
    for exercise in exercises(&mut random) {
        let mut lines: Vec<String> = exercise.right().lines().map(str::to_owned).collect();
        let mut judgements: Vec<usize> =
            (0..lines.len()).filter(|&index| lines[index].contains("  [")).collect();
        random.shuffle(&mut judgements);
        let mut chain = vec![lines.join("\n")];
        for index in judgements {
            lines[index] = spoilt(&lines[index], &mut random);
            chain.push(lines.join("\n"));
        }
        let marks = exercise.marks("", &chain);
        assert_in_proportion(&marks);
        assert_between(&marks[1..2], 80.0, 90.0);
    }
}

#[test]
fn no_work_earns_nothing() {
    let mut random = Rng::with_seed(25);
    for exercise in exercises(&mut random) {
        let question = exercise.question();
        let times = random.u32(5..20) as usize;
        let root = format!("{question} -> {{x -> {}}}  [comp]\n", exercise.start);
        let idle = [
            format!("{question} =>* {question}"),
            format!("{question} =>^0 {question}"),
            format!("{question} -> ?"),
            format!("{question}\n{}", format!("=>* {question}\n").repeat(times)),
            format!("{question}\n{}", format!("=> {question}  [comp2]\n").repeat(times)),
            (0..times).map(|depth| " ".repeat(depth) + &root).collect(),
            root,
        ];
        assert_between(&exercise.marks(LEAPS, &idle), 0.0, 0.0);
        if exercise.form == "steps" {
            assert_between(&exercise.marks(&format!("{LEAPS}steps = 4"), &idle), 0.0, 0.0);
        }
    }
}

#[test]
fn repeats_add_nothing_to_a_beginning() {
    let mut random = Rng::with_seed(25);
    for exercise in exercises(&mut random).iter().filter(|exercise| exercise.form == "steps") {
        let right = exercise.right();
        let first_step = right.lines().position(|line| line.starts_with("=>")).unwrap();
        let beginning: Vec<&str> = right.lines().take(first_step + random.u32(1..=2) as usize).collect();
        let last = beginning[beginning.len() - 1].rsplit_once("  [").unwrap().0.trim_start_matches("=>");
        let beginning = beginning.join("\n");
        let answers = [beginning.clone(), format!("{beginning}{}", format!("\n=>* {last}").repeat(9))];
        for keys in ["", "steps = 8"] {
            let marks = exercise.marks(&format!("{LEAPS}{keys}"), &answers);
            assert_between(&marks, 1.0, 25.0);
            assert_eq!(marks[0].score, marks[1].score);
        }
    }
}

#[test]
fn a_right_derivation_earns_everything_in_any_form() {
    let mut random = Rng::with_seed(25);
    for exercise in exercises(&mut random) {
        let right = exercise.right();
        let other = Exercise { start: 1, program: exercise.program.clone(), ..exercise };
        let answers = [
            framed(&right, &mut random),
            right.replace("_ns]", "]").replace("_sos]", "]").replace(" -> ", " → "),
            format!("{} -> ?\n\n{right}", exercise.question()),
            format!("{right}\nOnce more:\n\n{right}"),
            format!("An example first:\n\n{}\nNow the answer:\n\n{right}", other.right()),
        ];
        assert_between(&exercise.marks("", &answers), 100.0, 100.0);

        let unnamed = [with_names(&right, ""), with_names(&right, "[?]")];
        assert_between(&exercise.marks("rule-names = false", &unnamed), 100.0, 100.0);
        let marks = exercise.marks("", &unnamed);
        assert_between(&marks, 45.0, 50.0);
        assert_eq!(marks[0].score, marks[1].score);
    }
}

#[test]
fn a_sequence_that_really_repeats_is_whole() {
    let exercise = Exercise { form: "steps", program: "while true do skip".to_owned(), start: 0 };
    let question = exercise.question();
    let answers = [
        format!("{}=>* {question}", exercise.right().replace("...\n", "")),
        format!("{question} →⁺ {question}"),
    ];
    assert_between(&exercise.marks(LEAPS, &answers), 100.0, 100.0);
}

#[test]
fn steps_that_were_not_asked_for_cost_one_share_at_most() {
    let exercise = exercises(&mut Rng::with_seed(25)).remove(1);
    let right = exercise.right();
    let (asked, more) = right.split_at(right.match_indices("\n=>").nth(4).unwrap().0);
    // Three of four shares of 90 points.
    assert_between(
        &exercise.marks("steps = 4", &[asked.to_owned() + &with_names(more, "[or1]")]),
        67.5,
        67.5,
    );
}

#[test]
fn several_guesses_are_left_to_a_person() {
    let exercise = Exercise { form: "steps", program: "y := x; y := y + 1".to_owned(), start: 2 };
    let guess = |y: u32| format!("{} =>* {{x -> 2, y -> {y}}}\n", exercise.question());
    let fenced = |y: u32| format!("```\n{}```\n", guess(y));
    let answers = [(1..6).map(guess).collect::<Vec<String>>().join("\n"), [2, 3].map(fenced).concat()];
    assert_left_to_a_person(&exercise.marks(LEAPS, &answers), "must be marked by hand");

    let files = [
        ("drafts/one.txt", 2),
        ("drafts/two.txt", 3),
        ("many/a.txt", 1),
        ("many/b.txt", 2),
        ("many/c.txt", 3),
    ];
    let mut files: Vec<(String, String)> = files.map(|(name, y)| (format!("class/{name}"), guess(y))).into();
    // Beside a file of guesses, a beginning does not settle the mark.
    files.push(("class/both/guesses.txt".to_owned(), answers[0].clone()));
    let beginning = format!("{} => <y := y + 1, {{x -> 2, y -> 2}}>  [comp2]", exercise.question());
    files.push(("class/both/beginning.txt".to_owned(), beginning));
    files.push(("hw.toml".to_owned(), exercise.assignment(LEAPS)));
    let results = graded(&files);
    assert_between(&[mark_of(&results, "drafts", "")], 100.0, 100.0);
    assert_left_to_a_person(
        &["many", "both"].map(|student| mark_of(&results, student, "")),
        "must be marked by hand",
    );
}

#[test]
fn guesses_in_one_chain_are_left_to_a_person() {
    let exercise = Exercise { form: "steps", program: "y := x; y := y + 1".to_owned(), start: 2 };
    let chain = |guesses: &[u32]| {
        let arrows: Vec<String> = guesses.iter().map(|y| format!("\n=>* {{x -> 2, y -> {y}}}")).collect();
        exercise.question() + &arrows.concat()
    };
    let answers = [chain(&[3, 1, 2, 4]), chain(&[1, 3]), chain(&[3, 4]).replace('\n', " ")];
    assert_left_to_a_person(&exercise.marks(LEAPS, &answers), "has different answers");
}

#[test]
fn one_arrow_is_a_whole_answer_only_where_that_is_allowed() {
    let exercise = Exercise { form: "steps", program: "y := x; y := y + 1".to_owned(), start: 2 };
    let answers = [format!("{} =>* {{x -> 2, y -> 3}}", exercise.question())];
    let points =
        |own: &str, base: &str| marks(&[("hw.toml", own), ("base.toml", base)], &answers)[0].points();
    let in_version_2 = |keys: &str| exercise.assignment(keys).replace("version = 3", "version = 2");
    assert_eq!(points(&exercise.assignment(""), ""), 0.0);
    assert_eq!(points(&exercise.assignment(LEAPS), ""), 100.0);
    assert_eq!(points(&in_version_2(""), ""), 100.0);
    let extending = format!("extends = 'base.toml'\n{}", in_version_2(""));
    assert_eq!(points(&extending, &in_version_2("several-steps = false")), 0.0);
}
