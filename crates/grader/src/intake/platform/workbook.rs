//! Just enough of `.xlsx` to read the text in a table that a platform has written.
//!
//! A workbook is a zip of XML files. In a sheet, `<c r="C2" t="s"><v>7</v></c>` says that the cell C2 has the string
//! number 7 of a list that all cells share. Other cells have their value in place, and empty ones may be left out.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use zip::ZipArchive;

/// No more than this is inflated of one XML file.
const MOST_XML_BYTES: u64 = 32 << 20;
/// A longer value is left out. Many cells may share one long string, and only logins and times are looked for.
const MOST_CELL_BYTES: usize = 256;

/// The cells of a row that have something in them.
pub(super) type Row = BTreeMap<Column, String>;

/// The number of a column: 1 for `A`, and 27 for `AA`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Column(u16);

impl Column {
    /// One of `A` to `Z`.
    pub(super) const fn letter(letter: u8) -> Column {
        Column((letter - b'A' + 1) as u16)
    }

    /// The column of a cell such as `AB12`.
    fn of_cell(reference: &str) -> Option<Column> {
        const LETTERS: u16 = 26;
        let mut number: u16 = 0;
        for letter in reference.bytes().take_while(u8::is_ascii_uppercase) {
            number = number.checked_mul(LETTERS)?.checked_add(Column::letter(letter).0)?;
        }
        Some(Column(number))
    }

    fn next(self) -> Option<Column> {
        self.0.checked_add(1).map(Column)
    }
}

/// The rows of the first sheet, as far as it is well formed. None if this is no workbook.
pub(super) fn rows(workbook: &[u8]) -> Option<Vec<Row>> {
    let mut archive = ZipArchive::new(Cursor::new(workbook)).ok()?;
    let strings = shared_strings(&inflate(&mut archive, "xl/sharedStrings.xml").unwrap_or_default());
    let sheet = inflate(&mut archive, "xl/worksheets/sheet1.xml")?;

    let mut xml = Xml::new(&sheet);
    let mut rows: Vec<Row> = Vec::new();
    while xml.next_within("sheetData", "row").is_some() {
        rows.push(row(&mut xml, &strings));
    }
    Some(rows)
}

fn inflate(archive: &mut ZipArchive<Cursor<&[u8]>>, name: &str) -> Option<String> {
    let mut text = String::new();
    archive.by_name(name).ok()?.take(MOST_XML_BYTES).read_to_string(&mut text).ok()?;
    Some(text)
}

fn shared_strings(text: &str) -> Vec<String> {
    let mut xml = Xml::new(text);
    let mut strings: Vec<String> = Vec::new();
    while xml.next_within("sst", "si").is_some()
        && let Some(string) = xml.value_until_end_of("si")
    {
        strings.push(string);
    }
    strings
}

/// Reads the row that has just been opened.
fn row(xml: &mut Xml<'_>, strings: &[String]) -> Row {
    let mut row = Row::new();
    let mut next_column = Some(Column::letter(b'A'));
    while let Some(cell) = xml.next_within("row", "c")
        && let Some(written) = xml.value_until_end_of("c")
    {
        // A cell that does not say where it is follows the one before.
        let column = match attribute(&cell, "r") {
            Some(reference) => Column::of_cell(&reference),
            None => next_column,
        };
        next_column = column.and_then(Column::next);

        let value = match attribute(&cell, "t").as_deref() {
            Some("s") => written.trim().parse().ok().and_then(|index: usize| strings.get(index)),
            _ => Some(&written),
        };
        if let Some(column) = column
            && let Some(value) = value
            && (1..=MOST_CELL_BYTES).contains(&value.len())
        {
            row.insert(column, value.clone());
        }
    }
    row
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let attribute = tag.try_get_attribute(name).ok()??;
    Some(String::from_utf8_lossy(&attribute.value).into_owned())
}

/// A position in an XML file. Elements are known by their names without a prefix, so `<x:row>` is a `row`.
struct Xml<'x> {
    reader: Reader<&'x [u8]>,
}

impl<'x> Xml<'x> {
    fn new(text: &'x str) -> Xml<'x> {
        let mut reader = Reader::from_str(text);
        // So `<c/>` comes as a start and an end, like any other element.
        reader.config_mut().expand_empty_elements = true;
        Xml { reader }
    }

    /// Moves into the next element with this `name`. None if the `parent` ends first.
    fn next_within(&mut self, parent: &str, name: &str) -> Option<BytesStart<'x>> {
        loop {
            match self.reader.read_event().ok()? {
                Event::Start(tag) if tag.local_name().as_ref() == name.as_bytes() => return Some(tag),
                Event::End(tag) if tag.local_name().as_ref() == parent.as_bytes() => return None,
                Event::Eof => return None,
                _ => {}
            }
        }
    }

