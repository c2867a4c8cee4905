//! Telling what a file is by its first bytes, since names are often wrong.

use std::io::{self, BufRead, Read};
use std::path::Path;

use crate::files;
use crate::intake::names::{archive_stem, extension};

/// What a decoder may set aside for its dictionary. The strongest presets of xz and 7-Zip stay within it.
pub(super) const MOST_DECODER_KIB: u32 = 320 << 10;

/// What kind of file something is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::intake) enum Format {
    Zip,
    Tar,
    SevenZip,
    /// One file, which may be a tar.
    Compressed(Codec),
    /// An archive that whilst cannot open, and what it is called.
    Unsupported(&'static str),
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

/// Where the name of its first entry stands in a zip.
const FIRST_NAME_IN_ZIP: usize = 30;

/// The bytes by which a format is known.
struct Signature {
    offset: usize,
    bytes: &'static [u8],
    format: Format,
}

impl Signature {
    const fn at(offset: usize, bytes: &'static [u8], format: Format) -> Signature {
        Signature { offset, bytes, format }
    }
}

const SIGNATURES: &[Signature] = &[
    Signature::at(0, b"PK\x03\x04", Format::Zip),
    Signature::at(0, b"PK\x05\x06", Format::Zip),
    Signature::at(0, b"PK\x07\x08", Format::Zip),
    Signature::at(0, b"7z\xBC\xAF\x27\x1C", Format::SevenZip),
    Signature::at(0, b"\x1F\x8B", Format::Compressed(Codec::Gzip)),
    Signature::at(4, b"1AY&SY", Format::Compressed(Codec::Bzip2)),
    Signature::at(0, b"\xFD7zXZ\0", Format::Compressed(Codec::Xz)),
    Signature::at(0, b"\x28\xB5\x2F\xFD", Format::Compressed(Codec::Zstandard)),
    Signature::at(0, b"Rar!\x1A\x07", Format::Unsupported("a RAR archive (.rar)")),
    Signature::at(0, b"MSCF\0", Format::Unsupported("a cabinet archive (.cab)")),
    Signature::at(0, b"LZIP\x01", Format::Unsupported("an lzip file (.lz)")),
    Signature::at(0, b"\x04\x22\x4D\x18", Format::Unsupported("an LZ4 file (.lz4)")),
    Signature::at(0, b"\x1F\x9D", Format::Unsupported("a compressed file (.Z)")),
    Signature::at(0, b"%PDF-", Format::Document("a PDF document (.pdf)")),
    Signature::at(0, b"{\\rtf", Format::Document("a rich-text document (.rtf)")),
    Signature::at(0, b"\xD0\xCF\x11\xE0", Format::Document("an Office document (.doc)")),
    Signature::at(0, b"\x89PNG", Format::Document("a picture (.png)")),
    Signature::at(0, b"\xFF\xD8\xFF", Format::Document("a picture (.jpg)")),
    Signature::at(4, b"ftyphei", Format::Document("a picture (.heic)")),
];

/// The extensions of files that are zips, but are not to be unpacked.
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

/// How such packages are known when they have lost their extension: by the name of their first entry.
const FIRST_ENTRIES: &[Signature] = &[
    Signature::at(FIRST_NAME_IN_ZIP, b"[Content_Types].xml", WORD),
    Signature::at(FIRST_NAME_IN_ZIP, b"_rels/.rels", WORD),
    Signature::at(FIRST_NAME_IN_ZIP, b"mimetype", OPEN_DOCUMENT),
    Signature::at(FIRST_NAME_IN_ZIP, b"META-INF/", JAR),
];

/// The extensions that are believed when a file has no known signature.
const EXTENSIONS: &[(&str, Format)] = &[
    ("rar", Format::Unsupported("a RAR archive (.rar)")),
    ("dmg", Format::Unsupported("a disk image (.dmg)")),
    ("iso", Format::Unsupported("a disk image (.iso)")),
    ("lzma", Format::Unsupported("an LZMA file (.lzma)")),
    ("lzh", Format::Unsupported("an LHA archive (.lzh)")),
    ("alz", Format::Unsupported("an ALZip archive (.alz)")),
    ("sitx", Format::Unsupported("a StuffIt archive (.sitx)")),
    ("pdf", Format::Document("a PDF document (.pdf)")),
    ("doc", Format::Document("an Office document (.doc)")),
    ("ipynb", Format::Document("a Jupyter notebook (.ipynb)")),
];

impl Format {
    /// How much of a file's start is looked at: a tar's header.
    pub(in crate::intake) const START: u64 = 512;

    /// The format of a file with this `name`, whose first bytes are `start`.
    pub(in crate::intake) fn of(name: &str, start: &[u8]) -> Format {
        if is_tar(start) {
            return Format::Tar;
        }
        let extension = extension(name);
        match by_signature(SIGNATURES, start) {
            Some(Format::Zip) if extension != "zip" => by_extension(PACKAGES, &extension)
                .or_else(|| by_signature(FIRST_ENTRIES, start))
                .unwrap_or(Format::Zip),
            Some(format) => format,
            None => by_name_alone(name, &extension),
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
            Format::Unsupported(description) | Format::Document(description) => description,
            Format::Plain => "a plain file",
        }
    }
}

fn by_signature(signatures: &[Signature], start: &[u8]) -> Option<Format> {
    let fits = |signature: &&Signature| {
        start.get(signature.offset..).is_some_and(|rest| rest.starts_with(signature.bytes))
    };
    signatures.iter().find(fits).map(|signature| signature.format)
}

fn by_extension(table: &[(&str, Format)], extension: &str) -> Option<Format> {
    table.iter().find(|(known, _)| *known == extension).map(|&(_, format)| format)
}

fn by_name_alone(name: &str, extension: &str) -> Format {
    if let Some(format) = by_extension(EXTENSIONS, extension).or_else(|| by_extension(PACKAGES, extension)) {
        return format;
    }
    match extension {
        // A zip is read from its end, so it is still one if something stands before its signature.
        "zip" => Format::Zip,
        "7z" => Format::SevenZip,
        _ if archive_stem(name).is_some() => Format::Unsupported("a damaged archive"),
        _ => Format::Plain,
    }
}

/// The oldest tars have no signature, but all start with a header that has its own checksum.
fn is_tar(start: &[u8]) -> bool {
    let Ok(bytes) = start.try_into() else { return false };
    let mut header = tar::Header::new_old();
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
            Codec::Xz => {
                let allows_several_streams = true;
                Box::new(lzma_rust2::XzReader::new_mem_limit(
                    packed,
                    allows_several_streams,
                    MOST_DECODER_KIB,
                ))
            }
            Codec::Zstandard => {
                let window = u64::from(MOST_DECODER_KIB) * 1024;
                let decoder = ruzstd::decoding::StreamingDecoder::new_with_max_window_size(packed, window);
                Box::new(decoder.map_err(io::Error::other)?)
            }
        })
    }
}
