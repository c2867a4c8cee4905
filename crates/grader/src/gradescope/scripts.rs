//! The two shell scripts that Gradescope runs, filled in from their templates.
//!
//! Every value is quoted for the shell as it goes in, so no name of a package or a file can become a command.

use minijinja::syntax::SyntaxConfig;
use minijinja::value::{Value, ValueKind};
use minijinja::{Environment, Error, ErrorKind, Output, State, context};

use super::results;

/// Of each minute that Gradescope allows, so many seconds are for grading. The rest is for starting up and for writing
/// the feedback.
const SECONDS_USED_PER_MINUTE: u64 = 54;

/// A symbolic link that `setup.sh` is to make.
pub(super) struct Link {
    pub(super) target: String,
    pub(super) path: String,
}

/// `setup.sh`, which runs once, when the image is built. It installs these `packages` from Ubuntu.
pub(super) fn setup(packages: Vec<String>, links: Vec<Link>) -> Result<String, Error> {
    let links: Vec<String> = links.into_iter().flat_map(|link| [link.target, link.path]).collect();
    render(include_str!("setup.sh"), context! { packages, links })
}

/// `run_autograder`, which runs for each submission. If the zip has its own C library, whilst is started through that
/// library's `loader`.
pub(super) fn run_autograder(loader: Option<&str>, minutes: u32) -> Result<String, Error> {
    let not_graded = results::not_graded(None).to_string();
    let seconds = u64::from(minutes) * SECONDS_USED_PER_MINUTE;
    render(include_str!("run_autograder"), context! { not_graded, loader, seconds })
}

fn render(template: &str, variables: Value) -> Result<String, Error> {
    // A template's comments usually start with `{#`, which bash has in `${#array[@]}`.
    let syntax =
        SyntaxConfig::builder().comment_delimiters("<#", "#>").keep_trailing_newline(true).build()?;
    let mut environment = Environment::new();
    environment.set_syntax(syntax);
    environment.set_formatter(write_quoted);
    environment.add_filter("within_double_quotes", within_double_quotes);
    environment.render_str(template, variables)
}

/// Writes a value as one word of the shell, or a list as one word for each item.
fn write_quoted(out: &mut Output<'_>, _: &mut State<'_, '_>, value: &Value) -> Result<(), Error> {
    if value.is_safe() {
        return Ok(write!(out, "{value}")?);
    }
    let words: Vec<String> = match value.kind() {
        ValueKind::Seq => value.try_iter()?.map(|item| item.to_string()).collect(),
        _ => vec![value.to_string()],
    };
    let quoted = shlex::try_join(words.iter().map(String::as_str))
        .map_err(|error| Error::new(ErrorKind::InvalidOperation, error.to_string()))?;
    Ok(out.write_str(&quoted)?)
}

/// For a value that the template has put between double quotes, where only these four characters mean anything.
fn within_double_quotes(text: &str) -> Value {
    let mut escaped = String::new();
    for c in text.chars() {
        if matches!(c, '"' | '$' | '`' | '\\') {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    Value::from_safe_string(escaped)
}

#[cfg(test)]
mod tests {
    use super::{Link, run_autograder, setup};

    #[test]
    fn each_package_and_each_end_of_a_link_is_one_word() {
        let link = Link { target: "../a b".to_owned(), path: "$(x)".to_owned() };
        let script = setup(vec!["z3".to_owned(), "a; b".to_owned()], vec![link]).unwrap();
        assert!(script.contains("\npackages=(z3 'a; b')\nif [ ${#packages[@]} -gt 0 ]"), "{script}");
        assert!(script.contains("\nset -- '../a b' '$(x)'\n") && script.ends_with("done\n"), "{script}");

        let script = setup(Vec::new(), Vec::new()).unwrap();
        assert!(script.contains("\npackages=()\n") && script.contains("\nset -- \n"), "{script}");
    }

    #[test]
    fn whilst_is_started_through_its_loader_if_it_has_one() {
        let start = r#""$source/whilst" assignment autograde --timeout 540 "$source/assignment.toml""#;
        assert!(run_autograder(None, 10).unwrap().contains(&format!("\n{start}")));

        let script = run_autograder(Some("ld-$x.so"), 10).unwrap();
        let loader = r#""$source/lib/ld-\$x.so" --library-path "$source/lib""#;
        assert!(script.contains(&format!("\n{loader} {start}")), "{script}");
    }
}
