//! The files of a project on a compiler's command line.

use std::collections::BTreeSet;

use crate::library::project::{self, is_interface};
use crate::source::{Source, extension, folder};

/// The libraries that come with OCaml but have to be asked for, by module.
const OCAML_LIBRARIES: [(&str, &str); 2] = [("Str", "-I +str str.cma"), ("Unix", "-I +unix unix.cma")];

/// One word for the shell, which no compiler takes for a flag.
pub(crate) fn quote(path: &str) -> String {
    let path = if path.starts_with('-') { format!("./{path}") } else { path.to_owned() };
    shlex::try_quote(&path.replace('\0', "")).map(String::from).unwrap_or_default()
}

/// The flags with which `ocamlc` finds the modules of `files`.
pub(crate) fn ocaml_folders(files: &[Source]) -> Vec<String> {
    let folders: BTreeSet<&str> = files.iter().map(|file| folder(&file.path)).collect();
    folders
        .into_iter()
        .filter(|folder| !folder.is_empty())
        .map(|folder| format!("-I {}", quote(folder)))
        .collect()
}

pub(crate) fn ocaml_libraries(files: &[Source]) -> Vec<String> {
    let imported: BTreeSet<String> = files.iter().flat_map(project::imports).collect();
    let used = OCAML_LIBRARIES.iter().filter(|(module, _)| imported.contains(*module));
    used.map(|(_, flags)| (*flags).to_owned()).collect()
}

/// The command that turns a lexer or a grammar into OCaml.
pub(crate) fn generator(file: &Source) -> Option<String> {
    match extension(&file.path).as_str() {
        "mll" => Some(format!("ocamllex -q {}", quote(&file.path))),
        "mly" => Some(format!("ocamlyacc {}", quote(&file.path))),
        _ => None,
    }
}

/// What the compiler is given for `file`, quoted.
pub(crate) fn compiled(file: &Source) -> Vec<String> {
    let base = file.path.rsplit_once('.').map_or(file.path.as_str(), |(base, _)| base);
    let paths = match extension(&file.path).as_str() {
        "mll" => vec![format!("{base}.ml")],
        "mly" => vec![format!("{base}.mli"), format!("{base}.ml")],
        _ => vec![file.path.clone()],
    };
    paths.iter().map(|path| quote(path)).collect()
}

/// Whether the compiler has to be asked for the types of a module with these files.
pub(super) fn lacks_interface(files: &[Source]) -> bool {
    !files.iter().any(|file| is_interface(file) || generator(file).is_some())
}
