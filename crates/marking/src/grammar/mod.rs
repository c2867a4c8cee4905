//! The grammar of written work, which plain text, Markdown and TeX all come to. It knows no dialect and no rule.
//!
//! | file | parses |
//! |---|---|
//! | `text` | tokens and brackets |
//! | `arrows` | `→`, `=>*`, `⇓_c` |
//! | `states` | `{x ↦ 1}`, `s[x ↦ 2]`, and `⟨S, s⟩` |
//! | `definitions` | `s = {x ↦ 1}`, and `s(x) > 0` |
//! | `remarks` | where a comment or a reason starts |
//! | `placeholders` | the names in `if b then P else Q` |
//! | `lines` | a whole line, as one of those things |
//! | `margin`, `drawing`, `rows` | the layout of a tree |

pub(crate) mod arrows;
pub(crate) mod definitions;
pub(crate) mod drawing;
pub(crate) mod lines;
pub(crate) mod margin;
pub(crate) mod placeholders;
pub(crate) mod remarks;
pub(crate) mod rows;
pub(crate) mod states;
pub(crate) mod text;
