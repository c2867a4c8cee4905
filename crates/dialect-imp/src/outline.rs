//! What an editor shows of a source: its tokens, and where each block's variable or parameter can be seen.

use rustc_hash::FxHashMap;
use whilst_core::outline::{Binding, Category, Lexeme, Outline};
use whilst_core::{Name, ParseOptions, Scoping, Span};
use whilst_syntax::triple::{Annotation, Role};
use whilst_syntax::{Form, Kind, Style, lexemes, spelling};

use crate::assertions::{Formula, Specification};
use crate::program::ImpProgram;
use crate::tree::{Ast, Phrase, Stmt, StmtId};

/// How many tokens are searched for a name that is known to be near. It keeps the work linear.
const NEAR: usize = 1_000;

pub(crate) fn of_source(source: &str, options: &ParseOptions) -> Outline {
    let program = ImpProgram::parse(source, options).ok();
    // A word such as `input` is a name in a text that needs no additions.
    let options = program.as_ref().map_or(options, ImpProgram::options);
    let mut outliner = Outliner::new(source, Form::Program, options);
    if let Some(program) = &program {
        outliner.program(program, None);
    }
    outliner.outline
}

pub(crate) fn of_triple(source: &str, program: &ImpProgram, specification: &Specification) -> Outline {
    let mut outliner = Outliner::new(source, Form::Triple, program.options());
    for annotation in &specification.written.all {
        outliner.annotation(annotation);
    }
    outliner.formulas(specification);
    outliner.program(program, Some(specification));
    outliner.outline
}

struct Outliner<'s> {
    source: &'s str,
    outline: Outline,
}

impl<'s> Outliner<'s> {
    fn new(source: &'s str, form: Form, options: &ParseOptions) -> Self {
        let lexemes = lexemes(source, form, Style::Statements, options);
        Outliner { source, outline: Outline { lexemes, bindings: Vec::new() } }
    }

    /// The index of the first token that starts at `position` or later.
    fn index(&self, position: u32) -> usize {
        self.outline.lexemes.partition_point(|lexeme| lexeme.span.start < position)
    }

    fn is_named(&self, lexeme: &Lexeme, name: &str) -> bool {
        lexeme.category == Category::Name && spelling(lexeme.span.text(self.source)) == name
    }

    /// Gives a category to the first `name` from `position` on.
    fn classify(&mut self, name: &str, position: u32, category: Category) {
        let start = self.index(position);
        let mut later = self.outline.lexemes[start..].iter().take(NEAR);
        if let Some(distance) = later.position(|lexeme| self.is_named(lexeme, name)) {
            self.outline.lexemes[start + distance].category = category;
        }
    }

    /// Notes that the last `name` before `position` declares a variable that can be seen in `scope`.
    fn bind(&mut self, name: &str, position: u32, scope: Span) {
        let mut earlier = self.outline.lexemes[..self.index(position)].iter().rev().take(NEAR);
        if let Some(declaration) = earlier.find(|lexeme| self.is_named(lexeme, name)) {
            self.outline.bindings.push(Binding { declaration: declaration.span, scope });
        }
    }

    fn program(&mut self, program: &ImpProgram, specification: Option<&Specification>) {
        let ast = program.ast();
        let statements = statements(ast, program.root());
        for &id in &statements {
            if let Stmt::Proc { name, .. } | Stmt::Call(name) | Stmt::CallWith(name, _) = ast[id] {
                self.classify(ast.names().text(name), ast.stmt_span(id).start, Category::Procedure);
            }
        }
        // Otherwise a procedure may see any variable of that name.
        if program.settings().scope != Scoping::Static {
            return;
        }
        let extents = extents(ast, &statements, specification);
        let text = |name: Name| ast.names().text(name);
        for &id in &statements {
            match ast[id] {
                Stmt::Var { name, initial, rest, .. } => {
                    let initial = ast.expr_span(initial);
                    let scope = Span::new(initial.end, extents[&rest].end.max(initial.end));
                    self.bind(text(name), initial.start, scope);
                }
                Stmt::Proc { parameters, body, .. } => {
                    for parameter in ast.parameters(parameters) {
                        self.bind(text(parameter.name), extents[&body].start, extents[&body]);
                    }
                }
                _ => {}
            }
        }
    }

