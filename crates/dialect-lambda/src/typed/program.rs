//! A well-typed program, and the evaluators that can run it.

use std::collections::BTreeSet;

use whilst_core::execute::{self, Cursor, Exploration, Job, TraceError, TraceObserver};
use whilst_core::{
    BinaryOp, Bindings, Derivation, Diagnostic, Halt, Meter, ParseError, ParseOptions, Program, Reason,
    Recorder, Rule, Run, Semantics, Slot, Span, Tree, Undefined, Value,
};
use whilst_syntax::{Page, Style};

use super::ast::{Ast, Code, Expr, ExprId, Function};
use super::big_step::BigStep;
use super::check::{Checked, check};
use super::small_step::Stepper;

pub(super) struct TypedProgram {
    pub(super) ast: Ast,
    /// The expression after the functions.
    pub(super) root: ExprId,
    checked: Checked,
    options: ParseOptions,
}

// The evaluators do not trust the type checker: where no rule applies they say so. That this never
// happens is the theorem that the property tests try.
impl TypedProgram {
    pub(super) fn parse(source: &str, options: &ParseOptions) -> Result<TypedProgram, ParseError> {
        let (ast, root) = super::parse::parse(source, options)?;
        let checked = check(&ast, root).map_err(ParseError::Invalid)?;
        Ok(TypedProgram { ast, root, checked, options: options.clone() })
    }

    /// The value that an expression is, if it is a constant or names a function.
    pub(super) fn value(&self, id: ExprId) -> Option<&Value> {
        match self.ast.expr(id) {
            Expr::Constant(v) => Some(v),
            Expr::Function(f) => Some(&self.ast.function(*f)?.value),
            _ => None,
        }
    }

    /// The location that a parameter stands for.
    pub(super) fn target(&self, x: Code) -> Result<Slot, Halt> {
        match *self.ast.expr(x.0) {
            Expr::Parameter(name, _) => Ok(x.slot(name)),
            _ => Err(self.no_rule(x.0)),
        }
    }

    /// The function that `rule` needs `f` to be at `place`.
    pub(super) fn callee(&self, f: &Value, rule: &'static Rule, place: Span) -> Result<&Function, Halt> {
        self.ast.function_of(f).ok_or_else(|| {
            Halt::stuck(Reason::TypeError, Some(rule), place, format!("{} is not a function", f.brief()))
        })
    }

    /// `v₁ op v₂`. Any two values are equal or not, and a function is equal only to itself.
    pub(super) fn operate(
        &self,
        v1: &Value,
        op: BinaryOp,
        v2: &Value,
        meter: &mut Meter<'_>,
    ) -> Result<Value, Undefined> {
        match op {
            BinaryOp::Equal => Ok(Value::Bool(v1 == v2)),
            BinaryOp::NotEqual => Ok(Value::Bool(v1 != v2)),
            _ => op.apply(v1, v2, &self.options.settings, meter),
        }
    }

    #[cold]
    pub(super) fn no_rule(&self, id: ExprId) -> Halt {
        Halt::stuck(Reason::TypeError, None, self.ast.span(id), "this has no value".to_owned())
    }
}

impl Program for TypedProgram {
    fn warnings(&self) -> &[Diagnostic] {
        &self.checked.warnings
    }

    /// A name that nothing defines is a type error.
    fn free_variables(&self) -> BTreeSet<String> {
        BTreeSet::new()
    }

    fn static_type(&self, ascii: bool) -> Option<String> {
        Some(self.checked.types.text(self.checked.ty, ascii))
    }

    fn definitions(&self) -> Vec<String> {
        self.ast.functions.iter().map(|function| super::format::on_one_line(&self.ast, function)).collect()
    }

    fn tree(&self) -> Option<Tree> {
        self.ast.all().nth(Tree::MOST_NODES).is_none().then(|| super::tree::program(&self.ast, self.root))
    }

    fn format(&self, source: &str, ascii: bool) -> String {
        super::format::format(
            &self.ast,
            self.root,
            Page::new(source, Style::Expressions, &self.options, ascii),
        )
    }

    fn run(&self, semantics: Option<Semantics>, job: &Job<'_>) -> Result<Run, Box<Diagnostic>> {
        Ok(match semantics {
            Some(Semantics::Denotational) => self.denote(job)?.0,
            Some(Semantics::BigStep) => {
                execute::run(&BigStep { program: self, recorder: Recorder::default() }, job)
            }
            _ => execute::run(&Stepper::new(self), job),
        })
    }

    fn trace(&self, job: &Job<'_>, observer: &mut dyn TraceObserver) -> Result<Run, TraceError> {
        execute::trace(&Stepper::new(self), false, job, observer)
    }

    fn cursor(&self, inputs: &Bindings) -> Cursor<'_> {
        execute::cursor(Stepper::tireless(self), inputs)
    }

    fn derive(&self, job: &Job<'_>) -> Result<(Run, Derivation<'_>), Box<Diagnostic>> {
        Ok(execute::derive(
            |recorder| BigStep { program: self, recorder },
            |evaluator| evaluator.recorder,
            job,
        ))
    }

    fn explore(&self, job: &Job<'_>, keep_graph: bool) -> Exploration<'_> {
        execute::explore(Stepper::new(self), &Stepper::new(self), job, keep_graph)
    }
}
