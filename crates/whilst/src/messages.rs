//! What goes to standard error.

use std::io::{self, Write};

use anstream::AutoStream;
use whilst_api::Message;

/// Writes to standard error. If that fails there is nowhere left to say so.
pub(crate) fn say(message: &str) {
    let _ = AutoStream::always(io::stderr()).write_all(message.as_bytes());
}

pub(crate) fn tell(messages: Vec<Message>) {
    messages.iter().for_each(|message| say(&message.to_string()));
}
