//! `whilst run` beside other languages, on the workloads of `xtask/bench/workloads.toml`.

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::peers::Peer;
use super::runner::{Measurement, Runner, is_installed};
use super::table::{heading, row};

#[derive(Deserialize)]
struct Workloads {
    workload: Vec<Workload>,
}

/// One program in both dialects. It reads `n`, and leaves its answer in `result`.
#[derive(Deserialize)]
struct Workload {
    name: String,
    n: u64,
    /// Whether its integers outgrow a machine word.
    #[serde(default)]
    big: bool,
    imp: String,
    r#while: String,
}

/// One table: `whilst` in both dialects, beside some peers.
struct Comparison<'a> {
    title: &'a str,
    /// Whether it takes the workloads with big integers, or the others.
    big: bool,
    /// Further flags for `whilst run`.
    flags: &'a str,
    /// What the workloads' `n` is divided by.
    divisor: u64,
    /// The ratios are to the first of these.
    peers: &'a [Peer],
}

/// What one workload costs.
struct Costs {
    imp: Measurement,
    r#while: Measurement,
    /// None for a peer that is not installed.
    peers: Vec<Option<Measurement>>,
}

pub(super) fn loops(runner: &Runner) -> Result<()> {
    let peers = &[Peer::Lua, Peer::C, Peer::LuaJit, Peer::Python];
    Comparison { title: "integer loops", big: false, flags: "", divisor: 1, peers }.print(runner)
}

pub(super) fn big_integers(runner: &Runner) -> Result<()> {
    Comparison { title: "big integers", big: true, flags: "", divisor: 1, peers: &[Peer::Python] }
        .print(runner)
}

pub(super) fn reference(runner: &Runner) -> Result<()> {
    let comparison = Comparison {
        title: "reference evaluators, a third of n",
        big: false,
        flags: "--semantics big-step",
        divisor: 3,
        peers: &[Peer::Ocaml],
    };
    comparison.print(runner)
}

/// The name, the imp program and the `n` of each workload whose integers fit a word.
pub(super) fn small_workloads() -> Result<Vec<(String, String, u64)>> {
    let small = workloads()?.into_iter().filter(|workload| !workload.big);
    Ok(small.map(|workload| (workload.name, workload.imp, workload.n)).collect())
}

fn workloads() -> Result<Vec<Workload>> {
    let Workloads { workload } = toml::from_str(include_str!("../../bench/workloads.toml"))?;
    Ok(workload)
}

impl Comparison<'_> {
    fn print(&self, runner: &Runner) -> Result<()> {
        let workloads = workloads()?;
        self.print_heading();

        let mut imp_ratios: Vec<f64> = Vec::new();
        let mut while_ratios: Vec<f64> = Vec::new();
        for workload in workloads.iter().filter(|workload| workload.big == self.big) {
            let costs = self.measure(runner, workload)?;
            let mut cells = vec![workload.name.clone(), costs.imp.to_string(), costs.r#while.to_string()];
            cells.extend(costs.peers.iter().map(|peer| cell_for(peer.as_ref())));

            if let Some(Some(yardstick)) = costs.peers.first() {
                let imp_ratio = costs.imp.seconds / yardstick.seconds;
                let while_ratio = costs.r#while.seconds / yardstick.seconds;
                cells.push(format!("{imp_ratio:.2}, {while_ratio:.2}"));
                imp_ratios.push(imp_ratio);
                while_ratios.push(while_ratio);
            } else {
                cells.push(String::new());
            }
            row(&cells);
        }

        if !imp_ratios.is_empty() {
            let empty_cells = " |".repeat(["imp", "while"].len() + self.peers.len());
            let imp_mean = geometric_mean(&imp_ratios);
            let while_mean = geometric_mean(&while_ratios);
            println!("| geometric mean |{empty_cells} {imp_mean:.2}, {while_mean:.2} |");
        }
        Ok(())
    }

    fn print_heading(&self) {
        let ratio = format!("imp, while ÷ {}", self.peers[0].name());
        let mut columns = vec![self.title, "imp", "while"];
        columns.extend(self.peers.iter().map(|peer| peer.name()));
        columns.push(&ratio);
        heading(&columns);
    }

    /// It fails unless all of them get the same result.
    fn measure(&self, runner: &Runner, workload: &Workload) -> Result<Costs> {
        let n = workload.n / self.divisor;
        let imp = self.measure_whilst(runner, "imp", &workload.imp, n)?;
        let r#while = self.measure_whilst(runner, "while", &workload.r#while, n)?;

        let mut peers: Vec<Option<Measurement>> = Vec::new();
        for peer in self.peers {
            match peer.prepare(runner, &workload.imp)? {
                Some(command) => peers.push(Some(runner.measure(&format!("{command} {n}"))?)),
                None => peers.push(None),
            }
        }

        for other in peers.iter().flatten().chain([&r#while]) {
            ensure!(other.output.trim() == imp.output, "the results of {} differ", workload.name);
        }
        Ok(Costs { imp, r#while, peers })
    }

    /// The output is reduced to the value of `result`, which is all that the peers print.
    fn measure_whilst(&self, runner: &Runner, dialect: &str, source: &str, n: u64) -> Result<Measurement> {
        runner.write("program", source)?;
        let flags = self.flags;
        let command =
            format!("whilst run program --dialect {dialect} --set n={n} --timeout 0 --format json {flags}");
        let mut measurement = runner.measure(&command)?;

        let report: serde_json::Value = serde_json::from_str(&measurement.output)?;
        measurement.output = report["store"]["result"].as_str().context("no result")?.to_owned();
        Ok(measurement)
    }
}

fn cell_for(peer: Option<&Measurement>) -> String {
    peer.map_or("not installed".to_owned(), Measurement::to_string)
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
}

/// A program with constructs that only imp has, and the same in Lua.
struct Translated {
    title: &'static str,
    imp: &'static str,
    lua: &'static str,
}

const CALLS_AND_CHOICE: [Translated; 2] = [
    Translated {
        title: "Fibonacci of 34, by recursion",
        imp: "begin proc fib(val n, res r) is if n < 2 then r := n else \
              begin var a := 0; call fib(n - 1, a); call fib(n - 2, r); r := r + a end; \
              begin var r := 0; call fib(34, r); print r end end",
        lua: "local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end print(fib(34))",
    },
    Translated {
        title: "a sum with a choice in each round",
        imp: "i := 0; s := 0; while i < 50000000 do ((s := s + i or s := i + s); i := i + 1); print s",
        lua: "local i, s = 0, 0 while i < 50000000 do s = s + i; i = i + 1 end print(s)",
    },
];

pub(super) fn calls(runner: &Runner) -> Result<()> {
    heading(&["calls and choice", "imp", Peer::Lua.name()]);
    for Translated { title, imp, lua } in CALLS_AND_CHOICE {
        runner.write("calls.while", imp)?;
        runner.write("calls.lua", lua)?;

        let whilst = runner.measure("whilst run calls.while --timeout 0")?;
        let peer = if is_installed("lua5.4") { Some(runner.measure("lua5.4 calls.lua")?) } else { None };
        if let Some(peer) = &peer {
            ensure!(whilst.output.starts_with(&peer.output), "the results of {title} differ");
        }
        row(&[title.to_owned(), whilst.to_string(), cell_for(peer.as_ref())]);
    }
    Ok(())
}
