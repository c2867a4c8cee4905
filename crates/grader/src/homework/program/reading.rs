//! Which of the numbers that a program prints are its answer.
//!
//! `print a, " + ", b, " = ", a + b` prints three numbers where the solution prints one. A [`Reading`] says which to
//! take. One reading serves for all cases, so printing several guesses gains nothing.

use std::collections::BTreeMap;
use std::ops::Range;

use whilst_core::{Bindings, Int, Value};

use crate::assignment::program::{Answer, Subject, Way};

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

/// One way to find the answer in an output. The default takes all the numbers.
#[derive(Clone, Default)]
pub(super) struct Reading {
    /// How the text is split into numbers.
    way: Way,
    selection: Selection,
    /// Whether it may take 7 from `-7` or from `7.5`.
    may_cut_numbers: bool,
}

/// Which of the numbers are taken.
#[derive(Clone, Default)]
enum Selection {
    #[default]
    All,
    /// Those at some positions, if there are `width` in all.
    Columns { width: usize, positions: Vec<usize> },
    /// So many at the end.
    Last(usize),
    /// All but so many at the start.
    AllAfter(usize),
}

impl Reading {
    fn new(way: Way, selection: Selection) -> Reading {
        Reading { way, selection, may_cut_numbers: false }
    }

    /// Whether the `actual` answer is the `expected` one, when it is read in this way.
    pub(super) fn agrees(&self, actual: &Answer, expected: &Answer) -> bool {
        let (Some(students), Some(solutions)) = (&actual.numbers, &expected.numbers) else {
            return actual.text == expected.text;
        };
        let wanted = solutions.found(Way::AsWritten);
        let has_numbers = self.selection.gives(students.found(self.way), wanted);
        let is_cut = |number: &Int| solutions.shows(number) && !students.shows(number);
        has_numbers
            && (self.may_cut_numbers || !wanted.iter().any(is_cut))
            && actual.variables == expected.variables
    }
}

impl Selection {
    /// Whether it takes just the `wanted` numbers from those that were `printed`.
    fn gives(&self, printed: &[Int], wanted: &[Int]) -> bool {
        match self {
            Selection::All => printed == wanted,
            Selection::Columns { width, positions } => {
                printed.len() == *width && positions.iter().map(|&position| &printed[position]).eq(wanted)
            }
            Selection::Last(count) => wanted.len() == *count && printed.ends_with(wanted),
            Selection::AllAfter(count) => printed.get(*count..) == Some(wanted),
        }
    }
}

/// The first of the `readings` under which most cases pass.
pub(super) fn most_fitting(readings: &[Reading], rows: &[Row<'_>]) -> Option<Reading> {
    let failures =
        |reading: &&Reading| rows.iter().filter(|row| !reading.agrees(row.actual, row.expected)).count();
    readings.iter().min_by_key(failures).cloned()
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
    /// Labels are the words that the `program` prints around its numbers, as in `sum = 7`. Without them nothing
    /// tells a reader which number is meant. So no reading that leaves a number out is then sure, and to print
    /// several results is only to guess.
    pub(super) fn of(rows: &[Row<'_>], program: &Subject) -> Readings {
        let has_labels = program.has_labels();
        let mut readings = Readings { sure: vec![Reading::default()], doubtful: Vec::new() };
        if rows.iter().all(|row| row.actual.numbers.is_none()) {
            return readings;
        }

        for way in Way::ALL {
            readings.sure.push(Reading::new(way, Selection::All));
            let table = Table::of(rows, way);
            match fixed_count(rows) {
                Some(count) => readings.add_for_fixed_count(way, &table, count, has_labels),
                None if has_labels => readings.add_for_list(way, &table),
                None => {}
            }
        }

        // A sure reading is tried again as a doubtful one, which may cut numbers.
        readings.doubtful.extend_from_slice(&readings.sure);
        for reading in &mut readings.doubtful {
            reading.may_cut_numbers = true;
        }
        readings
    }

    /// For a solution that always prints `count` numbers.
    fn add_for_fixed_count(&mut self, way: Way, table: &Table<'_>, count: usize, has_labels: bool) {
        if has_labels {
            self.doubtful.push(Reading::new(way, Selection::Last(count)));
        }
        let width = table.usual_width();
        if width > MOST_COLUMNS {
            return;
        }

        let computed = table.computed_columns(width);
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

    /// For a solution that prints a list. An input before that may be in a heading, or the list may start one
    /// too soon, so these readings are doubtful.
    fn add_for_list(&mut self, way: Way, table: &Table<'_>) {
        for column in (0..LONGEST_HEADING).take_while(|&column| table.repeats_an_input(column)) {
            self.doubtful.push(Reading::new(way, Selection::AllAfter(column + 1)));
        }
    }
}

/// How many numbers the solution prints, if that is the same in each case.
fn fixed_count(rows: &[Row<'_>]) -> Option<usize> {
    let mut counts =
        rows.iter().filter_map(|row| Some(row.expected.numbers.as_ref()?.found(Way::AsWritten).len()));
    let first = counts.next()?;
    if counts.all(|count| count == first) { Some(first) } else { None }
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

/// The numbers that a program printed, with a line for each case.
struct Table<'a> {
    lines: Vec<Line<'a>>,
}

#[derive(Clone, Copy)]
struct Line<'a> {
    inputs: &'a Bindings,
    numbers: &'a [Int],
}

impl<'a> Table<'a> {
    fn of(rows: &'a [Row<'_>], way: Way) -> Table<'a> {
        let mut lines = Vec::new();
        for row in rows {
            if let Some(numbers) = &row.actual.numbers {
                lines.push(Line { inputs: &row.inputs, numbers: numbers.found(way) });
            }
        }
        Table { lines }
    }

    /// How many numbers most cases print.
    fn usual_width(&self) -> usize {
        let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
        for line in &self.lines {
            *counts.entry(line.numbers.len()).or_default() += 1;
        }
        counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(width, _)| width)
    }

    /// In the lines of this `width`, the columns that are neither a constant nor a copy of an input.
    fn computed_columns(&self, width: usize) -> Vec<usize> {
        let lines = self.lines.iter().copied().filter(|line| line.numbers.len() == width).collect();
        let table = Table { lines };
        (0..width).filter(|&column| !table.is_constant(column) && !table.repeats_an_input(column)).collect()
    }

    fn is_constant(&self, column: usize) -> bool {
        self.lines.windows(2).all(|pair| pair[0].numbers.get(column) == pair[1].numbers.get(column))
    }

    fn repeats_an_input(&self, column: usize) -> bool {
        let Some(first) = self.lines.first() else { return false };
        first.inputs.keys().any(|name| {
            self.lines
                .iter()
                .all(|line| line.inputs.get(name).and_then(Value::as_int) == line.numbers.get(column))
        })
    }
}
