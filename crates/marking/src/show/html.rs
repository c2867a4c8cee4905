//! A report as a page: the derivation as it was written, typeset, with each error at its place. It has no script.

use whilst_render::{View, page};

use super::typeset::{MOST_FAULTS, escaped, typeset, with_symbols};
use super::verdict::line_of;
use crate::picture::Row;
use crate::{Fault, Form, Report};

/// A taller tree is shown as an outline, since a loop makes it as wide as it is tall.
const TALLEST_STACKED: usize = 12;

impl Report {
    /// A whole page of HTML.
    pub fn html(&self, view: &View<'_>) -> String {
        page::whole("Marks for the derivation", view.source.name, &self.html_fragment(view))
    }

    /// The body of that page.
    #[doc(hidden)]
    pub fn html_fragment(&self, view: &View<'_>) -> String {
        let faults = &self.faults[..self.faults.len().min(MOST_FAULTS)];
        let class = if self.is_valid() { "valid" } else { "stuck" };
        let mut html = format!("<p id=\"verdict\" class=\"{class}\">{}</p>\n", escaped(&self.summary()));

        for derivation in self.each() {
            if !self.derivations.is_empty() {
                let line = line_of(derivation.place, view);
                html += &format!("<h2>Line {line}: {}</h2>\n", escaped(&derivation.summary()));
            }
            html += &as_written(derivation, faults);
        }

        html += "<ol class=\"errors\">\n";
        for (fault, number) in faults.iter().zip(1..) {
            html += &error_item(fault, number, view);
        }
        html += "</ol>\n";

        for caveat in self.caveats(view).lines() {
            html += &format!("<p class=\"hint\">{}</p>\n", with_code(caveat));
        }
        html
    }
}

/// One derivation, and under it the definitions of its names.
fn as_written(derivation: &Report, faults: &[Fault]) -> String {
    let rows = &derivation.picture.rows;
    let mut html = "<section class=\"written\" tabindex=\"0\">".to_owned();
    if derivation.form != Form::Steps && rows.iter().all(|row| row.depth < TALLEST_STACKED) {
        html += &stacked(rows, faults);
    } else {
        html.extend(rows.iter().map(|row| indented(row, faults)));
    }
    for definition in &derivation.picture.legend {
        html += &format!("<div class=\"definition\">{}</div>", typeset(definition, faults));
    }
    html + "</section>\n"
}

fn error_item(fault: &Fault, number: usize, view: &View<'_>) -> String {
    let line = line_of(fault.diagnostic.span, view);
    let mut html = format!("<li id=\"error-{number}\">Line {line}: {}", with_code(&fault.diagnostic.message));
    if let Some(expected) = &fault.expected {
        html += &format!("<br>Expected: <code>{}</code>", escaped(&with_symbols(expected)));
    }
    if let Some(help) = &fault.diagnostic.help {
        html += &format!("<br><span class=\"hint\">{}</span>", with_code(help));
    }
    html + "</li>\n"
}

/// A sentence in which what stands between backticks is code.
fn with_code(sentence: &str) -> String {
    let mut html = String::new();
    let mut is_code = false;
    for piece in sentence.split('`') {
        if is_code {
            html += &format!("<code>{}</code>", escaped(piece));
        } else {
            html += &escaped(piece);
        }
        is_code = !is_code;
    }
    html
}

/// The tree whose root is the first row, with its premises side by side over a line.
fn stacked(rows: &[Row], faults: &[Fault]) -> String {
    let Some((root, above)) = rows.split_first() else { return String::new() };
    // A new subtree starts at each row that is just above the root.
    let subtrees = above.chunk_by(|_, next| next.depth > root.depth + 1);
    let premises: String = subtrees.map(|subtree| stacked(subtree, faults)).collect();
    let conclusion = typeset(&root.formula, faults);
    let label = label(root, "<br>", faults);
    format!(
        "<div class=\"inference\"><div class=\"premises\">{premises}</div>\
         <div class=\"conclusion\">{conclusion}</div><div class=\"label\">{label}</div></div>"
    )
}

/// One line of an outline or of a sequence.
fn indented(row: &Row, faults: &[Fault]) -> String {
    let depth = row.depth;
    let formula = typeset(&row.formula, faults);
    let label = label(row, " ", faults);
    format!(
        "<div class=\"row\" style=\"margin-left:{depth}em\">\
         <span>{formula}</span><span class=\"hint\">{label}</span></div>"
    )
}

/// The name of the row's rule and its remark, as far as it has them.
fn label(row: &Row, separator: &str, faults: &[Fault]) -> String {
    let mut pieces = Vec::new();
    if !row.name.text.is_empty() {
        pieces.push(format!("[{}]", typeset(&row.name, faults)));
    }
    if !row.remark.text.is_empty() {
        pieces.push(typeset(&row.remark, faults));
    }
    pieces.join(separator)
}
