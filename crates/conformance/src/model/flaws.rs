//! The ways in which the model can be made to go wrong.

/// One line for each flaw: its name, the catalogued mistake that it is a form of, and what an assignment
/// needs for it to be possible. A need is a dialect, a construct, a setting or a trait of the protocol.
/// After `|` come its traits: see [`Flaw::is`].
macro_rules! flaws {
    ($($flaw:ident => $mistake:literal, $needs:literal;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Flaw { $($flaw,)+ }

        impl Flaw {
            pub(crate) const ALL: &[Flaw] = &[$(Flaw::$flaw,)+];

            pub(crate) fn mistake(self) -> &'static str {
                [$($mistake,)+][self as usize]
            }

            pub(crate) fn needs(self) -> impl Iterator<Item = &'static str> {
                self.words().take_while(|word| *word != "|")
            }

            /// Whether it has a trait:
            /// - `any-failure`: the mistake is that such a program does not work, however that shows;
            /// - `partial`: an interpreter can have it for some such programs and not for others;
            /// - `in-if`: it spreads to whatever is defined through `if`.
            pub(crate) fn is(self, wanted: &str) -> bool {
                self.words().skip_while(|word| *word != "|").any(|word| word == wanted)
            }

            fn words(self) -> impl Iterator<Item = &'static str> {
                [$($needs,)+][self as usize].split_whitespace()
            }
        }
    };
}

