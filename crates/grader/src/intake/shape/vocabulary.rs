//! What people call their folders.

use crate::intake::names::words;

const PROJECT: &str = "app bin build doc docs examples lib src test tests attempt backup copy draft final first fixed \
    new old second try version part task exercise problem question hw homework assignment";
const LIBRARIES: &str =
    "vendor vendored thirdparty external deps dependencies libs libraries nodemodules sitepackages venv";
const MATERIAL: &str = "solution solutions starter template reference handout roster grades gradebook marks feedback rubric todo";
const CLASS: &str = "class submissions students download abgaben";
const SECTION: &str = "sec section lab tutorial recitation";

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// Like a part or a version of the work, and so not like a student.
pub(super) fn is_called_project(name: &str) -> bool {
    words(name).next().is_some() && words(name).all(|word| is_among(&word, PROJECT))
}

/// Like `vendor` or `node_modules`, which has a folder for each library.
pub(super) fn is_called_libraries(name: &str) -> bool {
    !name.contains(|c: char| c.is_ascii_digit()) && is_among(&words(name).collect::<String>(), LIBRARIES)
}

/// Like what an instructor keeps beside the class.
pub(super) fn is_called_material(name: &str) -> bool {
    words(name).any(|word| is_among(&word, MATERIAL)) && !is_called_class(name)
}

pub(super) fn is_called_class(name: &str) -> bool {
    words(name).any(|word| is_among(&word, CLASS))
}

/// Like `sec1` or `Lab B`.
pub(super) fn is_called_section(name: &str) -> bool {
    let name = name.to_lowercase();
    let is_label = |rest: &str| rest.chars().count() == 1 || rest.starts_with(|c: char| c.is_ascii_digit());
    SECTION.split(' ').filter_map(|word| name.strip_prefix(word)).any(|rest| {
        rest.starts_with(|c: char| !c.is_alphabetic()) && is_label(rest.trim_start_matches([' ', '-', '_']))
    })
}
