//! The ways in which the model can be made to go wrong.
//!
//! A flaw is one form of a catalogued mistake. `fixed-width-integers`, for one, has a flaw for each width.

use whilst_core::signature::Kind::{
    Abort, And, Divide, Greater, GreaterEqual, Less, LessEqual, Not, Or, Remainder, Repeat,
};

use super::needs::Need::{self, *};
use super::needs::Trait::{self, *};

/// One line for each flaw: its name, the id of its mistake, what an assignment needs for it to be possible, and
/// perhaps its traits.
macro_rules! flaws {
    ($($flaw:ident => $mistake:literal, [$($need:expr),*] $(, [$($trait:expr),+])?;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Flaw { $($flaw,)+ }

        impl Flaw {
            pub(crate) const ALL: &[Flaw] = &[$(Flaw::$flaw,)+];

            pub(crate) fn mistake(self) -> &'static str {
                match self { $(Flaw::$flaw => $mistake,)+ }
            }

            pub(crate) fn needs(self) -> &'static [Need] {
                match self { $(Flaw::$flaw => &[$($need),*],)+ }
            }

            fn traits(self) -> &'static [Trait] {
                match self { $(Flaw::$flaw => &[$($($trait),+)?],)+ }
            }
        }
    };
}

flaws! {
    // Lexing
    KeywordPrefix => "keyword-prefix", [TextInput], [AnyFailure, Partial];
    KeywordInitial => "keyword-prefix", [TextInput, Closers], [AnyFailure];
    NeedsSpaces => "needs-spaces", [TextInput, SpacedTokens], [AnyFailure, Partial];
    FirstLineOnly => "one-line-only", [TextInput];
    NoNewlines => "one-line-only", [TextInput], [AnyFailure];
    NoNegativeLiterals => "no-negative-literals", [TextInput];
    MinusIsSign => "minus-lexed-as-sign", [TextInput];
    OneLetterNames => "one-letter-names", [TextInput], [AnyFailure];
    NoDigitsInNames => "no-digits-in-names", [TextInput], [AnyFailure];
    NoLeadingZeros => "leading-zeros", [TextInput];
    ShortestOperator => "two-character-operators", [TextInput, Has(LessEqual)];
    NoComments => "no-comments", [TextInput, Comments];
    NoTrailingSemicolon => "no-trailing-semicolon", [TextInput, Comments];

    // Parsing
    ElseSwallows => "else-takes-sequence", [TextInput, OpenBodies];
    LoopSwallows => "loop-takes-sequence", [TextInput, OpenBodies];
    BodySwallowsAfterBraces => "loop-takes-sequence", [TextInput, Imp];
    ElseSwallowsAfterBraces => "else-takes-sequence", [TextInput, Imp];
    BracesIgnored => "braces-ignored", [TextInput, Imp];
    NoSequenceInBranch => "no-sequence-in-branch", [TextInput, Closers];
    ThirdStatementDropped => "sequence-of-two", [TextInput];
    ConnectivesLevelLeft => "connectives-on-one-level", [TextInput, Imp, Has(And), Has(Or)];
    ConnectivesLevelRight => "connectives-on-one-level", [TextInput, Imp, Has(And), Has(Or)];
    OrTighter => "or-binds-tighter", [TextInput, Imp, Has(And), Has(Or)];
    NotTooLoose => "not-too-loose", [TextInput, Imp, Has(Not), Has(And)];
    NoDoubleNot => "double-not-fails", [TextInput, Imp, Has(Not)];
    BracketedComparand => "bracketed-comparand", [TextInput, Imp];
    SumsRight => "minus-groups-right", [TextInput];
    ProductsRight => "divide-groups-right", [TextInput, Has(Divide)];
    FlatLeft => "no-precedence", [TextInput];
    FlatRight => "no-precedence", [TextInput];
    SumsTighter => "plus-binds-tighter", [TextInput];
    ParenthesesLost => "parentheses-lost", [TextInput];
    RightParenthesesLost => "parentheses-lost", [TextInput];

    // Numbers and comparisons
    Wrap32 => "fixed-width-integers", [];
    Wrap63 => "fixed-width-integers", [];
    Wrap64 => "fixed-width-integers", [];
    Floats => "floating-point", [];
    SubtractionSwapped => "subtraction-swapped", [];
    SubtractionStopsAtZero => "subtraction-stops-at-zero", [Integers];
    Truncates => "division-truncates", [Has(Divide), FloorDivision];
    RemainderTruncates => "remainder-sign", [Has(Remainder), FloorDivision];
    RemainderPositive => "remainder-sign", [Has(Remainder), FloorDivision];
    ZeroDivisorGivesZero => "division-by-zero-passes", [Has(Divide), StuckShows];
    ZeroDivisorCrashes => "division-by-zero-crashes", [Has(Divide), StuckShows, CrashShows];
    LessIncludesEqual => "strict-comparison-includes-equal", [Has(Less)];
    GreaterIncludesEqual => "strict-comparison-includes-equal", [Has(Greater)];
    AtMostExcludesEqual => "comparison-excludes-equal", [Has(LessEqual)];
    AtLeastExcludesEqual => "comparison-excludes-equal", [Has(GreaterEqual)];

    // Connectives
    AndIsOr => "and-is-or", [Has(And)];
    OrIsAnd => "or-is-and", [Has(Or)];
    OrIsExclusive => "or-is-exclusive", [Has(Or)];
    NotIsIdentity => "not-does-nothing", [Has(Not)];
    EagerAnd => "no-short-circuit", [Has(And), Has(Divide), StuckShows, ShortCircuit];
    EagerOr => "no-short-circuit", [Has(Or), Has(Divide), StuckShows, ShortCircuit];
    AndChecksRight => "connective-checks-right", [While, Has(And)];
    OrChecksRight => "connective-checks-right", [While, Has(Or)];

    // Variables
    ReadAdds => "read-adds-variable", [Imp, UnsetIsZero, ZerosShow];
    CopyCrashes => "copy-fails", [Imp], [AnyFailure];
    UnsetCopyCrashes => "copy-fails", [Imp, UnsetIsZero], [AnyFailure];
    UnsetCrashes => "unset-variable-fails", [Imp, UnsetIsZero], [AnyFailure];
    UnboundIsFalse => "unbound-reads-false", [While, UnsetIsStuck];
    UnboundIsZero => "unbound-reads-zero", [While, UnsetIsStuck];
    FirstValueStays => "assignment-does-not-replace", [];
    ZerosOmitted => "zeros-left-out", [ZerosShow];
    KeysIgnoreCase => "keys-ignore-case", [TextOutput];
    KeysUnsorted => "keys-unsorted", [TextOutput];

    // Control
    BranchesSwapped => "branches-swapped", [], [InIf];
    BothBranchesRun => "both-branches-run", [BigStep], [InIf];
    BothBranchesStoreLeaks => "both-branches-run", [BigStep], [InIf];
    LoopRunsOnce => "loop-runs-once", [];
    LoopTestsAfter => "loop-tests-last", [BigStep];
    RecursionOverflows => "host-recursion", [LongRuns];
    RepeatTestsFirst => "repeat-tests-first", [Has(Repeat), BigStep];
    RepeatInverted => "repeat-condition-inverted", [Has(Repeat)];
    AbortSkips => "abort-is-skip", [Has(Abort), StuckShows];
    CrashesWhenStuck => "crashes-when-stuck", [StuckShows, CrashShows], [Partial];
    LazyErrors => "errors-hidden-by-laziness", [While, BigStep, StuckShows];

    // Stores in expressions
    IfDropsStore => "if-drops-store", [While], [InIf];
    LoopDropsEntryStore => "while-drops-entry-store", [While, BigStep];
    LoopDropsExitStore => "while-drops-exit-store", [While, BigStep];
    AndDropsLeftStore => "connective-drops-store", [While, Has(And)];
    OrDropsLeftStore => "connective-drops-store", [While, Has(Or)];
    AndDropsDecidedStore => "connective-drops-store", [While, Has(And), BigStep];
    OrDropsDecidedStore => "connective-drops-store", [While, Has(Or), BigStep];
    AndDropsUndecidedStore => "connective-drops-store", [While, Has(And), BigStep];
    OrDropsUndecidedStore => "connective-drops-store", [While, Has(Or), BigStep];
    AndDropsRightStore => "connective-drops-store", [While, Has(And), BigStep];
    OrDropsRightStore => "connective-drops-store", [While, Has(Or), BigStep];
    NotDropsStore => "not-drops-store", [While, Has(Not)];
    AssignDropsStore => "assignment-drops-store", [While];
    OperatorDropsLeftStore => "operator-drops-store", [While];
    OperatorDropsRightStore => "operator-drops-store", [While];
    RightToLeft => "right-to-left", [While];

    // Values and types in expressions
    SequenceGivesFirst => "sequence-gives-first-value", [While, BigStep, ValueShows];
    AssignGivesFalse => "assignment-has-no-value", [While];
    LoopGivesTrue => "loop-value", [While, ValueShows];
    LoopGivesBodyValue => "loop-value", [While, BigStep, ValueShows];
    IfTakesIntegerAsFalse => "integer-as-condition", [While], [InIf];
    IfTakesIntegerAsTrue => "integer-as-condition", [While], [InIf];
    IfTakesNonZeroAsTrue => "integer-as-condition", [While], [InIf];
    LoopTakesIntegerAsFalse => "integer-as-condition", [While, BigStep];
    LoopTakesIntegerAsTrue => "integer-as-condition", [While, BigStep];
    LoopTakesNonZeroAsTrue => "integer-as-condition", [While, BigStep];
    NotTakesIntegerAsFalse => "integer-as-operand", [While, Has(Not)];
    NotTakesIntegerAsTrue => "integer-as-operand", [While, Has(Not)];
    NotTakesNonZeroAsTrue => "integer-as-operand", [While, Has(Not)];
    AndTakesIntegerAsFalse => "integer-as-operand", [While, Has(And)];
    AndTakesIntegerAsTrue => "integer-as-operand", [While, Has(And)];
    AndTakesNonZeroAsTrue => "integer-as-operand", [While, Has(And)];
    OrTakesIntegerAsFalse => "integer-as-operand", [While, Has(Or)];
    OrTakesIntegerAsTrue => "integer-as-operand", [While, Has(Or)];
    OrTakesNonZeroAsTrue => "integer-as-operand", [While, Has(Or)];
    BooleanAsNumber => "boolean-as-number", [While];

    // Small steps
    BodyMutated => "body-mutated", [Imp, SmallStep];
    AndPrintsAsOr => "and-prints-as-or", [Imp, SmallStep, Has(And)];
    InnerLoopLost => "nested-loop-lost", [SmallStep];
    SkipStepMerged => "skip-step-merged", [Imp, SmallStep, StepsToSkip];
    AssignLeavesSkip => "assignment-leaves-skip", [Imp, SmallStep, StepsOfStatements];
    LoopDoesNotUnfold => "loop-does-not-unfold", [Imp, SmallStep, StepsOfStatements];
    BranchStepsAtOnce => "branch-steps-at-once", [SmallStep];
    OperandsAtOnce => "operands-in-one-step", [While, SmallStep];
    FirstConfigurationShown => "first-configuration-shown", [SmallStep];
    LastStepMissing => "last-step-missing", [SmallStep];
    StoreLags => "store-lags", [SmallStep];
    StoreShared => "store-shared", [SmallStep];
    StopsEarly => "step-limit-off-by-one", [StepLimit];
    StopsLate => "step-limit-off-by-one", [StepLimit];
    NeverStops => "no-step-limit", [StepLimit];
}

