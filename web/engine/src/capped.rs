//! Results no larger than a page can show without freezing.

use std::io::{self, Write};

/// The bytes of a result that the page reads, such as a tree in JSON.
const MOST_DATA: usize = 4 << 20;

/// The bytes of a text that it shows as it is.
const MOST_TEXT: usize = 100_000;

/// A buffer that refuses to hold more than [`MOST_DATA`].
#[derive(Default)]
pub(crate) struct Capped(Vec<u8>);

impl Capped {
    pub(crate) fn text(self) -> String {
        String::from_utf8_lossy(&self.0).into_owned()
    }
}

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MOST_DATA {
            return Err(io::Error::other("it is too large for this page, so use the command line"));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The start of a text that is too long to show.
pub(crate) fn clipped(text: String) -> String {
    if text.len() <= MOST_TEXT {
        text
    } else {
        format!("{}\n…", &text[..text.floor_char_boundary(MOST_TEXT)])
    }
}
