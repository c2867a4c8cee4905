//! A table that says whose each folder is: the gradebook, or a CSV file in the download.

use crate::intake::download::Download;
use crate::intake::names::extension;
use crate::sheet::MOST_TITLE_ROWS;

pub(super) struct Table {
    /// In lower case.
    header: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}

impl Table {
    /// The first one that `fits`. The gradebook is tried before the download's own files.
    pub(super) fn find(download: &Download<'_>, fits: impl Fn(&Table) -> bool) -> Option<Table> {
        let mut candidates: Vec<Vec<Vec<String>>> = Vec::new();
        if let Some(sheet) = download.sheet {
            candidates.push(sheet.rows().to_vec());
        }
        for record in download.records.iter().filter(|record| is_table(&record.name)) {
            // A spreadsheet may have saved it again, with any of these.
            for delimiter in [b',', b';', b'\t'] {
                candidates.push(parse(&record.text(), delimiter));
            }
        }

        for rows in &candidates {
            for title_rows in 0..=MOST_TITLE_ROWS {
                if let Some(table) = rows.get(title_rows..).and_then(Table::new)
                    && fits(&table)
                {
                    return Some(table);
                }
            }
        }
        None
    }

    /// The first of the `rows` is the header.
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
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    reader.records().map_while(Result::ok).map(|row| row.iter().map(str::to_owned).collect()).collect()
}
