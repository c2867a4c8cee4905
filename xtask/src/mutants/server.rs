//! The Python process that holds the mutants of one interpreter. Requests and responses are lines of JSON.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use whilst_conformance::inquiry::Reply;
use whilst_conformance::{Answer, Ending, Exam, Question};
use whilst_grader::Response;

pub(super) struct Server {
    process: Child,
    requests: ChildStdin,
    responses: BufReader<ChildStdout>,
}

/// What an interpreter did with one program.
#[derive(Deserialize)]
pub(super) struct Run {
    end: End,
    printed: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum End {
    Exited,
    Failed,
    /// It was stopped, having run for too long.
    Endless,
}

impl Run {
    pub(super) fn into_printed(self) -> String {
        self.printed
    }

    pub(super) fn into_response(self) -> Response {
        match self.end {
            End::Exited => Response::Printed { text: self.printed, succeeded: true },
            End::Failed => Response::Printed { text: String::new(), succeeded: false },
            End::Endless => Response::Meant(Answer::bare(Ending::Endless)),
        }
    }

    pub(super) fn reply(self, exam: &Exam, question: &Question) -> Reply {
        let answer = match self.end {
            End::Exited => exam.read(question, &self.printed, true),
            End::Failed => exam.read(question, "", false),
            End::Endless => Answer::bare(Ending::Endless),
        };
        Reply { answer, printed: self.printed }
    }
}

impl Server {
    pub(super) fn start(assignment: &str) -> Result<Server> {
        let mut python = Command::new("python3");
        python
            .args(["-B", "xtask/mutants/serve.py", assignment])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut process = python.spawn().context("cannot start python3")?;
        let requests = process.stdin.take().context("no pipes")?;
        let responses = BufReader::new(process.stdout.take().context("no pipes")?);
        Ok(Server { process, requests, responses })
    }

    /// Makes this share of the possible mutants, for these questions, and gives what was changed in each.
    pub(super) fn make_mutants(&mut self, questions: &[Question], share: f64) -> Result<Vec<String>> {
        let inputs: Vec<&str> = questions.iter().map(|question| question.input.as_str()).collect();
        self.call(json!(["prepare", inputs, share]))
    }

    /// What a mutant, or else the original, does with one question.
    pub(super) fn ask(&mut self, mutant: Option<usize>, question: &Question) -> Result<Run> {
        self.call(json!(["ask", mutant, question.input]))
    }

    pub(super) fn ask_all(&mut self, exam: &Exam, mutant: Option<usize>) -> Result<Vec<Run>> {
        exam.questions().iter().map(|question| self.ask(mutant, question)).collect()
    }

    /// `request` is the name of a method in `serve.py`, and its arguments.
    pub(super) fn call<T: DeserializeOwned>(&mut self, request: Value) -> Result<T> {
        self.requests.write_all(format!("{request}\n").as_bytes())?;
        let mut line = String::new();
        self.responses.read_line(&mut line)?;
        serde_json::from_str(&line).context("the mutants' process has failed")
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if self.process.kill().is_ok() {
            let _ = self.process.wait();
        }
    }
}
