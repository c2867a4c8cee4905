//! The integers that a program has yet to read.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{Diagnostic, Int, Limit, Meter, Numbers, Span};

/// What is left of a program's input. Reading gives a new value, so executions that branch can share one input.
#[derive(Clone)]
pub struct Input(Arc<Position>);

/// A decimal digit is worth more than this many bits.
const BITS_PER_DIGIT: u64 = 3;

/// What a numeral may have besides the digits that its bits account for: a sign, and a digit that is only partly used.
const SPARE_CHARACTERS: u64 = 2;

/// A message quotes no more of a word than this.
const LONGEST_QUOTE: usize = 40;

/// Places in the text have 32 bits, and one more piece may still be added.
const MOST_BYTES: u64 = u32::MAX as u64 / 2;

/// How far a text has been read.
struct Position {
    source: Arc<Mutex<Source>>,
    offset: usize,
    /// How many words follow. Where that is not known, it counts down from the largest number.
    left: usize,
}

/// Where more of an input comes from. A piece may end in the middle of a word.
pub type Supply = Box<dyn Iterator<Item = String> + Send>;

/// The text of an input, which all its positions share.
#[derive(Default)]
struct Source {
    text: String,
    supply: Option<Supply>,
    /// How much of the text is shown: all that was given, or as much of a supply as a run has asked for.
    shown: usize,
    fault: Option<Diagnostic>,
}

/// Why reading gives no number.
pub(crate) enum ReadError {
    End,
    /// The next word is not one, as this message says.
    Malformed(String),
    Limit(Limit),
}

/// Besides blanks and commas, a file may have a byte order mark, or the Ctrl-Z that ends one on Windows.
fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | '\u{FEFF}' | '\x1a')
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator).filter(|word| !word.is_empty())
}

fn integer(word: &str) -> Option<Int> {
    Int::parse(&word.replace('−', "-"))
}

impl Input {
    /// The integers in `text`, with blanks or commas between them.
    pub fn new(text: &str) -> Input {
        let source = Source { text: text.to_owned(), shown: text.len(), ..Source::default() };
        Input::of(source, words(text).count())
    }

    /// An input that asks `supply` for its text only when a run needs more.
    pub fn on_demand(supply: Supply) -> Input {
        Input::of(Source { supply: Some(supply), ..Source::default() }, usize::MAX)
    }

    fn of(source: Source, left: usize) -> Input {
        Input(Arc::new(Position { source: Arc::new(Mutex::new(source)), offset: 0, left }))
    }

    fn source(&self) -> MutexGuard<'_, Source> {
        self.0.source.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// If a run has met a word that is no number: the text so far, and the error in it.
    pub fn fault(&self) -> Option<(String, Diagnostic)> {
        let source = self.source();
        source.fault.clone().map(|fault| (source.text.clone(), fault))
    }

    /// The numbers that are left, as far as they are known.
    pub fn numbers(&self) -> Vec<Int> {
        let source = self.source();
        words(source.text.get(self.0.offset..source.shown).unwrap_or("")).map_while(integer).collect()
    }

    /// The next number, and the input without it.
    pub(crate) fn split(&self, numbers: Numbers, meter: &Meter<'_>) -> Result<(Int, Input), ReadError> {
        let mut source = self.source();
        let place = source.next_word(self.0.offset, meter)?;
        let word = place.text(&source.text);
        // Converting very many digits is slow, so a number that must be too large is refused first.
        if word.len() as u64 > meter.limits.integer_bits / BITS_PER_DIGIT + SPARE_CHARACTERS {
            return Err(ReadError::Limit(Limit::IntegerBits));
        }

        let problem = match integer(word) {
            Some(n) if n.is_negative() && numbers == Numbers::Naturals => {
                "is negative, under `numbers=naturals`"
            }
            Some(n) => {
                let offset = place.end as usize;
                source.shown = source.shown.max(offset);
                let rest = Position { source: Arc::clone(&self.0.source), offset, left: self.0.left - 1 };
                return Ok((n, Input(Arc::new(rest))));
            }
            None => "is not an integer",
        };
        let quote: String = word.chars().take(LONGEST_QUOTE).collect();
        let message = format!("the input `{quote}` {problem}");
        let help = "the input is integers, with blanks, commas or line breaks between them";
        source.fault = Some(Diagnostic::error(&message, place).label("the program reads this").help(help));
        Err(ReadError::Malformed(message))
    }
}

impl Source {
    /// Where the first word from `offset` on is.
    fn next_word(&mut self, offset: usize, meter: &Meter<'_>) -> Result<Span, ReadError> {
        let start = self.find(offset, |c| !is_separator(c), meter)?.ok_or(ReadError::End)?;
        let end = self.find(start, is_separator, meter)?.unwrap_or(self.text.len());
        Ok(Span::new(start as u32, end as u32))
    }

    /// The offset of the next character that `is_wanted`. It asks the supply for more text as long as there is none.
    fn find(
        &mut self,
        mut from: usize,
        is_wanted: fn(char) -> bool,
        meter: &Meter<'_>,
    ) -> Result<Option<usize>, ReadError> {
        loop {
            if let Some(found) = self.text[from..].find(is_wanted) {
                return Ok(Some(from + found));
            }
            from = self.text.len();
            if from as u64 > meter.limits.source_bytes.min(MOST_BYTES) {
                return Err(ReadError::Limit(Limit::SourceBytes));
            }
            // A prompt must be seen before anyone waits for its answer.
            if let Some(screen) = meter.screen {
                screen.flush();
            }
            let Some(more) = self.supply.as_mut().and_then(Iterator::next) else {
                self.supply = None;
                return Ok(None);
            };
            self.text += &more;
            meter.monitor.check().map_err(ReadError::Limit)?;
        }
    }
}

impl Default for Input {
    fn default() -> Input {
        Input::new("")
    }
}

/// `[6, 7]`
impl fmt::Display for Input {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}", self.numbers())
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Ord for Input {
    fn cmp(&self, other: &Input) -> Ordering {
        let by_length = self.0.left.cmp(&other.0.left);
        // Two positions in one text are the same if as much is left of it.
        if by_length.is_ne() || Arc::ptr_eq(&self.0.source, &other.0.source) {
            return by_length;
        }
        self.numbers().cmp(&other.numbers())
    }
}

impl PartialOrd for Input {
    fn partial_cmp(&self, other: &Input) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Input {
    fn eq(&self, other: &Input) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Input {}

impl Hash for Input {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.0.left);
    }
}
