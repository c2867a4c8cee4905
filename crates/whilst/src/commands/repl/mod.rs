//! Reading entries from the terminal.

mod session;
mod wording;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::Args;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use whilst_api::{Error, Exit};

use crate::args::SetupArgs;
use crate::console;
use crate::messages::say;
use crate::output::TerminalArgs;
use session::Session;

#[derive(Args)]
#[command(after_help = "Example:\n  whilst repl --course winskel --set X=3")]
pub(crate) struct Repl {
    #[command(flatten)]
    terminal: TerminalArgs,

    #[command(flatten)]
    setup: SetupArgs,
}

impl Repl {
    pub(super) fn execute(&self) -> Exit {
        console::conclude(self.converse())
    }

    fn converse(&self) -> Result<Exit, Error> {
        let to_stdout = true;
        let mut look = self.terminal.look(to_stdout);
        look.wording = wording::WORDING;
        let mut session = Session::new(self.setup.setup(look, Path::new(""))?)?;

        let mut editor = DefaultEditor::new().map_err(unreadable)?;
        let history = if io::stdin().is_terminal() { history_file() } else { None };
        if let Some(path) = &history {
            // There is none the first time.
            let _ = editor.load_history(path);
            let version = env!("CARGO_PKG_VERSION");
            say(&format!("whilst {version}. Type a program, :help, or Ctrl-D to leave.\n"));
        }

        while let Some(entry) = read_entry(&mut editor, &session)? {
            if entry.trim().is_empty() {
                continue;
            }
            editor.add_history_entry(&entry).map_err(unreadable)?;
            if let Some(path) = &history {
                save_history(&mut editor, path);
            }
            match console::to_stdout(|out| session.respond(&entry, out)) {
                Ok(ControlFlow::Continue(())) => {}
                Ok(ControlFlow::Break(())) => break,
                Err(error @ Error::Output(_)) => return Err(error),
                Err(error) => say(&error.text()),
            }
        }
        Ok(Exit::Success)
    }
}

/// One program or command, over as many lines as it takes. None at the end of input.
fn read_entry(editor: &mut DefaultEditor, session: &Session) -> Result<Option<String>, Error> {
    let mut entry = String::new();
    loop {
        let prompt =
            if entry.is_empty() { session.dialect().to_owned() } else { ".".repeat(session.dialect().len()) };
        let line = match editor.readline(&format!("{prompt}> ")) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => return Ok(Some(String::new())),
            Err(ReadlineError::Eof) if entry.is_empty() => return Ok(None),
            Err(ReadlineError::Eof) => return Ok(Some(entry)),
            Err(error) => return Err(unreadable(error)),
        };
        // A later line that is indented, or ends with `;`, is taken to be in the middle of a body.
        let in_body = !entry.is_empty() && (line.starts_with([' ', '\t']) || line.trim_end().ends_with(';'));
        entry += &line;
        let goes_on = !line.trim().is_empty() && (in_body || session.is_unfinished(&entry));
        if !goes_on {
            return Ok(Some(entry.trim_end().to_owned()));
        }
        entry.push('\n');
    }
}

fn unreadable(error: ReadlineError) -> Error {
    Error::usage(format!("cannot read from the terminal: {error}"))
}

fn history_file() -> Option<PathBuf> {
    let state = match std::env::var_os("XDG_STATE_HOME") {
        Some(folder) if !folder.is_empty() => PathBuf::from(folder),
        _ => std::env::home_dir()?.join(".local/state"),
    };
    Some(state.join("whilst/history"))
}

/// A home folder that cannot be written costs only the history.
fn save_history(editor: &mut DefaultEditor, path: &Path) {
    if let Some(folder) = path.parent()
        && std::fs::create_dir_all(folder).is_ok()
    {
        let _ = editor.append_history(path);
    }
}
