//! What the drivers of both languages are put together with.

use std::collections::BTreeSet;

/// Those paragraphs of `helpers` that `body` uses, directly or not. Each may use only those before it.
pub(super) fn used_by(body: &str, helpers: &str, name_of: impl Fn(&str) -> Option<&str>) -> String {
    let mut mentioned: BTreeSet<&str> = words(body).collect();
    let mut kept = Vec::new();
    for helper in helpers.trim_end().rsplit("\n\n") {
        if name_of(helper).is_some_and(|name| mentioned.contains(name)) {
            mentioned.extend(words(helper));
            kept.push(helper);
        }
    }
    kept.reverse();
    kept.join("\n\n")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_')
}

/// The words of a type's name, from which the names of its reader and its printer are made.
pub(super) fn name_parts(name: &str) -> Vec<&str> {
    words(name).filter(|word| !word.is_empty()).collect()
}

/// `text` in parentheses, unless it can be an argument as it is.
pub(super) fn atom(text: String) -> String {
    let mut depth = 0;
    let mut is_one = true;
    for character in text.chars() {
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            ' ' if depth == 0 => is_one = false,
            _ => {}
        }
    }
    if is_one { text } else { format!("({text})") }
}

pub(super) fn joined(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    items.into_iter().collect::<Vec<_>>().join(separator)
}