flaws! {
    // Lexing
    KeywordPrefix => "keyword-prefix", "text-input | any-failure partial";
    KeywordInitial => "keyword-prefix", "text-input closers | any-failure";
    NeedsSpaces => "needs-spaces", "text-input spaced | any-failure partial";
    FirstLineOnly => "one-line-only", "text-input";
    NoNewlines => "one-line-only", "text-input | any-failure";
    NoNegativeLiterals => "no-negative-literals", "text-input";
    MinusIsSign => "minus-lexed-as-sign", "text-input";
    OneLetterNames => "one-letter-names", "text-input | any-failure";
    NoDigitsInNames => "no-digits-in-names", "text-input | any-failure";
    NoLeadingZeros => "leading-zeros", "text-input";
    ShortestOperator => "two-character-operators", "text-input less-equal";
    NoComments => "no-comments", "text-input topic:comments";
    NoTrailingSemicolon => "no-trailing-semicolon", "text-input topic:comments";

    // Parsing
    ElseSwallows => "else-takes-sequence", "text-input open-bodies";
    LoopSwallows => "loop-takes-sequence", "text-input open-bodies";
    BodySwallowsAfterBraces => "loop-takes-sequence", "text-input imp";
    ElseSwallowsAfterBraces => "else-takes-sequence", "text-input imp";
    BracesIgnored => "braces-ignored", "text-input imp";
    NoSequenceInBranch => "no-sequence-in-branch", "text-input closers";
    ThirdStatementDropped => "sequence-of-two", "text-input";
    ConnectivesLevelLeft => "connectives-on-one-level", "text-input imp and or";
    ConnectivesLevelRight => "connectives-on-one-level", "text-input imp and or";
    OrTighter => "or-binds-tighter", "text-input imp and or";
    NotTooLoose => "not-too-loose", "text-input imp not and";
    NoDoubleNot => "double-not-fails", "text-input imp not";
    BracketedComparand => "bracketed-comparand", "text-input imp";
    SumsRight => "minus-groups-right", "text-input";
    ProductsRight => "divide-groups-right", "text-input divide";
    FlatLeft => "no-precedence", "text-input";
    FlatRight => "no-precedence", "text-input";
    SumsTighter => "plus-binds-tighter", "text-input";
    ParenthesesLost => "parentheses-lost", "text-input";
    RightParenthesesLost => "parentheses-lost", "text-input";

    // Numbers and comparisons
    Wrap32 => "fixed-width-integers", "";
    Wrap63 => "fixed-width-integers", "";
    Wrap64 => "fixed-width-integers", "";
    Floats => "floating-point", "";
    SubtractionSwapped => "subtraction-swapped", "";
    SubtractionStopsAtZero => "subtraction-stops-at-zero", "numbers=integers";
    Truncates => "division-truncates", "divide division=floor";
    RemainderTruncates => "remainder-sign", "remainder division=floor";
    RemainderPositive => "remainder-sign", "remainder division=floor";
    ZeroDivisorGivesZero => "division-by-zero-passes", "divide stuck";
    ZeroDivisorCrashes => "division-by-zero-crashes", "divide stuck crashes";
    LessIncludesEqual => "strict-comparison-includes-equal", "less";
    GreaterIncludesEqual => "strict-comparison-includes-equal", "greater";
    AtMostExcludesEqual => "comparison-excludes-equal", "less-equal";
    AtLeastExcludesEqual => "comparison-excludes-equal", "greater-equal";

    // Connectives
    AndIsOr => "and-is-or", "and";
    OrIsAnd => "or-is-and", "or";
    OrIsExclusive => "or-is-exclusive", "or";
    NotIsIdentity => "not-does-nothing", "not";
    EagerAnd => "no-short-circuit", "and divide stuck short-circuit=true";
    EagerOr => "no-short-circuit", "or divide stuck short-circuit=true";
    AndChecksRight => "connective-checks-right", "while and";
    OrChecksRight => "connective-checks-right", "while or";

    // Variables
    ReadAdds => "read-adds-variable", "imp unset=zero zeros";
    CopyCrashes => "copy-fails", "imp | any-failure";
    UnsetCopyCrashes => "copy-fails", "imp unset=zero | any-failure";
    UnsetCrashes => "unset-variable-fails", "imp unset=zero | any-failure";
    UnboundIsFalse => "unbound-reads-false", "while unset=stuck";
    UnboundIsZero => "unbound-reads-zero", "while unset=stuck";
    FirstValueStays => "assignment-does-not-replace", "";
    ZerosOmitted => "zeros-left-out", "zeros";
    KeysIgnoreCase => "keys-ignore-case", "text-output";
    KeysUnsorted => "keys-unsorted", "text-output";

    // Control
    BranchesSwapped => "branches-swapped", "| in-if";
    BothBranchesRun => "both-branches-run", "big-step | in-if";
    BothBranchesStoreLeaks => "both-branches-run", "big-step | in-if";
    LoopRunsOnce => "loop-runs-once", "";
    LoopTestsAfter => "loop-tests-last", "big-step";
    RecursionOverflows => "host-recursion", "long-runs";
    RepeatTestsFirst => "repeat-tests-first", "repeat big-step";
    RepeatInverted => "repeat-condition-inverted", "repeat";
    AbortSkips => "abort-is-skip", "abort stuck";
    CrashesWhenStuck => "crashes-when-stuck", "stuck crashes | partial";
    LazyErrors => "errors-hidden-by-laziness", "while big-step stuck";

    // Stores in expressions
    IfDropsStore => "if-drops-store", "while | in-if";
    LoopDropsEntryStore => "while-drops-entry-store", "while big-step";
    LoopDropsExitStore => "while-drops-exit-store", "while big-step";
    AndDropsLeftStore => "connective-drops-store", "while and";
    OrDropsLeftStore => "connective-drops-store", "while or";
    AndDropsDecidedStore => "connective-drops-store", "while and big-step";
    OrDropsDecidedStore => "connective-drops-store", "while or big-step";
    AndDropsUndecidedStore => "connective-drops-store", "while and big-step";
    OrDropsUndecidedStore => "connective-drops-store", "while or big-step";
    AndDropsRightStore => "connective-drops-store", "while and big-step";
    OrDropsRightStore => "connective-drops-store", "while or big-step";
    NotDropsStore => "not-drops-store", "while not";
    AssignDropsStore => "assignment-drops-store", "while";
    OperatorDropsLeftStore => "operator-drops-store", "while";
    OperatorDropsRightStore => "operator-drops-store", "while";
    RightToLeft => "right-to-left", "while";

    // Values and types in expressions
    SequenceGivesFirst => "sequence-gives-first-value", "while big-step value";
    AssignGivesFalse => "assignment-has-no-value", "while";
    LoopGivesTrue => "loop-value", "while value";
    LoopGivesBodyValue => "loop-value", "while big-step value";
    IfTakesIntegerAsFalse => "integer-as-condition", "while | in-if";
    IfTakesIntegerAsTrue => "integer-as-condition", "while | in-if";
    IfTakesNonZeroAsTrue => "integer-as-condition", "while | in-if";
    LoopTakesIntegerAsFalse => "integer-as-condition", "while big-step";
    LoopTakesIntegerAsTrue => "integer-as-condition", "while big-step";
    LoopTakesNonZeroAsTrue => "integer-as-condition", "while big-step";
    NotTakesIntegerAsFalse => "integer-as-operand", "while not";
    NotTakesIntegerAsTrue => "integer-as-operand", "while not";
    NotTakesNonZeroAsTrue => "integer-as-operand", "while not";
    AndTakesIntegerAsFalse => "integer-as-operand", "while and";
    AndTakesIntegerAsTrue => "integer-as-operand", "while and";
    AndTakesNonZeroAsTrue => "integer-as-operand", "while and";
    OrTakesIntegerAsFalse => "integer-as-operand", "while or";
    OrTakesIntegerAsTrue => "integer-as-operand", "while or";
    OrTakesNonZeroAsTrue => "integer-as-operand", "while or";
    BooleanAsNumber => "boolean-as-number", "while";

    // Small steps
    BodyMutated => "body-mutated", "imp small-step";
    AndPrintsAsOr => "and-prints-as-or", "imp small-step and";
    InnerLoopLost => "nested-loop-lost", "small-step";
    SkipStepMerged => "skip-step-merged", "imp small-step steps=skip";
    AssignLeavesSkip => "assignment-leaves-skip", "imp small-step steps=statement";
    LoopDoesNotUnfold => "loop-does-not-unfold", "imp small-step steps=statement";
    BranchStepsAtOnce => "branch-steps-at-once", "small-step";
    OperandsAtOnce => "operands-in-one-step", "while small-step";
    FirstConfigurationShown => "first-configuration-shown", "small-step";
    LastStepMissing => "last-step-missing", "small-step";
    StoreLags => "store-lags", "small-step";
    StoreShared => "store-shared", "small-step";
    StopsEarly => "step-limit-off-by-one", "step-limit";
    StopsLate => "step-limit-off-by-one", "step-limit";
    NeverStops => "no-step-limit", "step-limit";
}

impl Flaw {
    /// Whether it takes a long run to show it.
    pub(crate) fn shows_late(self) -> bool {
        self.needs().any(|need| matches!(need, "step-limit" | "long-runs"))
    }
}

/// A set of flaws.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flaws {
    bits: [u64; Flaw::ALL.len().div_ceil(64)],
    /// Whether `while` is evaluated as the `if` that it unfolds to. By itself that is no flaw.
    pub(crate) loops_through_if: bool,
    /// Likewise `and`, `or` and `not`.
    pub(crate) connectives_through_if: bool,
}

impl Flaws {
    pub(crate) fn has(self, flaw: Flaw) -> bool {
        self.bits[flaw as usize / 64] >> (flaw as usize % 64) & 1 == 1
    }
}

impl FromIterator<Flaw> for Flaws {
    fn from_iter<I: IntoIterator<Item = Flaw>>(flaws: I) -> Flaws {
        let mut set = Flaws::default();
        flaws.into_iter().for_each(|flaw| set.bits[flaw as usize / 64] |= 1 << (flaw as usize % 64));
        set
    }
}
