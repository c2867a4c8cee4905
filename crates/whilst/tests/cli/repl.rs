//! The REPL and Ctrl-C, through a pseudo-terminal.

use std::path::Path;

use rexpect::session::{PtySession, spawn_command};

use crate::support::*;

fn start(args: &str, state: &Path) -> PtySession {
    let mut command = command(args);
    command.env("XDG_STATE_HOME", state).env("TERM", "xterm").env("NO_COLOR", "1");
    spawn_command(command, Some(60_000)).unwrap()
}

/// Each triple is a prompt to wait for, a line to type, and something that must then appear.
fn converse(terminal: &mut PtySession, exchanges: &[(&str, &str, &str)]) {
    for (prompt, line, answer) in exchanges {
        terminal.exp_string(prompt).unwrap();
        terminal.send_line(line).unwrap();
        terminal.exp_string(answer).unwrap();
    }
}

#[test]
fn the_store_persists_across_entries_and_dialects() {
    let state = tempfile::tempdir().unwrap();
    let mut terminal = start("repl --ascii --set x=1", state.path());
    converse(
        &mut terminal,
        &[
            ("imp> ", "while x < 5 do {", "\n"),
            ("...> ", "  x := x * 2", "\n"),
            ("...> ", "}", "{x -> 8}"),
            ("imp> ", "x * 5 + 2", "42"),
            ("imp> ", "x := 0; abort", "stuck (abort)"),
            ("imp> ", ":trace y := x", "=> {x -> 8, y -> 8}"),
            ("imp> ", ":derive skip", "[skip_ns]"),
            ("imp> ", ":explore x := 1 or skip", "2 final stores"),
            ("imp> ", ":trace y := z", "`:set z=1`"),
            ("imp> ", "x := 8 or x := 8", "`:explore` lists the rest"),
            ("imp> ", ":tarce", "did you mean `:trace`?"),
            ("imp> ", "b := true", "try `:dialect while`"),
            ("imp> ", ":dialect while", "\n"),
            ("while> ", "b := x > 7", "true, {b -> true, x -> 8}"),
            ("while> ", ":dialect imp", "hold only integers"),
            ("while> ", ":help", "show its big-step tree"),
            ("while> ", ":dialect lambda", "has no store, so it was emptied"),
            ("lambda> ", ":dialect imp", "\n"),
            ("imp> ", "x = 2", "to compare, write `==`"),
            ("imp> ", "quit", "\n"),
        ],
    );
    terminal.exp_eof().unwrap();
}

#[test]
fn history_outlives_a_session() {
    let state = tempfile::tempdir().unwrap();
    for line in ["x := 6 * 7", "\x1b[A"] {
        let mut terminal = start("repl --ascii", state.path());
        converse(&mut terminal, &[("imp> ", line, "{x -> 42}")]);
        terminal.exp_string("imp> ").unwrap();
        terminal.send_control('d').unwrap();
        terminal.exp_eof().unwrap();
    }
}

#[test]
fn a_long_run_shows_progress_and_ctrl_c_tells_how_far_it_got() {
    let state = tempfile::tempdir().unwrap();
    let mut terminal = start("repl --ascii --timeout 0", state.path());
    converse(&mut terminal, &[("imp> ", "while true do x := x + 1", "Ctrl-C stops")]);
    terminal.send_control('c').unwrap();
    terminal.exp_regex(r"stopped \(interrupted\) in \{x -> \d+\}").unwrap();
    converse(&mut terminal, &[("imp> ", "y := 1", "{y -> 1}")]);
}
