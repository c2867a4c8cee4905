//! A sheet as text: its encoding, its delimiter and its numbers.

use std::io;
use std::path::Path;

use csv::QuoteStyle;
use encoding_rs::Encoding;

use super::fault::SheetFault;
use crate::code_page;

const LARGEST_SHEET: u64 = 64 << 20;

pub(super) type Row = Vec<String>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Saved {
    /// UTF-8 without a byte-order mark.
    Plain,
    /// UTF-8 with one, or UTF-16.
    Marked,
    /// None of those, and so guessed.
    CodePage(&'static Encoding),
}

pub(super) fn cell(row: &[String], column: usize) -> &str {
    row.get(column).map_or("", |cell| cell.trim())
}

/// Its names go back to the platform, so a sheet in two encodings is refused where a program would not be.
pub(super) fn decoded(path: &Path) -> Result<(String, Saved), SheetFault> {
    let text = whilst_languages::read_text(path, LARGEST_SHEET)?;
    let bytes = std::fs::read(path)?;
    let damage = match str::from_utf8(&bytes) {
        _ if bytes.starts_with(b"\xEF\xBB\xBF") || bytes.contains(&0) => return Ok((text, Saved::Marked)),
        Ok(_) => return Ok((text, Saved::Plain)),
        Err(damage) => damage,
    };
    let lines = || bytes.split(|&byte| byte == b'\n');
    let encoding = code_page::guess(&bytes);
    // Two bytes of another script may happen to be UTF-8, but hardly a whole line.
    let is_mixed = match code_page::is_latin(&bytes) {
        true => bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()),
        false => lines().any(|line| !line.is_ascii() && str::from_utf8(line).is_ok()),
    };
    if is_mixed {
        return Err(SheetFault::MixedEncodings(
            bytes[..damage.valid_up_to()].split(|&byte| byte == b'\n').count(),
        ));
    }
    let text = encoding.decode_without_bom_handling(&bytes).0.replace("\r\n", "\n").replace('\r', "\n");
    Ok((text, Saved::CodePage(encoding)))
}

/// The rows that have anything in them.
pub(super) fn parse(text: &str, delimiter: u8) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let rows = reader.records().flatten().map(|record| record.iter().map(str::to_owned).collect::<Row>());
    rows.filter(|row| row.iter().any(|cell| !cell.trim().is_empty())).collect()
}

/// In UTF-8, which Excel reads as such only if it is marked.
pub(super) fn write(rows: &[Row], delimiter: u8, quotes: QuoteStyle, saved: Saved) -> io::Result<Vec<u8>> {
    let start = if saved == Saved::Plain { Vec::new() } else { "\u{FEFF}".as_bytes().to_vec() };
    let mut writer =
        csv::WriterBuilder::new().delimiter(delimiter).quote_style(quotes).flexible(true).from_writer(start);
    rows.iter().try_for_each(|row| writer.write_record(row))?;
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}
