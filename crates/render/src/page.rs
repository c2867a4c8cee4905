//! The frame of a page that needs no script.

pub use crate::html_text::escape;

/// The style of every page.
pub const STYLE: &str = include_str!("html/page.css");

/// A whole page about the file `name`. Its `body` is HTML already.
pub fn whole(title: &str, name: &str, body: &str) -> String {
    let name = escape(name);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title} {name}</title>\n<link rel=\"icon\" href=\"data:,\">\n<style>\n{STYLE}</style>\n</head>\n\
         <body>\n<h1>{title} <small>{name}</small></h1>\n{body}</body>\n</html>\n"
    )
}
