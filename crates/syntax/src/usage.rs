//! Warnings about how a program uses its variables.

use rustc_hash::FxHashMap;
use whilst_core::{Diagnostic, Keywords, Name, Names, ParseOptions, Span, Unset, nearest};

/// Enough of one kind of warning to make the point.
const MOST_WARNINGS: usize = 10;

#[derive(Clone, Copy)]
struct Uses {
    name: Name,
    first: Span,
    assigned: bool,
}

/// Where each variable of a program first occurs, and whether it is ever assigned.
#[derive(Default)]
pub struct Usage(Vec<Option<Uses>>);

impl Usage {
    /// Notes that `name` is read at `span`, or assigned or declared there.
    pub fn note(&mut self, name: Name, span: Span, assigned: bool) {
        if self.0.len() <= name.index() {
            self.0.resize(name.index() + 1, None);
        }
        let uses = self.0[name.index()].get_or_insert(Uses { name, first: span, assigned });
        (uses.first, uses.assigned) = (uses.first.min(span), uses.assigned || assigned);
    }

    /// The errors for statements of other languages, which a language of expressions would take for variables.
    pub fn foreign_statements(&self, names: &Names, options: &ParseOptions) -> Vec<Diagnostic> {
        const STATEMENTS: &[&str] = &["break", "continue", "print", "read", "return"];
        let suspects = self.0.iter().flatten().map(|uses| (names.text(uses.name), uses));
        suspects
            .filter(|(word, uses)| {
                !uses.assigned && STATEMENTS.contains(word) && !options.given.contains(*word)
            })
            .filter_map(|(word, uses)| {
                crate::errors::foreign::construct(
                    word,
                    uses.first,
                    crate::Style::Expressions,
                    crate::Attempt::First,
                )
            })
            .collect()
    }

    /// Forgets what was noted of `name`.
    pub fn forget(&mut self, name: Name) {
        self.0.get_mut(name.index()).into_iter().for_each(|uses| *uses = None);
    }

    /// Names that differ only in case, and variables that never get a value.
    pub fn warnings(&self, names: &Names, options: &ParseOptions) -> Vec<Diagnostic> {
        let mut variables: Vec<Uses> = self.0.iter().flatten().copied().collect();
        variables.sort_by_key(|uses| uses.first);
        let mut warnings = case_clashes(&variables, names, options);
        let valueless = |uses: &&Uses| !uses.assigned && !options.given.contains(names.text(uses.name));
        for uses in variables.iter().filter(valueless).take(MOST_WARNINGS) {
            let valued =
                variables.iter().filter(|other| !valueless(other)).map(|other| names.text(other.name));
            warnings.push(never_assigned(names.text(uses.name), uses.first, valued, options));
        }
        warnings
    }
}

fn case_clashes(variables: &[Uses], names: &Names, options: &ParseOptions) -> Vec<Diagnostic> {
    let texts =
        || variables.iter().map(|uses| names.text(uses.name)).chain(options.given.iter().map(String::as_str));
    if !texts().any(|text| text.chars().any(char::is_uppercase)) {
        return Vec::new();
    }
    let unused_inputs = options.given.iter().filter(|given| names.find(given).is_none());
    let mut earlier: FxHashMap<String, (&str, Option<Span>)> =
        unused_inputs.map(|given| (given.to_lowercase(), (given.as_str(), None))).collect();
    let clashes = variables.iter().filter_map(|uses| {
        let text = names.text(uses.name);
        let (other, place) = *earlier.entry(text.to_lowercase()).or_insert((text, Some(uses.first)));
        (other != text).then(|| {
            let warning =
                Diagnostic::warning(format!("`{text}` and `{other}` differ only in case"), uses.first)
                    .label(format!("this is another variable than `{other}`"))
                    .help("if they are meant to be one, spell them alike")
                    .fix(uses.first, other);
            match place {
                Some(place) => warning.related(place, format!("`{other}` is used here")),
                None => warning.label(format!("the input is `{other}`, which is another variable")),
            }
        })
    });
    clashes.take(MOST_WARNINGS).collect()
}

fn never_assigned<'n>(
    x: &str,
    span: Span,
    valued: impl Iterator<Item = &'n str>,
    options: &ParseOptions,
) -> Diagnostic {
    let effect = match options.settings.unset {
        Unset::Zero => "it reads as 0",
        Unset::Stuck => "reading it gets stuck",
    };
    let warning =
        Diagnostic::warning(format!("`{x}` is read but never given or assigned"), span).label(effect);
    if ["read", "input"].iter().any(|word| word.eq_ignore_ascii_case(x))
        && options.settings.keywords == Keywords::All
    {
        return warning
            .help(format!("if it is to take input, write `{x}()`, or say so: `--with input-words=true`"));
    }
    match nearest(x, valued).filter(|_| x.chars().count() > 2) {
        Some(meant) => warning
            .help(format!("did you mean `{meant}`? If not, give it a value: `--set {x}=1`"))
            .fix(span, meant),
        None => warning.help(format!("assign it first, or give it a value: `--set {x}=1`")),
    }
}
