//! Lowering a Hoare triple: its program, with each assertion, invariant and variant put where it was written.

use std::collections::BTreeMap;

use whilst_imp::assertions::{FormulaId, Placed};
use whilst_imp::schema::{Sort, TripleSchema};
use whilst_imp::{Triple, tree};

use super::assertions::AssertionLowering;
use super::lowering::{Lowering, Scope};
use crate::code::{Annotation, Code, Expr, ExprId, Function, HoareTriple, Owner, StandIn, Stmt, StmtId, Var};

/// One variable for all those that a law does not name, which its placeholders may still use.
const UNNAMED_VARIABLES: &str = "(others)";

impl Code {
    /// None if the substitutions that are written in its assertions make them too large.
    pub(crate) fn add_triple(&mut self, triple: &Triple) -> Option<HoareTriple> {
        self.add_functions_of(triple)?;
        self.add_triple_with(triple, BTreeMap::new())
    }

    pub(crate) fn add_functions_of(&mut self, triple: &Triple) -> Option<()> {
        if self.functions.is_empty() {
            self.add_built_in_functions()?;
        }
        self.add_defined_functions(&triple.specification.formulas)
    }

    /// Adds a law whose functions have been added. A placeholder for an expression becomes a function of the state
    /// about which nothing is known.
    pub(crate) fn add_triple_schema(&mut self, schema: &TripleSchema) -> Option<HoareTriple> {
        self.law_state = schema.other_names.iter().cloned().collect();
        self.law_state.push(UNNAMED_VARIABLES.to_owned());
        let parameters = self.law_variables();
        let arguments: Vec<ExprId> = parameters.iter().map(|&x| self.value_of(x)).collect();

        let sorts: BTreeMap<String, Sort> = schema.placeholders.values().cloned().collect();
        for (name, &sort) in sorts.iter().filter(|(_, sort)| **sort != Sort::Statement) {
            let id = self.functions.len();
            let body = self.add_expr(Expr::Call(id, arguments.clone()));
            self.functions.push(Function {
                name: format!("({name})"),
                parameters: parameters.clone(),
                body,
                is_predicate: sort == Sort::Condition,
                is_recursive: true,
                is_built_in: false,
                is_total: false,
            });
            self.stand_ins.insert(name.clone(), StandIn::Call(id));
        }
        self.add_triple_with(&schema.triple, sorts)
    }

    pub(super) fn law_variables(&mut self) -> Vec<Var> {
        self.law_state.clone().iter().map(|name| self.variable(name, Owner::Store)).collect()
    }

    /// Adds a triple whose functions have been added.
    pub(crate) fn add_triple_with(
        &mut self,
        triple: &Triple,
        placeholders: BTreeMap<String, Sort>,
    ) -> Option<HoareTriple> {
        let specification = &triple.specification;
        let mut lowering = Lowering::new(self, &triple.program);
        lowering.placeholders = placeholders;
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
