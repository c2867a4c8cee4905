//! What goes to standard error.

use std::io::{self, Write};

use anstream::AutoStream;
use whilst_api::Message;
use whilst_render::printable;

/// Writes to standard error. If that fails there is nowhere left to say so.
pub(crate) fn say(message: &str) {
    let _ = AutoStream::always(io::stderr()).write_all(message.as_bytes());
}

/// Says what the library has to say.
pub(crate) fn tell(messages: Vec<Message>) {
    for message in messages {
        say(&message.to_string());
    }
}

/// The `text` may quote a user's file, so it is not allowed to steer the terminal.
pub(crate) fn warn(text: &str) {
    say(&format!("warning: {}\n", printable(text)));
}
