//! The parts of what a compiler or a program printed that are worth showing.

use std::path::Path;

use crate::machine::{names, shows};

/// How much of each end of a long log is kept.
const ENOUGH_BYTES: usize = 8 << 10;

/// A source file's extension, and the command that prints its compiler's version.
const COMPILERS: &[(&str, &str)] = &[
    ("hs", "echo GHC $(ghc --numeric-version)"),
    ("cpp|cc|cxx|hpp", "g++ --version"),
    ("c|h", "gcc --version"),
    ("java", "javac -version"),
    ("ml[ily]?", "echo OCaml $(ocamlc -version)"),
    ("rs", "rustc --version"),
    ("go", "go version"),
    ("py", "python3 --version"),
    ("js", "echo Node $(node --version)"),
    ("y", "bison --version"),
    ("l", "flex --version"),
];

/// The start and the end of some output, as text. A compiler's first error is at one, and a program's last words at the other.
pub(crate) fn ends(bytes: &[u8]) -> String {
    let kept = match bytes.len() > 2 * ENOUGH_BYTES {
        true => [&bytes[..ENOUGH_BYTES], b"\n...\n", &bytes[bytes.len() - ENOUGH_BYTES..]].concat(),
        false => bytes.to_vec(),
    };
    String::from_utf8_lossy(&kept).replace("\r\n", "\n")
}

/// Without the path of the `folder` that it comes from, which differs from run to run.
pub(crate) fn placeless(text: &str, folder: &Path) -> String {
    text.replace(&format!("{}/", folder.display()), "./")
}

fn shown_lines(text: &str) -> Vec<String> {
    // Node and the JVM print their message above the stack.
    let is_frame = |line: &str| line.starts_with([' ', '\t']) && line.trim_start().starts_with("at ");
    let is_noise = |line: &&str| is_frame(line) || line.starts_with("Picked up JAVA_TOOL_OPTIONS");
    text.trim().lines().filter(|line| !is_noise(line)).map(clipped).collect()
}

/// The last lines of what a program printed, as text that is safe to show.
pub(crate) fn excerpt(bytes: &[u8], most_lines: usize) -> String {
    let lines = shown_lines(&ends(bytes));
    lines[lines.len().saturating_sub(most_lines)..].join("\n")
}

/// A program's own error message, in a few lines.
pub(crate) fn own_message(printed: &str) -> String {
    const MOST_LINES: usize = 4;
    let is_filler = |line: &String| {
        line.trim().is_empty() || shows(r"^\s*[~^]+\s*$|^Node\.js v|^\(Use `node|^CallStack ", line)
    };
    let mut lines = shown_lines(printed);
    lines.retain(|line| !is_filler(line));
    // Python ends with the innermost place and the error. Others, and debugging output, end with what matters.
    let place = lines.iter().rposition(|line| line.starts_with("  File \""));
    let start = place.unwrap_or(lines.len().saturating_sub(MOST_LINES));
    lines.into_iter().skip(start).take(MOST_LINES).collect::<Vec<String>>().join("\n").trim_start().to_owned()
}

/// One line of a student's, safe to show and of a length to read.
pub(crate) fn clipped(line: &str) -> String {
    const LONGEST: usize = 400;
    let end = line.floor_char_boundary(LONGEST);
    whilst_render::printable(&line[..end]).replace(['\n', '\t'], " ")
        + if end < line.len() { "…" } else { "" }
}

/// A build's first error: a line that says it, and then the log from there on.
pub(crate) fn first_error(log: &str) -> String {
    const MOST_LINES: usize = 15;
    let lines = shown_lines(log);
    let sign =
        r"(?i)(?:^|\s)(?:\w*error(?:\[\w+\])?:|error$)|undefined reference|not found|No such file|\*\*\* ";
    let Some(first) = lines.iter().position(|line| shows(sign, line)) else {
        return lines[lines.len().saturating_sub(MOST_LINES)..].join("\n");
    };
    // OCaml and Python give the place before the message, and GHC on a line of its own.
    let place =
        (first.saturating_sub(6)..first).rfind(|&index| lines[index].trim_start().starts_with("File \""));
    let mut headline = lines[first].trim().to_owned();
    let is_bare = shows(r"error:(?: \[[^\]]*\])?$", &headline);
    let next = first + 1 + usize::from(is_bare);
    headline.extend(lines.get(first + 1).filter(|_| is_bare).map(|line| format!(" {}", line.trim())));
    let rest = lines[place.unwrap_or(first)..first].iter().chain(lines.iter().skip(next));
    let shown: Vec<&str> = [&headline].into_iter().chain(rest).take(MOST_LINES).map(String::as_str).collect();
    shown.join("\n")
}

/// The command that prints the version of the tool that this error is from.
pub(crate) fn version_command(error: &str) -> Option<&'static str> {
    let extensions = names(r#"\w\.([a-z]+)(?::[\d(]|", line)"#, error);
    let compiler = |extension: &String| {
        COMPILERS.iter().find(|(own, _)| own.split('|').any(|own| shows(&format!("^{own}$"), extension)))
    };
    let of_make = || error.contains("make").then_some("make --version");
    extensions.iter().find_map(compiler).map(|(_, command)| *command).or_else(of_make)
}

/// What a build printed, as an error if it failed.
pub(crate) type Log = Result<String, String>;
