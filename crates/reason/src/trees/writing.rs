//! Statements and triples on one line, in a form that is read back as the same.

use whilst_core::deep;

use crate::code::{Code, ExprId, HoareTriple, LoopKind, Stmt, StmtId};
use crate::outline::simple_statement;
use crate::{Obstacle, Text};

pub(super) fn triple(code: &Code, triple: HoareTriple) -> Result<Text, Obstacle> {
    let program = statement(code, triple.program)?;
    Ok(assertion(code, triple.pre)?.space().then(program).space().then(assertion(code, triple.post)?))
}

/// `{P}`
pub(super) fn assertion(code: &Code, p: ExprId) -> Result<Text, Obstacle> {
    Ok(Text::default().symbol("{").then(Text::whole(code, p)?).symbol("}"))
}

pub(super) fn statement(code: &Code, id: StmtId) -> Result<Text, Obstacle> {
    let word = |keyword| Text::default().keyword(keyword).space();
    let infix = |keyword| Text::default().space().then(word(keyword));
    deep(|| {
        Ok(match code.stmt(id) {
            Stmt::Seq(s1, s2) => in_sequence(code, s1)?.symbol(";").space().then(in_sequence(code, s2)?),
            Stmt::If(b, s1, s2) => {
                let test = word("if").then(Text::whole(code, b)?);
                test.then(infix("then")).then(part(code, s1)?).then(infix("else")).then(part(code, s2)?)
            }
            Stmt::Choice(s1, s2) => bracketed(code, s1)?.then(infix("or")).then(bracketed(code, s2)?),
            Stmt::Loop(the_loop) => {
                let test = Text::whole(code, the_loop.test)?;
                let body = part(code, the_loop.body)?;
                match the_loop.kind {
                    LoopKind::While => word("while").then(test).then(infix("do")).then(body),
                    LoopKind::Repeat => word("repeat").then(body).then(infix("until")).then(test),
                }
            }
            simple => simple_statement(code, simple).uncut()?,
        })
    })
}

fn in_sequence(code: &Code, id: StmtId) -> Result<Text, Obstacle> {
    if matches!(code.stmt(id), Stmt::Seq(..)) { statement(code, id) } else { part(code, id) }
}

/// A statement within another. Courses differ in how far a branch or a body reaches, so one with parts has brackets.
fn part(code: &Code, id: StmtId) -> Result<Text, Obstacle> {
    if code.stmt(id).children().is_empty() { statement(code, id) } else { bracketed(code, id) }
}

fn bracketed(code: &Code, id: StmtId) -> Result<Text, Obstacle> {
    Ok(Text::default().symbol("(").then(statement(code, id)?).symbol(")"))
}
