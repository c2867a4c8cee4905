//! Texts whose comments have other markers than the default ones.

use whilst_core::execute::Job;
use whilst_core::{Action, Bindings, Diagnostic, Dialect, Monitor, Value};
use whilst_imp::Imp;
use whilst_while::While;

use crate::{errors, help, options};

/// The value of the setting `comments` that an error advises.
fn advised_comments(error: &Diagnostic) -> Option<&str> {
    error.advice.as_ref()?.actions().find_map(|action| match action {
        Action::Settings(settings) if let [("comments", value)] = &settings.0[..] => Some(value.as_str()),
        _ => None,
    })
}

#[test]
fn a_file_that_opens_with_a_note_is_told_the_setting_that_reads_it() {
    let cases: [(&dyn Dialect, &str); 6] = [
        (&Imp, "{ note }\na := 1"),
        (&Imp, "{ This sets a := 1. }\na := 1"),
        (&Imp, "% note\n{ another }\na := 1 -- a third"),
        (&Imp, "// first\n% note\na := 1"),
        (&Imp, "% note\nwhile a # 1 do a := a + 1"),
        (&While, "% note\na := 1"),
    ];
    for (dialect, source) in cases {
        let errors = errors(dialect, source);
        let mut options = options(dialect);
        options.settings.set("comments", advised_comments(&errors[0]).unwrap()).unwrap();

        let program = dialect.parse(source, &options).unwrap();
        let run = program.run(None, &Job::new(&Bindings::new(), &Monitor::new())).unwrap();
        assert_eq!(run.store["a"], Value::from(1), "{source}");
    }
}

#[test]
fn it_is_told_even_if_the_setting_is_not_enough() {
    assert!(help(&Imp, "% note\na := 1;\nb := ").contains("There are other errors too"));
    assert!(help(&Imp, "{ A note }\nwhile a < 1 do { a := 1 }").contains("`( )` must group statements"));
}

#[test]
fn faulty_code_in_braces_is_not_taken_for_a_note() {
    for source in ["{ a := }", "{ while a < 1 a := 1 }", "{ a + 1 }; b := "] {
        for error in errors(&Imp, source) {
            assert_eq!(advised_comments(&error), None, "{source}");
        }
    }
}
