//! The engine against the big-step evaluators, on seeded programs whose numbers keep crossing the word's limits.
#![allow(clippy::unwrap_used, clippy::panic)]

use std::collections::BTreeMap;

use fastrand::Rng;
use whilst_core::execute::Job;
use whilst_core::{Bindings, Dialect, Halt, Limit, Monitor, Numbers, ParseOptions, Run, Semantics, Value};
use whilst_imp::Imp;
use whilst_while::While;

/// Writes random programs.
struct Generator {
    random: Rng,
    naturals: bool,
}

impl Generator {
    fn pick(&mut self, words: &str) -> String {
        self.random.choice(words.split(' ').collect::<Vec<_>>()).unwrap().to_owned()
    }

    fn name(&mut self) -> String {
        self.pick("x x y y z w")
    }

    /// A small number, or else one near a power of 2 at which a machine word overflows.
    fn number(&mut self) -> String {
        let size = match self.random.u8(..3) {
            0 => {
                (1i128 << self.random.choice([31, 32, 61, 62, 62, 63, 63, 64]).unwrap())
                    + self.random.i128(-2..=2)
            }
            _ => self.random.i128(0..5),
        };
        (if !self.naturals && self.random.u8(..4) == 0 { -size } else { size }).to_string()
    }

    fn arithmetic(&mut self, depth: u32) -> String {
        match self.random.u8(..if depth == 0 { 2 } else { 5 }) {
            0 => self.number(),
            1 => self.name(),
            2 if self.random.u8(..4) == 0 => format!("-({})", self.arithmetic(depth - 1)),
            _ => format!(
                "({} {} {})",
                self.arithmetic(depth - 1),
                self.pick("+ + - - * / %"),
                self.arithmetic(depth - 1)
            ),
        }
    }

    fn condition(&mut self, depth: u32) -> String {
        match self.random.u8(..if depth == 0 { 6 } else { 9 }) {
            0 => self.pick("true true false"),
            1..6 => {
                format!("{} {} {}", self.arithmetic(1), self.pick("< <= > >= = !="), self.arithmetic(depth))
            }
            6 => format!("!({})", self.condition(depth - 1)),
            _ => format!(
                "({} {} {})",
                self.condition(depth - 1),
                self.pick("&& ||"),
                self.condition(depth - 1)
            ),
        }
    }

    fn statement(&mut self, depth: u32) -> String {
        let x = self.name();
        match self.random.u8(..if depth == 0 { 2 } else { 12 }) {
            0 => format!("{x} := {}", self.arithmetic(2)),
            1 => format!("{x} := {x} {} {}", self.pick("+ + - * / %"), self.arithmetic(0)),
            2..6 => format!("({}; {})", self.statement(depth - 1), self.statement(depth - 1)),
            6 => format!(
                "(if {} then {} else {})",
                self.condition(1),
                self.statement(depth - 1),
                self.statement(depth - 1)
            ),
            7 => format!("(while {} do {})", self.condition(1), self.statement(depth - 1)),
            8 => format!("({x} := 0; while {x} < 9 do ({}; {x} := {x} + 1))", self.statement(depth - 1)),
            9 => format!("(repeat {} until {})", self.statement(depth - 1), self.condition(1)),
            10 => format!("begin var {x} := {}; {} end", self.arithmetic(1), self.statement(depth - 1)),
            _ => self.pick("skip skip skip abort"),
        }
    }

    /// A statement that may call `p` and `q`, declare them anew, choose, print and throw.
    fn with_calls(&mut self, depth: u32) -> String {
        let x = self.name();
        let y = self.name();
        let below = depth.saturating_sub(1);
        match self.random.u8(..if depth == 0 { 10 } else { 24 }) {
            0..3 => self.statement(0),
            3 | 4 => "call p".to_owned(),
            5 | 6 => format!("call q({}, {x}, {y})", self.arithmetic(1)),
            7 => format!("(if 0 < {x} then call q({x} - 1, {y}, {x}) else ({x} := {x} + 1; call p))"),
            8 => format!("(print {x})"),
            9 => self.pick("skip skip skip throw throw halt"),
            10..14 => format!("({}; {})", self.with_calls(below), self.with_calls(below)),
            14 | 15 => {
                format!(
                    "(if {} then {} else {})",
                    self.condition(0),
                    self.with_calls(below),
                    self.with_calls(below)
                )
            }
            16 => format!("({x} := 0; while {x} < 4 do ({}; {x} := {x} + 1))", self.with_calls(below)),
            17 | 18 => format!("begin var {x} := {}; {} end", self.arithmetic(1), self.with_calls(below)),
            19 | 20 => format!("(try {} catch {})", self.with_calls(below), self.with_calls(below)),
            21 => format!("begin proc p is ({}); {} end", self.with_calls(below), self.with_calls(below)),
            22 => format!("({} or {})", self.with_calls(below), self.with_calls(below)),
            _ => format!("(havoc {x})"),
        }
    }

