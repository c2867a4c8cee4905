//! Running a fuzz target, from seeds that are made of the suite and the examples.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use clap::Args;
use whilst_grader::Assignment;
use whilst_languages::DIALECTS;

use crate::process::{cargo, release_binary, run};

#[derive(Args)]
pub(crate) struct Fuzz {
    /// A dialect, `derivation`, `triple`, `output` or `rules`
    target: String,
    /// How long to fuzz
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..100_000))]
    minutes: u32,
}

/// One input from which the fuzzer starts.
struct Seed {
    /// What a target reads from the first two bytes, to choose its settings, dialect or assignment.
    choice: usize,
    text: Vec<u8>,
}

impl Seed {
    /// A seed with the first of the choices.
    fn new(text: impl Into<Vec<u8>>) -> Seed {
        Seed { choice: 0, text: text.into() }
    }
}

impl Fuzz {
    pub(crate) fn run(&self) -> Result<()> {
        let corpus = Path::new("target/fuzz").join(&self.target);
        if !corpus.exists() {
            write_corpus(self.seeds()?, &corpus)?;
        }

        let seconds = 60 * self.minutes;
        let mut command = cargo();
        // No sanitizer: what is fuzzed has no `unsafe`, and a stable compiler has none.
        command.args(["fuzz", "run", "--sanitizer=none", "--codegen-units=16", &self.target]).arg(corpus);
        // Each file of rules is kept until the process ends, so that target starts a new process now and then.
        let forks = if self.target == "rules" { "-fork=1" } else { "-fork=0" };
        command.args(["--", forks, "-max_len=1000", "-timeout=10", &format!("-max_total_time={seconds}")]);
        run(&mut command).context("there is a finding, or cargo-fuzz is missing (`cargo install cargo-fuzz`)")
    }

    fn seeds(&self) -> Result<Vec<Seed>> {
        match self.target.as_str() {
            "derivation" => derivations(&release_binary()?),
            "output" => outputs(&release_binary()?),
            "rules" => rule_files(),
            "triple" => Ok(programs("imp")?.iter().map(|program| Seed::new(as_triple(program))).collect()),
            dialect => Ok(programs(dialect)?.into_iter().map(Seed::new).collect()),
        }
    }
}

fn write_corpus(seeds: Vec<Seed>, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    for (index, seed) in seeds.into_iter().enumerate() {
        let mut bytes = u16::try_from(seed.choice)?.to_le_bytes().to_vec();
        bytes.extend(seed.text);
        fs::write(folder.join(format!("seed-{index}")), bytes)?;
    }
    Ok(())
}

/// The programs of a dialect's suite.
fn programs(dialect: &str) -> Result<Vec<String>> {
    let mut programs: Vec<String> = Vec::new();
    let folder = PathBuf::from("conformance/suite").join(dialect);
    for file in fs::read_dir(folder).with_context(|| format!("there is no target `{dialect}`"))? {
        let topic: toml::Table = fs::read_to_string(file?.path())?.parse()?;
        let Some(cases) = topic["case"].as_array() else { continue };
        for case in cases {
            if let Some(program) = case.get("program").and_then(toml::Value::as_str) {
                programs.push(program.to_owned());
            }
        }
    }
    Ok(programs)
}

/// The files of rules that come with whilst, each below a program that uses it.
fn rule_files() -> Result<Vec<Seed>> {
    const PROGRAMS: [(&str, &str); 7] = [
        ("break", "while true do break"),
        ("conditional", "x := x < 1 ? 2 : 3"),
        ("do-while", "do x := x + 1 while x < 2"),
        ("exceptions", "try raise 1 catch (x) skip"),
        ("for-once", "for i := 1 to 2 do x := i"),
        ("increment", "x := ++y * y++"),
        ("simultaneous", "x, y := 1, x"),
    ];
    let mut seeds: Vec<Seed> = Vec::new();
    for (name, program) in PROGRAMS {
        let file = fs::read_to_string(format!("crates/rules/shipped/{name}.rules"))?;
        let rules: Vec<&str> = file.lines().filter(|line| !line.starts_with('#')).collect();
        seeds.push(Seed::new(format!("# {program}\n{}", rules.join("\n"))));
    }
    Ok(seeds)
}

/// Gives a program conditions and invariants. They need not be true.
fn as_triple(program: &str) -> String {
    let annotated = program.replace(" do ", " invariant 0 <= x → x < y do ");
    format!("{{x = 1 ∨ y < 2}} {annotated} {{¬(x = y)}}")
}

/// What `whilst` prints for a program. It has little fuel, so that the seed is short.
fn printed(whilst: &Path, command: &str, program: &str) -> Result<Vec<u8>> {
    let output = Command::new(whilst).args(command.split(' ')).args(["--fuel=3", "-e", program]).output()?;
    Ok(output.stdout)
}

/// Trees and traces in each format that `whilst` writes, and the examples.
fn derivations(whilst: &Path) -> Result<Vec<Seed>> {
    const COMMANDS: [&str; 7] = [
        "derive",
        "derive --written",
        "trace",
        "trace --why",
        "trace --holes=states",
        "derive --format=latex --fragment",
        "trace --format=latex --fragment",
    ];
    let mut seeds: Vec<Seed> = Vec::new();
    for (choice, dialect) in DIALECTS.iter().enumerate() {
        let dialect = dialect.name();
        for program in programs(dialect)? {
            for command in COMMANDS {
                let text = printed(whilst, &format!("{command} --dialect={dialect}"), &program)?;
                seeds.push(Seed { choice, text });
            }
        }
    }

    for name in ["sheet.tex", "notes.md"] {
        if let Ok(text) = fs::read(Path::new("examples/derivations").join(name)) {
            seeds.push(Seed::new(text));
        }
    }
    Ok(seeds)
}

/// Answers as students' interpreters print them, each for every built-in assignment.
fn outputs(whilst: &Path) -> Result<Vec<Seed>> {
    /// Every program would give many thousands of seeds that are much alike.
    const ONE_PROGRAM_IN: usize = 5;

    let mut texts: Vec<Vec<u8>> =
        vec![br#""fromList [(\"X\",IntVal (-3))]""#.into(), b"Right (BoolVal True,fromList [])".into()];
    for dialect in ["imp", "while"] {
        for program in programs(dialect)?.iter().step_by(ONE_PROGRAM_IN) {
            for command in ["run --format=json", "trace --format=json", "trace --course=cse210a"] {
                texts.push(printed(whilst, command, program)?);
            }
        }
    }

    let mut seeds: Vec<Seed> = Vec::new();
    for choice in 0..Assignment::built_in().count() {
        seeds.extend(texts.iter().map(|text| Seed { choice, text: text.clone() }));
    }
    Ok(seeds)
}
