//! Running a program on an input, and taking its answer.

use whilst_core::execute::Job;
use whilst_core::{
    Bindings, Halt, INPUT, Input, Limit, Limits, Monitor, ParseError, Program, Text, Unset, Value,
};
use whilst_languages::Language;

use super::answer::Answer;
use super::printed::{self, Way, Wording};
use crate::Verdict;
use crate::assignment::file::{Printed, ProgramFile};

/// The name by which `outputs` asks for the program's value.
pub(super) const VALUE: &str = "value";

const MOST_OUTPUT_BYTES: u64 = 1 << 20;

/// A program's answer, or the verdict and the reason for its having none.
pub(crate) type Outcome = Result<Answer, (Verdict, String)>;

/// A program that is ready to be tested.
pub(crate) struct Subject {
    pub(super) program: Box<dyn Program>,
    wording: Wording,
}

impl Subject {
    /// Whether it prints words that can tell a reader what a number means.
    pub(crate) fn has_labels(&self) -> bool {
        self.wording.has_labels
    }
}

pub(crate) struct Runner {
    language: Language,
    /// A value for each variable that a first store may have.
    given: Bindings,
    outputs: Vec<String>,
    reads: Vec<String>,
    prints: Option<Printed>,
    limits: Limits,
}

impl Runner {
    pub(super) fn new(file: &ProgramFile, language: &Language, fuel: u64, inputs: &[Bindings]) -> Runner {
        let mut given: Bindings = file.inputs.keys().map(|name| (name.clone(), Value::ZERO)).collect();
        given.extend(inputs.iter().flatten().map(|(name, value)| (name.clone(), value.clone())));
        given.retain(|name, _| !file.reads.contains(name) && name != INPUT);
        let mut limits = Limits::default();
        limits.fuel = fuel;
        limits.integer_bits = 1 << 16;
        limits.configurations = 100_000;
        limits.output_bytes = MOST_OUTPUT_BYTES;
        Runner {
            language: language.clone(),
            given,
            outputs: file.outputs.clone(),
            reads: file.reads.clone(),
            prints: file.prints,
            limits,
        }
    }

    pub(crate) fn parse(&self, source: &str) -> Result<Subject, ParseError> {
        let program = self.language.parse(source, &self.given, self.limits)?;
        Ok(Subject { wording: Wording::of(&*program), program })
    }

    /// The program under one other setting, if it is a program then.
    pub(crate) fn parse_with(&self, source: &str, key: &str, value: &str) -> Option<Subject> {
        let mut language = self.language.clone();
        language.settings.set(key, value).ok()?;
        let program = language.parse(source, &self.given, self.limits).ok()?;
        Some(Subject { wording: Wording::of(&*program), program })
    }

    /// Each value that a program can copy from `input`, under a name that is the same in all cases.
    pub(crate) fn named_values(&self, input: &Bindings) -> Bindings {
        let mut all = input.clone();
        if let Some(Value::Input(whole)) = all.remove(INPUT) {
            for (index, number) in whole.numbers().into_iter().enumerate() {
                let name = self.reads.get(index).cloned().unwrap_or_else(|| format!("{INPUT}{index}"));
                all.insert(name, Value::Int(number));
            }
        }
        all
    }

    pub(crate) fn run(&self, subject: &Subject, input: &Bindings, monitor: &Monitor) -> Outcome {
        let mut store = input.clone();
        let numbers: String =
            self.reads.iter().filter_map(|name| store.remove(name)).map(|n| format!("{n} ")).collect();
        let numbers = Input::new(&numbers);
        let mut job = Job::new(&store, monitor);
        job.limits = self.limits;
        job.input = Some(&numbers);
        let run = subject.program.run(None, &job).map_err(|error| (Verdict::Crash, error.message))?;
        let value = run.outcome.as_ref().map_err(|halt| self.failure(halt))?;
        let answer = self.answer(subject, value.as_ref(), &run.store, run.output.as_deref());
        if !run.chose {
            return Ok(answer);
        }
        // With a choice, it is right only if every execution that ends is.
        for ending in subject.program.explore(&job, false).finals {
            let other = self.answer(subject, ending.value.as_ref(), &ending.store, ending.output.as_deref());
            if other.text != answer.text {
                let text = format!("either {} or {}", answer.text, other.text);
                return Ok(Answer { text, numbers: None, ..answer });
            }
        }
        Ok(answer)
    }

    fn answer(
        &self,
        subject: &Subject,
        value: Option<&Value>,
        store: &Bindings,
        output: Option<&str>,
    ) -> Answer {
        let unset = (self.language.settings.unset == Unset::Zero).then_some(&Value::ZERO);
        let one = |name: &String| match store.get(name).or(value.filter(|_| name == VALUE)).or(unset) {
            Some(held) => format!("{name} = {held}"),
            None => format!("{name} has no value"),
        };
        let mut parts: Vec<String> = self.outputs.iter().map(one).collect();
        let variables = parts.join(", ");
        let output = output.unwrap_or_default();
        let mut numbers = None;
        match self.prints {
            Some(Printed::Exactly) => parts.push(format!("prints {}", Text::from(output))),
            Some(Printed::Words) => parts.push(format!("prints {}", Text::from(&*printed::words(output)))),
            Some(Printed::Numbers) => {
                let printed = subject.wording.numbers(output);
                parts.push(format!("prints {:?}", printed.found(Way::AsWritten)));
                numbers = Some(printed);
            }
            None => {}
        }
        Answer { text: parts.join(", "), variables, numbers }
    }

    fn failure(&self, halt: &Halt) -> (Verdict, String) {
        match halt {
            Halt::Stuck(stuck) => (Verdict::Crash, format!("it is stuck: {}", stuck.message)),
            Halt::Diverges => (Verdict::Timeout, "it never ends".to_owned()),
            Halt::Limit(Limit::IntegerBits | Limit::CallDepth | Limit::Memory) => {
                (Verdict::Memory, "it grows without bound".to_owned())
            }
            Halt::Limit(Limit::Output) => (Verdict::Timeout, "it never stops printing".to_owned()),
            Halt::Limit(_) => {
                (Verdict::Timeout, format!("it has not ended after {} iterations", self.limits.fuel))
            }
        }
    }
}
