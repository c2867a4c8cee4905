//! The language server, message by message. The expected answers are those of version 3.17 of the protocol.

use serde_json::{Value as Json, json};

use crate::support::*;

const URI: &str = "untitled:program";

#[derive(Default)]
struct Client {
    sent: Vec<u8>,
}

impl Client {
    fn with_file(text: &str) -> Client {
        let mut client = Client::default();
        client.ask("initialize", "initialize", json!({"capabilities": {}}));
        client.tell("textDocument/didOpen", json!({"textDocument": {"uri": URI, "text": text}}));
        client
    }

    fn send(&mut self, content: impl AsRef<[u8]>) {
        let content = content.as_ref();
        self.sent.extend(format!("Content-Length: {}\r\n\r\n", content.len()).bytes());
        self.sent.extend(content);
    }

    fn tell(&mut self, method: &str, params: Json) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    fn ask(&mut self, id: &str, method: &str, params: Json) {
        self.send(json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string());
    }

    /// A request about a place on the first line of the file.
    fn ask_at(&mut self, id: &str, method: &str, column: usize, mut params: Json) {
        params["textDocument"] = json!({"uri": URI});
        params["position"] = json!({"line": 0, "character": column});
        self.ask(id, &format!("textDocument/{method}"), params);
    }

    fn finish(self) -> Replies {
        let output = Output::of(&mut command("lsp"), &self.sent);
        let framed = output.stdout.split("Content-Length: ").skip(1);
        let all =
            framed.map(|message| serde_json::from_str(message.split_once("\r\n\r\n").unwrap().1).unwrap());
        Replies { exit: output.exit, all: all.collect() }
    }
}

struct Replies {
    exit: i32,
    all: Vec<Json>,
}

impl Replies {
    fn to(&self, id: &str) -> &Json {
        self.all
            .iter()
            .find(|reply| reply["id"] == id)
            .unwrap_or_else(|| panic!("no {id} in {:#?}", self.all))
    }

    fn error_codes(&self) -> Vec<i64> {
        self.all.iter().filter_map(|reply| reply["error"]["code"].as_i64()).collect()
    }
}

fn start_of(located: &Json) -> usize {
    located["range"]["start"]["character"].as_u64().unwrap() as usize
}

/// A line of ASCII after a renaming, or None if that is refused.
fn renamed(line: &str, column: usize, name: &str) -> Option<String> {
    let mut client = Client::with_file(line);
    client.ask_at("rename", "rename", column, json!({"newName": name}));
    let replies = client.finish();
    let mut text = line.to_owned();
    for edit in replies.to("rename")["result"]["changes"][URI].as_array()?.iter().rev() {
        text.replace_range(start_of(edit)..edit["range"]["end"]["character"].as_u64()? as usize, name);
    }
    Some(text)
}

#[test]
fn requests_out_of_turn_get_errors_and_only_exit_ends_it() {
    let mut client = Client::default();
    client.ask("early", "shutdown", Json::Null);
    client.tell("textDocument/didOpen", json!({"textDocument": {"uri": URI, "text": "?"}}));
    for (id, method) in
        [("a", "initialize"), ("b", "initialize"), ("c", "$/what"), ("d", "shutdown"), ("e", "shutdown")]
    {
        client.ask(id, method, json!({}));
    }
    client.ask_at("late", "hover", 0, json!({}));
    client.tell("exit", Json::Null);
    let replies = client.finish();
    assert_eq!(replies.error_codes(), [-32002, -32600, -32601, -32600, -32600]);
    assert_eq!(replies.to("d").get("result"), Some(&Json::Null));
    assert_eq!((replies.all.len(), replies.exit), (7, 0));

    let mut client = Client::with_file("skip");
    client.tell("exit", Json::Null);
    assert_eq!(client.finish().exit, 1);
}

