//! The values near the top of a YAML file, each read by itself.
//!
//! Gradescope's metadata has all that students' programs ever printed, and Ruby writes some such strings in ways
//! that a strict parser refuses. So the file is cut up by its indentation first, and a value that cannot be read
//! loses only itself.

use yaml_rust2::parser::{Event, Parser};

use crate::lazy_regex::{LazyRegex, captures, lazy_regex};

/// A key with nothing after it but an anchor or a tag, so that its value is on the following lines.
static HEADING: LazyRegex = lazy_regex!(r#"^ *['"]?:?(?<key>[^\s'"]+?)['"]?:(?: +[&!]\S*)* *$"#);

/// One step of the way to a value.
pub(super) enum Step {
    /// Without the colon that Ruby writes before a symbol. None while a key is awaited.
    Key(Option<String>),
    /// A position in a list, from 0.
    Item(usize),
}

type Visit<'v> = &'v mut dyn FnMut(&[Step], &str);

/// Shows `visit` each scalar whose path has at most `depth` steps, and perhaps some deeper ones.
pub(super) fn for_each_value(yaml: &str, depth: usize, visit: Visit<'_>) {
    let lines: Vec<&str> = yaml.lines().filter(|line| !line.starts_with(['#', '%'])).collect();
    read_block(&lines, &mut Vec::new(), depth, visit);
}

/// Reads the `lines` that make up the value at `path`.
fn read_block(lines: &[&str], path: &mut Vec<Step>, depth: usize, visit: Visit<'_>) {
    if path.len() >= depth {
        return;
    }
    for (position, entry) in entries(lines).into_iter().enumerate() {
        let [first, rest @ ..] = entry else { continue };
        if is_item(first) {
            // With a blank for its dash, the item's first line is indented as its others are.
            let undashed = first.replacen('-', " ", 1);
            path.push(Step::Item(position));
            read_block(&[&[undashed.as_str()], rest].concat(), path, depth, visit);
            path.pop();
        } else if let Some(heading) = captures(&HEADING, first) {
            path.push(Step::Key(Some(heading["key"].to_owned())));
            read_block(rest, path, depth, visit);
            path.pop();
        } else {
            parse(&entry.join("\n"), path, visit);
        }
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

fn is_item(line: &str) -> bool {
    let text = line.trim_start_matches(' ');
    text == "-" || text.starts_with("- ")
}

/// The keys of a mapping or the items of a list, each with its further lines. None is empty.
fn entries<'l>(lines: &'l [&'l str]) -> Vec<&'l [&'l str]> {
    let start = lines.iter().position(|line| !line.trim().is_empty()).unwrap_or(lines.len());
    let Some(first) = lines.get(start) else { return Vec::new() };
    // A list may be indented no more than its key, and a string may have its closing quote at the margin.
    let starts_entry = |line: &str| {
        indentation(line) == indentation(first)
            && is_item(line) == is_item(first)
            && !matches!(line.trim(), "" | "'" | "\"")
    };
    lines[start..].chunk_by(|_, next| !starts_entry(next)).collect()
}

/// Reads the value at `path` with a real parser, as far as the `yaml` is well formed.
///
/// It follows the parser's events and builds no tree, as aliases could make a small file's tree huge.
fn parse(yaml: &str, path: &mut Vec<Step>, visit: Visit<'_>) {
    let outer = path.len();
    let mut parser = Parser::new_from_str(yaml);
    while let Ok((event, _)) = parser.next_token() {
        match event {
            Event::StreamEnd => break,
            Event::MappingStart(..) => path.push(Step::Key(None)),
            Event::SequenceStart(..) => path.push(Step::Item(0)),
            Event::MappingEnd | Event::SequenceEnd if path.len() > outer => {
                path.pop();
                end_value(&mut path[outer..]);
            }
            Event::Alias(_) => end_value(&mut path[outer..]),
            Event::Scalar(text, _, _, tag) => {
                if let Some(Step::Key(awaited @ None)) = path[outer..].last_mut() {
                    *awaited = Some(text.trim_start_matches(':').to_owned());
                    continue;
                }
                // A binary value is in Base64, and may be no text at all.
                if tag.is_none_or(|tag| tag.suffix != "binary") {
                    visit(path, &text);
                }
                end_value(&mut path[outer..]);
            }
            _ => {}
        }
    }
    path.truncate(outer);
}

/// After a value, a mapping awaits its next key and a list its next item.
fn end_value(path: &mut [Step]) {
    match path.last_mut() {
        Some(Step::Key(key)) => *key = None,
        Some(Step::Item(position)) => *position += 1,
        None => {}
    }
}
