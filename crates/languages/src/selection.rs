//! From what the user chose, or did not choose, to a parsed program.

use whilst_core::{Bindings, Dialect, Limits, Notation, SettingError, Settings};
use whilst_rules::{Extended, Faults, RuleFile, extend};

use crate::detection::{Detection, Failure};
use crate::language::{Language, LoadError, Loaded, give_expressions_rules};
use crate::{Course, DIALECTS, fixes};

/// `--dialect`, `--course`, `--rules` and `--with`, any of which may be missing.
#[derive(Clone, Default)]
pub struct Selection {
    dialect: Option<&'static dyn Dialect>,
    course: Course,
    has_course: bool,
    overrides: Vec<(String, String)>,
    rules: Vec<RuleFile>,
}

impl Selection {
    /// Chooses a dialect, in place of the course's.
    pub fn set_dialect(&mut self, dialect: &'static dyn Dialect) {
        self.dialect = Some(dialect);
    }

    /// Chooses a course.
    pub fn set_course(&mut self, course: Course) {
        self.course = course;
        self.has_course = true;
    }

    /// Adds a file of rules, after any that the course has. The dialect is then imp, unless one is chosen.
    #[doc(hidden)]
    pub fn add_rules(&mut self, file: RuleFile) {
        self.rules.push(file);
    }

    /// The same with `file` in place of the course's file that `is_replaced`, or else after all the others.
    #[doc(hidden)]
    pub fn with_rules_replaced(&self, file: &RuleFile, is_replaced: &dyn Fn(&RuleFile) -> bool) -> Selection {
        let mut selection = self.clone();
        match selection.course.rules.iter_mut().find(|old| is_replaced(old)) {
            Some(old) => *old = file.clone(),
            None => selection.add_rules(file.clone()),
        }
        selection
    }

    /// The files of rules in force, in their order.
    #[doc(hidden)]
    pub fn rule_files(&self) -> Vec<RuleFile> {
        self.course.rules.iter().chain(&self.rules).cloned().collect()
    }

    /// The dialect with the files of rules, if there are any. Ask this before [`Selection::language`], which cannot fail.
    #[doc(hidden)]
    pub fn extended(&self) -> Result<Option<&'static Extended>, Faults> {
        let Some(base) = self.dialect().filter(|_| self.has_rules()) else { return Ok(None) };
        // What was chosen may be a language's dialect, which has the rules already.
        let base = crate::dialect(base.name()).unwrap_or(base);
        extend(base, &self.notation_of(base), &self.rule_files()).map(Some)
    }

    fn has_rules(&self) -> bool {
        !self.rules.is_empty() || !self.course.rules.is_empty()
    }

    /// Whether a course was chosen.
    #[doc(hidden)]
    pub fn has_course(&self) -> bool {
        self.has_course
    }

    /// Whether `key` has been overridden.
    #[doc(hidden)]
    pub fn overrides(&self, key: &str) -> bool {
        self.overrides.iter().any(|(own, _)| own == key)
    }

    /// Overrides one setting.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), SettingError> {
        Settings::default().set(key, value)?;
        self.overrides.push((key.to_owned(), value.to_owned()));
        Ok(())
    }

    /// The dialect that was chosen, directly or through the course.
    pub fn dialect(&self) -> Option<&'static dyn Dialect> {
        self.dialect.or(self.course.dialect).or(self.has_rules().then_some(DIALECTS[0]))
    }

    /// The chosen language, or the first dialect's if none was chosen.
    pub fn language(&self) -> Language {
        self.language_of(self.dialect().unwrap_or(DIALECTS[0]))
    }

    fn language_of(&self, dialect: &'static dyn Dialect) -> Language {
        let mut settings = dialect.settings();
        for (key, value) in self.course.settings.iter().chain(&self.overrides) {
            // Each pair was checked when it was given.
            let _ = settings.set(key, value);
        }
        let notation = self.notation_of(dialect);
        match self.extended() {
            Ok(Some(extended)) if extended.name() == dialect.name() => {
                Language { dialect: extended, settings, notation }
            }
            _ => Language { dialect, settings, notation },
        }
    }

    fn notation_of(&self, dialect: &dyn Dialect) -> Notation {
        let mut notation = dialect.notation();
        self.course.apply_to(&mut notation);
        notation
    }

    /// Reads a program in the chosen dialect, or else in the first one that takes it and its inputs.
    pub fn load(&self, source: &str, inputs: &Bindings, limits: Limits) -> Result<Loaded, LoadError> {
        self.extended()?;
        let detection =
            Detection { source, inputs, limits, language_of: &|dialect| self.language_of(dialect) };
        let result = match self.dialect() {
            Some(chosen) => detection.in_chosen(chosen),
            None => detection.in_any(DIALECTS[0]),
        };
        result.map_err(|Failure { dialect, mut error }| {
            if let LoadError::Invalid { diagnostics, .. } = &mut error {
                let language = self.language_of(dialect);
                fixes::keep_sound(source, diagnostics, |text| language.parse(text, inputs, limits).map(drop));
            }
            error
        })
    }

    /// Reads an expression of imp on its own, under rules that give it steps and a tree.
    #[doc(hidden)]
    pub fn load_expression(&self, source: &str, inputs: &Bindings, limits: Limits) -> Option<Loaded> {
        self.extended().ok()?;
        let mut language = self.language();
        give_expressions_rules(&mut language.settings);
        language.check_inputs(inputs).ok()?;
        let program = language.parse_expression(source, &language.options(inputs, limits))?;
        Some(Loaded { program, language, passed_over: None })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(selection: &Selection, source: &str) -> Result<Loaded, LoadError> {
        selection.load(source, &Bindings::new(), Limits::default())
    }

    fn detected(source: &str) -> &'static str {
        load(&Selection::default(), source).unwrap().language.dialect.name()
    }

    #[test]
    fn a_source_is_read_in_the_first_dialect_that_takes_it() {
        assert_eq!(detected("x := 1"), "imp");
        assert_eq!(detected("x := (y := 1) + 1"), "while");
        assert_eq!(detected(r"(\x.x) y"), "lambda");
    }

    #[test]
    fn a_keyword_of_imp_is_not_taken_for_a_variable_of_another_dialect() {
        assert_eq!(detected("x := 1; halt"), "imp");
    }

    #[test]
    fn an_error_in_the_chosen_dialect_names_one_that_would_do() {
        let mut selection = Selection::default();
        selection.set_dialect(crate::dialect("imp").unwrap());
        let Err(LoadError::Invalid { valid_in, .. }) = load(&selection, "x := (y := 1) + 1") else {
            panic!("imp has no assignment within an expression")
        };
        assert_eq!(valid_in.map(Dialect::name), Some("while"));
    }
}
