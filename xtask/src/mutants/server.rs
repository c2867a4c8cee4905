//! The Python process that holds the mutants of one interpreter.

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
    end: String,
    printed: String,
}

impl Run {
    pub(super) fn into_printed(self) -> String {
        self.printed
    }

    pub(super) fn into_response(self) -> Response {
        match self.end.as_str() {
            "exited" => Response::Printed { text: self.printed, succeeded: true },
            "failed" => Response::Printed { text: String::new(), succeeded: false },
            _ => Response::Meant(Answer::bare(Ending::Endless)),
        }
    }

    pub(super) fn reply(self, exam: &Exam, question: &Question) -> Reply {
        let answer = match self.end.as_str() {
            "exited" => exam.read(question, &self.printed, true),
            "failed" => exam.read(question, "", false),
            _ => Answer::bare(Ending::Endless),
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
        let (requests, responses) = process.stdin.take().zip(process.stdout.take()).context("no pipes")?;
        Ok(Server { process, requests, responses: BufReader::new(responses) })
    }

    /// What a mutant, or else the original, does with each question.
    pub(super) fn ask_all(&mut self, exam: &Exam, mutant: Option<usize>) -> Result<Vec<Run>> {
        exam.questions().iter().map(|question| self.call(json!(["ask", mutant, question.input]))).collect()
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
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
