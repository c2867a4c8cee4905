//! What an evaluator or a printer knows of the program during one run.

use std::rc::Rc;

use whilst_core::{Bracketing, Halt, ParseOptions, Reason, Rule, Settings, Slot, Span, Store, Unset, Value};

use crate::scope::Scopes;
use crate::tree::{Ast, ExprId, StmtId};

#[derive(Clone)]
pub(crate) struct Context<'p> {
    pub(crate) ast: &'p Ast,
    pub(crate) root: StmtId,
    /// Present if the text is only this expression, which the root then holds.
    pub(crate) expression: Option<ExprId>,
    pub(crate) settings: Settings,
    pub(crate) bracketing: Bracketing,
    pub(crate) scopes: Rc<Scopes>,
}

impl<'p> Context<'p> {
    pub(crate) fn new(ast: &'p Ast, root: StmtId, options: &ParseOptions) -> Self {
        let ParseOptions { settings, bracketing, .. } = *options;
        Context {
            ast,
            root,
            expression: None,
            settings,
            bracketing,
            scopes: Rc::new(Scopes::new(settings.scope)),
        }
    }

    /// `s(x)`. If that is stuck, `site` tells the rule that does not apply, and where.
    #[inline]
    pub(crate) fn read(
        &self,
        store: &Store,
        x: Slot,
        site: impl FnOnce() -> (&'static Rule, Span),
    ) -> Result<Value, Halt> {
        match (store.get(x), self.settings.unset) {
            (Some(value), _) => Ok(value.clone()),
            (None, Unset::Zero) => Ok(Value::ZERO),
            (None, Unset::Stuck) => {
                let (rule, place) = site();
                Err(Halt::unbound(self.ast.names.text(x.name), rule, place))
            }
        }
    }

    /// Only `abort` gets here: a program with another statement that lacks a rule is refused before it runs.
    pub(crate) fn no_rule(&self, id: StmtId) -> Halt {
        let message = format!("`{}` has no rule", self.ast[id].written().kind);
        Halt::stuck(Reason::Abort, None, self.ast.stmt_span(id), message)
    }
}
