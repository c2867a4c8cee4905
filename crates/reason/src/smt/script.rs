//! SMT-LIB. Variables go by number, so no name from a program ever reaches the solver.

use std::collections::BTreeMap;

use whilst_core::{BinaryOp, Division, Numbers, Value};

use super::{Formulas, Node, Term};
use crate::Obstacle;

// SMT-LIB's `div` and `mod` are Euclidean: the remainder is never negative. That is floor division
// when the divisor is positive, and truncation when the dividend is not negative.
const FLOOR: &str = "\
(define-fun quotient ((a Int) (b Int)) Int (ite (> b 0) (div a b) (div (- a) (- b))))
(define-fun remainder ((a Int) (b Int)) Int (ite (> b 0) (mod a b) (- (mod (- a) (- b)))))
";
const TRUNCATE: &str = "\
(define-fun quotient ((a Int) (b Int)) Int (ite (>= a 0) (div a b) (- (div (- a) b))))
(define-fun remainder ((a Int) (b Int)) Int (ite (>= a 0) (mod a b) (- (mod (- a) b))))
";
const MINUS: &str = "(define-fun difference ((a Int) (b Int)) Int (- a b))\n";
const MONUS: &str = "(define-fun difference ((a Int) (b Int)) Int (ite (< a b) 0 (- a b)))\n";

pub(super) fn value_name(variable: usize) -> String {
    format!("value{variable}")
}

pub(super) fn is_set_name(variable: usize) -> String {
    format!("set{variable}")
}

/// The script that asks for a state in which `goal` is true.
pub(super) fn write(formulas: &Formulas, goal: Term) -> String {
    let naturals = formulas.settings.numbers == Numbers::Naturals;
    let mut script = String::from("(set-option :produce-models true)\n");
    script += if formulas.settings.division == Division::Floor { FLOOR } else { TRUNCATE };
    script += if naturals { MONUS } else { MINUS };

    let (mut unknowns, mut lets): (Vec<String>, Vec<String>) = Default::default();
    for index in parts_of(formulas, goal) {
        let mut declare = |name: String, sort: &str| {
            script += &format!("(declare-const {name} {sort})\n");
            if naturals && sort == "Int" {
                script += &format!("(assert (>= {name} 0))\n");
            }
            unknowns.push(name.clone());
            name
        };
        let definition = match &formulas.nodes[index] {
            Node::Constant(Value::Int(n)) if n.is_negative() => format!("(- {})", -n),
            Node::Constant(value) => value.to_string(),
            Node::Initial(x) => declare(value_name(x.0), "Int"),
            Node::IsSet(x) => declare(is_set_name(x.0), "Bool"),
            Node::Operation(op, a, b) => format!("({} t{} t{})", function(*op), a.0, b.0),
            Node::Not(p) => format!("(not t{})", p.0),
            Node::And(p, q) => format!("(and t{} t{})", p.0, q.0),
            Node::If(p, yes, no) => format!("(ite t{} t{} t{})", p.0, yes.0, no.0),
        };
        lets.push(format!("(let ((t{index} {definition}))\n"));
    }
    script += &format!("(assert {}t{}{})\n(check-sat)\n", lets.concat(), goal.0, ")".repeat(lets.len()));
    if !unknowns.is_empty() {
        script += &format!("(get-value ({}))\n", unknowns.join(" "));
    }
    script
}

/// The nodes that `goal` is made of, each after its own parts.
fn parts_of(formulas: &Formulas, goal: Term) -> impl Iterator<Item = usize> {
    let mut needed = vec![false; goal.0 + 1];
    needed[goal.0] = true;
    for index in (0..=goal.0).rev() {
        let parts: &[Term] = match formulas.nodes[index] {
            _ if !needed[index] => &[],
            Node::Constant(_) | Node::Initial(_) | Node::IsSet(_) => &[],
            Node::Not(p) => &[p],
            Node::Operation(_, a, b) | Node::And(a, b) => &[a, b],
            Node::If(p, yes, no) => &[p, yes, no],
        };
        parts.iter().for_each(|part| needed[part.0] = true);
    }
    (0..=goal.0).filter(move |&index| needed[index])
}

fn function(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Subtract => "difference",
        BinaryOp::Multiply => "*",
        BinaryOp::Divide => "quotient",
        BinaryOp::Remainder => "remainder",
        BinaryOp::Equal => "=",
        BinaryOp::NotEqual => "distinct",
        BinaryOp::Less => "<",
        BinaryOp::LessOrEqual => "<=",
        BinaryOp::Greater => ">",
        BinaryOp::GreaterOrEqual => ">=",
    }
}

/// The values that the solver found, or None if it proved that there are none.
///
/// Z3 goes on after a command that it refuses, so an answer counts only if nothing comes before it.
pub(super) fn read(reply: &str) -> Result<Option<BTreeMap<String, Value>>, Obstacle> {
    let (answer, values) = reply.split_once('\n').unwrap_or((reply, ""));
    match answer.trim() {
        "sat" => {}
        "unsat" => return Ok(None),
        "unknown" => return Err(Obstacle::SolverGaveUp),
        "timeout" => return Err(Obstacle::SolverTimedOut),
        "" => {
            return Err(Obstacle::SolverFailed(
                "it ended without an answer, as Z3 does when it runs out of memory".to_owned(),
            ));
        }
        other => return Err(Obstacle::SolverFailed(format!("it answered `{other:.200}`"))),
    }
    let mut words =
        values.split(|c: char| c.is_whitespace() || c == '(' || c == ')').filter(|word| !word.is_empty());
    let pairs = std::iter::from_fn(|| {
        let (name, word) = (words.next()?, words.next()?);
        let text = if word == "-" { format!("-{}", words.next()?) } else { word.to_owned() };
        Some((name.to_owned(), Value::parse(&text)?))
    });
    Ok(Some(pairs.collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_has_negative_numbers_and_truth_values() {
        let model = read("sat\r\n((value0 (- 7))\r\n (set0 false))").unwrap().unwrap();
        assert_eq!((&model["value0"], &model["set0"]), (&Value::from(-7), &Value::Bool(false)));
    }

    #[test]
    fn an_answer_after_an_error_proves_nothing() {
        assert_eq!(read("unsat\n(error \"model is not available\")"), Ok(None));
        assert!(matches!(read("(error \"unknown constant\")\nunsat\n"), Err(Obstacle::SolverFailed(_))));
    }
}
