//! What must hold for any text that is given as a program.

use std::io;

use whilst_core::execute::Job;
use whilst_core::{Bindings, Bracketing, Halt, Input, Limits, Monitor, ParseError, Program, Run, Semantics};
use whilst_languages::{Language, RuleFile, Selection};
use whilst_marking::Problem;
use whilst_render::tree::written::{self, Holes, Style};
use whilst_render::{Source, trace, tree};

use crate::{MONITOR, language, limits, split_text, view};

/// A text is refused with a reason, or is a program on which every tool agrees.
pub fn program(dialect: &str, bytes: &[u8]) {
    let Some((choice, text)) = split_text(bytes) else { return };
    let mut language = language(whilst_languages::dialect(dialect).expect("it is a dialect"), choice);
    language.notation.bracketing = Bracketing::Minimal;
    let inputs = Bindings::new();
    let program = match language.parse(&text, &inputs, limits()) {
        Ok(program) => program,
        Err(error) => return explain(&error, &text),
    };
    let mut job = Job::new(&inputs, &MONITOR);
    let input = Input::new("3 0 7 2");
    job.limits = limits();
    job.input = Some(&input);
    formats_faithfully(&*program, &text, &language);
    evaluators_agree(&*program, &job);
    limits_hold(&*program, &job, &text, &language);
    can_be_shown(&*program, &job, &text, &language);
    own_derivations_pass(&*program, &job, &language);
}

/// A file of rules is refused with a reason. Otherwise the program on its first line, which is a comment, keeps all limits.
pub fn rules(bytes: &[u8]) {
    let Some((choice, text)) = split_text(bytes) else { return };
    let mut selection = Selection::default();
    selection.set_dialect(whilst_languages::DIALECTS[choice % 2]);
    selection.add_rules(RuleFile { name: "input".to_owned(), text: text.clone() });
    if let Err(faults) = selection.extended() {
        return explain(
            &ParseError::Invalid(faults.faults.into_iter().map(|fault| fault.diagnostic).collect()),
            &text,
        );
    }

    let language = selection.language();
    let source = text.lines().next().unwrap_or("").trim_start_matches('#');
    let inputs = Bindings::new();
    let program = match language.parse(source, &inputs, limits()) {
        Ok(program) => program,
        Err(error) => return explain(&error, source),
    };
    let mut job = Job::new(&inputs, &MONITOR);
    job.limits = limits();
    limits_hold(&*program, &job, source, &language);
    can_be_shown(&*program, &job, source, &language);
}

pub(crate) fn explain(error: &ParseError, text: &str) {
    if let ParseError::Invalid(errors) = error {
        assert!(!errors.is_empty(), "refused without a reason");
        for error in errors {
            assert!(!Source { name: "input", text }.show(error, false, false).is_empty());
        }
    }
}

fn formats_faithfully(program: &dyn Program, text: &str, language: &Language) {
    let formatted = program.format(text, false);
    let again = language
        .parse(&formatted, &Bindings::new(), limits())
        .unwrap_or_else(|error| panic!("the canonical layout does not parse: {error}\n{formatted}"));
    assert_eq!(again.tree(), program.tree(), "the canonical layout is another program:\n{formatted}");
    assert_eq!(again.format(&formatted, false), formatted, "the canonical layout changes again");
}

fn evaluators_agree(program: &dyn Program, job: &Job<'_>) {
    let evaluators =
        [None, Some(Semantics::BigStep), Some(Semantics::SmallStep), Some(Semantics::Denotational)];
    let runs = evaluators.into_iter().filter_map(|semantics| program.run(semantics, job).ok());
    let settled: Vec<Run> =
        runs.filter(|run| !run.chose && !matches!(run.outcome, Err(Halt::Limit(_)))).collect();
    for pair in settled.windows(2) {
        let ends = |run: &Run| run.outcome != Err(Halt::Diverges);
        assert!(!ends(&pair[0]) || pair[0].output == pair[1].output, "the outputs differ");
        match (&pair[0].outcome, &pair[1].outcome) {
            (Ok(one), Ok(other)) => assert_eq!((one, &pair[0].store), (other, &pair[1].store)),
            (Err(Halt::Stuck(one)), Err(Halt::Stuck(other))) => assert_eq!(one.reason, other.reason),
            (one, other) => assert_eq!(one, other),
        }
    }
}

fn limits_hold(program: &dyn Program, job: &Job<'_>, text: &str, language: &Language) {
    for semantics in [None, Some(Semantics::BigStep), Some(Semantics::SmallStep)] {
        if let Ok(run) = program.run(semantics, job)
            && !run.chose
        {
            assert!(run.fuel_used <= job.limits.fuel, "a run used more than its fuel");
        }
    }
    if let Ok((_, derivation)) = program.derive(job) {
        assert!(derivation.nodes().len() as u64 <= job.limits.nodes, "a tree has too many nodes");
    }
    let found = program.explore(job, false);
    let is_within = found.configurations <= job.limits.configurations;
    assert!(is_within || found.cut_short.is_some(), "a search went past its limit");

    // With no time left and no other limit, whatever goes on is reported by the fuzzer as a timeout.
    let expired = Monitor::new();
    expired.time_out();
    let mut late = job.clone();
    late.monitor = &expired;
    late.limits = Limits::default();
    for semantics in
        [None, Some(Semantics::BigStep), Some(Semantics::SmallStep), Some(Semantics::Denotational)]
    {
        drop(program.run(semantics, &late));
    }
    assert!(program.explore(&late, false).cut_short.is_some(), "a search took no notice of the time");
    can_be_shown(program, &late, text, language);
}

fn can_be_shown(program: &dyn Program, job: &Job<'_>, text: &str, language: &Language) {
    let view = view(text, language);
    let traced = trace::write(program, job, (trace::Format::Text, true), &view, &mut io::sink());
    traced.expect("a sink takes anything").expect("there is no schedule to be wrong");
    if let Ok((run, derivation)) = program.derive(job) {
        for write in [tree::text, tree::latex] {
            write(&run, &derivation, &view, &mut io::sink()).expect("a sink takes anything");
        }
    }
}

fn own_derivations_pass(program: &dyn Program, job: &Job<'_>, language: &Language) {
    let style = Style { notation: &language.notation, holes: Holes::default() };
    let mut steps: Vec<u8> = Vec::new();
    let mut tree: Vec<u8> = Vec::new();
    let traced = written::steps(program, job, style, &mut steps).expect("memory takes anything");
    if !traced.is_ok_and(|run| run.outcome.is_ok()) {
        steps.clear();
    }
    if let Some((_, derivation)) = program.derive(job).ok().filter(|(run, _)| run.outcome.is_ok()) {
        let wrote = written::definitions(program, &mut tree)
            .and_then(|()| written::tree(&derivation, style, &mut tree));
        wrote.expect("memory takes anything");
    }
    for written in [steps, tree].iter().filter(|written| !written.is_empty()) {
        let written = String::from_utf8_lossy(written);
        // The manual says that these words start a remark.
        if written.contains(" since ") || written.contains(" because ") {
            continue;
        }
        let report = whilst_marking::mark(&written, &Problem::new(language, &MONITOR)).expect("it is small");
        assert!(report.is_valid(), "{written}\n{}", report.text(&view(&written, language)));
    }
}