    /// An expression of WHILE, whose value is nearly always of the kind asked for.
    fn expression(&mut self, is_truth: bool, depth: u32) -> String {
        let is_ill_typed = self.random.u8(..60) == 0;
        let is_truth = if is_ill_typed { !is_truth } else { is_truth };
        let x = self.name();
        let below = depth.saturating_sub(1);
        let any = self.random.bool();
        let text = match (self.random.u8(..if depth == 0 { 2 } else { 11 }), is_truth) {
            (0, true) => self.pick("true false b"),
            (0, false) => self.number(),
            (1, false) => x,
            (2, true) => format!("b := {}", self.expression(true, below)),
            (2 | 3, false) => format!("{x} := {}", self.expression(false, below)),
            (3, true) => format!("not {}", self.expression(true, below)),
            (4 | 5, _) => format!("{}; {}", self.expression(any, below), self.expression(is_truth, below)),
            (6, _) => format!(
                "if {} then {} else {}",
                self.expression(true, below),
                self.expression(is_truth, below),
                self.expression(is_truth, below)
            ),
            (7, true) => format!("while {} {}", self.expression(true, below), self.expression(any, below)),
            (7, false) => {
                format!("{x} := 0; while (({x} := {x} + 1) < 4) {}; {x}", self.expression(any, below))
            }
            (9, true) if any => {
                // Tests like those for which the quick loop has shortcuts of several instructions.
                let y = self.name();
                let first = self.pick("< < > > <= >=");
                let second = self.pick("< < > > <= >=");
                let test = match self.random.u8(..3) {
                    0 => format!("{x} / {y} * {} {first} {x}", self.pick(&format!("{y} {y} {x}"))),
                    1 => format!("{x} / 2 * {} {first} {y}", self.pick("2 2 4")),
                    _ => format!("{} ({x} {first} {y}) ({x} {second} {y})", self.pick("and or")),
                };
                if self.random.bool() {
                    format!("while ({test}) ({x} := {x} + 1)")
                } else {
                    format!("if {test} then true else false")
                }
            }
            (8, true) => format!(
                "{} {} {}",
                self.pick("and or"),
                self.expression(true, below),
                self.expression(true, below)
            ),
            _ => {
                let op = self.pick(if is_truth { "< <= > >=" } else { "+ + - - * /" });
                format!("{} {op} {}", self.expression(false, below), self.expression(false, below))
            }
        };
        format!("({text})")
    }
}

fn kind(run: &Run) -> String {
    match &run.outcome {
        Ok(_) => format!("ends {} a loop", if run.fuel_used > 3 { "after" } else { "without" }),
        Err(Halt::Stuck(stuck)) => stuck.reason.name().to_owned(),
        Err(halt) => format!("{halt:?}"),
    }
}

