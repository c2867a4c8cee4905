//! Homework that is the proof of a Hoare triple.

use std::io::Write;

use fastrand::Rng;

use super::{Mark, assert_between, assert_in_proportion, assert_left_to_a_person, framed, marks, pick};

/// `{0 ≤ n} i := 0; s := first; while i < n do (s := s + step; i := i + 1) {s = step * n + first}`
struct Sum {
    first: u32,
    step: u32,
}

/// What is written at each place of that program. Nothing is where there is an empty text.
#[derive(Clone, Default)]
struct Annotations {
    between_the_first_two: String,
    before: String,
    invariant: String,
    opening: String,
    within: String,
    closing: String,
}

const PRECONDITION: &str = "0 <= n";

impl Sum {
    fn drawn(random: &mut Rng) -> Sum {
        Sum { first: random.u32(1..50), step: random.u32(2..9) }
    }

    /// That `s` has had this many `rounds`.
    fn after(&self, rounds: &str) -> String {
        format!("s = {} * {rounds} + {}", self.step, self.first)
    }

    fn invariant(&self) -> String {
        format!("{} && i <= n", self.after("i"))
    }

    fn text(&self, written: &Annotations) -> String {
        let Annotations { between_the_first_two, before, invariant, opening, within, closing } = written;
        let [between, before, opening, within, closing] =
            [between_the_first_two, before, opening, within, closing].map(|assertion| {
                if assertion.is_empty() { String::new() } else { format!("  {{ {assertion} }}\n") }
            });
        let header = if invariant.is_empty() { String::new() } else { format!("invariant {invariant} ") };
        let (Sum { first, step }, postcondition) = (self, self.after("n"));
        format!(
            "{{ {PRECONDITION} }}\ni := 0;\n{between}s := {first};\n{before}while i < n {header}do (\n\
             {opening}  s := s + {step};\n{within}  i := i + 1\n{closing})\n{{ {postcondition} }}\n"
        )
    }

    fn with_invariant(&self, invariant: &str) -> String {
        self.text(&Annotations { invariant: invariant.to_owned(), ..Annotations::default() })
    }

    fn with_assertion_before(&self, assertion: &str) -> String {
        self.text(&Annotations { before: assertion.to_owned(), ..Annotations::default() })
    }

    fn marks(&self, answers: &[String]) -> Vec<Mark> {
        proof_marks(&self.text(&Annotations::default()), answers)
    }
}

/// Without Z3 these tests are skipped, unless `WHILST_NO_SKIP` is set.
pub(super) fn has_z3() -> bool {
    let found = which::which("z3").is_ok();
    assert!(found || std::env::var_os("WHILST_NO_SKIP").is_none(), "z3 is not installed");
    if !found {
        // The harness would hide what `eprintln!` prints.
        std::io::stderr().write_all(b"skipped a test of proofs: z3 is not installed\n").unwrap();
    }
    found
}

fn proof_marks(triple: &str, answers: &[String]) -> Vec<Mark> {
    marks(&[("hw.toml", &format!("version = 3\n[proof]\ntriple = '''\n{triple}'''\n"))], answers)
}

#[test]
fn to_fail_more_never_earns_more() {
    if !has_z3() {
        return;
    }
    let mut random = Rng::with_seed(25);
    for _ in 0..2 {
        let sum = Sum::drawn(&mut random);
        let mut written = Annotations {
            between_the_first_two: format!("i = 0 && {PRECONDITION}"),
            invariant: sum.invariant(),
            within: format!("{} && i < n", sum.after("(i + 1)")),
            ..Annotations::default()
        };
        let mut faults: [fn(&mut Annotations); 3] = [
            |written| written.between_the_first_two = written.between_the_first_two.replace("i = 0", "i = 1"),
            |written| written.within = written.within.replace("(i + 1)", "(i + 2)"),
            |written| written.invariant = written.invariant.replace(" && i <= n", ""),
        ];
        random.shuffle(&mut faults);
        let mut chain = vec![sum.text(&written)];
        for fault in faults {
            fault(&mut written);
            chain.push(sum.text(&written));
        }
        let marks = sum.marks(&chain);
        assert_in_proportion(&marks);
        assert_between(&marks[1..2], 60.0, 80.0);
    }
}

