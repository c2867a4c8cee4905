//! From the types that a starter declares to forms.
//!
//! A type of phrases, such as `aexp`, becomes a sort. Any other, such as a list of operators, is written out
//! wherever it is used: `Op Bop e e` gives one form for each `Bop`.

use std::collections::{BTreeMap, BTreeSet};

use whilst_host::{DataType, Shape, Signature};

use super::forms::{Form, Grammar, Hole, Sort, Template};

/// For each constructor whose string is an operator and not a name, the operators that it can be.
pub(crate) type Operators = BTreeMap<String, Vec<String>>;

/// One constructor gives no more forms than this, however many choices its parts have.
const MOST_CHOICES: usize = 64;

/// One way to write a shape out.
#[derive(Clone)]
struct Choice {
    template: Template,
    /// The constructors that were chosen among others.
    words: Vec<String>,
}

impl Choice {
    fn only(template: Template) -> Vec<Choice> {
        vec![Choice { template, words: Vec::new() }]
    }
}

impl Grammar {
    pub(crate) fn new(signature: &Signature, operators: &Operators) -> Grammar {
        let grammar = Grammar { forms: Vec::new(), is_wrapper: Vec::new(), root: 0 };
        let mut expander = Expander { signature, operators, grammar, sorts: Vec::new() };
        expander.grammar.root = expander.sort_of(&signature.program);
        expander.grammar
    }
}

struct Expander<'a> {
    signature: &'a Signature,
    operators: &'a Operators,
    grammar: Grammar,
    /// The shape of each sort so far.
    sorts: Vec<Shape>,
}

impl<'a> Expander<'a> {
    /// The sort whose phrases have this shape. If it is new, its forms are added.
    fn sort_of(&mut self, shape: &Shape) -> Sort {
        if let Some(known) = self.sorts.iter().position(|known| known == shape) {
            return known;
        }
        let sort = self.sorts.len();
        self.sorts.push(shape.clone());
        self.grammar.is_wrapper.push(false);

        let (choices, has_alternatives) = match shape {
            Shape::Named(name) => (self.constructors(name), self.has_alternatives(name)),
            _ => (self.choices(shape), false),
        };
        let carries_another =
            |choice: &Choice| matches!(choice.template.holes()[..], [Hole::Phrase(other)] if other != sort);
        self.grammar.is_wrapper[sort] = !has_alternatives || choices.iter().all(carries_another);
        for Choice { template, words } in choices {
            self.grammar.forms.push(Form { name: words.join(" "), sort, holes: template.holes(), template });
        }
        sort
    }

    fn choices(&mut self, shape: &Shape) -> Vec<Choice> {
        match shape {
            Shape::Number => Choice::only(Template::Hole(Hole::Number)),
            Shape::Text => Choice::only(Template::Hole(Hole::Name)),
            Shape::Letter => Choice::only(Template::Hole(Hole::Letter)),
            Shape::Constant(text) => Choice::only(Template::Constant(text.clone())),
            Shape::Truth => Vec::from(
                [true, false]
                    .map(|truth| Choice { template: Template::Truth(truth), words: vec![truth.to_string()] }),
            ),
            Shape::List(item) => Choice::only(Template::Hole(Hole::List(self.sort_of(item)))),
            Shape::Named(name) if self.is_sort(name) => {
                Choice::only(Template::Hole(Hole::Phrase(self.sort_of(shape))))
            }
            Shape::Named(name) => self.constructors(name),
            Shape::Tuple(parts) => {
                let columns = parts.iter().map(|part| self.choices(part)).collect();
                combinations(columns, Template::Tuple)
            }
            Shape::Record(fields) => {
                let columns = fields.iter().map(|(_, part)| self.choices(part)).collect();
                let names = || fields.iter().map(|(name, _)| name.clone());
                combinations(columns, |parts| Template::Record(names().zip(parts).collect()))
            }
        }
    }

