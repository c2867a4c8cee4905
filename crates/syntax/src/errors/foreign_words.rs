//! Errors for keywords that people bring along from other languages, each with what to write in its place.

use whilst_core::{Action, Advice, Command, Diagnostic, Span};

use crate::attempt::Attempt;
use crate::keywords;
use crate::style::Style;

/// Some words for one feature of other languages.
struct Foreign {
    words: &'static [&'static str],
    /// What goes after "the language has no".
    lacks: &'static str,
    instead: fn() -> Advice,
}

/// What the textbook's languages lack.
const IN_TEXTBOOK: &[Foreign] = &[
    Foreign {
        words: &["print", "println", "printf", "write", "writeln", "output", "puts", "echo", "display"],
        lacks: "output",
        instead: || Advice::new("assign the value to a variable: the final store is the result"),
    },
    Foreign {
        words: &["read", "readln", "input", "scanf"],
        lacks: "input",
        instead: || Advice::new("give the variable its first value: ").action(Action::variable("x", "3")),
    },
    Foreign {
        words: &["for", "foreach", "loop"],
        lacks: "such loop",
        instead: || Advice::new("count with `while`: `i := 0; while i < n do { …; i := i + 1 }`"),
    },
    Foreign {
        words: &["break", "continue", "goto", "exit", "halt"],
        lacks: "jumps",
        instead: || Advice::new("put the reason to stop in the loop's condition"),
    },
    Foreign {
        words: &["switch", "case", "match"],
        lacks: "case statement",
        instead: || Advice::new("use `if … then … else if …`"),
    },
    Foreign {
        words: &["elif", "elsif", "elseif"],
        lacks: "such keyword",
        instead: || Advice::new("write `else if`"),
    },
    Foreign {
        words: &["def", "function", "func", "fun", "fn", "procedure", "return"],
        lacks: "functions",
        instead: || Advice::new("keep values in variables"),
    },
    Foreign {
        words: &["let", "const", "bool", "float", "string"],
        lacks: "such declaration",
        instead: || Advice::new("just assign: `x := 1`"),
    },
    Foreign {
        words: &["try", "catch", "throw", "raise", "assert", "assume"],
        lacks: "exceptions or assertions",
        instead: || Advice::new("test with `if`"),
    },
    Foreign {
        words: &["mod", "div", "xor"],
        lacks: "such operator",
        instead: || Advice::new("division is `/`; in imp the remainder is `%`"),
    },
    Foreign {
        words: &["lambda"],
        lacks: "functions",
        instead: || Advice::new("in the λ-calculus, a function is written `\\x.x` or `λx.x`"),
    },
    Foreign { words: &["pass", "nop"], lacks: "such statement", instead: || Advice::new("write `skip`") },
];

/// What imp lacks even with its extensions. The advice can then use those, so this table is looked at first.
const WITH_EXTENSIONS: &[Foreign] = &[
    Foreign {
        words: &["printf", "puts", "echo", "display"],
        lacks: "such statement",
        instead: || Advice::new("write `print a`, or `print \"x is \", x`"),
    },
    Foreign {
        words: &["print_state"],
        lacks: "such statement",
        instead: || {
            Advice::from(Action::Command(Command::Run))
                .words(" shows the last state, and ")
                .action(Action::Command(Command::Trace))
                .words(" every one")
        },
    },
    Foreign {
        words: &["readln", "scanf"],
        lacks: "such statement",
        instead: || Advice::new("write `read x`"),
    },
    Foreign { words: &["exit"], lacks: "such statement", instead: || Advice::new("write `halt`") },
    Foreign {
        words: &["raise"],
        lacks: "such statement",
        instead: || Advice::new("write `throw`, which has no value").or_add_rules("exceptions"),
    },
    Foreign {
        words: &["break", "continue"],
        lacks: "jumps",
        instead: || Advice::new("put the reason to stop in the loop's condition").or_add_rules("break"),
    },
    Foreign {
        words: &["def", "function", "func", "fun", "fn", "return"],
        lacks: "functions that return a value",
        instead: || {
            Advice::new("use a procedure with a result: `procedure p(x; r) begin r := x + 1 end; p(1; y)`")
        },
    },
    Foreign {
        words: &["bool", "boolean", "string"],
        lacks: "boolean or string variables",
        instead: || Advice::new("variables hold integers: use 1 and 0 for truth"),
    },
    Foreign {
        words: &["array"],
        lacks: "arrays",
        instead: || Advice::new("each variable holds one integer"),
    },
    Foreign {
        words: &["spawn", "join", "fork"],
        lacks: "threads that outlive a statement",
        instead: || Advice::new("run two statements side by side with `S₁ par S₂`"),
    },
];

/// The error for `word`, if it belongs to another language.
pub(crate) fn error(word: &str, span: Span, style: Style, attempt: Attempt) -> Option<Diagnostic> {
    let lower = word.to_lowercase();
    let error = Diagnostic::error(format!("{} has no `{word}`", style.language()), span);

    if keywords::find(&lower, Style::Statements).is_some() && keywords::find(&lower, style).is_none() {
        return Some(error.label("this belongs to the statement language, imp"));
    }

    let find_in =
        |table: &'static [Foreign]| table.iter().find(|foreign| foreign.words.contains(&lower.as_str()));
    let foreign = match attempt {
        Attempt::First => find_in(IN_TEXTBOOK)?,
        Attempt::Second if keywords::find_in_second_attempt(&lower).is_some() => return None,
        Attempt::Second => find_in(WITH_EXTENSIONS).or_else(|| find_in(IN_TEXTBOOK))?,
    };
    Some(error.label(format!("the language has no {}", foreign.lacks)).advise((foreign.instead)()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn help(word: &str, attempt: Attempt) -> Option<String> {
        error(word, Span::default(), Style::Statements, attempt)?.help
    }

    #[test]
    fn the_advice_uses_extensions_only_where_they_are_read() {
        assert!(help("scanf", Attempt::First).unwrap().ends_with("`--set x=3`"));
        assert_eq!(help("scanf", Attempt::Second).unwrap(), "write `read x`");
        assert!(help("print", Attempt::First).is_some());
        assert_eq!(help("print", Attempt::Second), None);
    }
}
