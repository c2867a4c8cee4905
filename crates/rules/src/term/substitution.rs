//! `S[x ↦ x@l]`: how a block that is entered tells its statement what it declares.
//!
//! A variable is replaced by its location. A call only notes the declaration, since what it means for the body of the
//! procedure depends on the setting `scope`.

use std::rc::Rc;

use whilst_core::signature::Kind;
use whilst_core::{Ignored, Scoping, Slot, deep};

use super::node::{Callee, Declaration, Term};

#[derive(Clone)]
pub(crate) struct Substitution {
    pub(crate) scoping: Scoping,
    /// A later one hides an earlier one of the same name.
    pub(crate) declarations: Vec<Declaration>,
    /// For the body of a procedure, how many calls are under way.
    pub(crate) depth: Option<u32>,
}

impl Declaration {
    fn is_variable(&self) -> bool {
        matches!(self, Declaration::Variable { .. })
    }

    fn has_name_of(&self, other: &Declaration) -> bool {
        match (self, other) {
            (Declaration::Variable { to: mine, .. }, Declaration::Variable { to: theirs, .. }) => {
                mine.name == theirs.name
            }
            (
                Declaration::Procedure { heading: mine, .. },
                Declaration::Procedure { heading: theirs, .. },
            ) => mine.name == theirs.name,
            _ => false,
        }
    }
}

impl Callee {
    /// The heading and the body of the procedure that this call means, and the declarations that the body gets now.
    pub(crate) fn procedure(&self, scoping: Scoping) -> Option<(&Callee, &Term, Substitution)> {
        let (itself, heading, body) = self.visible.iter().find_map(|declaration| match declaration {
            Declaration::Procedure { heading, body } if heading.name == self.name => {
                Some((declaration, heading, body))
            }
            _ => None,
        })?;
        let of_caller = |declaration: &&Declaration| match scoping {
            Scoping::Static => false,
            Scoping::Mixed => declaration.is_variable(),
            Scoping::Dynamic => true,
        };
        let declarations = self.visible.iter().filter(of_caller).chain([itself]).cloned().collect();
        Some((
            heading,
            body,
            Substitution { scoping, declarations, depth: Some(self.depth.0.saturating_add(1)) },
        ))
    }
}

impl Substitution {
    pub(crate) fn of(declaration: Declaration, scoping: Scoping) -> Substitution {
        Substitution { scoping, declarations: vec![declaration], depth: None }
    }

    pub(crate) fn apply(&self, term: &Term) -> Term {
        if let Term::Variable(slot, span) = term {
            return Term::Variable(self.slot(*slot), *span);
        }
        let Some(construct) = term.form() else { return term.clone() };
        let parts = deep(|| match (construct.kind, term.parts()) {
            (Kind::Var, [name, initial, rest]) => {
                let inner = self.keeping(|declaration| !matches!(declaration, Declaration::Variable { from, .. } if Some(*from) == name.slot()));
                vec![name.clone(), self.apply(initial), inner.apply(rest)]
            }
            (Kind::Proc, [name @ Term::Callee(heading), body, rest]) => {
                vec![name.clone(), self.within_procedure(heading).apply(body), self.apply(rest)]
            }
            (Kind::Call | Kind::CallWith, [Term::Callee(callee), arguments @ ..]) => {
                let arguments = arguments.iter().map(|argument| self.apply(argument));
                [Term::Callee(Rc::new(self.call(callee)))].into_iter().chain(arguments).collect()
            }
            (_, parts) => parts.iter().map(|part| self.apply(part)).collect(),
        });
        Term::new(construct, parts, term.span())
    }

    fn slot(&self, written: Slot) -> Slot {
        let meant = self.declarations.iter().rev().find_map(|declaration| match declaration {
            Declaration::Variable { from, to } if *from == written => Some(*to),
            _ => None,
        });
        meant.unwrap_or(written)
    }

    fn keeping(&self, keeps: impl Fn(&Declaration) -> bool) -> Substitution {
        let declarations =
            self.declarations.iter().filter(|declaration| keeps(declaration)).cloned().collect();
        Substitution { declarations, ..*self }
    }

    /// What the body of a procedure sees of the declarations around its own.
    fn within_procedure(&self, heading: &Callee) -> Substitution {
        let is_parameter =
            |slot: &Slot| heading.parameters.iter().any(|&(name, _)| Slot::global(name) == *slot);
        self.keeping(|declaration| match declaration {
            Declaration::Variable { from, .. } => self.scoping == Scoping::Static && !is_parameter(from),
            Declaration::Procedure { .. } => self.scoping != Scoping::Dynamic,
        })
    }

    fn call(&self, callee: &Callee) -> Callee {
        let mut callee = callee.clone();
        for declaration in &self.declarations {
            let noted = match declaration {
                Declaration::Variable { .. } if self.scoping == Scoping::Static => continue,
                // The body of the procedure knows the variable only by its name.
                Declaration::Variable { to, .. } => {
                    Declaration::Variable { from: Slot::global(to.name), to: *to }
                }
                procedure => procedure.clone(),
            };
            match callee.visible.iter_mut().find(|known| known.has_name_of(&noted)) {
                Some(known) => *known = noted,
                None => callee.visible.push(noted),
            }
        }
        callee.depth = Ignored(self.depth.unwrap_or(callee.depth.0));
        callee
    }
}
