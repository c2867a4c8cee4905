//! What an editor shows of a source: the category of each token, and where each local name can be seen.
//!
//! The lexer alone cannot tell a procedure from a variable, so the tree refines its categories. The tree has the span
//! of a whole phrase and not of the name in it, so that name is looked for among the tokens nearby.

use rustc_hash::FxHashMap;
use whilst_core::outline::{Binding, Category, Lexeme, Outline};
use whilst_core::{ParseOptions, Scoping, Span};
use whilst_syntax::triple::{Annotation, Role};
use whilst_syntax::{Form, Kind, Style, lexemes, spelling};

use crate::assertions::{Formula, Formulas, Specification};
use crate::program::ImpProgram;
use crate::tree::{Ast, Phrase, Stmt, StmtId};

/// How many tokens are searched for a name that is known to be near. The bound keeps the work linear.
const NEAR: usize = 1_000;

/// The outline of a text, which need not be a valid program.
pub(crate) fn of_source(source: &str, options: &ParseOptions) -> Outline {
    let Ok(program) = ImpProgram::parse(source, options) else {
        return Outliner::new(source, Form::Program, options).outline;
    };
    // By the program's own options, a word such as `input` is a name if the first attempt at parsing succeeded.
    let mut outliner = Outliner::new(source, Form::Program, program.options());
    outliner.program(&program, None);
    outliner.outline
}

pub(crate) fn of_triple(source: &str, program: &ImpProgram, specification: &Specification) -> Outline {
    let mut outliner = Outliner::new(source, Form::Triple, program.options());
    for annotation in &specification.written.all {
        outliner.annotation(annotation);
    }
    outliner.formulas(&specification.formulas);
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

    /// Where `name` first occurs from `position` on.
    fn name_after(&self, name: &str, position: u32) -> Option<Span> {
        let mut later = self.outline.lexemes[self.index(position)..].iter().take(NEAR);
        Some(later.find(|lexeme| self.is_named(lexeme, name))?.span)
    }

    /// Where `name` last occurs before `position`.
    fn name_before(&self, name: &str, position: u32) -> Option<Span> {
        let mut earlier = self.outline.lexemes[..self.index(position)].iter().rev().take(NEAR);
        Some(earlier.find(|lexeme| self.is_named(lexeme, name))?.span)
    }

    /// Gives a category to the first token from `position` on.
    fn classify_token(&mut self, position: u32, category: Category) {
        let index = self.index(position);
        if let Some(lexeme) = self.outline.lexemes.get_mut(index) {
            lexeme.category = category;
        }
    }

    /// Gives a category to the first `name` from `position` on.
    fn classify_name(&mut self, name: &str, position: u32, category: Category) {
        if let Some(span) = self.name_after(name, position) {
            self.classify_token(span.start, category);
        }
    }

    /// Notes that the last `name` before `position` declares a variable that can be seen in `scope`.
    fn bind(&mut self, name: &str, position: u32, scope: Span) {
        if let Some(declaration) = self.name_before(name, position) {
            self.outline.bindings.push(Binding { declaration, scope });
        }
    }

    fn program(&mut self, program: &ImpProgram, specification: Option<&Specification>) {
        let ast = program.ast();
        let statements = statements(ast, program.root());
        for &id in &statements {
            if let Stmt::Proc { name, .. } | Stmt::Call(name) | Stmt::CallWith(name, _) = ast[id] {
                self.classify_name(ast.names().text(name), ast.stmt_span(id).start, Category::Procedure);
            }
        }

        // Under the other kinds of scope, a procedure may see any variable of the right name.
        if program.settings().scope == Scoping::Static {
            let extents = extents(ast, &statements, specification);
            for &id in &statements {
                self.bind_declared_by(ast[id], ast, &extents);
            }
        }
    }

    /// Notes the scope of a block's variable, or of a procedure's parameters.
    fn bind_declared_by(&mut self, stmt: Stmt, ast: &Ast, extents: &Extents) {
        match stmt {
            Stmt::Var { name, initial, rest, .. } if let Some(rest) = extents.get(&rest) => {
                let initial = ast.expr_span(initial);
                let scope = Span::new(initial.end, rest.end.max(initial.end));
                self.bind(ast.names().text(name), initial.start, scope);
            }
            Stmt::Proc { parameters, body, .. } if let Some(&body) = extents.get(&body) => {
                for parameter in ast.parameters(parameters) {
                    self.bind(ast.names().text(parameter.name), body.start, body);
                }
            }
            _ => {}
        }
    }

    /// An annotation has keywords of its own, such as `forall`, and those of a program are names in it.
    fn annotation(&mut self, annotation: &Annotation) {
        // Every word becomes a keyword at first, and the names are then changed back.
        let tokens = self.index(annotation.span.start)..self.index(annotation.span.end);
        for lexeme in &mut self.outline.lexemes[tokens] {
            lexeme.rules = &[];
            if lexeme.category == Category::Name {
                lexeme.category = Category::Keyword;
            }
        }
        for name in tokens_of_kind(annotation, Kind::Name) {
            self.classify_token(name.start, Category::Name);
        }

        if annotation.role == Role::Function {
            self.function(annotation);
        }
    }

    /// In `function f(x, y) = a`, the parameters can be seen from the `)` on.
    fn function(&mut self, definition: &Annotation) {
        let mut names = tokens_of_kind(definition, Kind::Name);
        let Some(function) = names.next() else { return };
        self.classify_name(&spelling(function.text(self.source)), function.start, Category::Procedure);

        let heading_end = match tokens_of_kind(definition, Kind::CloseParen).next() {
            Some(parenthesis) => parenthesis.start,
            None => function.end,
        };
        let scope = Span::new(heading_end, definition.span.end);
        for declaration in names.take_while(|name| name.end <= heading_end) {
            self.outline.bindings.push(Binding { declaration, scope });
        }
    }

    fn formulas(&mut self, formulas: &Formulas) {
        for (formula, span) in formulas.all() {
            match formula {
                Formula::Call(name, _) => {
                    let is_built_in = formulas.functions.iter().all(|function| function.name != *name);
                    let category = if is_built_in { Category::Keyword } else { Category::Procedure };
                    self.classify_name(name, span.start, category);
                }
                // `T` and `F` were taken for names.
                Formula::Bool(_) => self.classify_token(span.start, Category::Keyword),
                Formula::Quantified(_, x, body) if let Some(declaration) = self.name_after(x, span.start) => {
                    // In `∀x, y. P` the body of the first quantifier starts with the same `∀`, and so before `x`.
                    let start = formulas.span(*body).start.max(declaration.end);
                    self.outline.bindings.push(Binding { declaration, scope: Span::new(start, span.end) });
                }
                _ => {}
            }
        }
    }
}

