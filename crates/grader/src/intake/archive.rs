//! Reading the entries of a folder, a zip or a tar in one way.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;

use super::names::is_litter;
use super::tray::MOST_BYTES;

pub(super) enum Content<'a> {
    Folder,
    File(&'a mut dyn Read),
    /// Something that will not be unpacked, and why.
    Refused(String),
}

/// Sees an entry's path, in components that are safe to join unless it is refused.
pub(super) type Visitor<'v> = dyn FnMut(&[String], Content<'_>) -> io::Result<()> + 'v;

fn visit(name: &str, content: Content<'_>, visitor: &mut Visitor<'_>) -> io::Result<()> {
    let path: Vec<String> = name
        .split(['/', '\\'])
        .filter(|part| !matches!(*part, "" | "."))
        .map(|part| part.nfc().collect())
        .collect();
    let escapes = name.starts_with(['/', '\\'])
        || name.get(1..3).is_some_and(|drive| drive == ":/" || drive == ":\\")
        || path.iter().any(|part| part == "..");
    match content {
        _ if path.is_empty() || path.iter().any(|part| is_litter(part)) => Ok(()),
        _ if escapes => visitor(&path, Content::Refused("its path leads out of the folder".to_owned())),
        content => visitor(&path, content),
    }
}

fn link() -> Content<'static> {
    Content::Refused("it is a link or a device, not a file".to_owned())
}

/// Shows `visitor` every entry, but nothing under `except`.
pub(super) fn read(source: &Path, except: Option<&Path>, visitor: &mut Visitor<'_>) -> io::Result<()> {
    if source.is_dir() {
        let is_wanted = |entry: &walkdir::DirEntry| {
            !entry.file_type().is_dir()
                || entry.path().canonicalize().ok().as_deref() != except
                || except.is_none()
        };
        for entry in WalkDir::new(source).min_depth(1).sort_by_file_name().into_iter().filter_entry(is_wanted)
        {
            let path = entry
                .as_ref()
                .map_or_else(|error| error.path(), |entry| Some(entry.path()))
                .unwrap_or(source);
            let name = path.strip_prefix(source).unwrap_or(path).to_string_lossy().into_owned();
            match entry.map_err(io::Error::from).and_then(|entry| {
                Ok((
                    entry.file_type(),
                    entry.file_type().is_file().then(|| File::open(entry.path())).transpose()?,
                ))
            }) {
                Ok((_, Some(mut file))) => visit(&name, Content::File(&mut file), visitor)?,
                Ok((kind, None)) => {
                    visit(&name, if kind.is_dir() { Content::Folder } else { link() }, visitor)?
                }
                Err(error) => visit(&name, Content::Refused(error.to_string()), visitor)?,
            }
        }
        return Ok(());
    }
    // By its first bytes, since a zip is often called `.tar.gz` and the other way round.
    let mut start = [0; 2];
    File::open(source)?.read_exact(&mut start).map_err(|_| io::Error::other("it is empty"))?;
    match &start {
        b"PK" => read_zip(File::open(source)?, visitor),
        b"\x1f\x8b" => read_tar(flate2::read::GzDecoder::new(File::open(source)?), visitor),
        _ => read_tar(File::open(source)?, visitor)
            .map_err(|_| io::Error::other("it is not a zip or tar archive")),
    }
}

fn read_zip(file: File, visitor: &mut Visitor<'_>) -> io::Result<()> {
    let mut archive = zip::ZipArchive::new(io::BufReader::new(file))?;
    for index in 0..archive.len() {
        // macOS writes UTF-8 and does not say so.
        let raw = archive.by_index_raw(index)?;
        let name = std::str::from_utf8(raw.name_raw())
            .map(str::to_owned)
            .or_else(|_| raw.name().map(|name| name.into_owned()))?;
        drop(raw);
        match archive.by_index(index) {
            Ok(entry) if entry.is_dir() => visit(&name, Content::Folder, visitor)?,
            Ok(entry) if entry.is_symlink() => visit(&name, link(), visitor)?,
            Ok(mut entry) => visit(&name, Content::File(&mut entry), visitor)?,
            Err(error) => visit(&name, Content::Refused(error.to_string()), visitor)?,
        }
    }
    Ok(())
}

fn read_tar(stream: impl Read, visitor: &mut Visitor<'_>) -> io::Result<()> {
    // Even entries that are passed over must be inflated.
    for entry in tar::Archive::new(stream.take(16 * MOST_BYTES)).entries()? {
        let mut entry = entry?;
        let (name, kind) =
            (String::from_utf8_lossy(&entry.path_bytes()).into_owned(), entry.header().entry_type());
        match kind {
            _ if kind.is_pax_global_extensions() => {}
            _ if kind.is_dir() => visit(&name, Content::Folder, visitor)?,
            _ if kind.is_file() => visit(&name, Content::File(&mut entry), visitor)?,
            _ => visit(&name, link(), visitor)?,
        }
    }
    Ok(())
}
