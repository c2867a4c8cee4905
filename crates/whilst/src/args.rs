//! The flags that several commands share.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use whilst_core::{Bindings, Limits};
use whilst_languages::{Course, Selection, parse_inputs};

use crate::console::say;
use crate::failure::Failure;

/// Everything that a command which reads one program takes.
#[derive(Args)]
pub(crate) struct ProgramArgs {
    /// The program's file, or - for standard input
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    pub(crate) file: Option<PathBuf>,

    /// The program itself
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) text: Option<String>,

    #[command(flatten)]
    pub(crate) language: LanguageArgs,

    #[command(flatten)]
    pub(crate) inputs: InputArgs,

    #[command(flatten)]
    pub(crate) output: OutputArgs,

    #[command(flatten)]
    pub(crate) limits: LimitArgs,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Language")]
pub(crate) struct LanguageArgs {
    /// imp (statements; alias stmt), while (expressions; alias expr), lambda or lambda-w [default: the first that parses]
    #[arg(long, value_name = "NAME")]
    pub(crate) dialect: Option<String>,

    /// A dialect with settings and notation: nielson, winskel, cse210a, cs252, or a file like examples/course.toml
    #[arg(long, value_name = "NAME|FILE")]
    pub(crate) course: Option<String>,

    /// Override one setting, such as division=truncate; repeatable
    #[arg(long = "with", value_name = "KEY=VALUE", long_help = SETTINGS)]
    pub(crate) settings: Vec<String>,
}

const SETTINGS: &str = "\
Override one setting; repeatable. The default comes first:
  unset=zero|stuck (stuck in while)   numbers=integers|naturals
  division=floor|truncate             short-circuit=true|false
  steps=statement|skip|expression     trees=statements|expressions
  scope=static|mixed|dynamic          blocks=auto|indented
  precedence=standard|none            keywords=all|core";

impl LanguageArgs {
    pub(crate) fn selection(&self) -> Result<Selection, Failure> {
        let mut selection = Selection::default();
        self.apply_to(&mut selection, Path::new(""))?;
        Ok(selection)
    }

    /// A course file is looked for in `folder`.
    pub(crate) fn apply_to(&self, selection: &mut Selection, folder: &Path) -> Result<(), Failure> {
        if let Some(name) = &self.course {
            if let Some(warning) = whilst_languages::encoding_warning(&folder.join(name)) {
                crate::console::say(&format!("warning: {}\n", whilst_render::printable(&warning)));
            }
            selection.set_course(Course::find(name, folder).map_err(Failure::usage)?);
        }
        if let Some(name) = &self.dialect {
            selection.set_dialect(whilst_languages::dialect(name).map_err(Failure::usage)?);
        }
        for setting in self.settings.iter().flat_map(|settings| settings.split(',')) {
            let malformed = || {
                Failure::usage(format!("`{setting}` is not of the form KEY=VALUE, as in division=truncate"))
            };
            let (key, value) = setting.split_once('=').ok_or_else(malformed)?;
            selection.set(key.trim(), value.trim()).map_err(Failure::usage)?;
        }
        Ok(())
    }
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Execution")]
pub(crate) struct InputArgs {
    /// The initial store, as x=3 or x=3,y=-4,b=true; repeatable
    #[arg(long = "set", value_name = "NAME=VALUE")]
    pub(crate) values: Vec<String>,

    /// At `or` and `par`, choose at random from this seed, not left first
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
}

impl InputArgs {
    pub(crate) fn bindings(&self) -> Result<Bindings, Failure> {
        parse_inputs(&self.values.join(",")).map_err(Failure::usage)
    }
}

#[derive(ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    #[value(alias = "tex")]
    Latex,
    Html,
    Dot,
}

