//! What each entry does.

use std::io;
use std::ops::ControlFlow;
use std::path::Path;

use whilst_api::entry::Entry;
use whilst_api::{Error, Format, Program, Render, Setup, Source, Value, derive, explore, rules, trace};
use whilst_languages::{Selection, advice};
use whilst_render::outcome;

use crate::args::LanguageArgs;
use crate::console::{Out, close, present};
use crate::messages::{say, tell};
use crate::program::Text;

/// Each command, what it takes, and what it does.
const COMMANDS: &[(&str, &str, &str)] = &[
    (":trace", "PROGRAM", "show its small steps"),
    (":why", "PROGRAM", "the same, with the tree for each step"),
    (":derive", "PROGRAM", "show its big-step tree"),
    (":explore", "PROGRAM", "find all its executions"),
    (":load", "FILE", "run a file"),
    (":store", "", "show the store"),
    (":set", "x=3,y=4", "give variables values"),
    (":input", "[1 2 3]", "give each program this input; with none, it is asked for"),
    (":reset", "", "empty the store, and forget the procedures"),
    (":dialect", "[NAME]", "show or change the dialect"),
    (":course", "NAME|FILE", "change the course"),
    (":with", "[KEY=VALUE]", "show the settings, or change one"),
    (":rules", "", "print the rules in force"),
    (":help", "", "print this"),
    (":quit", "", "leave; so does Ctrl-D"),
];

const HELP: &str = "\
A program that terminates leaves its store for the next; the commands that show a program do not.
An expression alone prints its value. An unfinished entry goes on over several lines, and an empty
line ends it. An entry that only declares procedures keeps them for later ones. Ctrl-C stops a run
or drops an entry.
";

pub(super) struct Session {
    /// Its inputs are the store so far.
    setup: Setup<'static>,
    /// The procedures that entries have declared, in order: each name, and its declaration on one line.
    procedures: Vec<(String, String)>,
}

/// The command that an entry starts with, which is empty for a program, and the rest of the entry.
fn split(entry: &str) -> (&str, &str) {
    let trimmed = entry.trim_start();
    if !trimmed.starts_with(':') {
        return ("", entry);
    }
    trimmed.split_once(char::is_whitespace).unwrap_or((trimmed, ""))
}

fn write_help(out: Out<'_>) -> io::Result<()> {
    for (name, takes, does) in COMMANDS {
        let usage = format!("{name} {takes}");
        writeln!(out, "  {usage:<24}{does}")?;
    }
    write!(out, "\n{HELP}")
}

fn source(text: &str) -> Source<'_> {
    Source { name: "<entry>", text }
}

impl Session {
    pub(super) fn new(setup: Setup<'static>) -> Result<Session, Error> {
        let mut session = Session { setup, procedures: Vec::new() };
        // Even a change of nothing checks the store, and settles the dialect.
        session.change(|_| Ok(()))?;
        Ok(session)
    }

