//! The entries of a folder or an archive, under names that are not yet decoded or checked.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use sevenz_rust2::{ArchiveReader, Password};
use walkdir::WalkDir;

use super::format::{Codec, Format, MOST_DECODER_KIB};
use super::source::{Content, Source};
use crate::files::name_of;
use crate::intake::names::decompressed_name;

type RawVisitor<'v> = dyn FnMut(&[u8], Content<'_>) -> io::Result<()> + 'v;

const DAMAGED: &str = "it is damaged or incomplete";
const ENCRYPTED: &str = "it is encrypted with a password";

fn link<'a>() -> Content<'a> {
    Content::Refused("it is a link or a device, not a file".to_owned())
}

/// Shows `visitor` each entry of the `source`, in the order in which they are stored.
pub(super) fn walk(source: &Source<'_>, visitor: &mut RawVisitor<'_>) -> io::Result<()> {
    if source.path.is_dir() {
        return folder(source.path, source.except, visitor);
    }
    let file = BufReader::new(File::open(source.path)?);
    if source.path.metadata()?.len() == 0 {
        return Err(io::Error::other("it is empty"));
    }

    match Format::of_file(source.path) {
        Format::Zip => zip(file, visitor),
        Format::Tar => tar(file, visitor),
        Format::SevenZip => seven_zip(file, source.most_inflated, visitor),
        Format::Compressed(codec) => {
            compressed(file, codec, source, visitor).map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => io::Error::other(DAMAGED),
                _ => error,
            })
        }
        Format::Plain => Err(io::Error::other("it is not a zip or tar archive")),
        other => Err(io::Error::other(format!("it is {}, which whilst cannot open", other.description()))),
    }
}

fn folder(root: &Path, except: Option<&Path>, visitor: &mut RawVisitor<'_>) -> io::Result<()> {
    let is_wanted = |entry: &walkdir::DirEntry| {
        except.is_none()
            || !entry.file_type().is_dir()
            || entry.path().canonicalize().ok().as_deref() != except
    };
    for entry in WalkDir::new(root).min_depth(1).sort_by_file_name().into_iter().filter_entry(is_wanted) {
        let path = match &entry {
            Ok(entry) => entry.path(),
            Err(error) => error.path().unwrap_or(root),
        };
        let name = path.strip_prefix(root).unwrap_or(path).as_os_str().as_encoded_bytes().to_vec();
        match entry {
            Ok(entry) if entry.file_type().is_dir() => visitor(&name, Content::Folder)?,
            Ok(entry) if entry.file_type().is_file() => match File::open(entry.path()) {
                Ok(mut file) => visitor(&name, Content::File(&mut file))?,
                Err(error) => visitor(&name, Content::Unreadable(error.to_string()))?,
            },
            Ok(_) => visitor(&name, link())?,
            Err(error) => visitor(&name, Content::Unreadable(io::Error::from(error).to_string()))?,
        }
    }
    Ok(())
}

fn zip(file: BufReader<File>, visitor: &mut RawVisitor<'_>) -> io::Result<()> {
    let mut archive = zip::ZipArchive::new(file).map_err(|_| io::Error::other(DAMAGED))?;
    for index in 0..archive.len() {
        let raw = archive.by_index_raw(index)?;
        let name = raw.name_raw().to_vec();
        let is_encrypted = raw.encrypted();
        // In Shift-JIS a last byte that looks like a backslash may be half of a letter.
        let is_folder = name.ends_with(b"/") || (name.ends_with(b"\\") && raw.size() == 0);
        drop(raw);

        if is_folder {
            visitor(&name, Content::Folder)?;
            continue;
        }
        match archive.by_index(index) {
            Ok(entry) if entry.is_symlink() => visitor(&name, link())?,
            Ok(mut entry) => visitor(&name, Content::File(&mut entry))?,
            Err(_) if is_encrypted => visitor(&name, Content::Unreadable(ENCRYPTED.to_owned()))?,
            Err(error) => visitor(&name, Content::Unreadable(error.to_string()))?,
        }
    }
    Ok(())
}

fn tar(stream: impl Read, visitor: &mut RawVisitor<'_>) -> io::Result<()> {
    for entry in tar::Archive::new(stream).entries()? {
        let mut entry = entry?;
        let name = entry.path_bytes().into_owned();
        match entry.header().entry_type() {
            kind if kind.is_pax_global_extensions() => {}
            kind if kind.is_dir() => visitor(&name, Content::Folder)?,
            kind if kind.is_file() => visitor(&name, Content::File(&mut entry))?,
            _ => visitor(&name, link())?,
        }
    }
    Ok(())
}

/// A compressed stream is a tar, or else a single file.
fn compressed(
    file: BufReader<File>,
    codec: Codec,
    source: &Source<'_>,
    visitor: &mut RawVisitor<'_>,
) -> io::Result<()> {
    let mut stream = codec.decoder(file)?.take(source.most_inflated);
    let mut start: Vec<u8> = Vec::new();
    stream.by_ref().take(Format::START).read_to_end(&mut start)?;

    let name = decompressed_name(&name_of(source.path));
    let mut whole = start.as_slice().chain(stream);
    match Format::of(&name, &start) {
        Format::Tar => tar(whole, visitor),
        _ => visitor(name.as_bytes(), Content::File(&mut whole)),
    }
}

fn seven_zip(file: BufReader<File>, most_inflated: u64, visitor: &mut RawVisitor<'_>) -> io::Result<()> {
    let mut reader = ArchiveReader::new_with_memory_limit(file, Password::empty(), MOST_DECODER_KIB as usize)
        .map_err(seven_zip_fault)?;
    // Each thread would have a dictionary of its own.
    reader.set_thread_count(1);

    // The declared sizes can be trusted, since the reader holds the entries to them.
    let total_size = reader.archive().files.iter().map(|entry| entry.size).fold(0, u64::saturating_add);
    if total_size > most_inflated {
        return Err(io::Error::other("it is too large when unpacked"));
    }

    // The visitor's error is kept apart from the reader's, which would call it damage.
    let mut visited = Ok(());
    let read = reader.for_each_entries(|entry, contents| {
        if visited.is_ok() && !entry.is_anti_item {
            let content = if entry.is_directory {
                Content::Folder
            } else if is_special(entry.windows_attributes) {
                link()
            } else {
                Content::File(contents)
            };
            visited = visitor(entry.name.as_bytes(), content);
        }
        Ok(visited.is_ok())
    });
    visited.and(read.map_err(seven_zip_fault))
}

/// Whether an entry is a link or a device. 7-Zip keeps the Unix type of a file in the top of its Windows attributes.
fn is_special(attributes: u32) -> bool {
    const HAS_UNIX_MODE: u32 = 0x8000;
    const BITS_BELOW_TYPE: u32 = 28;
    const NO_TYPE: u32 = 0;
    const REGULAR_FILE: u32 = 0o10;

    let unix_type = attributes >> BITS_BELOW_TYPE;
    attributes & HAS_UNIX_MODE != 0 && !matches!(unix_type, NO_TYPE | REGULAR_FILE)
}

fn seven_zip_fault(error: sevenz_rust2::Error) -> io::Error {
    use sevenz_rust2::Error;
    io::Error::other(match error {
        Error::PasswordRequired => ENCRYPTED.to_owned(),
        Error::UnsupportedCompressionMethod(method) if method.contains("AES") => ENCRYPTED.to_owned(),
        Error::UnsupportedCompressionMethod(method) => format!("it is packed with {method}"),
        Error::MaxMemLimited { .. } => "it needs too much memory".to_owned(),
        _ => DAMAGED.to_owned(),
    })
}
