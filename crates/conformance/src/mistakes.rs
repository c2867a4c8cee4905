//! The catalogue of mistakes, as it is told to students. Their models are in `model`.

use std::sync::LazyLock;

use serde::Deserialize;

/// A misunderstanding that interpreters are known to have.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Mistake {
    /// Its name in results and in assignment files.
    pub id: String,
    /// The standard names of the rules that it breaks, in any dialect or rule set. What is no rule is
    /// `grammar`, `protocol`, imp's `expressions`, or a limit of the `host` language.
    pub rules: Vec<String>,
    /// What goes wrong, in a line.
    pub title: String,
    /// What the rules say, and where to look.
    pub explanation: String,
}

#[derive(Default, Deserialize)]
struct Catalogue {
    mistake: Vec<Mistake>,
}

impl Mistake {
    /// The whole catalogue.
    pub fn all() -> &'static [Mistake] {
        // The audit fails if this does not parse.
        static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
            toml::from_str(include_str!(concat!(env!("DATA"), "/mistakes.toml"))).unwrap_or_default()
        });
        &CATALOGUE.mistake
    }

    /// The mistake with this id.
    pub(crate) fn find(id: &str) -> Option<&'static Mistake> {
        Mistake::all().iter().find(|mistake| mistake.id == id)
    }
}
