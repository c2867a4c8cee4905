//! Messages as bytes: headers, an empty line, and JSON-RPC. No message, however malformed, costs more than itself.

use std::io::{self, BufRead, Read, Write};

use serde_json::{Value as Json, json};

/// Far more than the largest file that is analysed.
const LONGEST_CONTENT: u64 = 256 << 20;
const LONGEST_HEADER: u64 = 1 << 20;

/// The codes of errors, from the protocol.
#[derive(Clone, Copy)]
pub(super) enum Code {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    ServerNotInitialized = -32002,
    RequestFailed = -32803,
}

/// Why a request has no result.
pub(super) struct Failure(pub(super) Code, pub(super) String);

impl From<whilst_api::Error> for Failure {
    fn from(error: whilst_api::Error) -> Failure {
        Failure(Code::RequestFailed, error.to_string())
    }
}

pub(super) enum Message {
    Request {
        id: Json,
        method: String,
        params: Json,
    },
    Notification {
        method: String,
        params: Json,
    },
    /// The server asks nothing, so it has no use for one.
    Response,
    /// The `id` is null if it cannot be told.
    Malformed {
        id: Json,
        failure: Failure,
        may_be_a_change: bool,
    },
}

/// The next message, or None at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Message>> {
    let Some(length) = content_length(input)? else { return Ok(None) };
    let mut content = input.take(length);
    if length > LONGEST_CONTENT {
        io::copy(&mut content, &mut io::sink())?;
        let failure = Failure(Code::InvalidRequest, "the message is too long".to_owned());
        return Ok(Some(Message::Malformed { id: Json::Null, failure, may_be_a_change: true }));
    }
    let mut bytes: Vec<u8> = Vec::new();
    content.read_to_end(&mut bytes)?;
    if (bytes.len() as u64) < length {
        return Ok(None);
    }
    Ok(Some(parse(&String::from_utf8_lossy(&bytes))))
}

/// Reads up to the next empty line that follows a length, and so passes over whatever is no message.
fn content_length(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length: Option<u64> = None;
    loop {
        let mut bytes: Vec<u8> = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut bytes)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
        // After a length that was too short, the rest of that message is on the line of this header.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return Ok(length);
        }
    }
}

fn parse(text: &str) -> Message {
    let malformed = |id: Json, code: Code, why: String| Message::Malformed {
        id,
        failure: Failure(code, why),
        may_be_a_change: text.contains("didChange\""),
    };
    let mut message: Json = match serde_json::from_str(&without_lone_surrogates(text)) {
        Ok(message) => message,
        Err(error) => return malformed(Json::Null, Code::ParseError, format!("this is not JSON: {error}")),
    };
    let mut take = |key: &str| message.get_mut(key).map(Json::take);
    let is_response = take("result").is_some() || take("error").is_some();
    let params = take("params").unwrap_or_default();
    let is_id = |id: &Json| id.is_number() || id.is_string();
    match (take("method"), take("id")) {
        (Some(Json::String(method)), None) => Message::Notification { method, params },
        (Some(Json::String(method)), Some(id)) if is_id(&id) => Message::Request { id, method, params },
        (None, _) if is_response => Message::Response,
        (_, id) => {
            let why = "a request is an object with a `method`, and a number or a string as its `id`";
            malformed(id.filter(is_id).unwrap_or_default(), Code::InvalidRequest, why.to_owned())
        }
    }
}

/// An editor that counts in UTF-16 may hold half of a character, as `\ud83d`, which no Rust string can.
/// The replacement character takes its place. That is one unit too, so all positions stay right.
fn without_lone_surrogates(json: &str) -> String {
    const ESCAPE: usize = r"\u0000".len();
    // A character beyond 16 bits is a high surrogate and then a low one.
    const FIRST_HIGH: u16 = 0xD800;
    const LAST_HIGH: u16 = 0xDBFF;
    const FIRST_LOW: u16 = 0xDC00;
    const LAST_LOW: u16 = 0xDFFF;

    let unit = |text: &str| u16::from_str_radix(text.get(..ESCAPE)?.strip_prefix(r"\u")?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(backslash) = rest.find('\\') {
        mended += &rest[..backslash];
        rest = &rest[backslash..];
        let (length, is_lone) = match (unit(rest), rest.get(ESCAPE..).and_then(unit)) {
            (Some(FIRST_HIGH..=LAST_HIGH), Some(FIRST_LOW..=LAST_LOW)) => (2 * ESCAPE, false),
            (Some(FIRST_HIGH..=LAST_LOW), _) => (ESCAPE, true),

            _ if rest.starts_with(r"\\") => (2, false),
            _ => (1, false),
        };
        mended += if is_lone { r"\ufffd" } else { &rest[..length] };
        rest = &rest[length..];
    }
    mended + rest
}

pub(super) fn response(id: Json, result: Result<Json, Failure>) -> Json {
    match result {
        Ok(result) => json!({"jsonrpc": "2.0", "id": id, "result": result}),
        Err(Failure(code, message)) => {
            json!({"jsonrpc": "2.0", "id": id, "error": {"code": code as i32, "message": message}})
        }
    }
}

pub(super) fn notification(method: &str, params: Json) -> Json {
    json!({"jsonrpc": "2.0", "method": method, "params": params})
}

pub(super) fn write(message: &Json, out: &mut impl Write) -> io::Result<()> {
    let content = message.to_string();
    write!(out, "Content-Length: {}\r\n\r\n{content}", content.len())?;
    out.flush()
}
