//! Trees of triples: what `verify --tree` prints, and what `mark` makes of them.

use fastrand::Rng;

use crate::support::*;

const TRIPLES: &[&str] = &[
    "{0 <= x} while 0 < x do x := x - 1 {x = 0}",
    "{true} if y <= x then m := x else m := y; skip {m = max(x, y)}",
    "{0 < x} repeat x := x - 1 until x = 0 invariant 0 < x {x = 0}",
    "{0 < y} while y <= x invariant true do x := x - 1 {0 < y}",
    "{true} (x := 2 or x := 4); {0 < x} y := 8 / x {exists k. y <= k * k}",
    "{0 <= n} p := 1; k := 0; while k < n invariant p = 2^k * 0! && 0 <= k && k <= n do (p := 2 * p; k := k + 1) {p = 2^n}",
    "function twice(k) = k + k\n{true} y := 2 * x {y = twice(x)}",
];

fn tree(flags: &str, triple: &str) -> String {
    let printed = whilst(&format!("verify --tree {flags}"), triple);
    assert_eq!(printed.exit, 0, "{triple}: {}", printed.stderr);
    printed.stdout
}

fn mark(text: &str) -> Output {
    Output::of(&mut command("mark -"), text.as_bytes())
}

/// A valid triple with a sequence and a loop, whose numbers all matter.
fn drawn(random: &mut Rng) -> String {
    let [first, step] = [2..9, 10..19].map(|range| random.u32(range));
    let invariant = format!("s = {step} * i + {first}");
    format!(
        "{{i = 0}} s := {first}; while i < n invariant {invariant} do (s := s + {step}; i := i + 1) {{{invariant}}}"
    )
}

#[test]
fn what_is_printed_is_accepted_in_each_format() {
    if !installed("z3") {
        return;
    }
    let seeded = drawn(&mut Rng::with_seed(1));
    for triple in TRIPLES.iter().copied().chain([seeded.as_str()]) {
        for flags in ["", "--ascii", "--format latex"] {
            let printed = tree(flags, triple);
            let marked = mark(&printed);
            assert_eq!(marked.exit, 0, "{printed}\n{}{}", marked.stdout, marked.stderr);
        }
    }
    assert_eq!(tree("--format html", TRIPLES[0]).matches("[while]").count(), 1);
}

#[test]
fn no_change_to_a_number_or_a_name_passes() {
    if !installed("z3") {
        return;
    }
    let mut random = Rng::with_seed(2);
    let printed = tree("", &drawn(&mut random));
    let digits: Vec<usize> =
        printed.match_indices(|c: char| c.is_ascii_digit()).map(|(offset, _)| offset).collect();
    for _ in 0..12 {
        let mut changed = printed.clone();
        changed.insert(digits[random.usize(..digits.len())], '7');
        assert_eq!(mark(&changed).exit, 1, "{changed}");
    }
    for (name, other) in
        [("[ass]", "[skip]"), ("[comp]", "[cons]"), ("[cons]", "[comp]"), ("[while]", "[if]")]
    {
        assert_eq!(mark(&printed.replacen(name, other, 1)).exit, 1, "{name}");
    }
}

#[test]
fn written_trees_are_checked_step_by_step() {
    if !installed("z3") {
        return;
    }
    let rows = r"$$\begin{aligned} \{a=1 \wedge b=2\} t:=a; \{t=1 \wedge b=2\} \quad \{t=1 \wedge b=2\} a:=b; \{t=1; a=2; \} \\
        \{a=1 \wedge b=2\} t:=a; a:=b; \{a=2 \wedge t=1\} \end{aligned}$$";
    let named = "I = 0 <= x\nW = while 0 < x do x := x - 1\n\n{I} W {I && not (0 < x)} [while]\n  {I && 0 < x} x := x - 1 {I} [ass]";
    let cases = [
        (rows, 0),
        (&rows.replace(r"t=1; a=2", r"t=1; a=3"), 1),
        (named, 0),
        (r"\[\frac{}{\{p = 2^{k+1}\}\ k := k + 1\ \{p = 2^k\}}\]", 0),
        ("{2 < k} k := k + 1 {0 < k} [cons]\n  {0 < k + 1} k := k + 1 {0 < k} [ass]", 0),
        ("{2 < k} k := k + 1 {9 < k} [cons]\n  {9 < k + 1} k := k + 1 {9 < k} [ass]", 1),
        ("{2 < k} k := k + 1 {0 < k} [ass]", 1),
        ("{2 < k} k := k + 1 {0 < k} [ass, cons]", 0),
        ("{true} x := 1; y := 2 {true} [comp]\n  {true} x := 1 {true} [ass]", 1),
        ("{true} while 0 < x do skip {false} [while]\n  {0 < x} skip {true} [skip, cons]", 1),
        ("{true} repeat skip until 0 < x {0 < x} [repeat]\n  {true} skip {true} [skip]", 0),
        ("{x = 0} repeat x := x + 1 until 5 < x {x = 1} [repeat]\n  {x = 0} x := x + 1 {x = 1} [ass]", 1),
        ("{true} x := 1; y := 2 {true} [comp]\n  {true} x := 1 {true} [ass]\n  {true} y := {true} [ass]", 2),
    ];
    for (text, exit) in cases {
        let marked = mark(text);
        assert_eq!(marked.exit, exit, "{text}\n{}{}", marked.stdout, marked.stderr);
    }
}
