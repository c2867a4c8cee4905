//! Writing a file whole or not at all.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file's new contents. They replace the old only at [`Draft::finish`], and vanish if it is dropped before.
#[derive(Debug)]
pub struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    /// How the name of an unfinished file starts. A process that is killed may leave one behind.
    pub const PREFIX: &str = ".whilst-draft-";

    /// An empty draft, in the folder of `target`.
    pub fn of(target: &Path) -> io::Result<Draft> {
        let folder = match target.parent() {
            Some(folder) if !folder.as_os_str().is_empty() => folder,
            _ => Path::new("."),
        };
        // The library's own way of creating it would let nobody else read the file.
        let create = |path: &Path| File::create_new(path);
        let file = tempfile::Builder::new().prefix(Draft::PREFIX).make_in(folder, create)?;
        Ok(Draft { file, target: target.to_owned() })
    }

    /// Where it is until it is finished.
    pub fn path(&self) -> &Path {
        self.file.path()
    }

    /// Puts it in the place of its target, whose permissions it takes.
    pub fn finish(self) -> io::Result<()> {
        if let Ok(older) = self.target.metadata() {
            self.file.as_file().set_permissions(older.permissions())?;
        }
        self.file.persist(self.target).map(drop).map_err(|failure| failure.error)
    }
}

/// Through the bare file, so that an error does not name the draft.
impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.as_file_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.as_file_mut().flush()
    }
}
