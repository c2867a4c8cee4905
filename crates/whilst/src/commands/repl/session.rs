//! What each entry does.

use std::io::Write;
use std::path::Path;

use whilst_core::Value;
use whilst_languages::{advice, parse_inputs};
use whilst_render::{Source, outcome, rules};

use crate::args::{Format, LanguageArgs};
use crate::commands::{derive, explore, run, trace};
use crate::console::say;
use crate::failure::Failure;
use crate::task::{Setup, Task};

const COMMANDS: &[(&str, &str, &str)] = &[
    (":trace", "PROGRAM", "show its small steps"),
    (":why", "PROGRAM", "the same, with the tree for each step"),
    (":derive", "PROGRAM", "show its big-step tree"),
    (":explore", "PROGRAM", "find all its executions"),
    (":load", "FILE", "run a file"),
    (":store", "", "show the store"),
    (":set", "x=3,y=4", "give variables values"),
    (":reset", "", "empty the store"),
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
line ends it. Ctrl-C stops a run or drops an entry.
";

/// The variable in which a bare expression of a statement language is evaluated.
const SCRATCH: &str = "it";

pub(super) struct Session {
    /// Its inputs are the store so far.
    setup: Setup,
}

fn split(entry: &str) -> (&str, &str) {
    match entry.trim_start() {
        command if command.starts_with(':') => {
            command.split_once(char::is_whitespace).unwrap_or((command, ""))
        }
        _ => ("", entry),
    }
}

fn source(text: &str) -> Source<'_> {
    Source { name: "<entry>", text }
}

impl Session {
    pub(super) fn new(setup: Setup) -> Result<Session, Failure> {
        let mut session = Session { setup };
        session.change(|_| Ok(()))?;
        Ok(session)
    }

    pub(super) fn dialect(&self) -> &'static str {
        self.setup.selection.language().dialect.name()
    }

    /// Whether more lines could make a program of the entry.
    pub(super) fn is_unfinished(&self, entry: &str) -> bool {
        let (command, text) = split(entry);
        ["", ":trace", ":why", ":derive", ":explore"].contains(&command)
            && matches!(self.setup.load(source(text)), Err(Failure::Program { unfinished: true, .. }))
            && self.as_statement(text).is_none()
    }

    /// Answers an entry, and tells whether to go on.
    pub(super) fn respond(&mut self, entry: &str, out: &mut dyn Write) -> Result<bool, Failure> {
        let (command, text) = self.command_meant_by(entry).map_or(split(entry), |command| (command, ""));
        let (argument, language) = (text.trim(), self.setup.selection.language());
        let chosen =
            |args: LanguageArgs| move |setup: &mut Setup| args.apply_to(&mut setup.selection, Path::new(""));
        match command {
            "" => self.run(source(text), out)?,
            ":trace" | ":why" => {
                let options = trace::Options { why: command == ":why", ..Default::default() };
                trace::show(&self.load(source(text))?, &options, Format::Text, out)?;
            }
            ":derive" => {
                let task = self.load(source(text))?;
                task.conclude(&derive::derive(&task, Format::Text, out)?, out)?;
            }
            ":explore" => drop(explore::explore(&self.load(source(text))?, Format::Text, out)?),
            ":load" => {
                let (name, text) = self.setup.read(Path::new(argument))?;
                self.run(Source { name: &name, text: &text }, out)?;
            }
            ":store" | ":set" | ":reset" => {
                let values = parse_inputs(argument).map_err(Failure::usage)?;
                self.change(|setup| {
                    setup.inputs.retain(|_, _| command != ":reset");
                    setup.inputs.extend(values);
                    Ok(())
                })?;
                writeln!(
                    out,
                    "{}",
                    outcome::result(None, &self.setup.inputs, &self.setup.view(source(""), &language))
                )?;
            }
            ":dialect" if argument.is_empty() => {
                writeln!(out, "{}: {}", language.dialect.name(), language.dialect.summary())?
            }
            ":dialect" => self
                .change(chosen(LanguageArgs { dialect: Some(argument.to_owned()), ..Default::default() }))?,
            ":course" => self.change(|setup| {
                setup.selection = Default::default();
                chosen(LanguageArgs { course: Some(argument.to_owned()), ..Default::default() })(setup)
            })?,
            ":with" if argument.is_empty() => language
                .settings
                .pairs()
                .iter()
                .try_for_each(|(key, value)| writeln!(out, "{key}={value}"))?,
            ":with" => self
                .change(chosen(LanguageArgs { settings: vec![argument.to_owned()], ..Default::default() }))?,
            ":rules" => rules::text(&self.setup.view(source(""), &language), out)?,
            ":help" | ":h" | ":?" => {
                COMMANDS.iter().try_for_each(|(name, takes, does)| {
                    writeln!(out, "  {:<24}{does}", format!("{name} {takes}"))
                })?;
                write!(out, "\n{HELP}")?;
            }
            ":quit" | ":q" => return Ok(false),
            _ => {
                return Err(Failure::usage(format!(
                    "unknown command `{command}`; {}",
                    advice(command, COMMANDS.iter().map(|(name, ..)| *name))
                )));
            }
        }
        Ok(true)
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
    fn change(&mut self, change: impl FnOnce(&mut Setup) -> Result<(), Failure>) -> Result<(), Failure> {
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
            |error| Failure::usage(format!("{error}. Nothing has changed; `:reset` empties the store"));
        language.check_inputs(&setup.inputs).map_err(unchanged)?;
        // Detection would change the meaning of the store from one entry to the next.
        setup.selection.set_dialect(language.dialect);
        self.setup = setup;
        Ok(())
    }

    fn load<'a>(&'a self, source: Source<'a>) -> Result<Task<'a>, Failure> {
        self.setup.load(source).inspect(Task::introduce)
    }

    fn run(&mut self, program: Source<'_>, out: &mut dyn Write) -> Result<(), Failure> {
        let task = match (self.load(program), self.as_statement(program.text)) {
            (Err(_), Some((statement, is_condition))) => return self.evaluate(&statement, is_condition, out),
            (Ok(task), Some((_, true))) if program.text.contains('=') && !program.text.contains(":=") => {
                say("note: `=` is read as assignment here; to compare, write `==`\n");
                task
            }
            (task, _) => task?,
        };
        let run = run::run(&task, None, Format::Text, out)?;
        task.conclude(&run, out)?;
        drop(task);
        if run.outcome.is_ok() {
            self.setup.inputs = run.store;
        }
        Ok(())
    }

    /// A statement that evaluates `text`, if that is an expression; and whether it is a condition.
    fn as_statement(&self, text: &str) -> Option<(String, bool)> {
        let forms = [
            (format!("{SCRATCH} := ({text})"), false),
            (format!("if ({text}) then {SCRATCH} := 1 else {SCRATCH} := 0"), true),
        ];
        forms.into_iter().find(|(statement, _)| self.setup.load(source(statement)).is_ok())
    }

    fn evaluate(&self, statement: &str, is_condition: bool, out: &mut dyn Write) -> Result<(), Failure> {
        // Warnings and explanations would quote the statement, which nobody typed.
        let task = self.setup.load(source(statement))?;
        let run = run::evaluate(&task, None)?;
        match run.store.get(SCRATCH).filter(|_| run.outcome.is_ok()) {
            Some(value) if is_condition => writeln!(out, "{}", *value != Value::ZERO)?,
            Some(value) => writeln!(out, "{value}")?,
            None => writeln!(out, "{}", outcome::summary(&run, &task.view()))?,
        }
        Ok(())
    }
}
