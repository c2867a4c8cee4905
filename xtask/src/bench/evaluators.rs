//! `whilst run` beside other languages.

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::lab::{Lab, Reading, heading, row};
use super::peers::Peer;

#[derive(Deserialize)]
struct Workloads {
    workload: Vec<Workload>,
}

#[derive(Deserialize)]
struct Workload {
    name: String,
    n: u64,
    #[serde(default)]
    big: bool,
    imp: String,
    r#while: String,
}

/// One table: `whilst` in both dialects and some peers, of which the first is the yardstick.
struct Contest<'a> {
    title: &'a str,
    big: bool,
    flags: &'a str,
    /// What the workloads' `n` is divided by.
    shrink: u64,
    peers: &'a [(&'a str, Peer)],
}

pub(super) fn loops(lab: &Lab) -> Result<()> {
    let peers =
        &[("Lua 5.4", Peer::Lua), ("C", Peer::C), ("LuaJIT", Peer::LuaJit), ("CPython", Peer::Python)];
    Contest { title: "integer loops", big: false, flags: "", shrink: 1, peers }.hold(lab)
}

pub(super) fn big_integers(lab: &Lab) -> Result<()> {
    Contest { title: "big integers", big: true, flags: "", shrink: 1, peers: &[("CPython", Peer::Python)] }
        .hold(lab)
}

pub(super) fn reference(lab: &Lab) -> Result<()> {
    let (flags, peers) = ("--semantics big-step", &[("OCaml", Peer::Ocaml)]);
    Contest { title: "reference evaluators, a third of n", big: false, flags, shrink: 3, peers }.hold(lab)
}

impl Contest<'_> {
    fn hold(&self, lab: &Lab) -> Result<()> {
        let Workloads { workload: workloads } = toml::from_str(include_str!("../../bench/workloads.toml"))?;
        let ratio = format!("imp, while ÷ {}", self.peers[0].0);
        let peers: Vec<&str> = self.peers.iter().map(|(name, _)| *name).collect();
        heading(&[&[self.title, "imp", "while"], &peers[..], &[&ratio]].concat());
        let mut ratios: Vec<[f64; 2]> = Vec::new();
        for workload in workloads.iter().filter(|workload| workload.big == self.big) {
            let (own, peers) = self.compete(lab, workload)?;
            let shown =
                peers.iter().map(|peer| peer.as_ref().map_or("not installed".to_owned(), Reading::to_string));
            let ratio = peers[0].as_ref().map(|peer| own.each_ref().map(|own| own.seconds / peer.seconds));
            let last =
                ratio.map(|[imp, expressions]| format!("{imp:.2}, {expressions:.2}")).unwrap_or_default();
            row(&[
                vec![workload.name.clone(), own[0].to_string(), own[1].to_string()],
                shown.collect(),
                vec![last],
            ]
            .concat());
            ratios.extend(ratio);
        }
        let mean = |dialect: usize| {
            ratios.iter().map(|ratio| ratio[dialect]).product::<f64>().powf(1.0 / ratios.len() as f64)
        };
        if !ratios.is_empty() {
            println!("| geometric mean |{} {:.2}, {:.2} |", " |".repeat(2 + peers.len()), mean(0), mean(1));
        }
        Ok(())
    }

    fn compete(&self, lab: &Lab, workload: &Workload) -> Result<([Reading; 2], Vec<Option<Reading>>)> {
        let n = workload.n / self.shrink;
        let run = |dialect: &str, source: &str| -> Result<Reading> {
            lab.write("program", source)?;
            let reading = lab.measure(&format!(
                "whilst run program --dialect {dialect} --set n={n} --timeout 0 --format json {}",
                self.flags
            ))?;
            let report: serde_json::Value = serde_json::from_str(&reading.output)?;
            Ok(Reading {
                output: report["store"]["result"].as_str().context("no result")?.to_owned(),
                ..reading
            })
        };
        let own = [run("imp", &workload.imp)?, run("while", &workload.r#while)?];
        let mut peers: Vec<Option<Reading>> = Vec::new();
        for (_, peer) in self.peers {
            peers.push(
                peer.prepare(lab, &workload.imp)?
                    .map(|command| lab.measure(&format!("{command} {n}")))
                    .transpose()?,
            );
        }
        let agree =
            own.iter().chain(peers.iter().flatten()).all(|reading| reading.output.trim() == own[0].output);
        ensure!(agree, "the results of {} differ", workload.name);
        Ok((own, peers))
    }
}
