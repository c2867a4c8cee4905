//! The packages for proof trees: bussproofs, ebproof, mathpartir, proof.sty and some others.

use whilst_core::Limit;

use super::Typesetter;
use crate::document::passage::Passage;
use crate::document::pieces::Piece;
use crate::document::tokens::{Cursor, Kind, Token, spelt};

/// bussproofs' commands for one premise, for two and so on. Each may end in `C`.
const COUNTED: [&[&str]; 5] =
    [&["UnaryInf", "UI"], &["BinaryInf", "BI"], &["TrinaryInf", "TI"], &["QuaternaryInf"], &["QuinaryInf"]];

impl Typesetter<'_> {
    /// Does what a command of one of them says, and tells whether it is one.
    pub(super) fn proof_command(&mut self, name: &str, rest: &mut Cursor<'_>) -> Result<bool, Limit> {
        match name {
            // bussproofs and ebproof keep their trees on a stack.
            "AxiomC" | "Axiom" | "AXC" | "AX" | "hypo" | "Hypo" => {
                rest.option();
                // In ebproof, `&` only aligns one formula.
                let tokens: Vec<Token> = formula(rest)
                    .iter()
                    .filter(|token| !token.is('&') || name.starts_with('A'))
                    .cloned()
                    .collect();
                let leaf = self.apart(&tokens)?;
                self.forest.push(leaf);
            }
            _ if let Some(index) =
                COUNTED.iter().position(|names| names.contains(&name.trim_end_matches('C'))) =>
            {
                self.conclude(index + 1, formula(rest))?
            }
            "RightLabel" | "LeftLabel" | "RL" | "LL" => {
                let label = self.text_of(rest.argument())?;
                self.label.join(" ", &label);
            }
            "noLine" => self.next_has_line = Some(false),
            "singleLine" | "doubleLine" | "solidLine" | "dashedLine" | "dottedLine" => {
                self.next_has_line = Some(true)
            }
            "alwaysNoLine" => self.always_has_line = false,
            "alwaysSingleLine" | "alwaysDoubleLine" | "alwaysSolidLine" | "alwaysDashedLine"
            | "alwaysDottedLine" => self.always_has_line = true,
            "ellipsis" | "Ellipsis" | "DeduceC" => {
                let name =
                    if name == "DeduceC" { Passage::default() } else { self.text_of(rest.argument())? };
                let conclusion = self.text_of(rest.argument())?;
                self.forest.conclude_after_dots(name, conclusion);
            }
            "DisplayProof" | "DP" => self.forest.unstack().into_iter().for_each(|piece| self.put(piece)),
            "infer" | "Infer" | "inferrule" | "deduce" | "inference" | "infrule" | "infax" => {
                self.inference(name, rest)?
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn conclude(&mut self, premises: usize, conclusion: &[Token]) -> Result<(), Limit> {
        let label = std::mem::take(&mut self.label);
        let has_line = self.next_has_line.take().unwrap_or(self.always_has_line);
        let conclusion = self.text_of(conclusion)?;
        if has_line || !label.is_blank() {
            self.forest.conclude(premises, conclusion, &label);
        } else {
            self.forest.put_below(premises, conclusion);
        }
        Ok(())
    }

    /// The labels among options such as `left label=ass, rule style=double`.
    fn labels(&mut self, options: &[Token]) -> Result<Passage, Limit> {
        let mut labels = Passage::default();
        let mut options = Cursor(options);
        while !options.0.is_empty() {
            let mut option = Cursor(options.until(|token| token.is(',')));
            let key = spelt(option.until(|token| token.is('='))).to_lowercase();
            if matches!(&*key, "left" | "right" | "lab" | "leftlabel" | "rightlabel") {
                labels.join(" ", &self.text_of(option.0)?);
            }
        }
        Ok(labels)
    }

    /// Three packages have an `\infer`, and each orders its arguments in its own way.
    fn inference(&mut self, name: &str, rest: &mut Cursor<'_>) -> Result<(), Limit> {
        let is_starred = rest.take('*') || rest.take('=');
        let option = rest.option().unwrap_or_default();
        let first = rest.argument();
        // ebproof's is `\infer[options]2[label]{conclusion}`.
        if let (Ok(count), "infer" | "Infer", 1) = (spelt(first).parse::<usize>(), name, first.len()) {
            let mut label = self.labels(option)?;
            label.join(" ", &self.text_of(rest.option().unwrap_or_default())?);
            self.label = label;
            self.next_has_line = Some(!spelt(option).contains("norule"));
            return self.conclude(count, rest.argument());
        }

        let has_keys = is_starred && Cursor(option).find(|token| token.is('=')).is_some();
        let mut label = if has_keys { self.labels(option)? } else { self.text_of(option)? };
        let second = if name == "infax" { &[] } else { rest.argument() };
        // That of the package semantic may have its side condition last.
        if name == "inference" && rest.0.first().is_some_and(|token| token.is('[')) {
            label.join(" ", &self.text_of(rest.option().unwrap_or_default())?);
        }
        let has_premises = first.iter().all(|token| token.kind == Kind::Space)
            || first.iter().any(|token| token.command().is_some_and(|own| own.starts_with("infer")));
        let is_conclusion_first = matches!(name, "deduce" | "infax")
            || (name == "infer" && !self.infer_is_mathpartirs && !has_premises);
        let (above, below) = if is_conclusion_first { (second, first) } else { (first, second) };
        let above = self.apart(above)?;
        let below = self.text_of(below)?;
        let tree = self.forest.infer(&above, below, &label);
        self.put(Piece::Tree(tree));
        Ok(())
    }

    /// The environment of bussproofs and ebproof, or Paul Taylor's with `\justifies` and `\using`.
    pub(super) fn proof_environment(&mut self, body: &[Token]) -> Result<(), Limit> {
        let is = |name: &'static str| move |token: &Token| token.command() == Some(name);
        let (mut rest, outer) = (Cursor(body), self.forest.set_aside());
        let pieces = if rest.find(is("justifies")).is_some() {
            let (above, below) = (self.apart(rest.until(is("justifies")))?, rest.until(is("using")));
            let (below, label) = (
                self.text_of(Cursor(below).until(is("thickness")))?,
                self.text_of(rest.until(is("thickness")))?,
            );
            vec![Piece::Tree(self.forest.infer(&above, below, &label))]
        } else {
            [self.apart(body)?, self.forest.unstack()].concat()
        };
        self.forest.restore(outer);
        self.put(Piece::Display(pieces));
        Ok(())
    }
}

/// An argument in braces or, as bussproofs also has it, between dollars.
fn formula<'t>(rest: &mut Cursor<'t>) -> &'t [Token] {
    rest.skip_spaces();
    if rest.take('$') { rest.until(|token| token.is('$')) } else { rest.argument() }
}
