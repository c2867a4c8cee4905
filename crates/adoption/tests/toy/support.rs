//! What the tests share.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use whilst_adoption::{Adopted, AdoptionError, Course, Homework, Notation, OwnCase, adopt};
use whilst_languages::Selection;

use crate::interpreter::{Habit, TYPES, Toy};

pub(crate) fn toy(habit: Habit) -> Toy {
    Toy { habit, ..Toy::default() }
}

pub(crate) fn set_up(
    habit: Habit,
    notation: Notation,
    own_cases: &[OwnCase],
) -> Result<Adopted, AdoptionError> {
    let course = Course {
        signature: &whilst_host::read_signature(TYPES, "s").unwrap(),
        notation,
        literals: &[],
        draws_at_random: false,
        own_cases,
        rules: &Selection::default(),
        forms: &BTreeMap::new(),
        seed: 1,
    };
    adopt(&course, &toy(habit), &|_| {})
}

pub(crate) static HOMEWORK: LazyLock<Homework> =
    LazyLock::new(|| set_up(Habit::None, Notation::Ocaml, &[]).unwrap().homework);