#[test]
fn a_malformed_message_costs_only_itself() {
    let mut client = Client::with_file("a := 1");
    client.send("{\"id\": 1, ");
    client.send(b"\xff\xfe");
    client.send("[]");
    client.send(r#"{"id": "nameless"}"#);
    client.send(r#"{"id": {}, "method": "shutdown"}"#);
    client.send(r#"{"id": 4, "result": null}"#);
    client.sent.extend(b"no header\r\n\r\nContent-Length: many\r\n\r\n{}Content-Length: 1\r\n\r\n{}");
    client.ask("nowhere", "textDocument/hover", json!({"textDocument": {"uri": URI}}));
    client.ask("nothing", "textDocument/hover", json!(7));
    client.ask_at("still", "definition", 0, json!({}));
    let replies = client.finish();
    assert_eq!(replies.error_codes(), [-32700, -32700, -32600, -32600, -32600, -32700, -32602, -32602]);
    assert_eq!(replies.to("nameless")["error"]["code"], -32600);
    assert_eq!(start_of(&replies.to("still")["result"]), 0);
}

#[test]
fn half_a_character_counts_as_one_unit_and_is_never_overwritten() {
    let mut client = Client::with_file("");
    let text = r"/*\ud83d \ud83d\ude00 \\ud83d \ude00*/a:=1;b:=a";
    client.send(format!(
        r#"{{"method": "textDocument/didOpen", "params": {{"textDocument": {{"uri": "{URI}", "text": "{text}"}}}}}}"#
    ));
    client.ask_at("uses", "references", 17, json!({"context": {"includeDeclaration": true}}));
    client.ask_at("format", "formatting", 0, json!({}));
    let replies = client.finish();
    let uses: Vec<usize> = replies.to("uses")["result"].as_array().unwrap().iter().map(start_of).collect();
    assert_eq!(uses, [17, 25]);
    assert_eq!(replies.to("format")["error"]["code"], -32803);
}

#[test]
fn references_have_the_declaration_only_if_asked() {
    for (include, expected) in [(true, &[10, 18, 23][..]), (false, &[18, 23])] {
        let mut client = Client::with_file("begin var a := 1; a := a end");
        client.ask_at("uses", "references", 23, json!({"context": {"includeDeclaration": include}}));
        let replies = client.finish();
        let uses: Vec<usize> =
            replies.to("uses")["result"].as_array().unwrap().iter().map(start_of).collect();
        assert_eq!(uses, expected);
    }
}

#[test]
fn renaming_follows_the_scopes_of_programs_and_triples() {
    // Each `@` is a place of the name, and the first is where the renaming is asked for.
    let cases = [
        ("a", "{@ = 0} while @ < 3 invariant @ <= 3 variant 3 - @ do @++ {@ = 3 && (forall a. a = a)}"),
        ("a", "{a > 0 && (exists @, b. @ > b) && a > 0} skip {true}"),
        ("a", "function f(@) = @ + 1 {f(a) > 0} skip {a > 0}"),
        ("f", "function @(f) = f + 1 {@(f) > 0} skip {true}"),
        ("min", "{@ = min(1, 2)} skip {@ > 0}"),
        ("T", "{@ > 0} skip {T}"),
        ("a", "{a = 0} begin var @ := a; {@ = 0} @ := 1 {@ = 1} end {a = 0}"),
        ("p", "begin proc p is skip; var @; @ := 1; call p end"),
        ("p", "procedure @(p) begin p := 1 end; @(2)"),
    ];
    for (old, text) in cases {
        let expected = Some(text.replace('@', "new"));
        assert_eq!(renamed(&text.replace('@', old), text.find('@').unwrap(), "new"), expected);
    }
    let refused = [
        ("{a = n} skip {true}", 1, "n"),
        ("{a = 1} skip {a = 1 or b = 1}", 1, "true"),
        ("{gcd(a, 2) = 1} skip {true}", 1, "f"),
        ("a := 1; x := 2", 0, "𝑥"),
        ("proc p(res r) is r := 1; call p(a)", 7, "other"),
    ];
    for (line, column, name) in refused {
        assert_eq!(renamed(line, column, name), None, "{line}");
    }
}

#[test]
fn renaming_reaches_the_end_of_a_long_line() {
    let line = "a := a + 1; ".repeat(4_000);
    assert_eq!(renamed(&line, 0, "count"), Some(line.replace('a', "count")));
}

#[test]
fn formatting_keeps_triples_line_endings_and_the_latest_text() {
    let formatted = |mut client: Client| {
        client.ask_at("format", "formatting", 0, json!({}));
        client.finish().to("format")["result"][0]["newText"].as_str().map(str::to_owned)
    };
    let triple = Client::with_file("{a = 0}\r\na:=1 // one\r\n{a = 1}\r\n");
    assert_eq!(formatted(triple).unwrap(), "{ a = 0 }\r\na := 1 // one\r\n{ a = 1 }\r\n");
    assert_eq!(formatted(Client::with_file("// one\ra:=1")).unwrap(), "// one\na := 1\n");
    assert_eq!(formatted(Client::with_file("{a = 0}\na := 1\n")), None);

    let changed = |change: Json| {
        let mut client = Client::with_file("a:=1;b:=2");
        client.tell(
            "textDocument/didChange",
            json!({"textDocument": {"uri": URI}, "contentChanges": [change]}),
        );
        client
    };
    let range = json!({"start": {"line": 0, "character": 0}, "end": {"line": 0, "character": 4}});
    assert_eq!(formatted(changed(json!({"range": range, "text": "skip"}))).unwrap(), "skip;\nb := 2\n");
    assert_eq!(formatted(changed(json!({"text": 7}))), None);
}

#[test]
fn a_triple_that_is_being_typed_has_the_errors_of_a_triple() {
    for text in ["{a +} skip {a = 1}", "{a = 1} skip {a +}", "// note\n{a = 1 ->} skip {true}"] {
        let replies = Client::with_file(text).finish();
        let message = replies.all[1]["params"]["diagnostics"][0]["message"].as_str().unwrap();
        assert!(message.starts_with("expected an expression in this assertion"), "{text}: {message}");
    }
}

#[test]
fn advice_names_a_line_of_the_course_file_and_that_line_works() {
    let program = "while x < 3 do\n  x := x + 1;\n  y := x";
    let replies = Client::with_file(program).finish();
    let diagnostics = replies.all[1]["params"]["diagnostics"].to_string();
    let line = r#"blocks = \"indented\""#;
    assert!(diagnostics.contains(&format!("`{line}` under `[settings]` in whilst.toml")), "{diagnostics}");

    let course = format!("version = 1\n[settings]\n{}\n", line.replace('\\', ""));
    let here = folder(&[("whilst.toml", course.as_str()), ("p.while", program)]);
    let run = whilst_in(here.path(), "run p.while --set x=3");
    assert_eq!(run.stdout, "{x → 3}\n", "`y := x` is in the body, and so is not run");
}

#[test]
fn a_file_of_rules_has_its_faults_underlined() {
    let diagnostics = |text: &str| {
        let mut client = Client::default();
        client.ask("initialize", "initialize", json!({"capabilities": {}}));
        client.tell(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": "untitled:own.rules", "text": text}}),
        );
        client.finish().all[1]["params"]["diagnostics"].clone()
    };
    assert_eq!(diagnostics("syntax S ::= reset x\n<reset x, s> -> s[x -> 0]"), json!([]));
    let faults = diagnostics("syntax S ::= reset x\n<reset x, s> -> s[x -> n]");
    assert_eq!(faults[0]["range"]["start"], json!({"line": 1, "character": 23}));
}
