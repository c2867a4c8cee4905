//! Expressions and patterns, and the functions that show values.

use crate::driver::{Call, Case, Entries, Head, Memory, Step, Term, View};
use crate::placeholder;
use crate::types::join_path;
use crate::writing::helpers::{atom, joined, name_parts};

const AT_ONCE: &str = "System.IO.Unsafe.unsafePerformIO";

pub(crate) fn term(subject: &Term) -> String {
    match subject {
        Term::Variable(name) => name.clone(),
        Term::Wildcard => "_".to_owned(),
        Term::Tuple(parts) => format!("({})", joined(parts.iter().map(term), ", ")),
        Term::Construct(head, parts) => {
            joined([constructor(head)].into_iter().chain(parts.iter().map(term).map(atom)), " ")
        }
        Term::Number(value, _) => value.to_string(),
        Term::False => "False".to_owned(),
        Term::EmptyText => "\"\"".to_owned(),
        Term::EmptyList | Term::EmptyTable | Term::EmptyQueue | Term::EmptyBuffer => "[]".to_owned(),
        Term::EmptyMap(module) => format!("{module}.empty"),
        Term::Cell(content) => format!("{AT_ONCE} (Data.IORef.newIORef {})", atom(term(content))),
        Term::Constantly(value) => format!("const {}", atom(term(value))),
        Term::Identity => "id".to_owned(),
        Term::Call(inner) => call(inner),
        Term::Input => format!("{AT_ONCE} getInput"),
        Term::ReadCallback => "getNumber".to_owned(),
        Term::PrintCallback(shown) if **shown == View::Text => "putStr".to_owned(),
        Term::PrintCallback(shown) => format!("putStrLn . {}", view(shown)),
        Term::Initial(text) => format!("head {}", term(text)),
        Term::Zip(left, right) => format!("zip {} {}", term(left), term(right)),
    }
}

pub(super) fn constructor(head: &Head) -> String {
    let path = join_path(&head.module, &head.name);
    match head.name.starts_with(':') {
        _ if head.is_added => placeholder::mark(&head.name),
        true => format!("({path})"),
        false => path,
    }
}

pub(super) fn call(call: &Call) -> String {
    let mut text = call.function.clone();
    for step in &call.steps {
        text = match step {
            Step::Apply(_, argument) => format!("{text} {}", atom(term(argument))),
            Step::Run(runner) => format!("{runner} {}", atom(text)),
            Step::Unwrap(head) => format!("(\\({} inner) -> inner) {}", constructor(head), atom(text)),
        };
    }
    text
}

/// With its first argument: the names of the program, by which a store inside the value is read.
pub(super) fn printer_name(name: &str) -> String {
    format!("display{} names", name_parts(name).join("_"))
}

/// A function from the value to its text, which can be applied as it stands.
fn view(shown: &View) -> String {
    let inner = |inner: &View| atom(view(inner));
    match shown {
        View::Hidden | View::Buffer => "const \"_\"".to_owned(),
        View::Number(_) => "show".to_owned(),
        View::Truth => "putTruth".to_owned(),
        View::Text => "putText".to_owned(),
        View::Letter => "(\\letter -> putText [letter])".to_owned(),
        View::List(item) | View::Array(item) | View::Queue(item) => format!("putList {}", inner(item)),
        View::Cell(content) => format!("({} . {AT_ONCE} . Data.IORef.readIORef)", view(content)),
        View::Parts(case) => format!("(\\{} -> {})", atom(term(&case.pattern)), text_of(case)),
        View::Printer(name) => printer_name(name),
        View::Store { entries, key, value } => {
            let put = format!("putStore {} {}", inner(key), inner(value));
            match entries_of(entries) {
                Some(entries) => format!("(\\store -> {put} ({entries}))"),
                None => put,
            }
        }
    }
}

/// The pairs of the variable `store`, unless it is a list of them already.
fn entries_of(entries: &Entries) -> Option<String> {
    Some(match entries {
        Entries::Pairs | Entries::Table => return None,
        Entries::Map(module) => format!("{module}.toList store"),
        Entries::Listed(function) => format!("{function} store"),
        Entries::Located { locations, memory, variable } => {
            let find = match memory {
                Memory::Pairs | Memory::Table => format!("lookup location {}", term(variable)),
                Memory::Map(module) => format!("{module}.lookup location {}", term(variable)),
                Memory::Function => format!("Just ({} location)", term(variable)),
            };
            let locations = entries_of(locations).unwrap_or("store".to_owned());
            format!("[(name, value) | (name, location) <- {locations}, Just value <- [{find}]]")
        }
        Entries::Probed { lookup, present, may_raise } => {
            let found = match present.as_deref() {
                None => format!("Just ({})", call(lookup)),
                Some("Just") => call(lookup),
                Some(_) => format!("either (const Nothing) Just ({})", call(lookup)),
            };
            let find = format!("(\\name -> {found})");
            let find = if *may_raise { format!("(orAbsent {find})") } else { find };
            // The run must happen, and may fail, even if no name is looked up.
            format!("store `seq` probe names {find}")
        }
    })
}

fn parts_of(case: &Case) -> Vec<String> {
    let part = |(value, shown): &(Term, View)| match shown {
        View::Hidden => "\"_\"".to_owned(),
        _ => format!("{} {}", view(shown), atom(term(value))),
    };
    case.parts.iter().map(part).collect()
}

/// The parts of `case` without its label: one alone, or a tuple.
pub(super) fn payload_of(case: &Case) -> String {
    match parts_of(case).as_slice() {
        [only] => only.clone(),
        parts => format!("putTuple [{}]", parts.join(", ")),
    }
}

pub(super) fn text_of(case: &Case) -> String {
    match &case.label {
        None => payload_of(case),
        Some(label) if case.parts.is_empty() => format!("{label:?}"),
        Some(label) => format!("{:?} ++ putTuple [{}]", format!("{label} "), parts_of(case).join(", ")),
    }
}
