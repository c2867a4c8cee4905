//! Telling what a file is by its first bytes, since names are often wrong.

use std::io::{self, BufRead, Read};
use std::path::Path;

use crate::files;
use crate::intake::names::{archive_stem, extension};

/// What a decoder may set aside for its dictionary. The strongest presets of xz and 7-Zip stay within it.
pub(super) const MOST_DECODER_KIB: u32 = 320 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::intake) enum Format {
    Zip,
    Tar,
    SevenZip,
    /// One file, which may be a tar.
    Compressed(Codec),
    /// An archive that whilst cannot open, and what it is called.
    Sealed(&'static str),
    /// A document or a picture, and what it is called.
    Document(&'static str),
    /// Source code, or anything else.
    Plain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::intake) enum Codec {
    Gzip,
    Bzip2,
    Xz,
    Zstandard,
}

const WORD: Format = Format::Document("a Word document (.docx)");
const OPEN_DOCUMENT: Format = Format::Document("an OpenDocument file (.odt)");
const JAR: Format = Format::Document("a Java archive (.jar)");

/// Each with the offset at which it stands.
const SIGNATURES: &[(usize, &[u8], Format)] = &[
    (0, b"PK\x03\x04", Format::Zip),
    (0, b"PK\x05\x06", Format::Zip),
    (0, b"PK\x07\x08", Format::Zip),
    (0, b"7z\xBC\xAF\x27\x1C", Format::SevenZip),
    (0, b"\x1F\x8B", Format::Compressed(Codec::Gzip)),
    (4, b"1AY&SY", Format::Compressed(Codec::Bzip2)),
    (0, b"\xFD7zXZ\0", Format::Compressed(Codec::Xz)),
    (0, b"\x28\xB5\x2F\xFD", Format::Compressed(Codec::Zstandard)),
    (0, b"Rar!\x1A\x07", Format::Sealed("a RAR archive (.rar)")),
    (0, b"MSCF\0", Format::Sealed("a cabinet archive (.cab)")),
    (0, b"LZIP\x01", Format::Sealed("an lzip file (.lz)")),
    (0, b"\x04\x22\x4D\x18", Format::Sealed("an LZ4 file (.lz4)")),
    (0, b"\x1F\x9D", Format::Sealed("a compressed file (.Z)")),
    (0, b"%PDF-", Format::Document("a PDF document (.pdf)")),
    (0, b"{\\rtf", Format::Document("a rich-text document (.rtf)")),
    (0, b"\xD0\xCF\x11\xE0", Format::Document("an Office document (.doc)")),
    (0, b"\x89PNG", Format::Document("a picture (.png)")),
    (0, b"\xFF\xD8\xFF", Format::Document("a picture (.jpg)")),
    (4, b"ftyphei", Format::Document("a picture (.heic)")),
];

/// Files that are zips, but not to be unpacked.
const PACKAGES: &[(&str, Format)] = &[
    ("docx", WORD),
    ("xlsx", Format::Document("an Excel workbook (.xlsx)")),
    ("pptx", Format::Document("a PowerPoint file (.pptx)")),
    ("odt", OPEN_DOCUMENT),
    ("ods", Format::Document("an OpenDocument file (.ods)")),
    ("pages", Format::Document("a Pages document (.pages)")),
    ("jar", JAR),
    ("whl", Format::Plain),
    ("egg", Format::Plain),
    ("pyz", Format::Plain),
];

/// The same without their extension, by the name of their first entry.
const FIRST_ENTRIES: &[(&[u8], Format)] = &[
    (b"[Content_Types].xml", WORD),
    (b"_rels/.rels", WORD),
    (b"mimetype", OPEN_DOCUMENT),
    (b"META-INF/", JAR),
];

/// What only a name can tell.
const EXTENSIONS: &[(&str, Format)] = &[
    ("rar", Format::Sealed("a RAR archive (.rar)")),
    ("dmg", Format::Sealed("a disk image (.dmg)")),
    ("iso", Format::Sealed("a disk image (.iso)")),
    ("lzma", Format::Sealed("an LZMA file (.lzma)")),
    ("lzh", Format::Sealed("an LHA archive (.lzh)")),
    ("alz", Format::Sealed("an ALZip archive (.alz)")),
    ("sitx", Format::Sealed("a StuffIt archive (.sitx)")),
    ("pdf", Format::Document("a PDF document (.pdf)")),
    ("doc", Format::Document("an Office document (.doc)")),
    ("ipynb", Format::Document("a Jupyter notebook (.ipynb)")),
];

impl Format {
    /// How much of a file's start is looked at: a tar's header.
    pub(in crate::intake) const START: u64 = 512;

    pub(in crate::intake) fn of(name: &str, start: &[u8]) -> Format {
        const FIRST_ENTRY_OF_ZIP: usize = 30;
        let has =
            |offset: usize, bytes: &[u8]| start.get(offset..).is_some_and(|rest| rest.starts_with(bytes));
        let extension = extension(name);
        let by_name = |table: &[(&str, Format)]| Some(table.iter().find(|(own, _)| *own == extension)?.1);
        let signed = SIGNATURES.iter().find(|(offset, bytes, _)| has(*offset, bytes));
        match signed.map(|&(.., format)| format) {
            _ if is_tar(start) => Format::Tar,
            Some(Format::Zip) if extension != "zip" => {
                let first = FIRST_ENTRIES.iter().find(|(entry, _)| has(FIRST_ENTRY_OF_ZIP, entry));
                by_name(PACKAGES).or(first.map(|&(_, format)| format)).unwrap_or(Format::Zip)
            }
            Some(format) => format,
            None => by_name(EXTENSIONS).or_else(|| by_name(PACKAGES)).unwrap_or_else(|| {
                match extension.as_str() {
                    // Something may stand before a zip, whose index is at its end.
                    "zip" => Format::Zip,
                    "7z" => Format::SevenZip,
                    _ if archive_stem(name).is_some() => Format::Sealed("a damaged archive"),
                    _ => Format::Plain,
                }
            }),
        }
    }

    pub(in crate::intake) fn of_file(path: &Path) -> Format {
        Format::of(&files::name_of(path), &files::start_of(path).unwrap_or_default())
    }

    /// Whether it holds other files, whether or not they can be got at.
    pub(in crate::intake) fn is_archive(self) -> bool {
        !matches!(self, Format::Document(_) | Format::Plain)
    }

    /// What it is called, with an article.
    pub(in crate::intake) fn description(self) -> &'static str {
        match self {
            Format::Zip => "a zip archive",
            Format::Tar => "a tar archive",
            Format::SevenZip => "a 7z archive",
            Format::Compressed(Codec::Gzip) => "a gzip file",
            Format::Compressed(Codec::Bzip2) => "a bzip2 file",
            Format::Compressed(Codec::Xz) => "an xz file",
            Format::Compressed(Codec::Zstandard) => "a Zstandard file",
            Format::Sealed(description) | Format::Document(description) => description,
            Format::Plain => "a plain file",
        }
    }
}

/// The oldest tars have no signature, but all start with a header that has its own checksum.
fn is_tar(start: &[u8]) -> bool {
    let mut header = tar::Header::new_old();
    let Ok(bytes) = start.try_into() else { return false };
    *header.as_mut_bytes() = bytes;
    let stated = header.cksum().ok();
    header.set_cksum();
    stated == header.cksum().ok()
}

impl Codec {
    pub(super) fn decoder<'r>(self, packed: impl BufRead + 'r) -> io::Result<Box<dyn Read + 'r>> {
        Ok(match self {
            Codec::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(packed)),
            Codec::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(packed)),
            Codec::Xz => Box::new(lzma_rust2::XzReader::new_mem_limit(packed, true, MOST_DECODER_KIB)),
            Codec::Zstandard => {
                let window = u64::from(MOST_DECODER_KIB) << 10;
                let decoder = ruzstd::decoding::StreamingDecoder::new_with_max_window_size(packed, window);
                Box::new(decoder.map_err(io::Error::other)?)
            }
        })
    }
}