/// Where an annotation has tokens of the `wanted` kind.
fn tokens_of_kind(annotation: &Annotation, wanted: Kind) -> impl Iterator<Item = Span> {
    let tokens = annotation.tokens.iter().filter(move |&&(_, kind, _)| kind == wanted);
    tokens.map(|&(start, _, end)| Span::new(start, end))
}

/// Each statement once, before its parts. A plain walk would meet the body of `do S while b` twice.
fn statements(ast: &Ast, root: StmtId) -> Vec<StmtId> {
    let mut all: Vec<StmtId> = Vec::new();
    for phrase in ast.walk(Phrase::Stmt(root)) {
        if let Phrase::Stmt(id) = phrase {
            all.push(id);
        }
    }
    // A statement is added to the arena after its parts.
    all.sort_by_key(|id| std::cmp::Reverse(id.index()));
    all.dedup();
    all
}

/// For each statement, the text that covers it and the annotations of it and of its parts.
type Extents = FxHashMap<StmtId, Span>;

fn extents(ast: &Ast, statements: &[StmtId], specification: Option<&Specification>) -> Extents {
    let mut extents = Extents::default();
    for &id in statements.iter().rev() {
        let mut extent = ast.stmt_span(id);
        if let Some(specification) = specification {
            let annotations = [specification.before(id), specification.clauses(id), specification.after(id)];
            for annotation in annotations.concat() {
                extent = cover(extent, annotation.span);
            }
        }
        for part in ast.children(Phrase::Stmt(id)) {
            if let Phrase::Stmt(part) = part
                && let Some(&inner) = extents.get(&part)
            {
                extent = cover(extent, inner);
            }
        }
        extents.insert(id, extent);
    }
    extents
}

/// The shortest span that includes both.
fn cover(a: Span, b: Span) -> Span {
    Span::new(a.start.min(b.start), a.end.max(b.end))
}
