//! Whether a tolerated mistake leaves a question open.
//!
//! The model says so exactly, for the programs that it can run. For any other, each flaw has a sign by which it could
//! show. A sign errs towards leaving a question open, since that takes no point from anyone.

use whilst_core::signature::Kind::{self, *};
use whilst_core::{Halt, Limit, Tree};

use crate::model::{Flaw, Need};
use crate::phrase::contains;
use crate::reference::{self, input_of, job_on};
use crate::{Exam, Question};

/// The bits of the largest number that every type of fixed width holds, and of the largest that a float holds exactly.
const BITS_OF_AN_INT: u64 = 31;
const BITS_OF_A_FLOAT: u64 = 53;

const CONNECTIVES: &[Kind] = &[And, Or, Not];
const BODIES: &[Kind] = &[If, While, Repeat];

/// What a program must have for a flaw to show in it.
enum Sign {
    /// One of these constructs.
    Uses(&'static [Kind]),
    /// One of the second constructs directly inside one of the first.
    Nests(&'static [Kind], &'static [Kind]),
    /// Another outcome under this setting.
    DependsOn(&'static str, &'static str),
    /// A number of more bits than this, at any time.
    Exceeds(u64),
    /// A name that the flawed lexer refuses.
    RefusedName,
    /// A text that the flawed lexer reads in another way.
    OtherTokens,
    Stuck,
    Long,
    /// Any program could show it.
    Nothing,
}

fn sign_of(flaw: Flaw) -> Sign {
    use Flaw::*;
    match flaw {
        Wrap32 | Wrap63 | Wrap64 => Sign::Exceeds(BITS_OF_AN_INT),
        Floats => Sign::Exceeds(BITS_OF_A_FLOAT),

        KeywordPrefix | KeywordInitial | OneLetterNames | NoDigitsInNames => Sign::RefusedName,
        NeedsSpaces | FirstLineOnly | NoNewlines | NoNegativeLiterals | MinusIsSign | NoLeadingZeros
        | ShortestOperator | NoComments => Sign::OtherTokens,

        SumsRight | ProductsRight | FlatLeft | FlatRight | SumsTighter | ParenthesesLost
        | RightParenthesesLost => Sign::Nests(&Kind::ARITHMETIC, &Kind::ARITHMETIC),
        ConnectivesLevelLeft | ConnectivesLevelRight | OrTighter | NotTooLoose | NoDoubleNot => {
            Sign::Nests(CONNECTIVES, CONNECTIVES)
        }
        BracketedComparand => Sign::Nests(&Kind::COMPARISONS, &Kind::ARITHMETIC),
        ElseSwallows | LoopSwallows | BodySwallowsAfterBraces | ElseSwallowsAfterBraces => {
            Sign::Nests(&[Seq], BODIES)
        }
        BracesIgnored | NoSequenceInBranch => Sign::Nests(BODIES, &[Seq]),
        ThirdStatementDropped => Sign::Nests(&[Seq], &[Seq]),
        // The printer writes no `;` at the end, and the model reads the cases that have one.
        NoTrailingSemicolon => Sign::Uses(&[]),

        Truncates | RemainderTruncates => Sign::DependsOn("division", "truncate"),
        SubtractionStopsAtZero => Sign::DependsOn("numbers", "naturals"),
        EagerAnd | EagerOr => Sign::DependsOn("short-circuit", "false"),
        ReadAdds | UnsetCopyCrashes | UnsetCrashes => Sign::DependsOn("unset", "stuck"),
        UnboundIsFalse | UnboundIsZero => Sign::DependsOn("unset", "zero"),

        ZeroDivisorGivesZero
        | ZeroDivisorCrashes
        | CrashesWhenStuck
        | LazyErrors
        | BooleanAsNumber
        | IfTakesIntegerAsFalse
        | IfTakesIntegerAsTrue
        | IfTakesNonZeroAsTrue
        | LoopTakesIntegerAsFalse
        | LoopTakesIntegerAsTrue
        | LoopTakesNonZeroAsTrue
        | NotTakesIntegerAsFalse
        | NotTakesIntegerAsTrue
        | NotTakesNonZeroAsTrue
        | AndTakesIntegerAsFalse
        | AndTakesIntegerAsTrue
        | AndTakesNonZeroAsTrue
        | OrTakesIntegerAsFalse
        | OrTakesIntegerAsTrue
        | OrTakesNonZeroAsTrue => Sign::Stuck,
        RecursionOverflows | StopsEarly | StopsLate | NeverStops => Sign::Long,

        SubtractionSwapped => Sign::Uses(&[Subtract]),
        CopyCrashes => Sign::Nests(&[Assign], &[Variable]),
        BranchesSwapped | BothBranchesRun | BothBranchesStoreLeaks | IfDropsStore | BranchStepsAtOnce => {
            Sign::Uses(&[If])
        }
        LoopRunsOnce | LoopTestsAfter | LoopDropsEntryStore | LoopDropsExitStore | LoopGivesTrue
        | LoopGivesBodyValue | BodyMutated | InnerLoopLost | LoopDoesNotUnfold => Sign::Uses(&[While]),
        _ => Sign::Nothing,
    }
}

impl Exam {
    pub(crate) fn is_left_open(&self, question: &Question) -> bool {
        if !self.exposes(question, &self.tolerated).is_empty() {
            return true;
        }
        // The model lets a large number wrap round, and may be right by luck. A real interpreter may refuse it.
        let is_beyond_model = |flaw: Flaw| !question.is_modelled || matches!(sign_of(flaw), Sign::Exceeds(_));
        self.tolerated.iter().any(|&flaw| is_beyond_model(flaw) && self.could_show(flaw, question))
    }

