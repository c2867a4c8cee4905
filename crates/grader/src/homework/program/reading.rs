//! Which of the numbers that a program prints are its answer.
//!
//! `print a, " + ", b, " = ", a + b` prints three numbers where the solution prints one. A [`Reading`] says which to
//! take. One reading serves for all cases, so printing several guesses gains nothing.

use std::collections::BTreeMap;
use std::ops::Range;

use whilst_core::{Bindings, Int, Value};

use crate::assignment::program::{Answer, Way};

/// Among more numbers than this, an answer is looked for only at the end.
const MOST_COLUMNS: usize = 10;

/// How many inputs a heading above a list may repeat.
const LONGEST_HEADING: usize = 3;

/// One case, on which the program has ended.
pub(super) struct Row<'a> {
    pub(super) inputs: Bindings,
    pub(super) expected: &'a Answer,
    pub(super) actual: &'a Answer,
}

/// The default takes all the numbers.
#[derive(Clone, Default)]
pub(super) struct Reading {
    way: Way,
    selection: Selection,
    /// Whether it may take 7 from `-7` or from `7.5`.
    may_cut_numbers: bool,
}

#[derive(Clone, Default)]
enum Selection {
    #[default]
    All,
    /// Those at some positions, if there are `width` in all.
    Columns {
        width: usize,
        positions: Vec<usize>,
    },
    Last(usize),
    AllAfter(usize),
}

impl Reading {
    fn new(way: Way, selection: Selection) -> Reading {
        Reading { way, selection, may_cut_numbers: false }
    }

    pub(super) fn agrees(&self, actual: &Answer, expected: &Answer) -> bool {
        let (Some(own), Some(model)) = (&actual.numbers, &expected.numbers) else {
            return actual.text == expected.text;
        };
        let (printed, wanted) = (own.found(self.way), model.found(Way::AsWritten));
        let has_numbers = match &self.selection {
            Selection::All => printed == wanted,
            Selection::Columns { width, positions } => {
                printed.len() == *width && positions.iter().map(|&position| &printed[position]).eq(wanted)
            }
            Selection::Last(count) => wanted.len() == *count && printed.ends_with(wanted),
            Selection::AllAfter(count) => printed.get(*count..) == Some(wanted),
        };
        let is_cut = |number: &Int| model.shows(number) && !own.shows(number);
        has_numbers
            && (self.may_cut_numbers || !wanted.iter().any(is_cut))
            && actual.variables == expected.variables
    }
}

/// The readings of one program's outputs.
pub(super) struct Readings {
    /// These leave out only wording, and numbers that are always the same or always repeat an input.
    pub(super) sure: Vec<Reading>,
    /// These leave out other numbers, or a sign or a decimal part of the answer. Only a person can tell whether
    /// those are remarks, guesses or mistakes.
    pub(super) doubtful: Vec<Reading>,
}

impl Readings {
    /// Without labels, nothing tells a reader which number is meant. So a program that has none is sure of no
    /// reading but the plain one, and one that prints several results without them has only guessed.
    pub(super) fn of(rows: &[Row<'_>], has_labels: bool) -> Readings {
        let mut readings = Readings { sure: vec![Reading::default()], doubtful: Vec::new() };
        if rows.iter().all(|row| row.actual.numbers.is_none()) {
            return readings;
        }
        for way in Way::ALL {
            readings.sure.push(Reading::new(way, Selection::All));
            let printed =
                rows.iter().filter_map(|row| Some((&row.inputs, row.actual.numbers.as_ref()?.found(way))));
            let table = Table(printed.collect());
            match fixed_count(rows) {
                Some(count) => readings.add_for_fixed_count(way, &table, count, has_labels),
                None if has_labels => readings.add_for_list(way, &table),
                None => {}
            }
        }
        readings.doubtful.extend_from_slice(&readings.sure);
        for reading in &mut readings.doubtful {
            reading.may_cut_numbers = true;
        }
        readings
    }

    fn add_for_fixed_count(&mut self, way: Way, table: &Table<'_>, count: usize, has_labels: bool) {
        if has_labels {
            self.doubtful.push(Reading::new(way, Selection::Last(count)));
        }
        let width = table.usual_width();
        if width > MOST_COLUMNS {
            return;
        }
        let computed: Vec<usize> = (0..width).filter(|&column| !table.is_idle(column, width)).collect();
        for positions in choices(0..width, count) {
            let has_all_results =
                !computed.is_empty() && computed.iter().all(|column| positions.contains(column));
            let reading = Reading::new(way, Selection::Columns { width, positions });
            if has_all_results && has_labels {
                self.sure.push(reading);
            } else if has_all_results || has_labels {
                self.doubtful.push(reading);
            }
        }
    }

    /// An input before a list may be in its heading, or the list may start one too soon.
    fn add_for_list(&mut self, way: Way, table: &Table<'_>) {
        for column in (0..LONGEST_HEADING).take_while(|&column| repeats_an_input(&table.0, column)) {
            self.doubtful.push(Reading::new(way, Selection::AllAfter(column + 1)));
        }
    }
}

/// How many numbers the solution prints, if that is the same in each case.
fn fixed_count(rows: &[Row<'_>]) -> Option<usize> {
    let mut counts =
        rows.iter().filter_map(|row| Some(row.expected.numbers.as_ref()?.found(Way::AsWritten).len()));
    let first = counts.next()?;
    counts.all(|count| count == first).then_some(first)
}

/// Each way to choose `count` of the `positions`.
fn choices(positions: Range<usize>, count: usize) -> Vec<Vec<usize>> {
    if count == 0 {
        return vec![Vec::new()];
    }
    let mut all = Vec::new();
    for last in positions.clone() {
        for mut earlier in choices(positions.start..last, count - 1) {
            earlier.push(last);
            all.push(earlier);
        }
    }
    all
}

/// The inputs of a case, and the numbers that were printed.
type Line<'a> = (&'a Bindings, &'a [Int]);

struct Table<'a>(Vec<Line<'a>>);

impl Table<'_> {
    /// How many numbers most cases print.
    fn usual_width(&self) -> usize {
        let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
        for (_, numbers) in &self.0 {
            *counts.entry(numbers.len()).or_default() += 1;
        }
        counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(width, _)| width)
    }

    /// Whether a column of the lines of this `width` is a constant, or repeats an input.
    fn is_idle(&self, column: usize, width: usize) -> bool {
        let lines: Vec<Line<'_>> =
            self.0.iter().copied().filter(|(_, numbers)| numbers.len() == width).collect();
        lines.windows(2).all(|pair| pair[0].1[column] == pair[1].1[column])
            || repeats_an_input(&lines, column)
    }
}

fn repeats_an_input(lines: &[Line<'_>], column: usize) -> bool {
    let is_repeated = |name: &String| {
        lines.iter().all(|(inputs, numbers)| inputs.get(name).and_then(Value::as_int) == numbers.get(column))
    };
    lines.first().is_some_and(|(inputs, _)| inputs.keys().any(is_repeated))
}