    pub(super) fn dialect(&self) -> &'static str {
        self.setup.dialect()
    }

    /// Whether more lines could make a program of the entry.
    pub(super) fn is_unfinished(&self, entry: &str) -> bool {
        let (command, text) = split(entry);
        ["", ":trace", ":why", ":derive", ":explore"].contains(&command)
            && Entry::is_unfinished(&self.with_procedures(text), &self.setup)
    }

    /// Answers an entry, and tells whether to go on.
    pub(super) fn respond(&mut self, entry: &str, out: Out<'_>) -> Result<ControlFlow<()>, Error> {
        let (command, rest) = match self.command_meant_by(entry) {
            Some(command) => (command, ""),
            None => split(entry),
        };
        let argument = rest.trim();
        let program = &self.with_procedures(rest);
        match command {
            "" => self.run(source(program), out)?,
            ":trace" | ":why" => {
                let mut request = trace::Request::default();
                request.why = command == ":why";
                close(&request.write(&self.load(program)?, Format::Text, out)?, out)?;
            }
            ":derive" => {
                present(&derive::Request::default().on(&self.load(program)?)?, Format::Text, out)?;
            }
            ":explore" => {
                present(&explore::Request::default().on(&self.load(program)?)?, Format::Text, out)?;
            }
            ":load" => {
                let file = Text::read(Path::new(argument), &self.setup)?;
                self.run(file.source(), out)?;
            }
            ":input" if argument.is_empty() => self.setup.input = None,
            ":input" => self.setup.input = Some(argument.to_owned()),
            ":store" | ":set" => {
                self.change(|setup| setup.add_inputs(argument))?;
                self.write_store(out)?;
            }
            ":reset" => {
                self.procedures.clear();
                self.change(|setup| {
                    setup.inputs.clear();
                    setup.add_inputs(argument)
                })?;
                self.write_store(out)?;
            }
            ":dialect" if argument.is_empty() => {
                let dialect = self.setup.selection.language().dialect;
                writeln!(out, "{}: {}", dialect.name(), dialect.summary())?;
            }
            ":dialect" => self.change(|setup| setup.choose_dialect(argument))?,
            ":course" => self.change(|setup| {
                setup.selection = Selection::default();
                let flags = LanguageArgs { course: Some(argument.to_owned()), ..LanguageArgs::default() };
                flags.apply_to(setup, Path::new(""))
            })?,
            ":with" if argument.is_empty() => {
                for (key, value) in self.setup.selection.language().settings.pairs() {
                    writeln!(out, "{key}={value}")?;
                }
            }
            ":with" => self.change(|setup| setup.override_settings(argument))?,
            ":rules" => rules::Request::default().on(&self.setup).write(Format::Text, out)?,
            ":help" | ":h" | ":?" => write_help(out)?,
            ":quit" | ":q" => return Ok(ControlFlow::Break(())),
            _ => {
                let known = COMMANDS.iter().map(|(name, ..)| *name);
                return Err(Error::usage(format!("unknown command `{command}`; {}", advice(command, known))));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn write_store(&self, out: Out<'_>) -> io::Result<()> {
        let language = self.setup.selection.language();
        let view = self.setup.view(source(""), &language);
        writeln!(out, "{}", outcome::result(None, &self.setup.inputs, &view))
    }

    /// The text, after the declarations of the procedures if it mentions any.
    fn with_procedures(&self, text: &str) -> String {
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        let mentions_one = words.any(|word| self.procedures.iter().any(|(name, _)| name == word));
        let mut whole = String::new();
        if mentions_one {
            for (_, declaration) in &self.procedures {
                whole += &format!("{declaration};\n");
            }
        }
        whole + text
    }

    /// People try the bare word first.
    fn command_meant_by(&self, entry: &str) -> Option<&'static str> {
        match entry.trim() {
            word if self.setup.inputs.contains_key(word) => None,
            "quit" | "exit" => Some(":quit"),
            "help" => Some(":help"),
            _ => None,
        }
    }

    /// Makes a change, unless the store would then not suit the language.
    fn change(&mut self, change: impl FnOnce(&mut Setup<'_>) -> Result<(), Error>) -> Result<(), Error> {
        let mut setup = self.setup.clone();
        change(&mut setup)?;
        let language = setup.selection.language();
        if language.dialect.name() != self.dialect()
            && !language.dialect.can_store(&Value::ZERO)
            && !setup.inputs.is_empty()
        {
            say(&format!("note: {} has no store, so it was emptied\n", language.dialect.name()));
            setup.inputs.clear();
        }
        let unchanged =
            |error| Error::usage(format!("{error}. Nothing has changed; `:reset` empties the store"));
        language.check_inputs(&setup.inputs).map_err(unchanged)?;
        // Detection would change the meaning of the store from one entry to the next.
        setup.selection.set_dialect(language.dialect);
        self.setup = setup;
        Ok(())
    }

    fn load<'a>(&'a self, text: &'a str) -> Result<Program<'a>, Error> {
        let program = Program::read_phrase(source(text), &self.setup)?;
        tell(program.introduction());
        Ok(program)
    }

    fn run(&mut self, source: Source<'_>, out: Out<'_>) -> Result<(), Error> {
        let entry = Entry::read(source, &self.setup)?;
        tell(entry.introduction());
        let declared = entry.declarations();
        if !declared.is_empty() {
            // An entry starts with the earlier declarations if it needs them.
            self.procedures.retain(|earlier| !declared.contains(earlier));
            self.procedures.extend(declared);
            let names: Vec<&str> = self.procedures.iter().map(|(name, _)| name.as_str()).collect();
            return Ok(writeln!(out, "procedures: {}", names.join(", "))?);
        }
        let report = entry.run_printing(out)?;
        present(&report, Format::Text, out)?;
        if let Some(store) = report.store {
            drop(entry);
            self.setup.inputs = store;
        }
        Ok(())
    }
}
