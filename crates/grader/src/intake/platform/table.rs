//! A table that says whose each folder is: the gradebook, or a CSV file in the download.

use crate::intake::download::Download;
use crate::intake::names::extension;

/// How many rows of titles, or Excel's `sep=`, may stand above the header.
const MOST_TITLE_ROWS: usize = 5;

pub(super) struct Table {
    /// In lower case.
    header: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}

impl Table {
    /// The first one that `fits`.
    pub(super) fn find(download: &Download<'_>, fits: impl Fn(&Table) -> bool) -> Option<Table> {
        let mut all: Vec<Vec<Vec<String>>> =
            download.sheet.iter().map(|sheet| sheet.rows().to_vec()).collect();
        for record in download.records.iter().filter(|record| is_table(&record.name)) {
            // A spreadsheet may have saved it again.
            all.extend([b',', b';', b'\t'].map(|delimiter| parse(&record.text(), delimiter)));
        }
        let from_each_header = |rows: &Vec<Vec<String>>| {
            (0..=MOST_TITLE_ROWS).filter_map(|start| Table::new(rows.get(start..)?)).find(&fits)
        };
        all.iter().find_map(from_each_header)
    }

    fn new(rows: &[Vec<String>]) -> Option<Table> {
        let (header, rows) = rows.split_first()?;
        Some(Table {
            header: header.iter().map(|name| name.trim().to_lowercase()).collect(),
            rows: rows.to_vec(),
        })
    }

    pub(super) fn has(&self, column: &str) -> bool {
        self.header.iter().any(|name| name == column)
    }

    /// A row's cell in the first of these `columns` that the table has; empty if it has none of them.
    pub(super) fn cell<'r>(&self, row: &'r [String], columns: &[&str]) -> &'r str {
        let position = columns.iter().find_map(|column| self.header.iter().position(|name| name == column));
        position.and_then(|position| row.get(position)).map_or("", |cell| cell.trim())
    }
}

pub(super) fn is_table(name: &str) -> bool {
    extension(name) == "csv"
}

fn parse(text: &str, delimiter: u8) -> Vec<Vec<String>> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    reader.records().map_while(Result::ok).map(|row| row.iter().map(str::to_owned).collect()).collect()
}