#[test]
fn no_work_earns_nothing() {
    if !has_z3() {
        return;
    }
    let mut random = Rng::with_seed(25);
    let sum = Sum::drawn(&mut random);
    let postcondition = sum.after("n");
    let invariants = [
        "true".to_owned(),
        "false".to_owned(),
        PRECONDITION.to_owned(),
        format!("n + {} > 0 && i = i", random.u32(1..9)),
        format!("{postcondition} && i = n"),
        format!("i < n || {postcondition}"),
        format!("i = 0 && s = {}", sum.first),
        format!("{PRECONDITION} && s >= {}", sum.first),
        "0 <= s + 0 * n".to_owned(),
        "0 <= s + 0 * i".to_owned(),
        "0 <= n + s".to_owned(),
        postcondition,
    ];
    let mut answers = vec![sum.text(&Annotations::default()), String::new()];
    for invariant in &invariants {
        let place: fn(&Sum, &str) -> String =
            pick(&[Sum::with_invariant, Sum::with_assertion_before], &mut random);
        answers.push(place(&sum, invariant));
    }
    assert_between(&sum.marks(&answers), 0.0, 0.0);
}

#[test]
fn a_right_proof_earns_everything_in_any_form() {
    if !has_z3() {
        return;
    }
    let mut random = Rng::with_seed(25);
    let sum = Sum::drawn(&mut random);
    let invariant = sum.invariant();
    let right = sum.with_invariant(&invariant);
    let mut proofs = vec![
        sum.with_assertion_before(&invariant),
        sum.text(&Annotations { closing: invariant.clone(), ..Annotations::default() }),
        right.replace("i < n", "n > i").replace("i + 1", "1 + i"),
        right.replace("while", "Now comes the loop.\nwhile"),
        format!("function down(k) = if k = 0 then 0 else down(k - 1)\n{right}"),
        format!("{}{right}", sum.text(&Annotations::default())),
    ];
    for test in ["n > i", "!(n <= i)", "i + 1 <= n"] {
        let opening =
            if random.bool() { format!("{invariant} && {test}") } else { format!("{test} && {invariant}") };
        proofs.push(sum.text(&Annotations { opening, ..Annotations::default() }));
    }
    let answers: Vec<String> = proofs.iter().map(|proof| framed(proof, &mut random)).collect();
    assert_between(&sum.marks(&answers), 100.0, 100.0);
}

#[test]
fn half_an_invariant_earns_the_same_wherever_it_stands() {
    if !has_z3() {
        return;
    }
    let sum = Sum { first: 0, step: 3 };
    let half = sum.after("i");
    let opening = sum.text(&Annotations { opening: format!("{half} && n > i"), ..Annotations::default() });
    // The start and the body, but not the exit.
    assert_between(
        &sum.marks(&[sum.with_invariant(&half), sum.with_assertion_before(&half), opening]),
        60.0,
        60.0,
    );
}

#[test]
fn without_a_loop_the_work_is_in_the_assertions() {
    if !has_z3() {
        return;
    }
    let (pre, post) = ("{x = a && y = b}", "{x = b && y = a}");
    let swap = |first: &str, second: &str| format!("{pre} t := x; {first} x := y; {second} y := t {post}");
    let question = swap("", "");
    let answers = [
        swap("{t = a && y = b}", "{t = a && x = b}"),
        swap("", "{t = a && x = b}"),
        question.replacen(pre, &format!("{pre} ->> {{y = b && x = a}}"), 1),
        format!("{pre} ->> {question}"),
        swap(pre, pre),
        question.clone(),
    ];
    let marks = proof_marks(&question, &answers);
    assert_eq!(marks.iter().map(Mark::points).collect::<Vec<f64>>(), [100.0, 100.0, 100.0, 0.0, 0.0, 0.0]);
    let reworded = question.replacen(pre, &format!("{pre} ->> {{a = x && b = y}}"), 1);
    assert_left_to_a_person(&proof_marks(&question, &[reworded]), "in other words");
}

