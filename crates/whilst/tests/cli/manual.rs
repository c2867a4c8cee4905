//! The manual and `--help` say what the binary does.

use std::process::Command;

use whilst_syntax::fence::{self, Block};

use crate::homework::{quick_path, read};

use crate::support::{Output, folder, installed, root, whilst_in};

/// Each command of the page's `console` blocks, with the output that is shown for it.
fn commands<'b>(blocks: &'b [Block<'_>]) -> Vec<(&'b str, Vec<&'b str>)> {
    let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
    let consoles = blocks.iter().filter(|block| block.language == "console");
    for line in consoles.flat_map(|block| block.code.lines()) {
        match line.strip_prefix("$ ") {
            Some(command) => commands.push((command, Vec::new())),
            None => commands.last_mut().unwrap().1.push(line.trim_end()),
        }
    }
    commands
}

fn matches(shown: &[&str], actual: &[&str]) -> bool {
    match shown {
        [] => actual.is_empty(),
        ["…", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [line, rest @ ..] => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}

#[test]
fn the_manuals_commands_print_what_it_shows() {
    if !(installed("python3") && installed("z3") && installed("ocamlc")) {
        return;
    }
    let (here, binary) = (folder::<&str>(&[]), std::path::Path::new(env!("CARGO_BIN_EXE_whilst")));
    assert!(
        Command::new("cp")
            .arg("-R")
            .arg(root().join("examples"))
            .arg(here.path())
            .status()
            .unwrap()
            .success()
    );
    let (mut checked, mut faults) = (0, String::new());
    for page in std::fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path()) {
        let text = if page.extension().unwrap() == "md" { read(&page) } else { continue };
        for (command, shown) in commands(&fence::blocks(&text)) {
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &format!("exec 2>&1; {command}")])
                .current_dir(here.path())
                .env_remove("CLICOLOR_FORCE");
            let output = Output::of(
                shell.env("PATH", format!("{}:{}", binary.with_file_name("").display(), quick_path())),
                b"",
            )
            .stdout;
            if !matches(&shown, &output.trim_end().lines().map(str::trim_end).collect::<Vec<_>>()) {
                faults += &format!("\n{}\n$ {command}\n{output}", page.display());
            }
            checked += 1;
        }
    }
    assert!(faults.is_empty() && checked > 20, "{faults}");
}

fn help(command: &str) -> String {
    whilst_in(&root(), &format!("{command} --help")).stdout
}

/// Each command that `--help` lists, but for `help` itself, with the first line of its description.
fn listed_commands() -> Vec<(String, String)> {
    let overview = help("");
    let listed = overview.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap().lines();
    let entries =
        listed.filter(|line| !line.starts_with("   ")).map(|line| line.trim().split_once(' ').unwrap());
    let mut all: Vec<_> = entries.map(|(name, about)| (name.to_owned(), about.trim().to_owned())).collect();
    assert!(all.len() > 14);
    all.retain(|(name, _)| name != "help");
    all
}

#[test]
fn every_commands_help_has_an_example() {
    for (name, _) in listed_commands() {
        assert!(
            help(&name).contains(&format!("whilst {name} ")) && help(&name).contains("Example"),
            "{name}"
        );
    }
}

#[test]
fn each_commands_help_opens_with_its_line_in_the_list() {
    for (name, description) in listed_commands() {
        assert!(help(&name).starts_with(&description), "{name}");
    }
}
