//! The line `module Name (exports) where`.

use super::{layout, lexer};
use crate::reading::brackets::PLAIN;
use crate::reading::token::Token;

pub(crate) struct Header<'t, 'a> {
    pub(crate) name: &'a str,
    /// What is between the commas of the export list, if there is one.
    pub(crate) exports: Option<Vec<&'t [Token<'a>]>>,
}

/// A file's header, if it has one, and the tokens that follow it.
pub(crate) fn split<'t, 'a>(tokens: &'t [Token<'a>]) -> (Option<Header<'t, 'a>>, &'t [Token<'a>]) {
    if let [keyword, name, rest @ ..] = tokens
        && keyword.text == "module"
        && let Some((list, body)) = PLAIN.split_once(rest, "where")
    {
        let exports = PLAIN.inside(list, "(").map(|inside| PLAIN.split(inside, ","));
        return (Some(Header { name: name.text, exports }), body);
    }
    (None, tokens)
}

/// The name in the header.
pub(crate) fn declared_name(text: &str) -> Option<String> {
    split(&lexer::tokens(text)).0.map(|header| header.name.to_owned())
}

/// The file as a module called `name` that exports all that it defines. Messages keep their line numbers.
pub(crate) fn opened(text: &str, path: &str, name: &str) -> String {
    let tokens = lexer::tokens(text);
    with_header(text, &tokens, path, name) + &pin_on_main(split(&tokens).1)
}

/// Outside the module `Main`, the type of `main = return ()` is ambiguous unless something uses it in `IO`.
fn pin_on_main(body: &[Token]) -> String {
    let items = layout::items(body);
    match items.iter().find(|item| item[0].text == "main") {
        Some([main, equals, ..]) if equals.text == "=" => {
            format!("\n{}_mainInIO = do {{ _ <- main; putStr [] }}\n", " ".repeat(main.column))
        }
        _ => String::new(),
    }
}

fn with_header(text: &str, tokens: &[Token], path: &str, name: &str) -> String {
    let Some(first) = tokens.first() else {
        return format!("module {name} where\n");
    };
    let before = &text[..first.start];
    let (Some(header), body) = split(tokens) else {
        let indentation = " ".repeat(first.column);
        let path = path.replace(['"', '\\'], "_");
        let (line, code) = (first.line, &text[first.start..]);
        return format!("{before}module {name} where\n{{-# LINE {line} \"{path}\" #-}}\n{indentation}{code}");
    };
    // Other modules may rely on what this one passes on.
    let passed_on = header.exports.iter().flatten().filter_map(|export| match export {
        [keyword, other] if keyword.text == "module" && other.text != header.name => {
            Some(format!(", module {}", other.text))
        }
        _ => None,
    });
    let passed_on: String = passed_on.collect();
    let exports = if passed_on.is_empty() { passed_on } else { format!(" (module {name}{passed_on})") };
    let keyword = &tokens[tokens.len() - body.len() - 1];
    let line_breaks = "\n".repeat(keyword.line - first.line);
    format!("{before}module {name}{exports}{line_breaks} {}", &text[keyword.start..])
}
