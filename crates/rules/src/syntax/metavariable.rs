//! The letters that stand for phrases, numbers and states in a rule.

use whilst_core::Span;

use super::form::{Sort, Wanted};

/// What a metavariable stands for, as its letter says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// `S`, `c`
    Statement,
    /// `a`
    Arithmetic,
    /// `b`
    Boolean,
    /// `e`, `w`
    Expression,
    /// `x`, `y`, `z`, and `i` and `j` for counters
    Name,
    /// `n`, `m`, `k`
    Integer,
    /// `t`
    Truth,
    /// `v`
    Value,
    /// `s`, `σ`
    State,
    /// `r`
    Result,
}

impl Class {
    fn of(letter: char) -> Option<Class> {
        Some(match letter {
            'S' | 'c' | 'C' => Class::Statement,
            'a' => Class::Arithmetic,
            'b' => Class::Boolean,
            'e' | 'w' => Class::Expression,
            'x' | 'y' | 'z' | 'i' | 'j' | 'X' | 'Y' => Class::Name,
            'n' | 'm' | 'k' => Class::Integer,
            't' => Class::Truth,
            'v' | 'I' => Class::Value,
            's' | 'σ' => Class::State,
            'r' => Class::Result,
            _ => return None,
        })
    }

    pub(crate) fn is_value(self) -> bool {
        matches!(self, Class::Integer | Class::Truth | Class::Value)
    }

    /// Whether it stands for a piece of a program that need not be a constant.
    pub(crate) fn is_term(self) -> bool {
        !self.is_value() && !matches!(self, Class::State | Class::Result)
    }

    /// The sort of the phrases that it stands for, if they all have one.
    pub(crate) fn sort(self) -> Option<Sort> {
        match self {
            Class::Statement => Some(Sort::Statement),
            Class::Arithmetic | Class::Name | Class::Integer => Some(Sort::Number),
            Class::Boolean | Class::Truth => Some(Sort::Truth),
            Class::Expression | Class::Value | Class::State | Class::Result => None,
        }
    }

    /// The hole that it makes in the declaration of a form.
    pub(super) fn hole(self) -> Option<Wanted> {
        match self {
            Class::Statement => Some(Wanted::Statement),
            Class::Arithmetic => Some(Wanted::Number),
            Class::Boolean => Some(Wanted::Truth),
            Class::Expression => Some(Wanted::Expression),
            Class::Name => Some(Wanted::Name),
            Class::Integer | Class::Truth | Class::Value => Some(Wanted::Constant),
            Class::State | Class::Result => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Metavariable {
    /// In one spelling, so that `S1'`, `S_1'` and `S₁′` are the same.
    pub(crate) name: String,
    pub(crate) class: Class,
    pub(crate) span: Span,
}

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

impl Metavariable {
    /// The metavariable that `word` is, if it is a known letter with only digits and primes after it.
    pub(crate) fn read(word: &str, span: Span) -> Option<Metavariable> {
        let mut characters = word.chars();
        let letter = characters.next()?;
        let class = Class::of(letter)?;

        let mut name = String::from(letter);
        let mut primes = 0;
        for c in characters {
            match c {
                '_' => {}
                '\'' | '′' | '’' => primes += 1,
                '″' => primes += 2,
                '‴' => primes += 3,
                _ if SUBSCRIPTS.contains(&c) => name.push(c),
                _ => name.push(SUBSCRIPTS[c.to_digit(10)? as usize]),
            }
        }
        name += &"‴".repeat(primes / 3);
        name += ["", "′", "″"][primes % 3];
        Some(Metavariable { name, class, span })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(word: &str) -> Option<String> {
        Metavariable::read(word, Span::default()).map(|metavariable| metavariable.name)
    }

    #[test]
    fn indices_and_primes_have_one_spelling() {
        for word in ["S1''", "S_1″", "S₁′′", "S''_1"] {
            assert_eq!(name(word).unwrap(), "S₁″");
        }
        for word in ["skip", "q", "s2x", ""] {
            assert_eq!(name(word), None, "{word}");
        }
    }
}
