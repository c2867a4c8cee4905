//! Building the tree as the grammar reduces, and grouping operators by the precedence in force.

use whilst_core::{BinaryOp, Connective, Diagnostic, Name, ParseError, ParseOptions, Precedence, Span};
use whilst_syntax::{Parsed, Style, Usage, other_comments, spelling};

use crate::ast::{Ast, Expr, ExprId, Numeral};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic, unreachable_pub)]
    grammar,
    "/while.rs"
);

/// The tree, its root and the warnings.
pub(crate) fn parse(
    source: &str,
    options: &ParseOptions,
) -> Result<(Ast, ExprId, Vec<Diagnostic>), ParseError> {
    let mut result = read(source, options);
    if let Err(ParseError::Invalid(errors)) = &mut result
        && !errors.is_empty()
    {
        if let Some(advice) =
            other_comments::that_parse(source, options, &|other| read(source, other).is_ok())
        {
            // Read in that way it has no errors, so the later ones would only distract.
            errors.truncate(1);
            other_comments::advise(&mut errors[0], advice);
        } else if let Some(advice) = other_comments::for_opening_note(source, options, errors[0].span) {
            other_comments::advise(&mut errors[0], advice);
        }
    }
    result
}

fn read(source: &str, options: &ParseOptions) -> Result<(Ast, ExprId, Vec<Diagnostic>), ParseError> {
    let ((ast, root), warnings) = whilst_syntax::parse(source, Style::Expressions, options, |tokens| {
        let mut builder = Builder {
            source,
            options,
            ast: Ast::default(),
            usage: Usage::default(),
            errors: Vec::new(),
            warnings: Vec::new(),
        };
        let root = grammar::ProgramParser::new().parse(&mut builder, tokens)?;
        builder.errors.extend(builder.usage.foreign_statements(&builder.ast.names, options));
        builder.warnings.extend(builder.usage.warnings(&builder.ast.names, options));
        Ok(Parsed { tree: (builder.ast, root), errors: builder.errors, warnings: builder.warnings })
    })?;
    ast.literals.check()?;
    Ok((ast, root, warnings))
}

/// An element of an expression that has not been grouped.
pub(crate) enum Link {
    /// The span includes any brackets.
    Operand(ExprId, Span),
    Operator(Operator, Span),
}

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    /// `x :=`, which is a prefix operator.
    Assign(Name),
    Not,
    Binary(BinaryOp),
    Logic(Connective),
}

impl Operator {
    const COMPARISON: u8 = 4;

    fn strength(self) -> u8 {
        match self {
            Operator::Assign(_) => 0,
            Operator::Logic(Connective::Or) => 1,
            Operator::Logic(Connective::And) => 2,
            Operator::Not => 3,
            Operator::Binary(op) if op.is_comparison() => Operator::COMPARISON,
            Operator::Binary(op) if op.is_multiplicative() => 6,
            Operator::Binary(_) => 5,
        }
    }

    fn is_prefix(self) -> bool {
        matches!(self, Operator::Assign(_) | Operator::Not)
    }

    /// Whether this operator takes the operand that stands between it and `next`.
    fn takes_operand_before(self, next: Operator, precedence: Precedence) -> bool {
        let competes = self.is_prefix() || precedence == Precedence::Standard;
        !next.is_prefix() && competes && self.strength() >= next.strength()
    }

    /// Whether leaving that operand to `next` can give another result than arithmetic does.
    fn groups_oddly_before(self, next: Operator) -> bool {
        use BinaryOp::{Add, Multiply};
        let is_associative = match (self, next) {
            (Operator::Binary(op @ (Add | Multiply)), Operator::Binary(other)) => op == other,
            (Operator::Logic(connective), Operator::Logic(other)) => connective == other,
            _ => false,
        };
        self.takes_operand_before(next, Precedence::Standard) && !is_associative
    }
}

