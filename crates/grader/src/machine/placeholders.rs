//! Letting a Haskell import pass that this GHC's library does not have, provided that it is never used.
//!
//! For `import Data.List (unsnoc)`, GHC gets a `Data.List` that is the real one with a dummy `unsnoc` added.
//! The dummy has a type of its own, so a program that uses it still fails to compile.

use std::process::{Command, Stdio};

use super::repair::Repair;

/// The repair for the first module among GHC's `complaints`, each of which is a module and a name that it lacks.
pub(super) fn repair(complaints: &[Vec<String>]) -> Option<Repair> {
    let module = complaints.first()?.first()?;
    let mut absent: Vec<&str> = Vec::new();
    for complaint in complaints {
        if let [its_module, name] = complaint.as_slice()
            && its_module == module
        {
            absent.push(name);
        }
    }

    let text = module_text(module, &package_with(module)?, &absent);
    let names = absent.join("`, `");
    let why = format!("the unused import of `{names}`, which this GHC's `{module}` lacks, was let pass");
    Some(Repair::Module { name: module.clone(), text, why })
}

/// The installed package that has a `module`. None for a module of the student's own.
fn package_with(module: &str) -> Option<String> {
    let mut query = Command::new("ghc-pkg");
    query.args(["find-module", "--simple-output", "--names-only", module]);
    query.stdout(Stdio::piped()).stderr(Stdio::null());

    let output = whilst_sandbox::start_process(|| query.spawn()).ok()?.wait_with_output().ok()?;
    let packages = String::from_utf8(output.stdout).ok()?;
    packages.split_whitespace().next().map(str::to_owned)
}

/// Each of the `absent` names is a function, an operator, or a type with perhaps its constructors: `T(A,B)`.
fn module_text(module: &str, package: &str, absent: &[&str]) -> String {
    let mut exports: Vec<String> = Vec::new();
    let mut hidden: Vec<&str> = Vec::new();
    let mut definitions = String::new();
    for &name in absent {
        let (type_name, constructors) = name.trim_end_matches(')').split_once('(').unwrap_or((name, ""));
        if type_name.starts_with(char::is_uppercase) {
            definitions += &type_definition(type_name, constructors);
            exports.push(format!("{module}.{type_name}(..)"));
            // The real module may have the type, and lack only a constructor.
            hidden.push(type_name);
        } else {
            let is_operator = !name.starts_with(|c: char| c.is_alphabetic() || c == '(');
            let name = if is_operator { format!("({name})") } else { name.to_owned() };
            definitions += &format!("{name} = Absent\n");
            exports.push(name);
        }
    }

    let exports = exports.join(", ");
    let hidden = hidden.join(", ");
    format!(
        "{{-# LANGUAGE PackageImports #-}}\n\
         module {module} (module Real, {exports}) where\n\
         import \"{package}\" {module} as Real hiding ({hidden})\n\
         data Absent = Absent\n\
         {definitions}"
    )
}

fn type_definition(name: &str, constructors: &str) -> String {
    if constructors.is_empty() {
        format!("data {name} \n")
    } else {
        format!("data {name} = {}\n", constructors.replace(',', "|"))
    }
}

#[cfg(test)]
mod tests {
    use super::module_text;

    #[test]
    fn functions_operators_and_types_each_get_a_dummy() {
        let text = module_text("Data.List", "base", &["unsnoc", "!?", "Pair(Fst,Snd)"]);
        let expected = [
            "{-# LANGUAGE PackageImports #-}",
            "module Data.List (module Real, unsnoc, (!?), Data.List.Pair(..)) where",
            "import \"base\" Data.List as Real hiding (Pair)",
            "data Absent = Absent",
            "unsnoc = Absent",
            "(!?) = Absent",
            "data Pair = Fst|Snd",
        ];
        assert_eq!(Vec::from_iter(text.lines()), expected);
    }
}