#[test]
fn a_variant_and_its_invariant_earn_apart() {
    if !has_z3() {
        return;
    }
    let countdown = |header: &str| format!("[0 <= x] while 0 < x {header} do x := x - 1 [x = 0]");
    let headers = ["invariant 0 <= x", "variant x", "invariant x = 0 variant 0"];
    let marks = proof_marks(&countdown(""), &headers.map(countdown));
    // Four parts of 22.5 points. Here the precondition is the right invariant.
    assert_eq!(marks.iter().map(Mark::points).collect::<Vec<f64>>(), [67.5, 22.5, 0.0]);

    // What the question gives away is no work of the student's.
    let marks = proof_marks(&countdown(headers[0]), &[countdown("invariant 0 <= x variant 0")]);
    assert_between(&marks, 0.0, 22.5);
}

#[test]
fn what_cannot_be_checked_is_left_to_a_person() {
    if !has_z3() {
        return;
    }
    let sum = Sum { first: 0, step: 3 };
    let answers = [
        "The invariant is that s is three times i.".to_owned(),
        format!("{}\n{}", sum.with_invariant("i <= n"), sum.with_invariant(&sum.invariant())),
        format!("function f(k) = if k = 0 then 0 else 3 + f(k - 1)\n{}", sum.with_invariant("s = f(i)")),
    ];
    assert_left_to_a_person(&sum.marks(&answers), "must be marked by hand");
}

#[test]
fn an_invariant_in_a_remark_is_left_to_a_person() {
    if !has_z3() {
        return;
    }
    let sum = Sum { first: 0, step: 3 };
    let (question, invariant) = (sum.text(&Annotations::default()), sum.invariant());
    let above_the_loop = |proof: &str, remark: &str| proof.replace("while", &format!("{remark}\nwhile"));
    let answers = [
        above_the_loop(&question, &format!("// invariant: {invariant}")),
        above_the_loop(&question, &format!("/* I:\n{invariant} */")),
        above_the_loop(&sum.with_assertion_before("i = 0 && s = 0"), &format!("// inv: {invariant}")),
        format!("Invariant: {invariant}\n{question}"),
        format!("{question}The invariant is {invariant}."),
        format!("{question}The invariant is that s is three times i."),
    ];
    assert_left_to_a_person(&sum.marks(&answers), "may state a part of the proof");

    // Neither the question's own comment nor a remark on an invariant that is in its place is in doubt.
    let question = above_the_loop(&question, "// Give an invariant.");
    let half = format!("{}My invariant says that s = 3 * i.", sum.with_invariant(&sum.after("i")));
    let marks = proof_marks(&question, &[format!("Name: Student A\n{question}"), half]);
    assert_eq!([marks[0].points(), marks[1].points()], [0.0, 60.0]);
}

#[test]
fn statements_in_another_order_are_left_to_a_person() {
    if !has_z3() {
        return;
    }
    let sum = Sum { first: 0, step: 3 };
    let right = sum.with_invariant(&sum.invariant());
    let answers = [
        right.replace("i := 0;\ns := 0;", "s := 0;\ni := 0;"),
        right.replace("s := s + 3;\n  i := i + 1", "i := 1 + i;\n  s := s + 3"),
    ];
    assert_left_to_a_person(&sum.marks(&answers), "in another order");
    assert_between(&sum.marks(&[right.replace("i := 0;\ns := 0;", "s := 0;\ni := 1;")]), 0.0, 0.0);
}
