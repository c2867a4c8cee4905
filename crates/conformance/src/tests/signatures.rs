//! Each dialect's signature agrees with its parser, and with the constructs that it says it has.

use std::collections::BTreeSet;

use whilst_core::signature::Origin;
use whilst_languages::DIALECTS;

use crate::Case;
use crate::print::usual_text;

#[test]
fn a_signature_has_just_the_constructs_of_its_dialect() {
    for dialect in DIALECTS {
        let signature = dialect.signature();
        let names = |origin: Origin| -> BTreeSet<&str> {
            let constructs = signature.constructs().filter(|construct| construct.origin == origin);
            constructs.map(|construct| construct.kind.name()).collect()
        };
        assert_eq!(names(Origin::Dialect), dialect.constructs().iter().copied().collect());
        assert_eq!(
            names(Origin::OtherCourses),
            dialect.second_attempt_constructs().iter().copied().collect()
        );
        assert_eq!(signature.has_values(), dialect.has_values());
    }
}

#[test]
fn every_program_of_the_suite_fits_its_signature_and_is_read_back_as_printed() {
    for dialect in DIALECTS {
        let signature = dialect.signature();
        for case in Case::built_in(dialect.name()).unwrap() {
            let parse = |text: &str| {
                case.language().parse(text, &Default::default(), Default::default()).ok()?.tree()
            };
            let Some(tree) = parse(&case.program) else { continue };
            assert!(signature.is_program(&tree), "{}: {tree:?}", case.name);

            // A setting may change how a text is read, and the usual text is written for none.
            if let Some(text) = usual_text(&tree, &signature)
                && case.settings.is_empty()
            {
                assert_eq!(parse(&text), Some(tree), "{}: {text}", case.name);
            }
        }
    }
}

#[test]
fn the_suite_s_tags_name_real_constructs() {
    for dialect in DIALECTS {
        let signature = dialect.signature();
        for case in Case::built_in(dialect.name()).unwrap() {
            // Such a tag is `plain:KIND` or `plain:KIND/HOW`.
            for tag in case.tags.iter().filter_map(|tag| tag.strip_prefix("plain:")) {
                let kind = tag.split('/').next().unwrap();
                assert!(signature.find(kind).is_some(), "{}: {tag}", case.name);
            }
        }
    }
}