    fn constructors(&mut self, type_name: &str) -> Vec<Choice> {
        let mut all = Vec::new();
        let Some(declared) = self.declared(type_name) else { return all };
        for constructor in &declared.constructors {
            let name = &constructor.name;
            let mut columns: Vec<Vec<Choice>> =
                constructor.parts.iter().map(|part| self.choices(part)).collect();
            if let Some(operators) = self.operators.get(name)
                && let Some(index) = constructor.parts.iter().position(|part| *part == Shape::Text)
            {
                columns[index] = operators.iter().map(|operator| operator_choice(operator)).collect();
            }
            for mut choice in combinations(columns, |parts| Template::Applied(name.clone(), parts)) {
                if declared.constructors.len() > 1 {
                    choice.words.insert(0, name.clone());
                }
                all.push(choice);
            }
        }
        all
    }

    fn declared(&self, name: &str) -> Option<&'a DataType> {
        self.signature.types.iter().find(|declared| declared.name == name)
    }

    fn has_alternatives(&self, name: &str) -> bool {
        self.declared(name).is_some_and(|declared| declared.constructors.len() > 1)
    }

    /// Whether a type is one of phrases: it offers a choice, and contains some type that contains itself.
    ///
    /// An optional phrase is written out, so that an `if` with an `else` and one without are two forms.
    fn is_sort(&self, name: &str) -> bool {
        let is_recursive = |name: &str| self.reachable_from(name, |_| true).contains(name);
        if self.is_choice_of_phrases(name) {
            return self.reachable_from(name, |_| true).iter().any(|inner| is_recursive(inner));
        }
        // Anything else is written out, unless that would never end.
        self.reachable_from(name, |inner| !self.is_choice_of_phrases(inner)).contains(name)
    }

    fn is_choice_of_phrases(&self, name: &str) -> bool {
        let constructors = self.declared(name).map_or(&[][..], |declared| &declared.constructors);
        let is_optional = constructors.iter().any(|known| known.name == "Some" || known.name == "Just");
        constructors.len() > 1 && !is_optional
    }

    /// The types that can occur within one, by way of those that `may_pass`.
    fn reachable_from(&self, name: &str, may_pass: impl Fn(&str) -> bool) -> BTreeSet<&'a str> {
        let parts_of = |name: &str| {
            let constructors = self.declared(name).into_iter().flat_map(|declared| &declared.constructors);
            constructors.flat_map(|constructor| &constructor.parts).collect::<Vec<&'a Shape>>()
        };
        let mut found: BTreeSet<&str> = BTreeSet::new();
        let mut pending = parts_of(name);
        while let Some(shape) = pending.pop() {
            match shape {
                Shape::Named(inner) if may_pass(inner) && found.insert(inner) => {
                    pending.extend(parts_of(inner))
                }
                Shape::List(item) => pending.push(item),
                Shape::Tuple(parts) => pending.extend(parts),
                Shape::Record(fields) => pending.extend(fields.iter().map(|(_, part)| part)),
                _ => {}
            }
        }
        found
    }
}

fn operator_choice(operator: &str) -> Choice {
    Choice { template: Template::Operator(operator.to_owned()), words: vec![format!("\"{operator}\"")] }
}

/// Each way to take one choice from every column.
fn combinations(columns: Vec<Vec<Choice>>, join: impl Fn(Vec<Template>) -> Template) -> Vec<Choice> {
    let mut rows: Vec<Vec<&Choice>> = vec![Vec::new()];
    for column in &columns {
        let longer =
            rows.iter().flat_map(|row| column.iter().map(move |choice| [&row[..], &[choice]].concat()));
        rows = longer.take(MOST_CHOICES).collect();
    }
    let choice_of = |row: Vec<&Choice>| Choice {
        template: join(row.iter().map(|choice| choice.template.clone()).collect()),
        words: row.iter().flat_map(|choice| choice.words.clone()).collect(),
    };
    rows.into_iter().map(choice_of).collect()
}
