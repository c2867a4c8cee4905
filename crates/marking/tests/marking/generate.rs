//! Random programs as text, with every construct that has a rule.

use fastrand::Rng;

pub(crate) struct Generator(pub(crate) Rng);

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.0.u32(..choices.len() as u32) as usize]
    }

    /// Expands each `$` and the letter after it, with leaves only once `depth` is used up.
    fn expand(&mut self, sort: char, depth: u32, grammar: Grammar) -> String {
        let (leaves, branches) = grammar(sort);
        let is_leaf = depth == 0 || branches.is_empty() || self.0.u32(..8) == 0;
        let mut pieces = self.pick(if is_leaf { leaves } else { branches }).split('$');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let inner = piece.chars().next().unwrap();
            // Expressions stay small, so that most of a program is its statements.
            let depth = if inner == sort || inner == 'S' { depth } else { depth.min(3) };
            text += &self.expand(inner, depth.saturating_sub(1), grammar);
            text += &piece[1..];
        }
        text
    }

    pub(crate) fn program(&mut self, dialect: &str, keywords_are_core: bool) -> String {
        match dialect {
            "while" => self.expand('e', 3, expressions),
            _ if keywords_are_core => self.expand('C', 3, statements),
            _ => self.expand('S', 3, statements),
        }
    }
}

type Grammar = fn(char) -> (&'static [&'static str], &'static [&'static str]);

fn statements(sort: char) -> (&'static [&'static str], &'static [&'static str]) {
    match sort {
        'S' => (
            &["skip", "$x := $a", "$x := $x + 1", "$x := $x - $a"],
            &[
                "($S); ($S)",
                "$x := $a; ($S)",
                "if $b then ($S) else ($S)",
                "while x < 3 do (($S); x := x + 1)",
                "while $b do ($S)",
                "repeat (($S); y := y + 2) until y > 3",
                "($S) or ($S)",
                "($S) par ($S)",
                "($S) or abort",
                "begin var $x := $a; ($S) end",
                "begin var x := 5; proc p is ($S); begin var x := 7; var y; call p; ($S) end end",
                "begin proc p is x := y; proc q is call p; begin proc p is ($S); var y := 9; call q end end",
                "begin proc p is if x < 3 then (x := x + 1; call p) else ($S); call p end",
                "$x := ($x := $a resultis $a) * $x",
                "if $b && (x := 2 resultis y) < 2 then skip else ($S)",
            ],
        ),
        'C' => (
            &["skip", "$x := $a"],
            &["{$C}; {$C}", "if $b then {$C} else {$C}", "while x < 3 do {{$C}; x := x + 1}", "{$C} | {$C}"],
        ),
        'a' => (
            &["$x", "0", "1", "2", "-3"],
            &["($a + $a)", "($a - $a)", "($a * $a)", "($a / $a)", "($a % 3)", "-($a)"],
        ),
        'b' => (
            &["true", "false", "x = 1", "y <= x"],
            &["$a < $a", "$a != $a", "!($b)", "($b && $b)", "($b || $b)"],
        ),
        _ => (&["x", "y", "s1"], &[]),
    }
}

fn expressions(sort: char) -> (&'static [&'static str], &'static [&'static str]) {
    match sort {
        'e' => (
            &["$x", "1", "4", "-2", "(x := 2)"],
            &[
                "($x := $e)",
                "($b; $e)",
                "($e; $e)",
                "($e + $e)",
                "($e - $e)",
                "($e / $e)",
                "(if $b then $e else $e)",
                "((while (x < 3) ($e; x := x + 1)); y)",
                "((while ($b) $e); 0)",
            ],
        ),
        'b' => (
            &["true", "false", "(x < y)", "(t := true)"],
            &["($e <= $e)", "(not $b)", "(and $b $b)", "(or $b $b)"],
        ),
        _ => (&["x", "y", "e1"], &[]),
    }
}