    /// An annotation has keywords of its own, such as `forall`, and those of a program are names in it.
    fn annotation(&mut self, annotation: &Annotation) {
        let (start, end) = (self.index(annotation.span.start), self.index(annotation.span.end));
        for lexeme in &mut self.outline.lexemes[start..end] {
            lexeme.rules = &[];
            if lexeme.category == Category::Name {
                lexeme.category = Category::Keyword;
            }
        }
        let names = annotation.tokens.iter().filter(|(_, kind, _)| *kind == Kind::Name);
        let names: Vec<Span> = names.map(|&(start, _, end)| Span::new(start, end)).collect();
        for name in &names {
            let index = self.index(name.start);
            if let Some(lexeme) = self.outline.lexemes.get_mut(index) {
                lexeme.category = Category::Name;
            }
        }
        if let (Role::Function, [name, others @ ..]) = (annotation.role, &names[..]) {
            self.classify(&spelling(name.text(self.source)), name.start, Category::Procedure);
            let closer = annotation.tokens.iter().find(|(_, kind, _)| *kind == Kind::CloseParen);
            let scope = Span::new(closer.map_or(name.end, |&(start, ..)| start), annotation.span.end);
            for &declaration in others.iter().take_while(|parameter| parameter.end <= scope.start) {
                self.outline.bindings.push(Binding { declaration, scope });
            }
        }
    }

    fn formulas(&mut self, specification: &Specification) {
        let formulas = &specification.formulas;
        for (formula, span) in formulas.all() {
            match formula {
                Formula::Call(name, _) => {
                    let is_defined = formulas.functions.iter().any(|function| function.name == *name);
                    self.classify(
                        name,
                        span.start,
                        if is_defined { Category::Procedure } else { Category::Keyword },
                    );
                }
                // `T` and `F`
                Formula::Bool(_) => {
                    let index = self.index(span.start);
                    if let Some(lexeme) = self.outline.lexemes.get_mut(index) {
                        lexeme.category = Category::Keyword;
                    }
                }
                Formula::Quantified(_, x, body) => {
                    let start = formulas.span(*body).start;
                    // In `∀x, y. P` the body of the first quantifier starts with the same `∀`.
                    let mut later = self.outline.lexemes[self.index(span.start)..].iter().take(NEAR);
                    if let Some(declaration) = later.find(|lexeme| self.is_named(lexeme, x)) {
                        let scope = Span::new(start.max(declaration.span.end), span.end);
                        self.outline.bindings.push(Binding { declaration: declaration.span, scope });
                    }
                }
                _ => {}
            }
        }
    }
}

/// Each statement once, before its parts. The body of `do S while b` is in the tree twice.
fn statements(ast: &Ast, root: StmtId) -> Vec<StmtId> {
    let mut all: Vec<StmtId> = Vec::new();
    for phrase in ast.walk(Phrase::Stmt(root)) {
        if let Phrase::Stmt(id) = phrase {
            all.push(id);
        }
    }
    // A statement is added to the arena after its parts.
    all.sort_by_key(|id| std::cmp::Reverse(id.0));
    all.dedup();
    all
}

/// The text of each statement, together with all that is said about it and about its parts.
fn extents(
    ast: &Ast,
    statements: &[StmtId],
    specification: Option<&Specification>,
) -> FxHashMap<StmtId, Span> {
    let mut extents: FxHashMap<StmtId, Span> = FxHashMap::default();
    for &id in statements.iter().rev() {
        let mut spans: Vec<Span> = Vec::new();
        if let Some(all) = specification {
            let said = [all.before(id), all.clauses(id), all.after(id)].concat();
            spans.extend(said.iter().map(|annotation| annotation.span));
        }
        for part in ast.children(Phrase::Stmt(id)) {
            if let Phrase::Stmt(part) = part {
                spans.extend(extents.get(&part));
            }
        }
        let cover = |a: Span, b: Span| Span::new(a.start.min(b.start), a.end.max(b.end));
        extents.insert(id, spans.into_iter().fold(ast.stmt_span(id), cover));
    }
    extents
}
