//! Asking `ocamlc` for the types that a solution does not write down.

use std::collections::BTreeMap;

use super::sources;
use crate::library::project::Project;
use crate::source::Source;

/// Starts the line before each module's interface.
const HEADING: &str = "#interface ";

/// Prints the interface of each module that compiles. The others may not be needed, so they are passed over.
pub(crate) fn script(project: &Project) -> String {
    let modules = project.in_order();
    let all: Vec<Source> = modules.iter().flat_map(|module| project.files(module)).cloned().collect();
    let compiler = [vec!["ocamlc -w -a".to_owned()], sources::ocaml_folders(&all)].concat().join(" ");
    let mut lines = vec!["exec 2>/dev/null".to_owned()];
    for module in &modules {
        let files = project.files(module);
        lines.extend(files.iter().filter_map(sources::generator));
        let paths = files.iter().flat_map(sources::compiled).collect::<Vec<_>>().join(" ");
        if sources::lacks_interface(files) {
            lines.push(format!("echo '{HEADING}{module}'; {compiler} -i {paths}"));
        }
        lines.push(format!("{compiler} -c {paths}"));
    }
    lines.push("exit 0\n".to_owned());
    lines.join("\n")
}

/// What the [`script`] printed, by module.
pub(crate) fn interfaces(printed: &str) -> BTreeMap<String, String> {
    let sections = printed.split(HEADING).skip(1).filter_map(|section| section.split_once('\n'));
    sections.map(|(module, interface)| (module.trim().to_owned(), interface.to_owned())).collect()
}
