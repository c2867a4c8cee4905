//! Lowering a Hoare triple: its program, with each assertion, invariant and variant put where it was written.

use whilst_imp::assertions::{FormulaId, Placed};
use whilst_imp::{Triple, tree};

use super::assertions::AssertionLowering;
use super::lowering::{Lowering, Scope};
use crate::code::{Annotation, Code, ExprId, HoareTriple, Stmt, StmtId};

impl Code {
    /// None if the substitutions that are written in its assertions make them too large.
    pub(crate) fn add_triple(&mut self, triple: &Triple) -> Option<HoareTriple> {
        let specification = &triple.specification;
        if self.functions.is_empty() {
            self.add_built_in_functions()?;
        }
        self.add_defined_functions(&specification.formulas)?;

        let mut lowering = Lowering::new(self, &triple.program);
        lowering.specification = Some(specification);
        let program = lowering.whole_program();
        let pre = lowering.assertion(specification.precondition, &Scope::default())?;
        let post = lowering.assertion(specification.postcondition, &Scope::default())?;
        Some(HoareTriple { pre, program, post })
    }
}

impl Lowering<'_> {
    /// The statement `id`, which has become `lowered`, with the assertions that are written before and after it.
    pub(super) fn with_decorations(
        &mut self,
        id: tree::StmtId,
        lowered: StmtId,
        scope: &Scope,
    ) -> Option<StmtId> {
        let Some(specification) = self.specification else { return Some(lowered) };
        let Some(written) = specification.decorations.get(&id) else { return Some(lowered) };

        let before = self.decorations(&written.before, scope);
        let after = self.decorations(&written.after, scope);
        Some(self.code.add_sequence([before?, vec![lowered], after?].concat()))
    }

    fn decorations(&mut self, written: &[Placed], scope: &Scope) -> Option<Vec<StmtId>> {
        let mut decorations = Vec::new();
        for &(assertion, place) in written {
            let assertion = self.assertion(assertion, scope)?;
            decorations.push(self.code.add_stmt(Stmt::Decoration(assertion, place)));
        }
        Some(decorations)
    }

    /// The invariant and the variant in the header of the loop `id`.
    pub(super) fn annotation(&mut self, id: tree::StmtId, scope: &Scope) -> Option<Annotation> {
        let mut annotation = Annotation::default();
        let Some(specification) = self.specification else { return Some(annotation) };
        annotation.place = self.ast.stmt_span(id);
        let Some(header) = specification.decorations.get(&id) else { return Some(annotation) };

        let mut conjuncts = Vec::new();
        for &invariant in &header.invariants {
            conjuncts.push(self.assertion(invariant, scope)?);
        }
        if !conjuncts.is_empty() {
            annotation.invariant = Some(self.code.conjunction(conjuncts));
        }
        if let Some(variant) = header.variant {
            annotation.variant = Some(self.assertion(variant, scope)?);
        }
        Some(annotation)
    }

    /// An assertion sees the variables of the blocks around it.
    fn assertion(&mut self, id: FormulaId, scope: &Scope) -> Option<ExprId> {
        let mut locals = Vec::new();
        for &(name, x) in scope.variables.bottom_up() {
            locals.push((self.text(name).to_owned(), x));
        }
        AssertionLowering::new(self.code, &self.specification?.formulas, &locals).formula(id)
    }
}
