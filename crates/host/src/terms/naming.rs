//! What students call a constructor, given the word for it.

/// Other words and signs for the same thing.
const SYNONYMS: &[(&str, &[&str])] =
    &[("and", &["conj", "&", "/\\"]), ("or", &["disj", "|", "\\/"]), ("neg", &["bang"])];
/// What may stand before the word without a capital between them, as in `Band`.
const PREFIXES: &[&str] = &["", "b", "l", "e", "bool", "logic", "logical", "op"];
/// What may follow it in the same way, as in `Orop` and `Conjunction`.
const SUFFIXES: &[&str] = &["", "op", "exp", "expr", "unction", "ate", "ation", "also", "else"];
/// Names of other things that have the word in them.
const FALSE_FRIENDS: &[&str] = &["eq", "xor", "nand"];

/// Whether `name` says `word`: `And`, `BAnd`, `AND_OP`, `Conjunction` and `:&&:` all say "and".
pub(super) fn says(name: &str, word: &str) -> bool {
    let word = word.to_lowercase();
    let synonyms = SYNONYMS.iter().filter(|(usual, _)| *usual == word).flat_map(|(_, others)| *others);
    let is_false_friend = |other: &&str| name.to_lowercase().contains(other) && !word.contains(other);
    let is_other_word = ["FOR", "NOR"].contains(&name) && !name.eq_ignore_ascii_case(&word);
    !FALSE_FRIENDS.iter().any(is_false_friend)
        && !is_other_word
        && synonyms.copied().chain([word.as_str()]).any(|word| has_word(name, word))
}

fn has_word(name: &str, word: &str) -> bool {
    if name.starts_with(':') {
        return name.contains(word);
    }
    name.to_ascii_lowercase().match_indices(word).any(|(at, _)| {
        let (before, after) = (&name[..at], &name[at + word.len()..]);
        let prefix = before.trim_end_matches('_').to_lowercase();
        let suffix = after.split(|next: char| !next.is_lowercase()).next().unwrap_or_default();
        let starts = name[at..].starts_with(char::is_uppercase) || PREFIXES.contains(&prefix.as_str());
        // `Andd` and `Orr` avoid a name that seems to be taken.
        let ends = SUFFIXES.contains(&suffix) || (suffix.len() == 1 && word.ends_with(suffix));
        starts && ends
    })
}