impl Format {
    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArgs {
    /// How to write the result, where the command has that format
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,

    /// Write the result to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,

    /// With --format latex, leave out the preamble, for \input
    #[arg(long)]
    pub(crate) fragment: bool,

    #[command(flatten)]
    pub(crate) terminal: TerminalArgs,
}

impl OutputArgs {
    /// Fails unless the format is one of those that the command has, and warns if the file's name asks for another.
    pub(crate) fn check(&self, formats: &[Format]) -> Result<(), Failure> {
        if !formats.contains(&self.format) {
            let known: Vec<String> = formats.iter().map(|format| format.name()).collect();
            return Err(Failure::usage(format!(
                "this command has no {} format; it has {}",
                self.format.name(),
                known.join(", ")
            )));
        } else if self.fragment && self.format != Format::Latex {
            return Err(Failure::usage("`--fragment` needs `--format latex`"));
        }
        let named =
            self.output.as_ref().and_then(|path| Format::from_str(path.extension()?.to_str()?, true).ok());
        if let Some(named) = named
            .filter(|named| self.format == Format::Text && *named != Format::Text && formats.contains(named))
        {
            say(&format!(
                "warning: the file gets plain text; for what its name says, add `--format {}`\n",
                named.name()
            ));
        }
        Ok(())
    }
}

#[derive(Args, Clone, Copy, Default)]
pub(crate) struct TerminalArgs {
    /// Use plain symbols
    #[arg(long)]
    pub(crate) ascii: bool,

    /// When to colour text; auto follows the terminal and NO_COLOR
    #[arg(long, value_name = "WHEN", default_value_t, num_args = 0..=1, require_equals = true, default_missing_value = "always")]
    pub(crate) color: clap::ColorChoice,

    /// The columns that a tree may take [default: the terminal's, or 100]
    #[arg(long, value_name = "N")]
    pub(crate) width: Option<usize>,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitArgs {
    /// Stop after this many loop iterations and calls in all
    #[arg(long, value_name = "N")]
    pub(crate) fuel: Option<u64>,

    /// Stop after this long; 0 for never
    #[arg(long, value_name = "SECONDS", default_value_t = 30.0, value_parser = seconds)]
    pub(crate) timeout: f64,

    /// The largest source
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().source_bytes, hide_short_help = true)]
    max_source: u64,

    /// The deepest nesting of brackets and bodies
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting, hide_short_help = true)]
    max_nesting: u64,

    /// The largest integer
    #[arg(long, value_name = "BITS", default_value_t = Limits::default().integer_bits, hide_short_help = true)]
    max_integer_bits: u64,

    /// The most calls that have not returned
    #[arg(long, value_name = "N", default_value_t = Limits::default().call_depth, hide_short_help = true)]
    max_call_depth: u64,

    /// The largest λ-term, in characters
    #[arg(long, value_name = "N", default_value_t = Limits::default().term_size, hide_short_help = true)]
    max_term_size: u64,

    /// The largest derivation tree
    #[arg(long, value_name = "N", default_value_t = Limits::default().nodes, hide_short_help = true)]
    max_nodes: u64,

    /// The most configurations that a search visits
    #[arg(long, value_name = "N", default_value_t = Limits::default().configurations, hide_short_help = true)]
    max_configurations: u64,

    /// The most memory that a search, a derivation or a chain of operators takes, by estimate
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().memory_bytes >> 20, hide_short_help = true)]
    max_memory: u64,
}

impl LimitArgs {
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.fuel = self.fuel.unwrap_or(limits.fuel);
        limits.source_bytes = self.max_source;
        limits.nesting = self.max_nesting;
        limits.integer_bits = self.max_integer_bits;
        limits.call_depth = self.max_call_depth;
        limits.term_size = self.max_term_size;
        limits.nodes = self.max_nodes;
        limits.configurations = self.max_configurations;
        limits.memory_bytes = self.max_memory.saturating_mul(1 << 20);
        limits
    }
}

pub(crate) fn seconds(text: &str) -> Result<f64, String> {
    let seconds: Option<f64> = text.parse().ok();
    seconds
        .filter(|seconds| (0.0..1e9).contains(seconds))
        .ok_or_else(|| "expected a number of seconds, such as 2 or 0.5".to_owned())
}
