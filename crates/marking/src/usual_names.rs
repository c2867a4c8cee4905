//! What a rule's name means, whichever course it comes from: `B-ASSIGN`, `While-True`, `Ass_NS`, `IfT`.

/// The words for each construct. The first is the construct's own; a word may be for several.
const CONSTRUCTS: &[&[&str]] = &[
    &["ass", "assign", "assignment", "assgn", "asgn", "asg", "assn", "update", "store"],
    &["comp", "composition", "seq", "sequence", "sequencing", "sequential"],
    &["if", "cond", "conditional", "ite", "ifthenelse", "ifelse"],
    &["while", "loop", "whl", "unfold", "unroll"],
    &["skip", "nop", "noop"],
    &["repeat"],
    &["var", "variable", "read", "lookup", "loc", "id", "deref", "block"],
    &["num", "number", "numeral", "const", "constant", "int", "val", "value", "lit", "bool"],
    &[
        "op", "binop", "add", "plus", "sum", "sub", "minus", "mul", "mult", "times", "div", "arith", "rel",
        "leq", "le", "lt", "less", "eq", "gt", "geq", "cmp",
    ],
    &["conj", "and", "logic"],
    &["disj", "or", "logic", "choice"],
    &["not", "neg"],
    &["par"],
    &["call"],
    &["app", "beta", "β"],
];

/// What may end a word, each with the outcome of a test that it stands for. The empty one comes first: a word is tried whole.
const ENDINGS: &[(&str, Option<bool>)] = &[
    ("", None),
    ("true", Some(true)),
    ("false", Some(false)),
    ("tt", Some(true)),
    ("ff", Some(false)),
    ("t", Some(true)),
    ("f", Some(false)),
    ("ctx", None),
    ("ns", None),
    ("sos", None),
];

/// A text that is this long is a sentence, whatever words it has.
const SENTENCE_LENGTH: usize = 40;

/// Which constructs a name is about, and which outcome of a test if it says so.
#[derive(Default)]
pub(crate) struct Meaning {
    /// Indices into [`CONSTRUCTS`].
    constructs: Vec<usize>,
    pub(crate) outcome: Option<bool>,
}

impl Meaning {
    pub(crate) fn of(name: &str) -> Meaning {
        let mut meaning = Meaning::default();
        for word in name.to_lowercase().split(|c: char| !c.is_alphabetic()) {
            if !word.is_empty() {
                meaning.add_word(word);
            }
        }
        meaning
    }

    /// Takes in a construct (`if`), an outcome (`true`), or both in one (`iftrue`).
    fn add_word(&mut self, word: &str) {
        for &(ending, outcome) in ENDINGS {
            let Some(stem) = word.strip_suffix(ending) else { continue };
            let constructs: Vec<usize> =
                (0..CONSTRUCTS.len()).filter(|&index| CONSTRUCTS[index].contains(&stem)).collect();

            // An outcome follows its construct. The letter before the construct in `T-If` names the relation.
            let is_lone_ending = stem.is_empty() && !self.constructs.is_empty();
            if !constructs.is_empty() || is_lone_ending {
                self.constructs.extend(constructs);
                self.outcome = outcome.or(self.outcome);
                return;
            }
        }
    }

    /// Whether a name with this meaning could be for a rule with the `other`.
    pub(crate) fn fits(&self, other: &Meaning) -> bool {
        let outcomes_clash =
            matches!((self.outcome, other.outcome), (Some(one), Some(other)) if one != other);
        !outcomes_clash && self.constructs.iter().any(|construct| other.constructs.contains(construct))
    }
}

/// Whether a name is one of the usual ones.
pub(crate) fn has_meaning(name: &str) -> bool {
    name.len() < SENTENCE_LENGTH && !Meaning::of(name).constructs.is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fits(written: &str, rule: &str) -> bool {
        Meaning::of(written).fits(&Meaning::of(rule))
    }

    #[test]
    fn another_courses_name_fits_the_rule_of_its_construct_and_outcome() {
        assert!(fits("B-ASSIGN", "ass_ns"));
        assert!(fits("While-True", "while_tt_ns"));
        assert!(fits("IfF", "if_ff_ns"));
        assert!(!fits("IfT", "if_ff_ns"));
        assert!(!fits("Seq", "skip_ns"));
    }

    #[test]
    fn a_letter_before_the_construct_is_no_outcome() {
        assert!(fits("T-If", "if_ff_ns"));
        assert!(!fits("If-T", "if_ff_ns"));
    }
}
