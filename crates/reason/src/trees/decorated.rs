//! A tree as the decorated program that says the same, so that both earn partial credit in one way.
//!
//! Where the premises of an inference are not about the parts of its statement, that statement stays bare.

use whilst_core::deep;

use super::forest::Forest;
use super::writing;
use crate::code::{ExprId, HoareTriple, LoopKind, Stmt, StmtId};
use crate::{Obstacle, Text};

/// What stands at one level of a decorated program.
#[derive(Clone, PartialEq)]
enum Item {
    Assertion(ExprId),
    Statement(String),
}

/// The decorated program for the tree at `index`, which concludes this `triple`.
pub(super) fn text(forest: &Forest, index: usize, triple: HoareTriple) -> Result<String, Obstacle> {
    Ok(format!("{}{}", forest.functions, block(forest, (index, triple))?))
}

fn block(forest: &Forest, tree: (usize, HoareTriple)) -> Result<String, Obstacle> {
    let mut all = Vec::new();
    add_items(forest, tree, &mut all)?;
    // An assertion that is only repeated adds nothing.
    all.dedup_by(|next, previous| next == previous && matches!(next, Item::Assertion(_)));

    let last_statement = all.iter().rposition(|item| matches!(item, Item::Statement(_)));
    let mut words = Vec::new();
    for (position, item) in all.into_iter().enumerate() {
        words.push(match item {
            Item::Assertion(p) => writing::assertion(&forest.code, p)?.to_string(),
            Item::Statement(text) if Some(position) == last_statement => text,
            Item::Statement(text) => text + ";",
        });
    }
    Ok(words.join(" "))
}

fn add_items(
    forest: &Forest,
    (index, triple): (usize, HoareTriple),
    items: &mut Vec<Item>,
) -> Result<(), Obstacle> {
    let code = &forest.code;
    let premises = forest.premises(index);
    let covered: Vec<StmtId> =
        premises.iter().flat_map(|(_, premise)| code.sequence(premise.program)).collect();

    items.push(Item::Assertion(triple.pre));
    if covered == code.sequence(triple.program) {
        for premise in premises {
            deep(|| add_items(forest, premise, items))?;
        }
    } else {
        items.push(Item::Statement(deep(|| compound(forest, triple, &premises))?));
    }
    items.push(Item::Assertion(triple.post));
    Ok(())
}

fn compound(
    forest: &Forest,
    triple: HoareTriple,
    premises: &[(usize, HoareTriple)],
) -> Result<String, Obstacle> {
    let code = &forest.code;
    let part = |id: StmtId, usual_position: usize| {
        let is_about_it = |(_, premise): &&(usize, HoareTriple)| premise.program == id;
        match premises.get(usual_position).filter(is_about_it).or_else(|| premises.iter().find(is_about_it)) {
            Some(&premise) => block(forest, premise),
            None => Ok(writing::statement(code, id)?.to_string()),
        }
    };
    Ok(match code.stmt(triple.program) {
        Stmt::If(b, s1, s2) => {
            format!("(if {} then ({}) else ({}))", Text::whole(code, b)?, part(s1, 0)?, part(s2, 1)?)
        }
        Stmt::Choice(s1, s2) => format!("(({}) or ({}))", part(s1, 0)?, part(s2, 1)?),
        Stmt::Loop(the_loop) => {
            let header = format!(
                "{} invariant {}",
                Text::whole(code, the_loop.test)?,
                writing::assertion(code, triple.pre)?
            );
            let body = part(the_loop.body, 0)?;
            match the_loop.kind {
                LoopKind::While => format!("(while {header} do ({body}))"),
                LoopKind::Repeat => format!("(repeat ({body}) until {header})"),
            }
        }
        _ => writing::statement(code, triple.program)?.to_string(),
    })
}
