//! Random programs as text, in pairs that are nearly the same.

use fastrand::Rng;
use whilst_core::Settings;

/// A phrase, and its twin: the same but for some rewritings, of which some keep the meaning and some do not.
pub(crate) type Twins = [String; 2];

/// For each sort, forms with their rewritings. `A`, `B`, `S` and `X` stand for an arithmetic expression, a
/// condition, a statement and a variable; with a digit they stand for the same one wherever they recur.
const ARITHMETIC: &[(&str, &[&str])] = &[
    ("(A1 + A2)", &["(A2 + A1)", "(A1 - (0 - A2))"]),
    ("(A1 - A2)", &["(A1 + -(A2))", "(0 - (A2 - A1))"]),
    ("(2 * A1)", &["(A1 + A1)", "(4 * A1 / 2)"]),
    ("(A1 / 2)", &["(-(-(A1) / 2))", "((A1 - A1 % 2) / 2)"]),
    ("(A1 / X1)", &["(-(A1) / -X1)", "(-(A1 / -X1))"]),
    ("(A1 % (1 - 3))", &["(A1 % 2)", "(A1 - A1 / (1 - 3) * (1 - 3))"]),
    ("(0 * A1)", &["0", "(A1 - A1)"]),
];
const EFFECT: &[(&str, &[&str])] = &[("((X1 := A1 resultis A2) + X2)", &["(X2 + (X1 := A1 resultis A2))"])];
const CONDITIONS: &[(&str, &[&str])] = &[
    ("A1 < A2", &["A2 > A1", "!(A1 >= A2)", "A1 <= A2", "A1 + 1 <= A2"]),
    ("A1 <= A2", &["A2 >= A1", "!(A1 > A2)", "!(A2 <= A1)"]),
    ("A1 = A2", &["A2 = A1", "!(A1 != A2)", "A1 - A2 = 0"]),
];
const CONNECTIVES: &[(&str, &[&str])] = &[
    ("(B1 && B2)", &["(B2 && B1)", "!(!(B1) || !(B2))"]),
    ("(B1 || B2)", &["(B2 || B1)", "(B1 || !(B1) && B2)"]),
    ("(X1 = 0 || A1 / X1 > 0)", &["(A1 / X1 > 0 || X1 = 0)"]),
    ("(B1 || true)", &["true"]),
];
const SIMPLE: &[(&str, &[&str])] = &[
    ("X1 := A1", &["(X1 := A1; X1 := X1)", "(X1 := 0; X1 := A1)"]),
    ("X1 := A1", &["(X1 := A1; skip)", "X2 := A1"]),
    ("X1 := X1 + 1", &["X1 := 1 + X1"]),
    ("skip", &["X1 := X1", "(if B1 then skip)", "(skip or abort)"]),
    ("(if B1 then abort)", &["(while B1 do skip)", "(if B1 then (X1 := 1; abort))", "(if B1 then call q)"]),
];
const COMPOUND: &[(&str, &[&str])] = &[
    ("(S1; S2)", &["(S2; S1)", "(S1; skip; S2)"]),
    ("(S1; S2)", &["(S1; S2 or S2)"]),
    ("(if B1 then S1 else S2)", &["(if !(B1) then S2 else S1)", "((if B1 then S1); if !(B1) then S2)"]),
    ("(S1 or S2)", &["(S2 or S1)", "S1", "(S1 or S2 or abort)"]),
    ("(S1 par X1 := A1)", &["(X1 := A1 par S1)", "((S1; X1 := A1) or (X1 := A1; S1))"]),
    ("begin var X1 := A1; S1 end", &["(X1 := A1; S1)", "begin var X1 := A1; var X1 := X1; S1 end"]),
    (
        "begin proc p is S1; begin var X1 := A1; call p; X2 := X1 end end",
        &["begin var X1 := A1; S1; X2 := X1 end"],
    ),
    ("begin proc q is S1; proc p is call q; begin proc q is S2; call p end end", &["S1", "S2"]),
];
const LOOPS: &[(&str, &[&str])] = &[
    (
        "(while B1 do S1)",
        &["(if B1 then (S1; while B1 do S1))", "(repeat S1 until !(B1))", "(if B1 then S1)"],
    ),
    ("(repeat S1 until B1)", &["(S1; while !(B1) do S1)", "(S1; while B1 do S1)"]),
    (
        "(while X1 < 2 do (S1; X1 := X1 + 1))",
        &["(while X1 <= 1 do (S1; X1 := 1 + X1))", "(while X1 < 2 do (X1 := X1 + 1; S1))"],
    ),
    (
        "begin proc p is (if X1 > 0 then (X1 := X1 - 1; S1; call p)); call p end",
        &["(while X1 > 0 do (X1 := X1 - 1; S1))"],
    ),
];

pub(crate) struct Generator {
    pub(crate) random: Rng,
    pub(crate) loops: bool,
    /// Whether expressions may have `resultis`.
    pub(crate) effects: bool,
}

impl Generator {
    pub(crate) fn new(seed: u64) -> Generator {
        Generator { random: Rng::with_seed(seed), loops: true, effects: true }
    }

    pub(crate) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.u32(..items.len() as u32) as usize]
    }

    pub(crate) fn settings(&mut self) -> Settings {
        let choices: [(&str, &[&str]); 6] = [
            ("unset", &["zero", "zero", "stuck"]),
            ("numbers", &["integers", "integers", "naturals"]),
            ("division", &["floor", "truncate"]),
            ("short-circuit", &["true", "false"]),
            ("steps", &["statement", "skip", "expression"]),
            ("scope", &["static", "mixed", "dynamic"]),
        ];
        let mut settings = Settings::default();
        for (key, values) in choices {
            settings.set(key, self.pick(values)).unwrap();
        }
        settings
    }

    pub(crate) fn statement(&mut self, depth: u32) -> Twins {
        self.phrase('S', depth)
    }

    pub(crate) fn assertion(&mut self) -> String {
        let effects = std::mem::replace(&mut self.effects, false);
        let [assertion, _] = self.phrase('B', 1);
        self.effects = effects;
        assertion
    }

    fn phrase(&mut self, sort: char, depth: u32) -> Twins {
        // The thresholds below are chances in twelve.
        let roll = self.random.u32(..12);
        let forms = match sort {
            'A' if depth > 0 && roll == 0 && self.effects => EFFECT,
            'A' if depth > 0 && roll < 6 => ARITHMETIC,
            'A' => return twice(self.pick(&["x", "y", "z", "x", "y", "0", "1", "3"])),
            'B' if depth > 0 && roll < 4 => CONNECTIVES,
            'B' => CONDITIONS,
            'S' if depth > 0 && roll < 4 && self.loops => LOOPS,
            'S' if depth > 0 && roll < 10 => COMPOUND,
            'S' => SIMPLE,
            _ => return twice(self.pick(&["x", "y", "z"])),
        };
        let (form, rewritings) = self.pick(forms);
        let is_rewritten = self.random.u32(..4) == 0;
        let twin = if is_rewritten { self.pick(rewritings) } else { form };

        let mut twins = [form, twin].map(str::to_owned);
        for hole in ["A1", "A2", "B1", "B2", "S1", "S2", "X1", "X2"] {
            if twins.iter().any(|twin| twin.contains(hole)) {
                let inner = hole.chars().next().unwrap();
                let parts = self.phrase(inner, if inner == sort { depth - 1 } else { 1 });
                twins = [0, 1].map(|side| twins[side].replace(hole, &parts[side]));
            }
        }
        twins
    }
}

fn twice(text: &str) -> Twins {
    [text.to_owned(), text.to_owned()]
}
