//! What people bring along from other languages.

use unicode_normalization::UnicodeNormalization;
use whilst_core::{Comments, Diagnostic, Span};

use crate::token::SECOND_ATTEMPT;
use crate::words::keyword;
use crate::{Attempt, Style};

/// The words, what the language lacks, and what to do instead.
const CONSTRUCTS: &[(&[&str], &str, &str)] = &[
    (
        &["print", "println", "printf", "write", "writeln", "output", "puts", "echo", "display"],
        "output",
        "assign the value to a variable: the final store is the result",
    ),
    (
        &["read", "readln", "input", "scanf"],
        "input",
        "give the variable its value on the command line: `--set x=3`",
    ),
    (
        &["for", "foreach", "loop"],
        "such loop",
        "count with `while`: `i := 0; while i < n do { …; i := i + 1 }`",
    ),
    (
        &["break", "continue", "goto", "exit", "halt"],
        "jumps",
        "put the reason to stop in the loop's condition",
    ),
    (&["switch", "case", "match"], "case statement", "use `if … then … else if …`"),
    (&["elif", "elsif", "elseif"], "such keyword", "write `else if`"),
    (
        &["def", "function", "func", "fun", "fn", "procedure", "return"],
        "functions",
        "keep values in variables",
    ),
    (&["let", "const", "bool", "float", "string"], "such declaration", "just assign: `x := 1`"),
    (&["try", "catch", "throw", "raise", "assert", "assume"], "exceptions or assertions", "test with `if`"),
    (&["mod", "div", "xor"], "such operator", "division is `/`; in imp the remainder is `%`"),
    (&["lambda"], "functions", "in the λ-calculus, a function is written `\\x.x` or `λx.x`"),
    (&["pass", "nop"], "such statement", "write `skip`"),
];

/// The same for imp with what other courses add, where that changes the advice.
const LEFT_OUT: &[(&[&str], &str, &str)] = &[
    (&["printf", "puts", "echo", "display"], "such statement", "write `print a`, or `print \"x is \", x`"),
    (&["print_state"], "such statement", "`whilst run` shows the last state, and `whilst trace` every one"),
    (&["readln", "scanf"], "such statement", "write `read x`"),
    (&["exit"], "such statement", "write `halt`"),
    (&["raise"], "such statement", "write `throw`; an exception has no value"),
    (
        &["def", "function", "func", "fun", "fn", "return"],
        "functions that return a value",
        "use a procedure with a result: `procedure p(x; r) begin r := x + 1 end; p(1; y)`",
    ),
    (
        &["bool", "boolean", "string"],
        "boolean or string variables",
        "variables hold integers: use 1 and 0 for truth",
    ),
    (&["array"], "arrays", "each variable holds one integer"),
    (
        &["spawn", "join", "fork"],
        "threads that outlive a statement",
        "run two statements side by side with `S₁ par S₂`",
    ),
];

/// The error for a word that belongs to another language.
pub(crate) fn construct(word: &str, span: Span, style: Style, attempt: Attempt) -> Option<Diagnostic> {
    let lower = word.to_lowercase();
    let language = style.language();
    if keyword(&lower, Style::Statements).is_some() && keyword(&lower, style).is_none() {
        let diagnostic = Diagnostic::error(format!("{language} has no `{word}`"), span);
        return Some(diagnostic.label("this belongs to the statement language, imp"));
    }
    if attempt == Attempt::Second && SECOND_ATTEMPT.iter().any(|(own, _)| *own == lower) {
        return None;
    }
    let mut all = LEFT_OUT.iter().filter(|_| attempt == Attempt::Second).chain(CONSTRUCTS);
    let (_, lacks, instead) = all.find(|(words, ..)| words.contains(&lower.as_str()))?;
    let diagnostic = Diagnostic::error(format!("{language} has no `{word}`"), span);
    Some(diagnostic.label(format!("the language has no {lacks}")).help(*instead))
}

/// The error for text that is no token. `target` is the name just before it, if there is one.
pub(super) fn symbol(
    text: &str,
    span: Span,
    target: Option<&str>,
    in_condition: bool,
    style: Style,
) -> Diagnostic {
    let lacks = |what: &str| {
        Diagnostic::error(format!("{} has no {what}", style.language()), span)
            .label("not part of the language")
    };
    let means = |meant: &str| {
        let diagnostic = Diagnostic::error(format!("`{text}` is not an operator"), span);
        diagnostic.help(format!("write `{meant}`")).fix(span, meant)
    };
    let x = target.unwrap_or("x");
    match text {
        _ if let Some((marker, closer)) = Comments::EVERY
            .markers()
            .find(|(marker, closer)| *closer != "\n" && text.starts_with(marker)) =>
        {
            Diagnostic::error(
                "this comment is never closed",
                Span::new(span.start, span.start + marker.len() as u32),
            )
            .help(format!("end it with `{closer}`"))
        }
        _ if text.starts_with(['"', '“', '”', '\'', '‘']) => {
            lacks("strings").help("values are integers")
        }
        _ if text.starts_with(|c: char| c.is_ascii_digit()) => {
            lacks("fractions").help("numbers are integers")
        }
        "[" | "]" => lacks("arrays").help("each variable holds one value"),
        "^" | "**" | "²" | "³" => lacks("powers").help("multiply, in a loop if need be"),
        "?" => lacks("`?` operator").help("use `if … then … else …`"),
        "++" => lacks("`++`").help(format!("write `{x} := {x} + 1`")).fix(span, format!(" := {x} + 1")),
        "/=" if in_condition => means("!="),
        "+=" | "-=" | "*=" | "/=" | "%=" => {
            lacks(&format!("`{text}`")).help(format!("write `{x} := {x} {} …`", &text[..1]))
        }
        "=<" => means("<="),
        "=>" => means(">="),
        "—" => means("-"),
        ":" => Diagnostic::error("unexpected `:`", span)
            .help("assignment is `:=`, without a space; a body starts with `then` or `do`"),
        _ => {
            let code = text.chars().next().map_or(0, u32::from);
            let diagnostic = match text {
                _ if text.bytes().all(|byte| byte.is_ascii_graphic()) => format!("unexpected `{text}`"),
                _ => format!("unexpected character `{}` (U+{code:04X})", text.escape_debug()),
            };
            let diagnostic = Diagnostic::error(diagnostic, span).label("not part of the language");
            let plain: String = text.nfkc().collect();
            match plain != text && plain.is_ascii() {
                true => diagnostic.help(format!("it only looks like `{plain}`; type that")).fix(span, plain),
                false => diagnostic,
            }
        }
    }
}