    fn could_show(&self, flaw: Flaw, question: &Question) -> bool {
        let Some(tree) = &question.tree else { return false };
        let has_what_it_needs = flaw.needs().iter().all(|need| match need {
            Need::Has(kind) => contains(tree, *kind),
            _ => true,
        });
        if !has_what_it_needs || !self.admits(flaw) {
            return false;
        }

        let is_among = |node: &Tree, kinds: &[Kind]| kinds.contains(&node.head());
        match sign_of(flaw) {
            Sign::Uses(kinds) => tree.nodes().any(|node| is_among(node, kinds)),
            Sign::Nests(outer, inner) => tree
                .nodes()
                .any(|node| is_among(node, outer) && node.parts().iter().any(|part| is_among(part, inner))),
            Sign::DependsOn(key, value) => self.depends_on(question, key, value),
            Sign::Exceeds(bits) => self.exceeds(question, bits),
            Sign::RefusedName => {
                let named = tree.nodes().filter(|node| self.signature.names_variable(node));
                self.model().lexes_otherwise(&Vec::from_iter(named.map(Tree::text)).join(" "), flaw)
            }
            Sign::OtherTokens => self.model().lexes_otherwise(&question.program, flaw),
            Sign::Stuck => !question.ends_well(),
            Sign::Long => question.is_long(),
            Sign::Nothing => true,
        }
    }

    fn depends_on(&self, question: &Question, key: &str, value: &str) -> bool {
        let language = &self.specification.language;
        let mut varied = language.clone();
        if varied.settings.set(key, value).is_err() {
            return false;
        }
        let input = input_of(&question.program);
        let outcomes = |language| {
            let program = self.parse_fully(language, &question.program)?;
            Some(reference::results(&*program, &input).behaviours)
        };
        outcomes(language) != outcomes(&varied)
    }

    fn exceeds(&self, question: &Question, bits: u64) -> bool {
        if has_number_over(&question.program, bits) {
            return true;
        }
        // The model has found any overflow in a calculation that changes the answer.
        if question.is_modelled {
            return false;
        }

        let Some(program) = self.parse_fully(&self.specification.language, &question.program) else {
            return false;
        };
        let input = input_of(&question.program);
        let mut job = job_on(&input);
        job.limits.integer_bits = bits;
        let Ok(run) = program.run(None, &job) else { return false };
        // The limit does not watch the numbers that fit a machine word, so those are looked for in the answer.
        let mut lines = question.expected.iter().flat_map(|answer| &answer.lines);
        matches!(run.outcome, Err(Halt::Limit(Limit::IntegerBits)))
            || lines.any(|line| has_number_over(line, bits))
    }
}

fn has_number_over(text: &str, bits: u64) -> bool {
    let is_small =
        |numeral: &str| numeral.is_empty() || numeral.parse().is_ok_and(|number: u64| number >> bits == 0);
    !text.split(|c: char| !c.is_ascii_digit()).all(is_small)
}
