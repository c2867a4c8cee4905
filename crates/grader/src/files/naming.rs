//! The names of files: making a safe one, listing some, and telling from them which file is the work.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

/// Words by which people mark a file or a folder as not the one to grade.
const STALE: &[&str] =
    &["old", "backup", "bak", "draft", "orig", "original", "starter", "template", "test", "tests"];

/// Words by which they mark it as the one.
const FRESH: &[&str] = &["final", "fixed", "new", "latest"];

/// A file name that is safe on any system. It is the student's own name wherever that is one.
///
/// A name that had to be changed gets a few digits of its hash, so that `a/b` and `a:b` stay apart.
pub(crate) fn file_stem(student: &str) -> String {
    /// At four bytes each, this many still fit a file name of 255 bytes.
    const MOST_CHARACTERS: usize = 60;

    let made_safe = |c: char| if c.is_alphanumeric() || " -_.,'()@+".contains(c) { c } else { '_' };
    let stem: String = student.trim_start_matches('.').chars().map(made_safe).take(MOST_CHARACTERS).collect();
    if stem == student {
        return stem;
    }
    let hash = Sha256::digest(student);
    format!("{stem}-{:02x}{:02x}{:02x}", hash[0], hash[1], hash[2])
}

/// The first few of `files`, for a note.
pub(crate) fn listed(files: &[PathBuf]) -> String {
    const MOST: usize = 5;

    let names: Vec<String> = files.iter().take(MOST).map(|file| format!("`{}`", file.display())).collect();
    let mut list = names.join(", ");
    if files.len() > MOST {
        list += " and others";
    }
    list
}

/// Whether its path says that it is not the work, as `old/a.hs` does.
pub(crate) fn is_stale(file: &Path) -> bool {
    has_word(file, STALE)
}

fn has_word(file: &Path, words: &[&str]) -> bool {
    let path = file.to_string_lossy().to_lowercase();
    path.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word))
}

/// How likely a file is to be the work. The fields are compared in this order, and the greater is the likelier.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Likelihood {
    /// `a.hs` before `old/a.hs`.
    is_not_stale: bool,
    /// `a.hs` before `src/a.hs`.
    depth: Reverse<usize>,
    /// `a_final.hs` before `a.hs`.
    is_fresh: bool,
    /// `a.hs` before `a_notes.hs`.
    letters: Reverse<usize>,
    /// `a 10.hs` before `a 2.hs`, as it is the later copy.
    length: usize,
    /// `a 3.hs` before `a 2.hs`.
    path: String,
}

pub(crate) fn likelihood(file: &Path) -> Likelihood {
    let path = file.to_string_lossy().into_owned();
    Likelihood {
        is_not_stale: !is_stale(file),
        depth: Reverse(file.components().count()),
        is_fresh: has_word(file, FRESH),
        letters: Reverse(path.chars().filter(|c| c.is_alphabetic()).count()),
        length: path.len(),
        path,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_are_ranked_by_how_likely_they_are_the_work() {
        let likeliest_first =
            ["a_final.hs", "a 10.hs", "a 3.hs", "a 2.hs", "a.hs", "a_notes.hs", "src/a.hs", "a_old.hs"];
        assert!(
            likeliest_first
                .is_sorted_by(|one, next| likelihood(Path::new(one)) > likelihood(Path::new(next)))
        );
    }

    #[test]
    fn a_stem_stays_in_its_folder_and_apart_from_others() {
        assert_eq!(file_stem("Étudiant B"), "Étudiant B");
        assert!(file_stem("../a").starts_with("_a-"));
        assert_ne!(file_stem("a/b"), file_stem("a:b"));
    }
}
