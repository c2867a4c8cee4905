//! A sheet as a CSV file. It may have been saved again by a spreadsheet, in any encoding and with any delimiter.

use std::io;
use std::path::Path;

use csv::QuoteStyle;
use encoding_rs::Encoding;

use super::fault::SheetFault;
use crate::code_page;

const LARGEST_SHEET: u64 = 64 << 20;

pub(super) type Row = Vec<String>;

/// The encoding in which a sheet came.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SavedAs {
    /// UTF-8 without a byte-order mark.
    Utf8,
    /// UTF-8 with one, or UTF-16.
    MarkedUnicode,
    /// None of those, and so guessed.
    CodePage(&'static Encoding),
}

pub(super) fn position(header: &[String], name: &str) -> Option<usize> {
    header.iter().position(|heading| heading == name)
}

/// Without the blanks around it. A row that is too short has empty cells.
pub(super) fn cell(row: &[String], column: usize) -> &str {
    row.get(column).map_or("", |cell| cell.trim())
}

/// The text of a sheet. One in two encodings is refused, since its garbled names would go back to the platform.
pub(super) fn decoded(path: &Path) -> Result<(String, SavedAs), SheetFault> {
    let text = whilst_languages::read_text(path, LARGEST_SHEET)?;
    let bytes = std::fs::read(path)?;
    let is_utf16 = bytes.contains(&0);
    if is_utf16 || bytes.starts_with("\u{FEFF}".as_bytes()) {
        return Ok((text, SavedAs::MarkedUnicode));
    }
    let Err(damage) = str::from_utf8(&bytes) else { return Ok((text, SavedAs::Utf8)) };

    if has_some_utf8(&bytes) {
        let line = bytes[..damage.valid_up_to()].split(|&byte| byte == b'\n').count();
        return Err(SheetFault::MixedEncodings(line));
    }
    let encoding = code_page::guess(&bytes);
    let (text, _) = encoding.decode_without_bom_handling(&bytes);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    Ok((text, SavedAs::CodePage(encoding)))
}

/// Whether some of the letters beyond ASCII are in UTF-8.
fn has_some_utf8(bytes: &[u8]) -> bool {
    if code_page::is_latin(bytes) {
        return bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    }
    // Two bytes of another script may happen to be UTF-8, but hardly a whole line.
    bytes.split(|&byte| byte == b'\n').any(|line| !line.is_ascii() && str::from_utf8(line).is_ok())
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

/// Writes UTF-8. Excel reads it as such only if it has a byte-order mark, so it gets one unless it came without.
pub(super) fn write(
    rows: &[Row],
    delimiter: u8,
    quotes: QuoteStyle,
    saved_as: SavedAs,
) -> io::Result<Vec<u8>> {
    let start = if saved_as == SavedAs::Utf8 { Vec::new() } else { "\u{FEFF}".as_bytes().to_vec() };
    let mut writer =
        csv::WriterBuilder::new().delimiter(delimiter).quote_style(quotes).flexible(true).from_writer(start);
    for row in rows {
        writer.write_record(row)?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}