    /// Joins the text of all `<v>` and `<t>` in the rest of an `element`. A string in two fonts has a `<t>` for each.
    fn value_until_end_of(&mut self, element: &str) -> Option<String> {
        let mut value = String::new();
        let mut is_in_value = false;
        loop {
            match self.reader.read_event().ok()? {
                Event::Start(tag) => match tag.local_name().as_ref() {
                    b"v" | b"t" => is_in_value = true,
                    // This says how a Japanese name is pronounced, and is no part of it.
                    b"rPh" => {
                        self.reader.read_to_end(tag.name()).ok()?;
                    }
                    _ => {}
                },
                Event::End(tag) if tag.local_name().as_ref() == element.as_bytes() => return Some(value),
                Event::End(_) => is_in_value = false,
                Event::Text(text) if is_in_value => value += &text.decode().ok()?,
                Event::CData(text) if is_in_value => value += &text.decode().ok()?,
                Event::GeneralRef(entity) if is_in_value => {
                    value.push(character(&entity).unwrap_or(char::REPLACEMENT_CHARACTER));
                }
                Event::Eof => return None,
                _ => {}
            }
        }
    }
}

/// What `&amp;` or `&#233;` stands for. An entity that the file declares itself is never expanded.
fn character(entity: &BytesRef<'_>) -> Option<char> {
    if entity.is_char_ref() {
        return entity.resolve_char_ref().ok()?;
    }
    resolve_xml_entity(&entity.decode().ok()?)?.chars().next()
}

#[cfg(test)]
mod tests {
    use super::rows;
    use crate::testing::zip;

    /// Each row as `1=a 3=b`, by the numbers of its columns.
    fn read(strings: &str, sheet: &str) -> Vec<String> {
        let workbook = zip(&[("xl/sharedStrings.xml", strings), ("xl/worksheets/sheet1.xml", sheet)]);
        let shown = |row: super::Row| {
            Vec::from_iter(row.iter().map(|(column, value)| format!("{}={value}", column.0))).join(" ")
        };
        rows(&workbook).unwrap().into_iter().map(shown).collect()
    }

    #[test]
    fn a_value_is_shared_or_in_place() {
        let strings = "<sst><si><t>kim</t></si><si><t/></si><si/><si><t>lee</t></si></sst>";
        let sheet = r#"<worksheet><sheetData>
            <row><c r="A1" t="s"><v>3</v></c> <c t='s' r='B1'><v>0</v></c> <c r="C1" t="s"><v>4</v></c></row>
            <row><c r="A2" t="inlineStr"><is><t>max</t></is></c> <c r="B2"><f>1+2</f><v>3</v></c></row>
        </sheetData></worksheet>"#;
        assert_eq!(read(strings, sheet), ["1=lee 2=kim", "1=max 2=3"]);
    }

    #[test]
    fn runs_of_rich_text_are_joined_without_their_pronunciation() {
        let runs = r#"<r><rPr><b/></rPr><t>Ana</t></r> <r><t xml:space="preserve"> Kim</t></r><rPh><t>キム</t></rPh>"#;
        let sheet = format!(r#"<row><c t="s"><v>0</v></c><c t="inlineStr"><is>{runs}</is></c></row>"#);
        assert_eq!(read(&format!("<sst><si>{runs}</si></sst>"), &sheet), ["1=Ana Kim 2=Ana Kim"]);
    }

    #[test]
    fn only_xmls_own_entities_are_expanded() {
        let sheet = r#"<!DOCTYPE row [<!ENTITY own "long">]><row>
            <c><v>R&amp;D&#233;&#x41;</v></c> <c><v><![CDATA[a<b]]></v></c> <c><v>&own;</v></c></row>"#;
        assert_eq!(read("", sheet), ["1=R&DéA 2=a<b 3=\u{FFFD}"]);
    }

    #[test]
    fn elements_may_have_a_prefix() {
        let strings = r#"<x:sst xmlns:x="main"><x:si><x:t>kim</x:t></x:si></x:sst>"#;
        let sheet = r#"<x:sheetData xmlns:x="main"><x:row><x:c r="C1" t="s"><x:v>0</x:v></x:c></x:row></x:sheetData>"#;
        assert_eq!(read(strings, sheet), ["3=kim"]);
    }

    #[test]
    fn skipped_cells_move_no_others() {
        let sheet = r#"<sheetData><row/>
            <row><c r="B2"/><c><v>c</v></c><c r="AA2"><v>aa</v></c><c><v>ab</v></c><c r="ZZZZZZ2"><v>far</v></c></row>
        </sheetData>"#;
        assert_eq!(read("", sheet), ["", "3=c 27=aa 28=ab"]);
    }

    #[test]
    fn damage_loses_only_what_follows_it() {
        let long = "x".repeat(257);
        let sheet = format!("<row><c><v>a</v></c><c><v>{long}</v></c></row><row><c><v>b</v></c><c><v>cut");
        assert_eq!(read("", &sheet), ["1=a", "1=b"]);
        assert_eq!(rows(b"no zip"), None);
    }
}
