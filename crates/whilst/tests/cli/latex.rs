//! LaTeX output, compiled by pdflatex and read back from the PDF.

use std::process::Command;

use crate::support::*;

/// The text of the compiled document, without blanks. Nothing may run over the margin.
pub(crate) fn compile(document: &str, fragment: &str) -> String {
    let files = folder(&[("main.tex", document), ("part.tex", fragment)]);
    let in_folder =
        |tool: &str, args: &[&str]| Output::of(Command::new(tool).args(args).current_dir(files.path()), b"");
    let log = in_folder("pdflatex", &["-halt-on-error", "-interaction=nonstopmode", "main.tex"]);
    assert!(log.exit == 0 && !log.stdout.contains("Overfull"), "{}", log.stdout);
    in_folder("pdftotext", &["main.pdf", "-"]).stdout.split_whitespace().collect()
}

pub(crate) fn tools() -> bool {
    installed("pdflatex") && installed("pdftotext")
}

#[test]
fn documents_compile_and_show_their_contents() {
    if !tools() {
        return;
    }
    let cases = [
        ("derive --set x=60", FACTORIAL, "D20"),
        ("derive --course winskel --set x=2", FACTORIAL, "σ2=σ1"),
        ("derive --course cs252", "x := 2 * 3; not x", "noruleapplies"),
        ("derive", "while true do skip", "Diverges"),
        ("derive --fuel 1", "while true do x := x + 1", "Notfinished"),
        ("trace --why --set x=2", FACTORIAL, "comp2"),
        ("trace --course cse210a", "x := 7 % 2 | skip", "%"),
        ("trace", "a_b' := 1; σ := 2; größe := 3; 变 := 4; begin var x₁ := 5; skip end", "[U+53D8]"),
    ];
    for (args, program, text) in cases {
        let shown = compile(&whilst(&format!("{args} --format latex"), program).stdout, "");
        assert!(shown.contains(text), "{args}: {shown}");
    }
    for course in ["nielson", "winskel", "cse210a", "cs252"] {
        let shown = compile(
            &Output::of(&mut command(&format!("rules --format latex --course {course}")), b"").stdout,
            "",
        );
        assert!(shown.contains("Big-steprules") && shown.contains("Small-steprules"));
    }
}

#[test]
fn fragments_go_into_a_document_together() {
    if !tools() {
        return;
    }
    let fragments = ["derive", "trace"]
        .map(|command| whilst(&format!("{command} --format latex --fragment"), "answer := 42").stdout);
    let document = r"\documentclass{article}\usepackage{amsmath,amssymb,graphicx}\begin{document}\input{part}\end{document}";
    assert_eq!(compile(document, &fragments.concat()).matches("answer:=42").count(), 2);
}

#[test]
fn a_course_cannot_inject_commands() {
    if !tools() {
        return;
    }
    let course =
        "version = 1\n[notation]\nbig-arrow = '}$\\bad%'\n[rule-names]\nskip_ns = '\\input{x} #&^~_$%'";
    let shown = compile(
        &whilst_in(
            folder(&[("c.toml", course), ("p", "skip")]).path(),
            "derive p --course c.toml --format latex",
        )
        .stdout,
        "",
    );
    assert!(shown.contains("input{x}#&"), "{shown}");
}
