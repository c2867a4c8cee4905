//! The pages that are made from the same tables as the program's behaviour.

use std::fs;

use anyhow::{Result, ensure};
use whilst_conformance::Mistake;
use whilst_core::{Dialect, Rule, RuleSet, Settings};
use whilst_languages::DIALECTS;

const NOTICE: &str = "<!-- Written by `cargo xtask docs`. -->";

/// The settings that bring in rules of their own, in the order in which a page tries them.
const VARIATIONS: &[&[(&str, &str)]] = &[
    &[],
    &[("trees", "expressions")],
    &[("trees", "expressions"), ("short-circuit", "false")],
    &[("steps", "skip")],
    &[("steps", "expression")],
    &[("steps", "expression"), ("short-circuit", "false")],
    &[("short-circuit", "false")],
    &[("unset", "zero")],
];

pub(crate) fn write() -> Result<()> {
    pages()?.into_iter().try_for_each(|(path, text)| Ok(fs::write(path, text)?))
}

#[cfg(test)]
pub(crate) fn check() -> Result<()> {
    for (path, text) in pages()? {
        ensure!(
            fs::read_to_string(&path).is_ok_and(|found| found == text),
            "{path} is out of date: run `cargo xtask docs`"
        );
    }
    Ok(())
}

fn pages() -> Result<Vec<(String, String)>> {
    let rules = DIALECTS
        .iter()
        .map(|&dialect| Ok((format!("docs/rules-{}.md", dialect.name()), rules_page(dialect)?)));
    let additions = additions_page().map(|page| ("docs/rules-additions.md".to_owned(), page));
    rules.chain([additions, Ok(("docs/mistakes.md".to_owned(), mistakes_page()))]).collect()
}

fn mistakes_page() -> String {
    let mut page = format!("{NOTICE}\n\n# The catalogue of mistakes\n\n");
    page += "Feedback names these, and an assignment's `tolerate` takes their ids. [Reading the feedback](feedback.md#how-causes-are-found) says how they are found.\n\n";
    page += "| id | mistake | what a student is told |\n|---|---|---|\n";
    page.extend(
        Mistake::all()
            .iter()
            .map(|mistake| format!("| `{}` | {} | {} |\n", mistake.id, mistake.title, mistake.explanation)),
    );
    page
}

fn rules_page(dialect: &dyn Dialect) -> Result<String> {
    let name = dialect.name();
    let mut page = format!("{NOTICE}\n\n# The rules of `{name}`\n\n");
    page += &format!("`whilst rules --dialect {name}` prints the rules in force under any settings. ");
    page += "A section for a setting lists\nthe rules that it adds; each replaces an earlier rule for the same case.\n";
    let listed = add_sections(&mut page, dialect, |settings| dialect.rules(settings))?;
    let added = add_sections(&mut String::new(), dialect, |settings| dialect.added_rules(settings))?;
    let typing = dialect.rules(&dialect.settings()).typing;
    if !typing.is_empty() {
        page +=
            &format!("\n## Typing rules\n\n{}", whilst_render::rules::markdown(&typing, &dialect.notation()));
    }
    ensure!(listed + added == dialect.all_rules().len(), "some rule of {name} is under no listed setting");
    Ok(page)
}

fn additions_page() -> Result<String> {
    let mut page = format!("{NOTICE}\n\n# The rules of what other courses add\n\n");
    page += "These are for [output, input, parameters and exceptions](extensions.md). `w` is what is printed, `·` joins two\n";
    page += "sequences, and `j` is `throw` or `halt`. A rule that concludes with the state of its last premise hands on `⟨j, s⟩` too.\n";
    add_sections(&mut page, DIALECTS[0], |settings| DIALECTS[0].added_rules(settings))?;
    Ok(page)
}

/// Adds a section for each variation that brings new rules, and tells how many rules that is in all.
fn add_sections(
    page: &mut String,
    dialect: &dyn Dialect,
    in_force: impl Fn(&Settings) -> RuleSet,
) -> Result<usize> {
    let mut listed: Vec<&'static Rule> = Vec::new();
    for variation in VARIATIONS {
        let mut settings = dialect.settings();
        variation.iter().try_for_each(|(key, value)| settings.set(key, value))?;
        let with: Vec<String> = variation.iter().map(|(key, value)| format!("`{key}={value}`")).collect();
        let with = if with.is_empty() { String::new() } else { format!(" with {}", with.join(" and ")) };
        let RuleSet { big_step, small_step, .. } = in_force(&settings);
        for (title, mut rules) in [("Big-step", big_step), ("Small-step", small_step)] {
            rules.retain(|rule| !listed.contains(rule));
            if !rules.is_empty() {
                *page += &format!(
                    "\n## {title} rules{with}\n\n{}",
                    whilst_render::rules::markdown(&rules, &dialect.notation())
                );
            }
            listed.extend(rules);
        }
    }
    Ok(listed.len())
}
