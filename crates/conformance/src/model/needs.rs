//! What the table of flaws can say about each: when it is possible, and how it shows.

use whilst_core::signature::Kind;

/// Something that must be true of an assignment for an interpreter to have a flaw, and for that to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    /// The dialect is imp.
    Imp,
    /// The dialect is WHILE.
    While,
    /// Programs may have this construct.
    Has(Kind),

    /// Bodies end with `endif` and `endwhile`.
    Closers,
    /// They do not.
    OpenBodies,
    /// Most programs have a blank after every token.
    SpacedTokens,
    /// The topic `comments` is asked about.
    Comments,

    /// `numbers = integers`
    Integers,
    /// `division = floor`
    FloorDivision,
    /// `short-circuit = true`
    ShortCircuit,
    /// `unset = zero`
    UnsetIsZero,
    /// `unset = stuck`
    UnsetIsStuck,
    /// `steps = skip`
    StepsToSkip,
    /// `steps = statement`
    StepsOfStatements,

    /// The interpreter parses its programs.
    TextInput,
    /// Its answers are compared as text.
    TextOutput,
    /// It prints only results.
    BigStep,
    /// It prints every step.
    SmallStep,
    /// It must stop after some number of steps.
    StepLimit,
    /// Some programs run for thousands of iterations.
    LongRuns,
    /// It has a way to say that a program is stuck.
    StuckShows,
    /// A crash can be told from that.
    CrashShows,
    /// It prints a program's value.
    ValueShows,
    /// A variable that holds 0 can be told from one that has no value.
    ZerosShow,
}

/// Something about a flaw that bears on the evidence for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trait {
    /// The mistake is that such a program does not work, however that shows.
    AnyFailure,
    /// An interpreter can have it for some such programs and not for others.
    Partial,
    /// It is in `if`, and spreads to whatever is defined through `if`.
    InIf,
}
