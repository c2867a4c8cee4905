//! The flags that make a setup: the language, the inputs and the limits.

use std::path::{Path, PathBuf};

use clap::Args;
use whilst_api::{Error, Host, Limits, Look, Setup};
use whilst_render::printable;

use crate::backstop::MIB;
use crate::messages::{say, warn};
use crate::system::WITHOUT_SOLVER;

/// About thirty years. A longer time would overflow when it is added to the clock's.
pub(crate) const MOST_SECONDS: f64 = 1e9;

#[derive(Args)]
pub(crate) struct SetupArgs {
    #[command(flatten)]
    language: LanguageArgs,

    #[command(flatten)]
    inputs: InputArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

impl SetupArgs {
    pub(crate) fn setup(&self, look: Look, folder: &Path) -> Result<Setup<'static>, Error> {
        let mut setup = self.language.setup(&WITHOUT_SOLVER, &self.limits, look, folder)?;
        self.inputs.apply_to(&mut setup)?;
        Ok(setup)
    }
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Language")]
pub(crate) struct LanguageArgs {
    /// imp (statements; alias stmt), while (expressions; alias expr), lambda or lambda-w [default: the first that parses]
    #[arg(long, value_name = "NAME")]
    pub(crate) dialect: Option<String>,

    /// A dialect with settings and notation: nielson, winskel, cse210a, k, cs252, or a file like examples/course.toml
    /// [default: whilst.toml, in the program's folder or one above it]
    #[arg(long, value_name = "NAME|FILE")]
    pub(crate) course: Option<String>,

    /// Add constructs that are defined by rules: a file, or break, conditional, do-while, exceptions, for-once, increment
    /// or simultaneous; repeatable
    #[arg(long, value_name = "NAME|FILE")]
    pub(crate) rules: Vec<String>,

    /// Override one setting, such as division=truncate; repeatable
    #[arg(long = "with", value_name = "KEY=VALUE", long_help = SETTINGS)]
    pub(crate) settings: Vec<String>,
}

const SETTINGS: &str = "\
Override one setting; repeatable. The default comes first:
  unset=zero|stuck (stuck in while)   numbers=integers|naturals
  division=floor|truncate             short-circuit=true|false
  steps=statement|skip|expression     trees=statements|expressions
  ends=auto|state|skip                loops=auto|unfold|test
  scope=static|mixed|dynamic          blocks=auto|indented
  precedence=standard|none            keywords=all|core
  bodies=one|greedy                   declared=zero|unset
  comments=//,#,/*,(*,{-  (any of those and % -- {)";

impl LanguageArgs {
    /// A course file is looked for in `folder`.
    pub(crate) fn apply_to(&self, setup: &mut Setup<'_>, folder: &Path) -> Result<(), Error> {
        if let Some(name) = &self.course {
            if let Some(warning) = whilst_languages::encoding_warning(&folder.join(name)) {
                warn(&warning);
            }
            setup.choose_course(name, folder)?;
        }
        if let Some(name) = &self.dialect {
            setup.choose_dialect(name)?;
        }
        for settings in &self.settings {
            setup.override_settings(settings)?;
        }
        for name in &self.rules {
            setup.add_rules(name, folder)?;
        }
        setup.check_rules()
    }

    /// The setup of a command that works within `limits`, as yet with no inputs.
    pub(crate) fn setup<'h>(
        &self,
        host: &'h dyn Host,
        limits: &LimitArgs,
        look: Look,
        folder: &Path,
    ) -> Result<Setup<'h>, Error> {
        let mut setup = Setup::new(host);
        setup.limits = limits.limits();
        setup.timeout = limits.timeout;
        setup.look = look;
        self.apply_near(&mut setup, folder)?;
        Ok(setup)
    }

    /// Where no flag names a course, that is the `whilst.toml` of the program's `folder`.
    pub(crate) fn apply_near(&self, setup: &mut Setup<'_>, folder: &Path) -> Result<(), Error> {
        if self.course.is_none()
            && let Some(path) = setup.find_course(folder)?
        {
            say(&format!("note: the course is `{}`\n", printable(&path.display().to_string())));
        }
        self.apply_to(setup, Path::new(""))
    }
}

/// The folder of a program's file. For standard input and `-e` that is the current one.
pub(crate) fn folder_of(file: Option<&PathBuf>) -> &Path {
    file.and_then(|file| file.parent()).unwrap_or(Path::new(""))
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Execution")]
pub(crate) struct InputArgs {
    /// The initial store, as x=3 or x=3,y=-4,b=true; repeatable
    #[arg(long = "set", value_name = "NAME=VALUE")]
    values: Vec<String>,

    /// The integers that the program reads, as '6 7' [default: standard input]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Option<String>,

    /// At `or`, `par` and `havoc`, choose at random from this seed, not left first
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl InputArgs {
    pub(crate) fn apply_to(&self, setup: &mut Setup<'_>) -> Result<(), Error> {
        if self.input.is_some() {
            setup.input = self.input.clone();
        }
        if self.seed.is_some() {
            setup.seed = self.seed;
        }
        setup.add_inputs(&self.values.join(","))
    }
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitArgs {
    /// Stop after this many loop iterations and calls in all
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,

    /// Stop after this long; 0 for never
    #[arg(long, value_name = "SECONDS", default_value_t = 30.0, value_parser = seconds)]
    timeout: f64,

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

    /// The most memory to take
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().memory_bytes / MIB, hide_short_help = true)]
    max_memory: u64,

    /// The most that a program prints
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().output_bytes, hide_short_help = true)]
    max_output: u64,

    /// How far from 0 the integers are that `havoc` is tried with
    #[arg(long, value_name = "N", default_value_t = Limits::default().havoc, hide_short_help = true)]
    havoc_range: u16,
}

impl LimitArgs {
    fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.fuel = self.fuel.unwrap_or(limits.fuel);
        limits.source_bytes = self.max_source;
        limits.nesting = self.max_nesting;
        limits.integer_bits = self.max_integer_bits;
        limits.call_depth = self.max_call_depth;
        limits.term_size = self.max_term_size;
        limits.nodes = self.max_nodes;
        limits.configurations = self.max_configurations;
        limits.memory_bytes = self.max_memory.saturating_mul(MIB);
        limits.output_bytes = self.max_output;
        limits.havoc = self.havoc_range;
        limits
    }
}

/// Reads the value of a flag that is a time.
pub(crate) fn seconds(text: &str) -> Result<f64, String> {
    match text.parse() {
        Ok(seconds) if (0.0..MOST_SECONDS).contains(&seconds) => Ok(seconds),
        _ => Err("expected a number of seconds, such as 2 or 0.5".to_owned()),
    }
}
