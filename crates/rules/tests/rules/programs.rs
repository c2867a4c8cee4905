//! Seeded programs that have every built-in construct.

use fastrand::Rng;

pub(crate) struct Programs(pub(crate) Rng);

impl Programs {
    fn one_of(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.0.usize(..choices.len())]
    }

    fn variable(&mut self) -> &'static str {
        self.one_of(&["x", "y", "z"])
    }

    fn number(&mut self, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match self.0.u32(..if depth == 0 { 6 } else { 20 }) {
            0..3 => self.0.u32(..4).to_string(),
            3..6 => self.variable().to_owned(),
            6 => format!("-({})", self.number(inner)),
            7 => format!("({} := {} resultis {})", self.variable(), self.number(inner), self.number(inner)),
            8 => "read()".to_owned(),
            9..14 => format!(
                "({} {} {})",
                self.number(inner),
                self.one_of(&["+", "-", "*", "/", "%"]),
                self.number(inner)
            ),
            _ => format!("{} {} {}", self.number(inner), self.one_of(&["+", "-", "*"]), self.number(0)),
        }
    }

    fn truth(&mut self, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match self.0.u32(..if depth == 0 { 5 } else { 9 }) {
            0 => self.one_of(&["true", "false"]).to_owned(),
            1..5 => format!(
                "{} {} {}",
                self.number(inner),
                self.one_of(&["=", "!=", "<", "<=", ">", ">="]),
                self.number(0)
            ),
            5 => format!("not ({})", self.truth(inner)),
            6 => format!("({} || {})", self.truth(inner), self.truth(inner)),
            _ => format!("{} && {}", self.truth(inner), self.truth(inner)),
        }
    }

    /// A statement of imp. It has `par` only if it `has_threads`.
    pub(crate) fn statement(&mut self, depth: u32, has_threads: bool) -> String {
        let part = |programs: &mut Programs| programs.statement(depth.saturating_sub(1), has_threads);
        let x = self.variable();
        match self.0.u32(..if depth == 0 { 30 } else { 90 }) {
            0..16 => format!("{x} := {}", self.number(2)),
            16 => "skip".to_owned(),
            17 => self.one_of(&["abort", "throw", "throw", "halt"]).to_owned(),
            18 | 19 => format!("print {}", self.number(1)),
            20 => format!("write \"a\", {}", self.number(1)),
            21 => format!("read {x}"),
            22 => format!("{} {}", self.one_of(&["assert", "assume"]), self.truth(1)),
            23..27 => "call p".to_owned(),
            27..30 => format!("call q({}, {x})", self.number(1)),
            30..52 => format!("({}; {})", part(self), part(self)),
            52..60 => format!("if {} then ({}) else ({})", self.truth(2), part(self), part(self)),
            60..66 => format!("while {x} < 2 do ({}; {x} := {x} + 1)", part(self)),
            66..69 => format!("repeat ({}; {x} := {x} + 1) until {x} > 1", part(self)),
            69..72 => format!("(({}) or ({}))", part(self), part(self)),
            72..78 => format!("begin var {x} := {}; ({}); y := {x} end", self.number(1), part(self)),
            78..81 => format!("begin proc p is {x} := {x} + z; ({}); call p end", part(self)),
            81..85 => format!("(try ({}) catch ({}))", part(self), part(self)),
            _ if has_threads => format!("(({}) par ({}))", part(self), part(self)),
            _ => format!("if {} then ({})", self.truth(1), part(self)),
        }
    }

    /// A program of imp, within the declarations of the procedures that it calls.
    pub(crate) fn imp(&mut self, has_threads: bool) -> String {
        let body = self.statement(3, has_threads);
        if body.contains("call") {
            return format!(
                "begin proc p is x := x + 1; proc q(val y, res z) is (z := y + x; call p); {body} end"
            );
        }
        body
    }

    /// A program of expression WHILE.
    pub(crate) fn expression(&mut self, depth: u32) -> String {
        let part = |programs: &mut Programs| programs.expression(depth.saturating_sub(1));
        let x = self.variable();
        match self.0.u32(..if depth == 0 { 9 } else { 34 }) {
            0..4 => self.0.u32(..4).to_string(),
            4..8 => x.to_owned(),
            8 => self.one_of(&["true", "false"]).to_owned(),
            9..15 => format!("({x} := {})", part(self)),
            15..20 => format!("({}; {})", part(self), part(self)),
            20..25 => format!("({} {} {})", part(self), self.one_of(&["+", "-", "*", "/"]), part(self)),
            25..28 => format!("(if {} < {} then {} else {})", part(self), part(self), part(self), part(self)),
            28..30 => format!("(while ({x} < 2) ({}; {x} := {x} + 1))", part(self)),
            30..33 => format!("({} ({} <= 1) ({} > 1))", self.one_of(&["and", "or"]), part(self), part(self)),
            _ => format!("(not {})", part(self)),
        }
    }
}
