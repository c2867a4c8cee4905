//! The points on which courses disagree about what a program means.

mod choices;

use crate::{Comments, nearest};
pub use choices::{
    Blocks, Bodies, Declarations, Division, Ends, Keywords, Loops, Numbers, Precedence, Scoping, Steps,
    Trees, Unset,
};
use choices::{Choice, Misspelt};

/// A `KEY=VALUE` that names no setting or no value of it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum SettingError {
    #[error("unknown setting `{key}`; {}", match suggestion {
        Some(known) => format!("did you mean `{known}`?"),
        None => format!("the settings are {}", Settings::KEYS.join(", ")),
    })]
    UnknownKey { key: String, suggestion: Option<&'static str> },
    #[error("`{value}` is not a value of `{key}`; use {}", known.join(" or "))]
    UnknownValue { key: String, value: String, known: Vec<&'static str> },
}

/// The struct of all settings, from one line for each: key, field, type and default. The last column says
/// whether [`Settings::every_combination`] varies it.
macro_rules! settings {
    ($($key:literal => $field:ident: $type:ty = $default:expr, $varies:literal;)+) => {
        /// One value for every setting.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub struct Settings { $(#[doc = concat!("The `", $key, "` setting.")] pub $field: $type,)+ }

        impl Default for Settings {
            fn default() -> Settings {
                Settings { $($field: $default,)+ }
            }
        }

        impl Settings {
            /// The keys that [`Settings::set`] takes.
            const KEYS: &[&str] = &[$($key,)+];

            /// Applies `key=value`.
            pub fn set(&mut self, key: &str, value: &str) -> Result<(), SettingError> {
                let unknown = |Misspelt { value, known }| SettingError::UnknownValue { key: key.to_owned(), value, known };
                match key {
                    $($key => self.$field = Choice::read(value).map_err(unknown)?,)+
                    _ => {
                        let suggestion = nearest(key, Settings::KEYS.iter().copied());
                        return Err(SettingError::UnknownKey { key: key.to_owned(), suggestion });
                    }
                }
                Ok(())
            }

            /// All the settings that there can be, with those that only change how a text is read, or refine `steps`, at their defaults.
            pub fn every_combination() -> Vec<Settings> {
                let mut all = vec![Settings::default()];
                $(if $varies {
                    let mut varied = Vec::new();
                    for others in all {
                        for &(_, $field) in <$type>::ALL {
                            varied.push(Settings { $field, ..others });
                        }
                    }
                    all = varied;
                })+
                all
            }

            /// Every key with its value.
            pub fn pairs(&self) -> Vec<(&'static str, &'static str)> {
                vec![$(($key, self.$field.spelling()),)+]
            }
        }
    };
}

settings! {
    "unset" => unset: Unset = Unset::Zero, true;
    "numbers" => numbers: Numbers = Numbers::Integers, true;
    "division" => division: Division = Division::Floor, true;
    "short-circuit" => short_circuit: bool = true, true;
    "steps" => steps: Steps = Steps::Statement, true;
    "trees" => trees: Trees = Trees::Statements, true;
    "scope" => scope: Scoping = Scoping::Static, true;
    "blocks" => blocks: Blocks = Blocks::Auto, true;
    "precedence" => precedence: Precedence = Precedence::Standard, true;
    "keywords" => keywords: Keywords = Keywords::All, true;
    "comments" => comments: Comments = Comments::default(), false;
    "bodies" => bodies: Bodies = Bodies::One, false;
    "declared" => declared: Declarations = Declarations::Zero, false;
    "input-words" => input_words: bool = false, false;
    "ends" => ends: Ends = Ends::Auto, false;
    "loops" => loops: Loops = Loops::Auto, false;
}

/// The three ways in which sets of small-step rules differ.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StepRules {
    pub expressions_step: bool,
    pub ends_in_skip: bool,
    pub tests_at_once: bool,
}

impl Settings {
    /// What `steps`, `ends` and `loops` come to.
    #[doc(hidden)]
    #[inline]
    pub fn step_rules(&self) -> StepRules {
        let is_skip = self.steps == Steps::Skip;
        StepRules {
            expressions_step: self.steps == Steps::Expression,
            ends_in_skip: self.ends == Ends::Skip || (self.ends == Ends::Auto && is_skip),
            tests_at_once: self.loops == Loops::Test || (self.loops == Loops::Auto && is_skip),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_setting_reads_its_own_spelling() {
        let mut settings = Settings::default();
        for (key, value) in Settings::default().pairs() {
            assert_eq!(settings.set(key, value), Ok(()));
        }
        assert_eq!(settings, Settings::default());
    }

    #[test]
    fn comment_markers_are_a_set() {
        let mut settings = Settings::default();
        settings.set("comments", "%, //,%,").unwrap();
        assert_eq!(settings.comments.text(), "//,%");
        assert!(
            settings
                .set("comments", "//,;")
                .unwrap_err()
                .to_string()
                .starts_with("`;` is not a value of `comments`")
        );
    }

    #[test]
    fn a_misspelt_key_gets_the_nearest_one() {
        let error = Settings::default().set("scpe", "static").unwrap_err();
        assert_eq!(error, SettingError::UnknownKey { key: "scpe".to_owned(), suggestion: Some("scope") });
    }
}
