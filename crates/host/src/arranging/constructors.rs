//! Filling in a student's own constructors where the driver has placeholders.

use super::outcome::Unarranged;
use crate::driver::part_name;
use crate::library::declared::Library;
use crate::placeholder::{self, Placeholder};
use crate::source::Language;
use crate::types::{join_path, split_path};

/// How alike two names must be, from 0 to 1, to choose between constructors with the same parts.
const LEAST_LIKENESS: f64 = 0.75;

/// A constructor that the student has and the starter has not.
#[derive(Clone)]
struct Extra {
    module: String,
    sort: String,
    name: String,
    parts: Vec<String>,
}

/// The driver for this student, and the constructors that they lack.
pub(super) fn fill_in(
    language: Language,
    driver: &str,
    starter: &Library,
    student: &Library,
) -> Result<(String, Vec<String>), Unarranged> {
    let mut open: Vec<Placeholder> = driver.lines().filter_map(placeholder::parse).collect();
    let mut extras = extras(starter, student);
    let mut text = driver.to_owned();
    while let Some((at, chosen)) = next_pair(&open, &extras) {
        let wanted = open.remove(at);
        let mark = placeholder::mark(&wanted.name);
        let extra = extras.remove(chosen);
        // In a pattern, only the constructor itself will do.
        if extra.parts != wanted.parts && text.matches(&mark).count() > 1 {
            return Err(unclear(&wanted, &extra));
        }
        text = text.replace(&mark, &spell(language, &wanted, &extra));
    }
    for wanted in &open {
        if let Some(extra) = extras.iter().find(|extra| resembles(wanted, extra)) {
            return Err(unclear(wanted, extra));
        }
    }
    let missing: Vec<String> = open.into_iter().map(|wanted| wanted.name).collect();
    let is_filled = |line: &&str| !missing.iter().any(|name| line.contains(&placeholder::mark(name)));
    Ok((text.split_inclusive('\n').filter(is_filled).collect(), missing))
}

fn extras(starter: &Library, student: &Library) -> Vec<Extra> {
    let mut extras = Vec::new();
    for path in student.types.keys() {
        let (module, sort) = split_path(path);
        for variant in student.variants(path).iter().filter(|variant| !variant.name.is_empty()) {
            let parts = student.describe_parts(variant);
            let mut given = starter.variants(path).iter();
            if !given.any(|given| given.name == variant.name && student.describe_parts(given) == parts) {
                extras.push(Extra {
                    module: module.to_owned(),
                    sort: sort.to_owned(),
                    name: variant.name.clone(),
                    parts,
                });
            }
        }
    }
    extras
}

/// The surest match that is left: of a placeholder and a constructor, by their indices.
fn next_pair(open: &[Placeholder], extras: &[Extra]) -> Option<(usize, usize)> {
    let all = (0..open.len()).flat_map(|at| (0..extras.len()).map(move |chosen| (at, chosen)));
    let pairs: Vec<(usize, usize)> = all.filter(|&(at, chosen)| fits(&open[at], &extras[chosen])).collect();
    let likeness = |&(at, chosen): &(usize, usize)| likeness(&open[at].name, &extras[chosen].name);
    let rivals = |pair: (usize, usize)| {
        pairs.iter().filter(move |other| **other != pair && (other.0 == pair.0 || other.1 == pair.1))
    };
    let has_same_name = |&&(at, chosen): &&(usize, usize)| open[at].name == extras[chosen].name;
    let is_alone = |pair: &&(usize, usize)| rivals(**pair).next().is_none();
    let is_nearest = |pair: &&(usize, usize)| {
        likeness(pair) >= LEAST_LIKENESS && rivals(**pair).all(|rival| likeness(rival) < likeness(pair))
    };
    let found = pairs.iter().find(has_same_name).or(pairs.iter().find(is_alone));
    found.or(pairs.iter().find(is_nearest)).copied()
}

/// It is of the right type, and has the right parts in some order.
fn fits(wanted: &Placeholder, extra: &Extra) -> bool {
    is_of_sort(wanted, extra) && order(wanted, extra).is_some()
}

fn is_of_sort(wanted: &Placeholder, extra: &Extra) -> bool {
    let is_named_by_module = extra.sort == "t" && split_path(&extra.module).1 == wanted.sort;
    is_named_by_module || wanted.sort.split(' ').any(|word| word == extra.sort)
}

/// For each of the student's parts, which part of the placeholder it is. Parts of one type keep their order.
fn order(wanted: &Placeholder, extra: &Extra) -> Option<Vec<usize>> {
    let mut order = Vec::new();
    for part in &extra.parts {
        order.push((0..wanted.parts.len()).find(|at| wanted.parts[*at] == *part && !order.contains(at))?);
    }
    if order.len() == wanted.parts.len() { Some(order) } else { None }
}

/// `BAnd` and `AndAlso` are both like `And`.
fn likeness(one: &str, other: &str) -> f64 {
    let (one, other) = (one.to_lowercase(), other.to_lowercase());
    let similarity = strsim::jaro_winkler(&one, &other);
    if one.contains(&other) || other.contains(&one) { LEAST_LIKENESS.max(similarity) } else { similarity }
}

/// It may be meant for the placeholder, although it does not fit or is not the only one that does.
fn resembles(wanted: &Placeholder, extra: &Extra) -> bool {
    let has_its_parts = wanted.parts.iter().all(|part| extra.parts.contains(part));
    extra.name.eq_ignore_ascii_case(&wanted.name)
        || (is_of_sort(wanted, extra)
            && (has_its_parts || likeness(&wanted.name, &extra.name) >= LEAST_LIKENESS))
}

fn unclear(wanted: &Placeholder, extra: &Extra) -> Unarranged {
    Unarranged::Unclear(format!(
        "it is not clear whether, or how, the constructor `{}` stands for `{}`",
        extra.name, wanted.name
    ))
}

/// The student's constructor, or a function that gives it its parts in the student's order.
fn spell(language: Language, wanted: &Placeholder, extra: &Extra) -> String {
    let mut path = join_path(&extra.module, &extra.name);
    if extra.name.starts_with(':') {
        path = format!("({path})");
    }
    if extra.parts == wanted.parts {
        return path;
    }
    let given: Vec<String> = (0..wanted.parts.len()).map(part_name).collect();
    let taken: Vec<String> = order(wanted, extra).into_iter().flatten().map(part_name).collect();
    match language {
        Language::Ocaml => format!("(fun ({}) -> {path} ({}))", given.join(", "), taken.join(", ")),
        Language::Haskell => format!("(\\{} -> {path} {})", given.join(" "), taken.join(" ")),
    }
}
