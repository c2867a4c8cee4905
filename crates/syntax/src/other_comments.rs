//! Advice for a text whose comments have other markers than those in force.
//!
//! Courses disagree: `#` starts a comment in one, and means `≠` in another. whilst never guesses which is meant.
//! It tries the other choices, and names the setting under which the text is a program.

use whilst_core::{Action, Advice, Comments, Diagnostic, ParseOptions, Span};

use crate::{keywords, lexer};

/// The markers that courses disagree about.
const DOUBTFUL: [&str; 4] = ["#", "%", "--", "{"];

/// Each choice of markers costs another reading, so in a huge text only the likeliest are tried.
const BYTES_TO_REREAD: usize = 100_000;

/// Whether the text is a program under some options.
pub type Parses<'a> = &'a dyn Fn(&ParseOptions) -> bool;

/// Puts `advice` before whatever the error advises already.
pub fn advise(error: &mut Diagnostic, advice: impl Into<Advice>) {
    let mut advice: Advice = advice.into();
    if let Some(earlier) = error.advice.take() {
        advice = advice.words("\notherwise, ").then(earlier);
    }
    *error = error.clone().advise(advice);
}

/// For a text that is no program: the setting under which it is one, if there is such a setting.
pub fn that_parse(source: &str, options: &ParseOptions, parses: Parses<'_>) -> Option<Advice> {
    let is_plausible = |marker: &&str| match *marker {
        "{" => source.contains('{') && !has_code_in_braces(source),
        _ => source.contains(marker),
    };
    let markers: Vec<&str> = DOUBTFUL.into_iter().filter(is_plausible).collect();

    // The fewer markers change their meaning, the likelier the choice.
    let mut choices = nonempty_subsets(&markers);
    choices.sort_by_key(Vec::len);

    let affordable = BYTES_TO_REREAD / source.len().max(1);
    choices.truncate(affordable.max(DOUBTFUL.len()));
    choices.iter().find_map(|chosen| with_changed(chosen, options, parses))
}

/// For `[a, b]`, these are `[a]`, `[b]` and `[a, b]`.
fn nonempty_subsets<'m>(markers: &[&'m str]) -> Vec<Vec<&'m str>> {
    let mut subsets: Vec<Vec<&str>> = Vec::new();
    for &marker in markers {
        let without_it = subsets.clone();
        subsets.push(vec![marker]);
        for mut subset in without_it {
            subset.push(marker);
            subsets.push(subset);
        }
    }
    subsets
}

/// For a text that no setting makes a program: the advice if its first `error` is in a note that it opens with.
pub fn for_opening_note(source: &str, options: &ParseOptions, error: Span) -> Option<Advice> {
    let comments = options.settings.comments;
    let start = lexer::start_of_code(source, comments)? as usize;
    let code = &source[start..];
    let (marker, closer) = Comments::EVERY.markers().find(|(marker, _)| code.starts_with(marker))?;
    let note = code[marker.len()..].split(closer).next()?;

    let error_is_in_note = error.start as usize <= start + marker.len() + note.len();
    let is_block_of_code = marker == "{" && !is_prose(note);
    if comments.has(marker) || !error_is_in_note || is_block_of_code {
        return None;
    }

    let setting = setting(comments.toggled(marker)?);
    let advice = if marker == "{" && has_code_in_braces(source) {
        Advice::new("if this is a comment, write `/* … */`. With ")
            .action(setting)
            .words(" all braces hold comments, and `( )` must group statements")
    } else {
        Advice::new(format!("if `{marker}` starts a comment here, say so: "))
            .action(setting)
            .words(". There are other errors too")
    };
    Some(advice)
}

/// The number of the first line that has only words in braces, unless braces hold comments already.
///
/// Such a line may parse by accident: in WHILE, `{ note }` is a variable.
pub fn note_in_braces(source: &str, comments: Comments) -> Option<usize> {
    if comments.has("{") {
        return None;
    }
    let is_note = |line: &str| {
        let inside = line.trim().strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        inside.is_some_and(is_prose)
    };
    let index = source.lines().position(is_note)?;
    Some(index + 1)
}

/// The advice to change the meaning of each of the `markers`, if the text then parses.
pub fn with_changed(markers: &[&str], options: &ParseOptions, parses: Parses<'_>) -> Option<Advice> {
    let current = options.settings.comments;

    // `comments=%` is easier to type than the five default markers and `%`, so it is tried first.
    let mut short = Comments::NONE;
    let mut full = current;
    for marker in markers {
        full = full.toggled(marker)?;
        if !current.has(marker) {
            short = short.toggled(marker)?;
        }
    }
    if short == Comments::NONE {
        short = short.toggled("//")?;
    }

    let fitting = [short, full].into_iter().find(|&comments| {
        let mut changed = options.clone();
        changed.settings.comments = comments;
        parses(&changed)
    })?;
    let meanings: Vec<String> = markers.iter().map(|marker| other_meaning(marker, current)).collect();
    Some(Advice::new(format!("if {} here, say so: ", meanings.join(" and "))).action(setting(fitting)))
}

/// In words, what `marker` would mean if it did not mean what it does under the `current` setting.
fn other_meaning(marker: &str, current: Comments) -> String {
    if !current.has(marker) {
        format!("`{marker}` starts a comment")
    } else if marker == "#" {
        "`#` means `≠`".to_owned()
    } else {
        format!("`{marker}` is code")
    }
}

fn setting(comments: Comments) -> Action {
    Action::setting("comments", comments.text())
}

/// Braces that hold an assignment are no comment, though the program might parse without them.
fn has_code_in_braces(source: &str) -> bool {
    let mut insides = source.split('{').skip(1).filter_map(|after| after.split('}').next());
    insides.any(|inside| inside.contains(":=") && !is_prose(inside))
}

/// Whether a text starts as a sentence does, such as `computes the gcd` or `Input: n`, and not as a statement.
fn is_prose(text: &str) -> bool {
    let text = text.trim_start();
    let word_length = text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len());
    let (word, rest) = text.split_at(word_length);
    if word.is_empty() || keywords::starts_code(word) {
        return false;
    }

    let rest = rest.trim_start();
    let is_title = rest.starts_with(':') && !rest.starts_with(":=");
    is_title || rest.is_empty() || rest.starts_with(|c: char| c.is_alphanumeric() || ",.'’".contains(c))
}
