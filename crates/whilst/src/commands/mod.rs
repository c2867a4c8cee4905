//! One module for each subcommand.

mod assignment;
mod check;
mod conform;
mod derive;
mod equiv;
mod explore;
mod fmt;
mod generate;
mod grade;
mod lsp;
mod mark;
mod oracle;
mod repl;
mod rules;
mod rules_test;
mod run;
mod test;
mod trace;
mod verify;

use clap::Subcommand;
use whilst_api::Exit;

// Only the flags of the command that is asked for are built, which makes starting quicker.
// A doc comment on a struct of flags would then replace the description here.
#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Run a program and print its final store
    Run(run::Run),
    /// Report a program's errors, warnings, free variables and type without running it
    Check(check::Check),
    /// Print a program or a Hoare triple in canonical layout, with its comments
    Fmt(fmt::Fmt),
    /// Show a program's small steps, each with its rule
    Trace(trace::Trace),
    /// Show a program's big-step derivation tree
    Derive(derive::Derive),
    /// Find every final store, and whether some execution is stuck or endless
    Explore(explore::Explore),
    /// Decide whether two programs or expressions do the same from every state
    Equiv(equiv::Equiv),
    /// Check a Hoare triple `{P} S {Q}` or `[P] S [Q]`, and show its proof outline
    Verify(verify::Verify),
    /// Check the derivation trees and sequences of steps in a file of plain text, LaTeX or Markdown
    Mark(mark::Mark),
    /// Print the rules in force
    Rules(rules::Rules),
    /// Try programs one after another, on a store that persists
    Repl(repl::Repl),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp(lsp::Lsp),
    /// Compare each program in a folder with the snapshot beside it
    Test(test::Test),
    /// Test an interpreter against the conformance suite, and name its mistakes
    Conform(conform::Conform),
    /// Grade a class, from the LMS download to the gradebook
    Grade(grade::Grade),
    #[command(subcommand)]
    Assignment(assignment::AssignmentCommand),
    #[command(subcommand)]
    Generate(generate::Generate),
}

impl Command {
    /// `describe` gives the whole command line, of which `generate` writes.
    pub(crate) fn execute(&self, describe: fn() -> clap::Command) -> Exit {
        match self {
            Command::Run(command) => command.execute(),
            Command::Check(command) => command.execute(),
            Command::Fmt(command) => command.execute(),
            Command::Trace(command) => command.execute(),
            Command::Derive(command) => command.execute(),
            Command::Explore(command) => command.execute(),
            Command::Equiv(command) => command.execute(),
            Command::Verify(command) => command.execute(),
            Command::Mark(command) => command.execute(),
            Command::Rules(command) => command.execute(),
            Command::Repl(command) => command.execute(),
            Command::Lsp(command) => command.execute(),
            Command::Test(command) => command.execute(),
            Command::Conform(command) => command.execute(),
            Command::Grade(command) => command.execute(),
            Command::Assignment(command) => command.execute(),
            Command::Generate(command) => command.execute(describe()),
        }
    }
}
