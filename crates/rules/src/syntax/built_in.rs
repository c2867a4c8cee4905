//! The forms of a dialect's own constructs, from its signature, and those of its sugar.

use whilst_core::signature::{self, Kind, Label};
use whilst_core::{Dialect, Span};
use whilst_syntax::print::{Level, Place};

use super::declaration::declarations;
use super::form::{Construct, Form, Hole, Item, Origin, Sort, Wanted};
use super::spellings::{Operator, built_in_token};

/// Sugar that imp's list of derived forms does not have in a shape that can be parsed. `var` and `int` start a block.
const MORE_SUGAR_OF_IMP: &[[&str; 2]] = &[
    ["if b then S", "if b then S else skip"],
    ["x += a", "x := x + a"],
    ["x -= a", "x := x - a"],
    ["x *= a", "x := x * a"],
    ["x /= a", "x := x / a"],
    ["x %= a", "x := x % a"],
    ["let x = a in S", "begin var x := a; S end"],
    ["var x; S", "begin var x := 0; S end"],
    ["int x; S", "begin var x := 0; S end"],
    ["writeln w", "write w, \"\\n\""],
];

/// The derived forms of imp that are read as its list has them, by how they start.
const LISTED_SUGAR: [&str; 5] = ["x++", "x--", "for", "do", "let"];

const SUGAR_OF_WHILE: &[[&str; 2]] = &[["skip", "false"]];

pub(super) const OPEN_VARIABLE: &str = "(open var)";
pub(super) const OPEN_PROCEDURE: &str = "(open proc)";

/// Every construct that `base` has by itself, or that arises when its programs run.
pub(super) fn constructs(base: &dyn Dialect) -> Vec<Construct> {
    let has_values = base.has_values();
    let mut all: Vec<Construct> =
        base.signature().constructs().map(|described| of_signature(described, has_values)).collect();
    if has_values {
        all.extend(SUGAR_OF_WHILE.iter().filter_map(|&form| sugar(form, has_values)));
        return all;
    }

    let is_listed = |[form, _]: &[&str; 2]| LISTED_SUGAR.iter().any(|start| form.starts_with(start));
    let listed = base.derived_forms(&base.settings()).into_iter().filter(is_listed);
    all.extend(listed.chain(MORE_SUGAR_OF_IMP.iter().copied()).filter_map(|form| sugar(form, has_values)));
    all.push(open_block(OPEN_VARIABLE, "var", Wanted::Name));
    all.push(open_block(OPEN_PROCEDURE, "proc", Wanted::Callee));

    all
}

/// The forms in which expression WHILE is read, where those are not the ones in which it is printed.
pub(super) fn other_form(construct: &Construct) -> Option<Form> {
    let token = |text: &str| built_in_token(construct.kind, text, false);
    let hole = |reach: Level| Item::Hole(Hole::new(Wanted::Expression, reach));
    let (level, items) = match construct.kind {
        Kind::And => (Level::And, vec![hole(Level::And), token("and"), hole(Level::Comparison)]),
        Kind::Or => (Level::Or, vec![hole(Level::Or), token("or"), hole(Level::And)]),
        Kind::While => (Level::Open, vec![token("while"), hole(Level::Open), token("do"), hole(Level::Open)]),
        _ => return None,
    };
    Some(Form { level, items })
}

fn of_signature(described: &signature::Construct, has_values: bool) -> Construct {
    let kind = described.kind;
    let sort = match (kind, described.sort) {
        (Kind::String | Kind::List, _) => Sort::List,
        (_, signature::Sort::Statement) => Sort::Statement,
        (_, signature::Sort::Number) => Sort::Number,
        (_, signature::Sort::Truth) => Sort::Truth,
    };
    let mut form = Form { level: Level::Atom, items: Vec::new() };
    let is_leaf = matches!(kind, Kind::Number | Kind::Variable | Kind::String | Kind::True | Kind::False);
    if !is_leaf && let Some(template) = &described.template {
        form = of_template(described, template, has_values);
    }

    let mut construct = Construct::new(kind, sort, Origin::BuiltIn, form);
    construct.declares = matches!(kind, Kind::Var | Kind::Proc);
    construct.is_signal = matches!(kind, Kind::Throw | Kind::Halt);
    refine(&mut construct);
    construct
}

fn of_template(described: &signature::Construct, template: &signature::Template, has_values: bool) -> Form {
    let kind = described.kind;
    let mut holes = described.holes.iter();
    let mut items: Vec<Item> = Vec::new();
    for item in &template.items {
        let item = match item {
            // The printer and the parser put these around a whole row of declarations.
            signature::Item::Token(word) if word == "begin" || word == "end" => continue,
            signature::Item::Token(text) => built_in_token(kind, text, !has_values),
            signature::Item::Text => Item::Hole(Hole::new(wanted_as_text(described), Level::Atom)),
            signature::Item::Part(level) => {
                Item::Hole(Hole::new(wanted_as_part(kind, holes.next()), level_of(*level)))
            }
        };
        if items.last().is_some_and(|previous| has_blank_between(kind, previous, &item)) {
            items.push(Item::Space);
        }
        items.push(item);
    }
    Form { level: level_of(template.level), items }
}

