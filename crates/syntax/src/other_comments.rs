//! Texts whose comments have other markers than those in force. Nothing is guessed: a message names the flag.

use whilst_core::{Comments, Diagnostic, ParseOptions, Span};

use crate::lexer;

/// The markers that courses disagree about.
const DOUBTFUL: [&str; 4] = ["#", "%", "--", "{"];

/// Each choice of markers costs another reading, so in a huge text only the likeliest are tried.
const BYTES_TO_REREAD: usize = 100_000;

/// Whether the text is a program under some options.
pub type Parses<'a> = &'a dyn Fn(&ParseOptions) -> bool;

/// Puts `advice` first in the help of an error.
pub fn advise(error: &mut Diagnostic, advice: String) {
    error.help = Some(match error.help.take() {
        Some(help) => format!("{advice}\notherwise, {help}"),
        None => advice,
    });
}

/// For a text that is no program: the flag under which it is one, if there is such a flag.
pub fn that_parse(source: &str, options: &ParseOptions, parses: Parses<'_>) -> Option<String> {
    let is_plausible = |marker: &&str| match *marker {
        "{" => source.contains('{') && !has_code_in_braces(source),
        _ => source.contains(marker),
    };
    let markers: Vec<&str> = DOUBTFUL.into_iter().filter(is_plausible).collect();
    // Each choice of the markers, as the bits of a number. The fewer change, the likelier.
    let mut choices: Vec<u32> = (1..1 << markers.len()).collect();
    choices.sort_by_key(|choice| choice.count_ones());
    choices.truncate(DOUBTFUL.len().max(BYTES_TO_REREAD / source.len().max(1)));
    choices.into_iter().find_map(|choice| {
        let is_chosen = |&(index, _): &(usize, &&str)| choice >> index & 1 == 1;
        let chosen: Vec<&str> =
            markers.iter().enumerate().filter(is_chosen).map(|(_, &marker)| marker).collect();
        with_changed(&chosen, options, parses)
    })
}

/// For a text that no flag makes a program: the advice if its first error is in a note that it opens with.
pub fn for_opening_note(source: &str, options: &ParseOptions, error: Span) -> Option<String> {
    let comments = options.settings.comments;
    let start = lexer::start_of_code(source, comments)? as usize;
    let rest = &source[start..];
    let (marker, closer) = Comments::EVERY.markers().find(|(marker, _)| rest.starts_with(marker))?;
    let note = rest[marker.len()..].split(closer).next()?;
    let is_in_note = error.start as usize <= start + marker.len() + note.len();
    if comments.has(marker) || !is_in_note || (marker == "{" && !is_in_words(note)) {
        return None;
    }
    let flag = flag(comments.toggled(marker)?);
    Some(match marker {
        "{" if has_code_in_braces(source) => format!(
            "if this is a comment, write `/* … */`. With {flag} all braces hold comments, and `( )` must group statements"
        ),
        _ => format!("if `{marker}` starts a comment here, say so: {flag}. There are other errors too"),
    })
}

/// The first line that has only words in braces, unless those are comments already. In WHILE, `{ note }` is a variable.
pub fn note_in_braces(source: &str, comments: Comments) -> Option<usize> {
    let is_note = |line: &str| {
        let inside = line.trim().strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        inside.is_some_and(is_in_words)
    };
    if comments.has("{") { None } else { source.lines().position(is_note).map(|index| index + 1) }
}

/// The flag under which each of the `markers` changes its meaning, if the program then parses.
pub fn with_changed(markers: &[&str], options: &ParseOptions, parses: Parses<'_>) -> Option<String> {
    let current = options.settings.comments;
    let toggle = |set: Comments, marker: &&str| set.toggled(marker);
    // The shorter flag is tried first. It has only the new markers, or else only `//`.
    let added = markers.iter().filter(|marker| !current.has(marker)).try_fold(Comments::NONE, toggle)?;
    let short = if added == Comments::NONE { added.toggled("//")? } else { added };
    let fitting = [short, markers.iter().try_fold(current, toggle)?].into_iter().find(|&comments| {
        let mut other = options.clone();
        other.settings.comments = comments;
        parses(&other)
    })?;
    let change = |marker: &&str| match (*marker, current.has(marker)) {
        ("#", true) => "`#` means `≠`".to_owned(),
        (_, true) => format!("`{marker}` is code"),
        (_, false) => format!("`{marker}` starts a comment"),
    };
    let changes: Vec<String> = markers.iter().map(change).collect();
    Some(format!("if {} here, say so: {}", changes.join(" and "), flag(fitting)))
}

fn flag(comments: Comments) -> String {
    let quote = if comments.text().contains(['#', '*']) { "'" } else { "" };
    format!("`--with comments={quote}{}{quote}`", comments.text())
}

/// Braces that hold an assignment are no comment, though the program might parse without them.
fn has_code_in_braces(source: &str) -> bool {
    let mut insides = source.split('{').skip(1).filter_map(|after| after.split('}').next());
    insides.any(|inside| inside.contains(":=") && !is_in_words(inside))
}

/// Whether a text starts as a sentence does, and not as a statement: with a word that nothing is assigned to.
fn is_in_words(text: &str) -> bool {
    let text = text.trim_start();
    let (word, after) = text.split_at(text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len()));
    let after = after.trim_start();
    let goes_on_in_words =
        after.is_empty() || after.starts_with(|c: char| c.is_alphanumeric() || ",.'’".contains(c));
    let is_title = after.starts_with(':') && !after.starts_with(":=");
    !word.is_empty() && !crate::words::starts_code(word) && (goes_on_in_words || is_title)
}
