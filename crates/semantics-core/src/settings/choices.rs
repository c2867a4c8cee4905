//! The values that each setting can have, and how they are spelt.

use crate::Comments;

/// An enum together with the spelling of each variant.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($(#[$variant_doc])* $variant,)+ }

        impl Choice for $name {
            const ALL: &[(&str, Self)] = &[$(($text, Self::$variant),)+];
        }
    };
}

/// The type of a setting: one of a few values, each with a spelling.
pub(super) trait Choice: Copy + PartialEq + 'static {
    const ALL: &[(&str, Self)];

    fn spelling(self) -> &'static str {
        Self::ALL.iter().find(|(_, choice)| *choice == self).map_or("", |(text, _)| text)
    }

    fn read(value: &str) -> Result<Self, Misspelt> {
        match Self::ALL.iter().find(|(text, _)| *text == value) {
            Some(&(_, choice)) => Ok(choice),
            None => Err(Misspelt {
                value: value.to_owned(),
                known: Self::ALL.iter().map(|&(text, _)| text).collect(),
            }),
        }
    }
}

/// A `value` that is none of the `known` ones.
pub(super) struct Misspelt {
    pub(super) value: String,
    pub(super) known: Vec<&'static str>,
}

impl Choice for bool {
    const ALL: &[(&str, Self)] = &[("true", true), ("false", false)];
}

choice! {
    /// What reading a variable without a value does.
    Unset {
        /// It gives 0.
        Zero = "zero",
        /// No rule applies.
        Stuck = "stuck",
    }
}

choice! {
    /// Which numbers there are.
    Numbers {
        /// All integers.
        Integers = "integers",
        /// None below 0: subtraction stops there.
        Naturals = "naturals",
    }
}

choice! {
    /// How `/` rounds; `%` matches it.
    Division {
        /// Toward minus infinity.
        Floor = "floor",
        /// Toward zero.
        Truncate = "truncate",
    }
}

choice! {
    /// The small-step rule set of a statement language.
    Steps {
        /// A step ends in a state or a configuration; expressions take no steps.
        Statement = "statement",
        /// Every statement steps to `skip`, which is final.
        Skip = "skip",
        /// As `Statement`, with a step for each variable read and each operation.
        Expression = "expression",
    }
}

choice! {
    /// What a finished statement is, in small steps.
    #[non_exhaustive]
    Ends {
        /// As [`Steps`] has it.
        Auto = "auto",
        /// A bare state.
        State = "state",
        /// `skip`, with a state.
        Skip = "skip",
    }
}

choice! {
    /// What `while` steps to.
    #[non_exhaustive]
    Loops {
        /// As [`Steps`] has it.
        Auto = "auto",
        /// An `if`.
        Unfold = "unfold",
        /// It tests its condition at once.
        Test = "test",
    }
}

choice! {
    /// What a big-step tree of a statement language shows.
    Trees {
        /// Statements only; expressions appear in side conditions.
        Statements = "statements",
        /// The expressions' own trees too.
        Expressions = "expressions",
    }
}

choice! {
    /// Which declarations a procedure's body sees.
    Scoping {
        /// Those at its declaration.
        Static = "static",
        /// The procedures at its declaration and the variables at the call.
        Mixed = "mixed",
        /// Those at the call.
        Dynamic = "dynamic",
    }
}

choice! {
    /// How the body of a loop or a branch ends.
    Blocks {
        /// At its closer in a file that has closers, and otherwise after one statement.
        Auto = "auto",
        /// Where its indentation ends.
        Indented = "indented",
    }
}

choice! {
    /// How binary operators group in the expression language.
    Precedence {
        /// As in arithmetic.
        Standard = "standard",
        /// All on one level, to the right.
        None = "none",
    }
}

choice! {
    /// Which words are reserved.
    Keywords {
        /// Every spelling of every construct, in any letter case.
        All = "all",
        /// Only lower-case `skip if then else while do true false`.
        Core = "core",
    }
}

choice! {
    /// How far a body without brackets or a closer reaches.
    #[non_exhaustive]
    Bodies {
        /// It is one statement.
        One = "one",
        /// It takes all that follows it.
        Greedy = "greedy",
    }
}

choice! {
    /// What `int x` leaves in `x`.
    #[non_exhaustive]
    Declarations {
        /// 0.
        Zero = "zero",
        /// No value.
        Unset = "unset",
    }
}

/// Its value is a list of markers, and not one of a few words.
impl Choice for Comments {
    const ALL: &[(&str, Self)] = &[];

    fn spelling(self) -> &'static str {
        self.text()
    }

    fn read(value: &str) -> Result<Comments, Misspelt> {
        let mut set = Comments::NONE;
        for marker in value.split(',').map(str::trim) {
            if marker.is_empty() || set.has(marker) {
                continue;
            }
            set = set.toggled(marker).ok_or_else(|| Misspelt {
                value: marker.to_owned(),
                known: Comments::EVERY.markers().map(|(marker, _)| marker).collect(),
            })?;
        }
        Ok(set)
    }
}
