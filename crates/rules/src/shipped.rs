//! The files of rules that come with whilst.

use crate::fault::RuleFile;

/// Each file by its name, without `.rules`.
macro_rules! shipped {
    ($($name:literal),+) => {
        &[$(($name, include_str!(concat!("../shipped/", $name, ".rules")))),+]
    };
}

const SHIPPED: &[(&str, &str)] =
    shipped!("break", "conditional", "do-while", "exceptions", "for-once", "increment", "simultaneous");

/// The names of the files that come with whilst.
pub fn shipped_names() -> impl Iterator<Item = &'static str> {
    SHIPPED.iter().map(|&(name, _)| name)
}

/// The file that comes with whilst under this name.
pub fn shipped(name: &str) -> Option<RuleFile> {
    let &(name, text) = SHIPPED.iter().find(|(own, _)| *own == name)?;
    Some(RuleFile { name: format!("{name}.rules"), text: text.to_owned() })
}

/// These files have the usual arrows, whatever the course's are.
pub(crate) fn is_shipped(file: &RuleFile) -> bool {
    SHIPPED.iter().any(|(_, text)| *text == file.text)
}