impl Flaw {
    pub(crate) fn is(self, wanted: Trait) -> bool {
        self.traits().contains(&wanted)
    }

    /// Whether it takes a long run to show it.
    pub(crate) fn shows_late(self) -> bool {
        self.needs().iter().any(|need| matches!(need, StepLimit | LongRuns))
    }
}

const WORD_BITS: usize = u64::BITS as usize;

/// A set of flaws, with a bit for each, since the model asks about some flaw at every step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flaws {
    bits: [u64; Flaw::ALL.len().div_ceil(WORD_BITS)],
    /// Whether `while` is evaluated as the `if` that it unfolds to. By itself that is no flaw.
    pub(crate) loops_through_if: bool,
    /// Likewise `and`, `or` and `not`.
    pub(crate) connectives_through_if: bool,
}

impl Flaws {
    pub(crate) fn only(flaw: Flaw) -> Flaws {
        Flaws::from_iter([flaw])
    }

    pub(crate) fn has(self, flaw: Flaw) -> bool {
        let index = flaw as usize;
        self.bits[index / WORD_BITS] & (1 << (index % WORD_BITS)) != 0
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Flaw> {
        Flaw::ALL.iter().copied().filter(move |&flaw| self.has(flaw))
    }

    /// Whether any of them has a trait.
    pub(crate) fn any_is(self, wanted: Trait) -> bool {
        self.iter().any(|flaw| flaw.is(wanted))
    }
}

impl FromIterator<Flaw> for Flaws {
    fn from_iter<I: IntoIterator<Item = Flaw>>(flaws: I) -> Flaws {
        let mut set = Flaws::default();
        for flaw in flaws {
            let index = flaw as usize;
            set.bits[index / WORD_BITS] |= 1 << (index % WORD_BITS);
        }
        set
    }
}
