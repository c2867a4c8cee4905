//! Writing a random program as text, in each block style and with any spellings.

use crate::model::{A, B, S};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Blocks {
    Brackets,
    Closers,
    Indented,
}

/// The default spells everything the first way. Any other `variety` picks ways, comments and line breaks.
pub(crate) struct Speller {
    blocks: Blocks,
    variety: u64,
    depth: usize,
    pub(crate) comments: usize,
}

pub(crate) fn plain(program: &S) -> String {
    Speller::new(Blocks::Brackets, 0).statement(program)
}

impl Speller {
    pub(crate) fn new(blocks: Blocks, variety: u64) -> Speller {
        Speller { blocks, variety, depth: 0, comments: 0 }
    }

    fn pick<'w>(&mut self, ways: &[&'w str]) -> &'w str {
        self.variety = self.variety.wrapping_mul(6364136223846793005);
        ways[(self.variety >> 33) as usize % ways.len()]
    }

    fn gap(&mut self) -> String {
        let ways = [
            " ",
            " ",
            " ",
            "\n",
            "\n\n",
            " // note§\n",
            "\n# note§\n",
            " /* note§ */ ",
            "\n\n(* note§\n *)\n",
        ];
        let gap = self.pick(if self.blocks == Blocks::Indented { &ways[..1] } else { &ways });
        self.comments += usize::from(gap.contains('§'));
        gap.replace('§', &format!("{}.", self.comments))
    }

    fn new_line(&self) -> String {
        format!("\n{}", "  ".repeat(self.depth))
    }

    pub(crate) fn arithmetic(&mut self, a: &A) -> String {
        match a {
            A::Num(n) => format!("{}{n}", self.pick(&["", "", "0"])),
            A::Var(x) => x.to_string(),
            A::Neg(a) => format!("{}({})", self.pick(&["-", "−"]), self.arithmetic(a)),
            A::Op(l, op, r) => {
                let op = match op {
                    '*' => self.pick(&["*", "×", "⋆", "★", "∗", "·"]).to_owned(),
                    '-' => self.pick(&["-", "−", "–"]).to_owned(),
                    other => other.to_string(),
                };
                format!("({}{op}{})", self.arithmetic(l), self.arithmetic(r))
            }
            A::ResultIs(s, a) => format!("({} resultis {})", self.statement(s), self.arithmetic(a)),
        }
    }

    pub(crate) fn condition(&mut self, b: &B) -> String {
        match b {
            B::Const(true) => self.pick(&["true", "tt", "True"]).to_owned(),
            B::Const(false) => self.pick(&["false", "ff", "FALSE"]).to_owned(),
            B::Not(b) => format!("{}{}", self.pick(&["¬", "!", "~", "not "]), self.condition(b)),
            B::And(l, r) => format!(
                "({} {} {})",
                self.condition(l),
                self.pick(&["∧", "&&", "&", "/\\", "and"]),
                self.condition(r)
            ),
            B::Or(l, r) => format!(
                "({} {} {})",
                self.condition(l),
                self.pick(&["∨", "||", "\\/", "or"]),
                self.condition(r)
            ),
            B::Rel(l, relation, r) => {
                let ways: &[&str] = match relation {
                    '=' => &["=", "=="],
                    '≠' => &["≠", "!=", "<>"],
                    '≤' => &["≤", "<="],
                    '≥' => &["≥", ">="],
                    '<' => &["<"],
                    _ => &[">"],
                };
                format!("{} {} {}", self.arithmetic(l), self.pick(ways), self.arithmetic(r))
            }
        }
    }

    fn grouped(&mut self, s: &S) -> String {
        let (open, close) = self.pick(&["( )", "{ }", "begin end"]).split_once(' ').unwrap();
        let inner = format!("{}{}{}{}", self.gap(), self.statement(s), self.pick(&["", "", ";"]), self.gap());
        let before_closer = if self.blocks == Blocks::Indented { self.new_line() } else { " ".to_owned() };
        format!("{open} {inner}{before_closer}{close}")
    }

    /// A body, and then `closer` if the style has closers.
    fn body(&mut self, s: &S, closers: &[&str]) -> String {
        match self.blocks {
            Blocks::Brackets => format!("{}{}", self.gap(), self.grouped(s)),
            Blocks::Closers => {
                format!("{}{}{} {}", self.gap(), self.statement(s), self.gap(), self.pick(closers))
            }
            Blocks::Indented => {
                self.depth += 1;
                let body = format!("{}{}", self.new_line(), self.statement(s));
                self.depth -= 1;
                body
            }
        }
    }

    pub(crate) fn statement(&mut self, s: &S) -> String {
        let indented = self.blocks == Blocks::Indented;
        match s {
            S::Skip => self.pick(&["skip", "SKIP", "{}"]).to_owned(),
            S::Abort => "abort".to_owned(),
            S::Call(p) => format!("call {p}"),
            S::Assign(x, a) => {
                format!("{x} {}{}{}", self.pick(&[":=", "=", "≔", "←"]), self.gap(), self.arithmetic(a))
            }
            S::Seq(first, second) => {
                let first =
                    if matches!(**first, S::Seq(..)) { self.grouped(first) } else { self.statement(first) };
                let gap = if indented { self.new_line() } else { self.gap() };
                format!("{first};{gap}{}", self.statement(second))
            }
            S::If(b, yes, no) => {
                let (keyword, b, yes) = (self.pick(&["if", "If"]), self.condition(b), self.body(yes, &[""]));
                let gap = if indented { self.new_line() } else { self.gap() };
                format!("{keyword} {b} then {yes}{gap}else {}", self.body(no, &["fi", "endif", "end"]))
            }
            S::While(b, body) => format!(
                "while {} do {}",
                self.condition(b),
                self.body(body, &["od", "done", "endwhile", "end"])
            ),
            S::Repeat(body, b) => {
                format!("repeat {}{}until {}", self.statement(body), self.new_line(), self.condition(b))
            }
            S::Choice(l, r) => format!(
                "{} {}{}{}",
                self.grouped(l),
                self.pick(&["or", "|", "[]"]),
                self.gap(),
                self.grouped(r)
            ),
            S::Par(l, r) => {
                format!("{} {} {}", self.grouped(l), self.pick(&["par", "||", "∥"]), self.grouped(r))
            }
            S::Var(x, a, rest) => {
                format!("begin {}var {x} := {}; {} end", self.gap(), self.arithmetic(a), self.statement(rest))
            }
            S::Proc(p, body, rest) => {
                format!("begin proc {p} is {};{}{} end", self.grouped(body), self.gap(), self.statement(rest))
            }
        }
    }
}
