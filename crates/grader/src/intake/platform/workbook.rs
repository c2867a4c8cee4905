//! Just enough of `.xlsx` to read the text in a table that a platform has written.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use crate::lazy_regex::{LazyRegex, captures, lazy_regex};

const LARGEST_PART: u64 = 32 << 20;

static TEXT: LazyRegex = lazy_regex!(r"<(?:t|v)(?: [^>]*)?>(?<text>[^<]*)<");
static COLUMN: LazyRegex = lazy_regex!(r#"^[^>]*\br="(?<letters>[A-Z]+)\d"#);

/// The rows of the first sheet, each with its cells by their columns' letters.
pub(super) fn rows(workbook: &[u8]) -> Option<Vec<BTreeMap<String, String>>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(workbook)).ok()?;
    let mut part = |name: &str| {
        let mut xml = String::new();
        archive.by_name(name).ok()?.take(LARGEST_PART).read_to_string(&mut xml).ok().map(|_| xml)
    };
    let strings = part("xl/sharedStrings.xml").unwrap_or_default();
    let strings: Vec<&str> = strings.split("<si").skip(1).map(text).collect();
    let cell = |xml: &str| {
        let is_shared = xml.split('>').next()?.contains(r#"t="s""#);
        let value = if is_shared { *strings.get(text(xml).parse::<usize>().ok()?)? } else { text(xml) };
        // Many cells may share one long string, and nothing long is looked for.
        const LONGEST: usize = 256;
        (value.len() <= LONGEST).then_some(())?;
        Some((captures(&COLUMN, xml)?["letters"].to_owned(), value.to_owned()))
    };
    let sheet = part("xl/worksheets/sheet1.xml")?;
    Some(sheet.split("<row").skip(1).map(|row| row.split("<c ").skip(1).filter_map(cell).collect()).collect())
}

fn text(xml: &str) -> &str {
    captures(&TEXT, xml).and_then(|parts| parts.name("text")).map_or("", |text| text.as_str())
}
