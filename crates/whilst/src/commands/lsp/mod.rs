//! A language server. What it says comes from `whilst_api::editor`; here is only the protocol.

mod features;
mod places;
mod tokens;
mod wire;
mod wording;

use std::collections::HashMap;
use std::io::{self, BufRead, Write};

use clap::Args;
use serde_json::{Value as Json, json};
use whilst_api::Exit;

use crate::messages::say;
use features::Open;
use tokens::TOKEN_TYPES;
use wire::{Code, Failure, Message};

#[derive(Args)]
#[command(after_help = "\
Example, as the command of a language server in your editor's settings:
  whilst lsp --stdio

The course is the file whilst.toml, in a program's folder or one above it.")]
pub(crate) struct Lsp {
    /// Makes no difference; some editors pass it
    #[arg(long)]
    stdio: bool,
}

impl Lsp {
    pub(super) fn execute(&self) -> Exit {
        let mut server = Server::default();
        match server.serve(&mut io::stdin().lock(), &mut io::stdout().lock()) {
            Ok(()) if server.stage == Stage::ShutDown => Exit::Success,
            Ok(()) => Exit::Negative,
            Err(error) => {
                say(&format!("error: cannot talk to the editor: {error}\n"));
                Exit::Error
            }
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Uninitialized,
    Serving,
    ShutDown,
}

#[derive(Default)]
struct Server {
    stage: Stage,
    /// By their addresses.
    open: HashMap<String, Open>,
}

impl Server {
    /// Goes on up to `exit`, or to the end of the input.
    fn serve(&mut self, input: &mut impl BufRead, out: &mut impl Write) -> io::Result<()> {
        while let Some(message) = wire::read(input)? {
            let replies = match message {
                Message::Request { id, method, params } => {
                    vec![wire::response(id, self.answer(&method, &params))]
                }
                Message::Notification { method, .. } if method == "exit" => break,
                Message::Notification { method, params } if self.stage == Stage::Serving => {
                    self.take_note(&method, &params)
                }
                Message::Notification { .. } | Message::Response => Vec::new(),
                Message::Malformed { id, failure, may_be_a_change } => {
                    if may_be_a_change {
                        for file in self.open.values_mut() {
                            file.miss_change();
                        }
                    }
                    vec![wire::response(id, Err(failure))]
                }
            };
            for reply in replies {
                wire::write(&reply, out)?;
            }
        }
        Ok(())
    }

    fn answer(&mut self, method: &str, params: &Json) -> Result<Json, Failure> {
        let refuse = |code: Code, why: &str| Err(Failure(code, why.to_owned()));
        match (self.stage, method) {
            (Stage::Uninitialized, "initialize") => {
                self.stage = Stage::Serving;
                Ok(introduction())
            }
            (Stage::Uninitialized, _) => refuse(Code::ServerNotInitialized, "`initialize` must come first"),
            (Stage::Serving, "initialize") => refuse(Code::InvalidRequest, "`initialize` may come only once"),
            (Stage::Serving, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Json::Null)
            }
            (Stage::Serving, _) => self.about_a_file(method, params),
            (Stage::ShutDown, _) => refuse(Code::InvalidRequest, "only `exit` may follow `shutdown`"),
        }
    }

    fn about_a_file(&self, method: &str, params: &Json) -> Result<Json, Failure> {
        let feature = match method {
            "textDocument/codeAction" => Open::fixes,
            "textDocument/formatting" => Open::format,
            "textDocument/hover" => Open::hover,
            "textDocument/definition" => Open::definition,
            "textDocument/references" => Open::references,
            "textDocument/rename" => Open::rename,
            "textDocument/semanticTokens/full" => Open::tokens,
            _ => return Err(Failure(Code::MethodNotFound, format!("there is no `{method}`"))),
        };
        let uri =
            uri_of(params).ok_or_else(|| Failure(Code::InvalidParams, "no file is named".to_owned()))?;
        match self.open.get(uri) {
            Some(file) => feature(file, params),
            None => Ok(Json::Null),
        }
    }

    /// Gives the diagnostics that the editor should then have.
    fn take_note(&mut self, method: &str, params: &Json) -> Vec<Json> {
        match (method, uri_of(params)) {
            ("textDocument/didOpen", Some(uri))
                if let Some(text) = params["textDocument"]["text"].as_str() =>
            {
                let language = params["textDocument"]["languageId"].as_str().unwrap_or_default();
                self.open.insert(uri.to_owned(), Open::new(uri, language, text));
                vec![self.publish(uri)]
            }
            ("textDocument/didChange", Some(uri)) if let Some(file) = self.open.get_mut(uri) => {
                file.change(&params["contentChanges"]);
                vec![self.publish(uri)]
            }
            ("textDocument/didClose", Some(uri)) => {
                self.open.remove(uri);
                vec![self.publish(uri)]
            }
            // A course may have changed.
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles", _) => {
                self.open.keys().map(|uri| self.publish(uri)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn publish(&self, uri: &str) -> Json {
        let diagnostics = self.open.get(uri).map_or_else(Vec::new, Open::diagnostics);
        wire::notification("textDocument/publishDiagnostics", json!({"uri": uri, "diagnostics": diagnostics}))
    }
}

fn introduction() -> Json {
    /// The editor is to send the whole text at each change.
    const FULL: u8 = 1;
    json!({
        "serverInfo": {"name": "whilst", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "textDocumentSync": {"openClose": true, "change": FULL, "save": true},
            "codeActionProvider": true,
            "documentFormattingProvider": true,
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": true,
            "semanticTokensProvider": {"legend": {"tokenTypes": TOKEN_TYPES, "tokenModifiers": []}, "full": true},
        },
    })
}

fn uri_of(params: &Json) -> Option<&str> {
    params["textDocument"]["uri"].as_str()
}
