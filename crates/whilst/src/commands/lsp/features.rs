//! The answer to each request about a file that is open.

use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};
use whilst_api::editor::Document;
use whilst_api::{Diagnostic, Error, FileError, Host, Setup, Severity, Source, Span, fmt};

use super::places::{Places, path_of};
use super::wire::{Code, Failure};
use super::{tokens, wording};
use crate::backstop::MIB;
use crate::system::WITHOUT_SOLVER;

/// The protocol's numbers for the severities.
const ERROR: u8 = 1;
const WARNING: u8 = 2;

/// What ends a line besides a line feed, when a command reads a file.
const OTHER_LINE_ENDS: [char; 4] = ['\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// This machine's files, and not its standard input, which is the editor's.
struct Files;

impl Host for Files {
    fn read(&self, path: &Path, limit: u64) -> Result<String, FileError> {
        WITHOUT_SOLVER.read(path, limit)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        WITHOUT_SOLVER.canonical(path)
    }
}

/// A file that the editor has open.
pub(super) struct Open {
    text: String,
    uri: String,
    path: String,
    /// Whether the editor calls it LaTeX or Markdown.
    is_prose: bool,
    /// Whether a change could not be read, so that the editor may have another text.
    is_stale: bool,
}

impl Open {
    pub(super) fn new(uri: &str, language: &str, text: &str) -> Open {
        Open {
            text: text.to_owned(),
            uri: uri.to_owned(),
            path: path_of(uri).unwrap_or_default().display().to_string(),
            is_prose: ["tex", "latex", "plaintex", "markdown"].contains(&language),
            is_stale: false,
        }
    }

    /// Whole texts were asked for, but a change to a range must not be taken for one.
    pub(super) fn change(&mut self, changes: &Json) {
        let Some(changes) = changes.as_array() else { return self.miss_change() };
        for change in changes {
            match (change["text"].as_str(), &change["range"]) {
                (Some(whole), Json::Null) => {
                    self.text = whole.to_owned();
                    self.is_stale = false;
                }
                (Some(part), range) if let Some(span) = Places::of(&self.text).span(range) => {
                    self.text.replace_range(span.range(), part);
                }
                _ => self.miss_change(),
            }
        }
    }

    pub(super) fn miss_change(&mut self) {
        self.is_stale = true;
    }

    /// Fails if an edit could undo what the user has typed.
    fn check_is_current(&self) -> Result<(), Error> {
        if self.is_stale {
            return Err(Error::usage("a change to this file was lost; change it again, or open it anew"));
        }
        Ok(())
    }

    /// The text with lines that end where a command's would, and with every token at the same offset.
    fn with_line_feeds(&self) -> String {
        let mut text = self.text.replace("\r\n", " \n");
        for ending in OTHER_LINE_ENDS {
            text = text.replace(ending, &format!("{}\n", " ".repeat(ending.len_utf8() - 1)));
        }
        text
    }

    /// There is no clock here, so the other limits keep each answer quick.
    fn setup(&self) -> Result<Setup<'static>, Error> {
        let mut setup = Setup::new(&Files);
        setup.limits.source_bytes = 4 * MIB;
        setup.limits.memory_bytes = 256 * MIB;
        setup.limits.fuel = 5_000;
        setup.limits.configurations = 50_000;
        setup.limits.integer_bits = 1 << 16;
        setup.look.wording = wording::WORDING;
        if let Some(folder) = Path::new(&self.path).parent() {
            setup.find_course(folder)?;
        }
        Ok(setup)
    }

    fn is_rules(&self) -> bool {
        self.uri.ends_with(".rules")
    }

    /// Reads the text, and answers a question about it.
    fn with<T>(&self, answer: impl FnOnce(&Document<'_>, &Places<'_>) -> T) -> Result<T, Error> {
        let read = if self.is_rules() {
            Document::read_rules
        } else if self.is_prose {
            Document::read_derivations
        } else {
            Document::read
        };
        let source = Source { name: &self.path, text: &self.with_line_feeds() };
        Ok(answer(&read(source, &self.setup()?), &Places::of(&self.text)))
    }

    fn diagnostic(&self, own: &Diagnostic, places: &Places<'_>) -> Json {
        let mut message = own.message.clone();
        for line in [own.label.as_str(), own.help.as_deref().unwrap_or("")] {
            if !line.is_empty() {
                message += &format!("\n{line}");
            }
        }
        let related = own
            .related
            .iter()
            .map(|(span, label)| json!({"location": self.location(*span, places), "message": label}));
        json!({
            "range": places.range(own.span),
            "severity": if own.severity == Severity::Error { ERROR } else { WARNING },
            "source": "whilst",
            "message": message,
            "relatedInformation": related.collect::<Json>(),
        })
    }

    fn location(&self, span: Span, places: &Places<'_>) -> Json {
        json!({"uri": self.uri, "range": places.range(span)})
    }

    fn edit(&self, spans: &[Span], text: &str, places: &Places<'_>) -> Json {
        let edits = spans.iter().map(|&span| json!({"range": places.range(span), "newText": text}));
        json!({"changes": {&self.uri: edits.collect::<Json>()}})
    }

    pub(super) fn diagnostics(&self) -> Vec<Json> {
        let all = self.with(|document, places| {
            document.diagnostics.iter().map(|own| self.diagnostic(own, places)).collect()
        });
        all.unwrap_or_else(|error| {
            vec![self.diagnostic(&Diagnostic::error(error.to_string(), Span::default()), &Places::of(""))]
        })
    }

    /// Answers a request about the position that its parameters name.
    fn at<T>(
        &self,
        params: &Json,
        answer: impl FnOnce(&Document<'_>, &Places<'_>, u32) -> T,
    ) -> Result<T, Failure> {
        self.with(|document, places| {
            let offset = places.offset(&params["position"]).ok_or_else(|| lacks("position"))?;
            Ok(answer(document, places, offset))
        })?
    }

    pub(super) fn fixes(&self, params: &Json) -> Result<Json, Failure> {
        const KIND: &str = "quickfix";
        let is_wanted = params["context"]["only"].as_array().is_none_or(|kinds| kinds.contains(&json!(KIND)));
        if !is_wanted || self.is_stale {
            return Ok(json!([]));
        }
        self.with(|document, places| {
            let asked = places.span(&params["range"]).ok_or_else(|| lacks("range"))?;
            let line = |offset: u32| places.line(offset as usize);
            let is_near = |own: &&Diagnostic| {
                line(own.span.start) <= line(asked.end) && line(asked.start) <= line(own.span.end)
            };
            let action = |own: &Diagnostic| {
                let fix = own.fix.as_ref()?;
                Some(json!({
                    "title": own.help.as_ref().unwrap_or(&own.message),
                    "kind": KIND,
                    "diagnostics": [self.diagnostic(own, places)],
                    "edit": self.edit(&[fix.span], &fix.replacement, places),
                }))
            };
            Ok(document.diagnostics.iter().filter(is_near).filter_map(action).collect())
        })?
    }

    /// A text with errors is left as it is. The new text keeps the editor's line endings.
    pub(super) fn format(&self, _: &Json) -> Result<Json, Failure> {
        if self.is_prose {
            return Ok(Json::Null);
        }
        self.check_is_current()?;
        let setup = self.setup()?;
        let text = self.text.replace("\r\n", "\n").replace(OTHER_LINE_ENDS, "\n");
        let Ok(report) = fmt::Request::default().on_source(Source { name: &self.path, text: &text }, &setup)
        else {
            return Ok(Json::Null);
        };
        let refuse =
            |reason: &str| Err(Failure(Code::RequestFailed, format!("the file is left as it is: {reason}")));
        if let Some(reason) = &report.refusal {
            return refuse(reason);
        }
        if report.is_canonical {
            return Ok(json!([]));
        }
        if self.text.contains(char::REPLACEMENT_CHARACTER) {
            return refuse("it has a damaged character, which would be lost");
        }
        let new = if self.text.contains("\r\n") { report.text.replace('\n', "\r\n") } else { report.text };
        let whole = Places::of(&self.text).range(Span::new(0, self.text.len() as u32));
        Ok(json!([{"range": whole, "newText": new}]))
    }

    pub(super) fn hover(&self, params: &Json) -> Result<Json, Failure> {
        self.at(params, |document, places, offset| {
            let rules = document.rules_at(offset);
            if rules.is_empty() {
                return Json::Null;
            }
            let Some(lexeme) = document.lexeme_at(offset) else { return Json::Null };
            let value = format!("```text\n{}```", rules.replace('`', "'"));
            json!({"contents": {"kind": "markdown", "value": value}, "range": places.range(lexeme.span)})
        })
    }

    pub(super) fn definition(&self, params: &Json) -> Result<Json, Failure> {
        self.at(params, |document, places, offset| {
            document.definition(offset).map(|span| self.location(span, places)).into()
        })
    }

    pub(super) fn references(&self, params: &Json) -> Result<Json, Failure> {
        self.at(params, |document, places, offset| {
            let mut spans = document.occurrences(offset);
            if params["context"]["includeDeclaration"] == false {
                let declaration = document.definition(offset);
                spans.retain(|&span| Some(span) != declaration);
            }
            spans.into_iter().map(|span| self.location(span, places)).collect()
        })
    }

    pub(super) fn rename(&self, params: &Json) -> Result<Json, Failure> {
        let name = params["newName"].as_str().ok_or_else(|| lacks("newName"))?;
        self.check_is_current()?;
        self.at(params, |document, places, offset| {
            Ok(self.edit(&document.rename(offset, name)?, name, places))
        })?
    }

    /// The data by which the editor colours the text.
    pub(super) fn tokens(&self, _: &Json) -> Result<Json, Failure> {
        let data = self.with(|document, places| tokens::encode(document.lexemes(), &self.text, places))?;
        Ok(json!({"data": data}))
    }
}

fn lacks(parameter: &str) -> Failure {
    Failure(Code::InvalidParams, format!("the request has no valid `{parameter}`"))
}
