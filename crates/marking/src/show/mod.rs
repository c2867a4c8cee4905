//! A report as text, as JSON and as a page. `verdict` has the sentences that the text and the page share.

mod html;
mod json;
mod text;
mod typeset;
mod verdict;