fn wanted_as_text(described: &signature::Construct) -> Wanted {
    match described.kind {
        Kind::Proc => Wanted::Heading,
        Kind::Var => Wanted::Name,
        _ if described.label == Label::Other => Wanted::Callee,
        _ => Wanted::Name,
    }
}

fn wanted_as_part(kind: Kind, hole: Option<&signature::Hole>) -> Wanted {
    match (kind, hole) {
        (Kind::Print | Kind::Write | Kind::CallWith | Kind::List, _) => Wanted::List,
        (_, Some(signature::Hole::Phrase(signature::Sort::Number))) => Wanted::Number,
        (_, Some(signature::Hole::Phrase(signature::Sort::Truth))) => Wanted::Truth,
        _ => Wanted::Statement,
    }
}

fn has_blank_between(kind: Kind, previous: &Item, next: &Item) -> bool {
    let is = |item: &Item, tokens: &[&str]| matches!(item, Item::Token { text, .. } if tokens.contains(&text.as_str()));
    let is_argument_list = matches!(kind, Kind::CallWith | Kind::NextInput) && is(next, &["("]);
    let is_sign = kind == Kind::Negate || is(previous, &["¬"]);
    !(is(previous, &["("]) || is(next, &[")", ",", ";"]) || is_argument_list || is_sign)
}

/// A signature says which brackets are enough. The parser also needs to know which may be left out.
fn refine(construct: &mut Construct) {
    let form = &mut construct.form;
    match construct.kind {
        Kind::Choice | Kind::Par => {
            let (level, tighter) = if construct.kind == Kind::Par {
                (Level::Par, Level::Choice)
            } else {
                (Level::Choice, Level::Open)
            };
            form.level = level;
            // They group to the right. Beside them a loop would seem to reach further than it does, so it gets brackets.
            for (hole, reach) in form.holes_mut().zip([tighter, level]) {
                hole.reach = reach;
                hole.place = Place::from(reach).except(Level::Open);
            }
        }
        Kind::Seq if let Some(first) = form.holes_mut().next() => {
            *first = Hole::new(first.wanted, first.reach.min(Level::Par))
        }
        Kind::Repeat | Kind::Try if let Some(body) = form.holes_mut().next() => body.reach = Level::Sequence,
        Kind::Not if let Some(operand) = form.holes_mut().next() => operand.reach = Level::Comparison,
        Kind::Negate if let Some(operand) = form.holes_mut().next() => operand.reach = Level::Prefix,
        Kind::List => form.level = Level::List,
        _ => {}
    }
}

fn level_of(level: signature::Level) -> Level {
    match level {
        signature::Level::Sequence => Level::Sequence,
        signature::Level::Choice => Level::Par,
        signature::Level::Open => Level::Open,
        signature::Level::Statement => Level::Statement,
        signature::Level::Loose => Level::Implication,
        signature::Level::Or => Level::Or,
        signature::Level::And => Level::And,
        signature::Level::Comparison => Level::Comparison,
        signature::Level::Sum => Level::Sum,
        signature::Level::Product => Level::Product,
        signature::Level::Prefix => Level::Prefix,
        signature::Level::Constant => Level::Constant,
        signature::Level::Atom => Level::Atom,
    }
}

fn sugar([form, translation]: [&str; 2], has_values: bool) -> Option<Construct> {
    let whole = Span::new(0, form.len() as u32);
    let mut declared = declarations(form, whole, Sort::Statement, has_values).ok()?.pop()?;
    if form.starts_with("writeln") {
        declared.form.holes_mut().next()?.wanted = Wanted::List;
    }
    let declares = form.ends_with("; S");
    if declares {
        *declared.form.holes_mut().next_back()? = Hole::new(Wanted::Statement, Level::Sequence);
    }
    let origin = Origin::Sugar { holes: declared.holes, translation: translation.to_owned() };
    let kind = Kind::intern(&format!("({form})"));
    Some(Construct { declares, ..Construct::new(kind, Sort::Statement, origin, declared.form) })
}

/// `var x@1; S` or `proc p; S`: a block that has been entered shows only the name that it declares.
fn open_block(name: &str, keyword: &str, declared: Wanted) -> Construct {
    let kind = Kind::intern(name);
    let items = vec![
        built_in_token(kind, keyword, true),
        Item::Space,
        Item::Hole(Hole::new(declared, Level::Atom)),
        built_in_token(kind, ";", true),
        Item::Space,
        Item::Hole(Hole::new(Wanted::Statement, Level::Sequence)),
    ];
    let form = Form { level: Level::Statement, items };
    Construct { declares: true, ..Construct::new(kind, Sort::Statement, Origin::Running, form) }
}

/// Whether it is one of the textbook's operators between two operands.
pub(super) fn is_operation(construct: &Construct) -> bool {
    construct.origin == Origin::BuiltIn
        && Operator::of(construct.kind).is_some()
        && construct.form.first_phrase().is_some()
}