pub(crate) struct Builder<'s> {
    source: &'s str,
    options: &'s ParseOptions,
    ast: Ast,
    usage: Usage,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Builder<'_> {
    fn expr(&mut self, expr: Expr, start: u32, end: u32) -> ExprId {
        self.ast.add(expr, Span::new(start, end))
    }

    fn variable(&mut self, word: Span, assigned: bool) -> Name {
        let x = self.ast.names.intern(&spelling(word.text(self.source)));
        self.usage.note(x, word, assigned);
        x
    }

    fn read(&mut self, start: u32, end: u32) -> ExprId {
        let x = self.variable(Span::new(start, end), false);
        self.expr(Expr::Variable(x), start, end)
    }

    fn assignment(&mut self, word: Span) -> Link {
        Link::Operator(Operator::Assign(self.variable(word, true)), word)
    }

    /// A constant whose digits start after `start` is negative.
    fn number(&mut self, start: u32, digits: u32, end: u32) -> ExprId {
        let (number, refusal) =
            self.ast.literals.signed(self.source, Span::new(start, end), digits, self.options);
        self.errors.extend(refusal);
        let numeral = Numeral(self.ast.literals.intern(number));
        self.expr(Expr::Number(numeral), start, end)
    }

    /// Groups to the right, without recursion.
    fn sequence(&mut self, items: Vec<(ExprId, Span)>) -> ExprId {
        let whole = items.into_iter().rev().reduce(|(rest, after), (first, span)| {
            (self.ast.add(Expr::Seq(first, rest), span.to(after)), span.to(after))
        });
        whole.map_or_else(|| self.expr(Expr::Bool(false), 0, 0), |(id, _)| id)
    }

    /// The shunting-yard algorithm. Each waiting operator is kept with its left operand, if it has one.
    fn group(&mut self, links: Vec<Link>) -> (ExprId, Span) {
        let precedence = self.options.settings.precedence;
        let mut waiting: Vec<(Option<ExprId>, Operator, Span)> = Vec::new();
        let mut operand: Option<(ExprId, Span)> = None;
        for link in links {
            match link {
                Link::Operand(id, span) => operand = Some((id, span)),
                Link::Operator(next, span) => {
                    self.check_operator(next, span);
                    while let Some(earlier) =
                        waiting.pop_if(|(_, earlier, _)| earlier.takes_operand_before(next, precedence))
                    {
                        if earlier.1.strength() == Operator::COMPARISON
                            && next.strength() == Operator::COMPARISON
                        {
                            self.errors.push(chained_comparison(earlier.2.to(span)));
                        }
                        operand = operand.map(|right| self.combine(earlier, right));
                    }
                    if let Some(&(_, earlier, start)) = waiting.last()
                        && earlier.groups_oddly_before(next)
                        && self.warnings.is_empty()
                    {
                        self.warnings.push(odd_grouping(start.to(span)));
                    }
                    let left = operand.take();
                    waiting.push((left.map(|(id, _)| id), next, left.map_or(span, |(_, left)| left)));
                }
            }
        }
        let last = operand.unwrap_or_else(|| (self.expr(Expr::Bool(false), 0, 0), Span::default()));
        waiting.into_iter().rev().fold(last, |right, earlier| self.combine(earlier, right))
    }

    fn combine(
        &mut self,
        (left, operator, start): (Option<ExprId>, Operator, Span),
        (right, end): (ExprId, Span),
    ) -> (ExprId, Span) {
        let expr = match operator {
            Operator::Assign(x) => Expr::Assign(x, right),
            Operator::Not => Expr::Not(right),
            Operator::Binary(op) => Expr::Op(op, left.unwrap_or(right), right),
            Operator::Logic(connective) => Expr::Logic(connective, left.unwrap_or(right), right),
        };
        (self.ast.add(expr, start.to(end)), start.to(end))
    }

    fn check_operator(&mut self, operator: Operator, span: Span) {
        let lacks = |what: &str, help: &str| {
            Diagnostic::error(format!("WHILE has no {what}"), span)
                .label("not part of the language")
                .help(help)
        };
        self.errors.push(match operator {
            Operator::Binary(BinaryOp::Equal) => {
                lacks("equality operator", "to compare, write `and (a <= b) (a >= b)`; to assign, write `:=`")
            }
            Operator::Binary(BinaryOp::NotEqual) => {
                lacks("equality operator, and so no inequality", "write `or (a < b) (a > b)`")
            }
            Operator::Binary(BinaryOp::Remainder) => lacks("remainder operator", "write `a - ((a / b) * b)`"),
            _ => return,
        });
    }
}

fn chained_comparison(span: Span) -> Diagnostic {
    Diagnostic::error("comparisons cannot be chained", span)
        .label("the first comparison gives a truth value, not a number")
        .help("join two comparisons: `and (a < b) (b < c)`")
}

fn odd_grouping(span: Span) -> Diagnostic {
    Diagnostic::warning("with `precedence=none`, operators are level and group to the right", span)
        .label("the first operator takes all that follows it")
        .help("add brackets, or group as in arithmetic: `--with precedence=standard`")
}
