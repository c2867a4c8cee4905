//! Finding the body of a procedure among the declarations that the judgements below have made.

use std::rc::Rc;

use whilst_core::inference::{Declared, Parameter};
use whilst_core::{Scoping, Stack, Unmet};

use super::term::Term;

/// A variable that a block or a call has put at a location.
#[derive(Clone)]
pub(super) struct Local {
    pub(super) name: Rc<str>,
    pub(super) location: u32,
}

impl Local {
    /// The name under which a state holds it, such as `x@1`.
    pub(super) fn in_state(&self) -> String {
        format!("{}@{}", self.name, self.location)
    }

    pub(super) fn declaration(&self) -> Declared {
        Declared::Variable { name: Rc::clone(&self.name), location: self.location }
    }
}

/// A procedure, as its declaration has it.
pub(super) struct Procedure {
    pub(super) parameters: Rc<[Parameter]>,
    body: Term,
    /// What was declared at that point. It includes the procedure itself, which may so call itself.
    at_declaration: Stack<Declared>,
}

impl Procedure {
    /// The innermost one that is called `p`.
    pub(super) fn find(p: &str, declared: &Stack<Declared>) -> Result<Procedure, Unmet> {
        let mut outer = declared.clone();
        loop {
            let at_declaration = outer.clone();
            match outer.pop() {
                Some(Declared::Procedure { name, parameters, body }) if *name == *p => {
                    let body = body.downcast::<Term>().ok_or(Unmet::Premise)?.clone();
                    return Ok(Procedure { parameters, body, at_declaration });
                }
                Some(_) => {}
                None => return Err(Unmet::Condition(format!("needs a procedure `{p}` to be in scope"))),
            }
        }
    }

    /// Its body and the declarations which that sees, in a call whose `parameters` have these locations.
    pub(super) fn enter(self, caller: &Stack<Declared>, parameters: &[Local]) -> (Term, Stack<Declared>) {
        let scoping = self.body.settings().scope;
        let mut declared = if scoping == Scoping::Dynamic { caller.clone() } else { self.at_declaration };
        let mut body = self.body;

        // Under static scope, the body's other variables got their locations where it was declared.
        if scoping != Scoping::Static {
            for local in visible_variables(caller) {
                body = body.located(&local.name, local.location);
                if scoping == Scoping::Mixed {
                    declared.push(local.declaration());
                }
            }
        }
        for parameter in parameters {
            body = body.located(&parameter.name, parameter.location);
            declared.push(parameter.declaration());
        }
        (body, declared)
    }
}

/// For each name, the innermost variable that has it.
fn visible_variables(declared: &Stack<Declared>) -> Vec<Local> {
    let mut visible: Vec<Local> = Vec::new();
    for declaration in declared.iter() {
        if let Declared::Variable { name, location } = declaration
            && visible.iter().all(|inner| inner.name != *name)
        {
            visible.push(Local { name: Rc::clone(name), location: *location });
        }
    }
    visible
}