/// Fails on a difference, and unless each of the `expected` kinds of outcome came up often.
fn compare(dialect: &dyn Dialect, write: impl Fn(&mut Generator) -> String, expected: &[&str]) {
    let monitor = Monitor::new();
    let mut seen: BTreeMap<String, u32> = BTreeMap::new();
    for seed in 0..6_000 {
        let mut generator = Generator { random: Rng::with_seed(seed), naturals: false };
        let mut options = ParseOptions::default();
        let choices = [
            ("unset", "zero stuck"),
            ("numbers", "integers integers naturals"),
            ("division", "floor truncate"),
            ("short-circuit", "true false"),
            ("trees", "statements expressions"),
            ("scope", "static static mixed dynamic"),
        ];
        for (key, values) in choices {
            options.settings.set(key, &generator.pick(values)).unwrap();
        }
        generator.naturals = options.settings.numbers == Numbers::Naturals;
        let mut inputs: Bindings = ["x", "y", "z", "unused"]
            .map(|x| (x.to_owned(), Value::parse(&generator.number()).unwrap()))
            .into();
        if dialect.can_store(&Value::Bool(true)) {
            inputs.insert("b".to_owned(), Value::Bool(true));
        }

        let source = write(&mut generator);
        let program =
            dialect.parse(&source, &options).unwrap_or_else(|error| panic!("{error:?} in {source}"));
        let mut job = Job::new(&inputs, &monitor);
        job.limits.fuel = generator.random.u64(..150);
        job.limits.integer_bits = generator.random.u64(128..300);
        job.limits.call_depth = generator.random.u64(..150);
        let reference = program.run(Some(Semantics::BigStep), &job).unwrap();
        let quick = program.run(None, &job).unwrap();
        if quick != reference && source.contains("call") {
            // Among calls, the two may see a repeat at different moments. Then neither may come to an end.
            let has_no_end = |run: &Run| {
                matches!(run.outcome, Err(Halt::Diverges | Halt::Limit(Limit::Fuel | Limit::CallDepth)))
            };
            assert!(has_no_end(&quick) && has_no_end(&reference), "seed {seed}: {source}");
            assert!([&quick, &reference].iter().any(|run| run.outcome == Err(Halt::Diverges)), "seed {seed}");
            job.limits.fuel = 2_000;
            job.limits.call_depth = 2_000;
            let is_endless = |semantics| has_no_end(&program.run(semantics, &job).unwrap());
            assert!(is_endless(Some(Semantics::BigStep)) && is_endless(None), "seed {seed}: {source}");
        } else {
            assert_eq!(quick, reference, "seed {seed}: {source} from {inputs:?}");
        }
        *seen.entry(kind(&reference)).or_default() += 1;
    }
    let common = ["ends after a loop", "Diverges", "Limit(Fuel)", "division-by-zero", "unbound-variable"];
    assert!(
        common.iter().chain(expected).all(|kind| seen.get(*kind).is_some_and(|count| *count > 10)),
        "{seen:?}"
    );
}

#[test]
fn imp_runs_are_equal() {
    compare(&Imp, |generator| generator.statement(4), &["abort", "Limit(IntegerBits)"]);
}

#[test]
fn runs_with_procedures_and_choices_are_equal() {
    let write = |generator: &mut Generator| {
        let p = generator.with_calls(2).replace("call q(", "call r(");
        let [q, main] = [2, 3].map(|depth| generator.with_calls(depth));
        let r = "proc r(val x, res y, res w) is (y := x + z; w := 1 / x)";
        format!("begin {r}; proc p is ({p}); proc q(val x, res y, res z) is ({q}); {main} end")
    };
    compare(&Imp, write, &["uncaught-exception", "Limit(CallDepth)"]);
}

#[test]
fn a_long_first_way_that_fails_or_never_ends_yields_to_another() {
    let ways = ["while true do i := i + 1", "while i < 100 do i := i + 1; abort", "while true do skip"];
    for first in ways {
        let program = Imp.parse(&format!("i := 0; (({first}) or i := 7)"), &ParseOptions::default()).unwrap();
        let run = program.run(None, &Job::new(&Bindings::new(), &Monitor::new())).unwrap();
        assert_eq!((run.outcome, &run.store["i"]), (Ok(None), &Value::from(7)), "{first}");
    }
}

#[test]
fn while_runs_are_equal() {
    compare(&While, |generator| generator.expression(true, 5), &["type-error"]);
}

fn run_while(source: &str, semantics: Option<Semantics>, short_circuit: bool) -> Run {
    let mut options = ParseOptions::default();
    options.settings.short_circuit = short_circuit;
    While
        .parse(source, &options)
        .unwrap()
        .run(semantics, &Job::new(&Bindings::new(), &Monitor::new()))
        .unwrap()
}

#[test]
fn a_store_that_repeats_under_another_waiting_operand_is_no_divergence() {
    // Each passes through the inner loop twice with the same store. The first loop shifts which pass is kept.
    let inner = "I := 0; while (I < 1) I := 1";
    for shift in 0..9 {
        let start = format!("N := 0; while (N < {shift}) N := N + 1");
        let sources = [
            format!("{start}; B := true; while (and B (B := true; {inner}; true)) B := false"),
            format!("{start}; X := 0; while (X < (X := 0; {inner}; 1)) X := 1"),
        ];
        for source in sources {
            for semantics in [None, Some(Semantics::BigStep), Some(Semantics::SmallStep)] {
                assert_eq!(
                    run_while(&source, semantics, false).outcome,
                    Ok(Some(Value::Bool(false))),
                    "{source}"
                );
            }
        }
    }
}

#[test]
fn a_program_with_more_variables_than_registers_still_runs() {
    let source: String = (1..70_000).map(|n| format!("; X{n} := X{} + 1", n - 1)).collect();
    assert_eq!(run_while(&format!("X0 := 1{source}"), None, true).outcome, Ok(Some(Value::from(70_000))));
}
