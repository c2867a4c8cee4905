//! What people call their folders. Where the shape of a download could be read in two ways, the names decide.

use crate::intake::names::words;

// Each list has its words in lower case, with blanks between them.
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

/// Like `src` or `second_try`: a part or a version of the work, and so not a student.
pub(super) fn is_called_project(name: &str) -> bool {
    words(name).next().is_some() && words(name).all(|word| is_among(&word, PROJECT))
}

/// Like `vendor` or `node_modules`, which has a folder for each library.
pub(super) fn is_called_libraries(name: &str) -> bool {
    let letters: String = words(name).collect();
    // `libs2` may be someone's login.
    is_among(&letters, LIBRARIES) && !name.contains(|c: char| c.is_ascii_digit())
}

/// Like `solution` or `roster`, which an instructor keeps beside the class.
pub(super) fn is_called_material(name: &str) -> bool {
    words(name).any(|word| is_among(&word, MATERIAL)) && !is_called_class(name)
}

/// Like `submissions`.
pub(super) fn is_called_class(name: &str) -> bool {
    words(name).any(|word| is_among(&word, CLASS))
}

/// Like `sec1` or `Lab B`.
pub(super) fn is_called_section(name: &str) -> bool {
    let name = name.to_lowercase();
    SECTION.split(' ').filter_map(|word| name.strip_prefix(word)).any(is_section_label)
}

/// Whether `rest`, which follows a word such as `lab`, is a number or a letter by itself. That of `labs` is neither.
fn is_section_label(rest: &str) -> bool {
    let label = rest.trim_start_matches([' ', '-', '_']);
    let ends_the_word = rest.starts_with(|c: char| !c.is_alphabetic());
    ends_the_word && (label.chars().count() == 1 || label.starts_with(|c: char| c.is_ascii_digit()))
}
