//! The pages, driven in Chromium.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::*;

const HELPERS: &str = r"
const $ = (selector) => document.querySelector(selector), all = (selector) => [...document.querySelectorAll(selector)];
const text = (selector) => $(selector)?.innerText.trim();
const press = (key) => document.body.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
const seen = [];";

/// What `script` has put in `seen` after it has run on the page.
pub(crate) fn drive(page: &str, script: &str) -> Value {
    assert!(!page.contains("http:") && !page.contains("https:"), "the page must work offline");
    let report =
        "document.title = 'seen:' + encodeURIComponent(JSON.stringify(seen)).replace(/%/g, ' ') + ':seen'";
    let files =
        folder(&[("page.html", format!("{page}<script type=module>{HELPERS}\n{script}\n{report}</script>"))]);
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    chromium.args(["--disable-component-update", "--disable-sync", "--window-size=1600,900", "--dump-dom"]);
    // Chromium does not start as root with its sandbox on.
    if Output::of(Command::new("id").arg("-u"), b"").stdout.trim() == "0" {
        chromium.arg("--no-sandbox");
    }
    let path = files.path().display();
    let dom = Output::of(
        chromium.arg(format!("--user-data-dir={path}/profile")).arg(format!("file://{path}/page.html")),
        b"",
    )
    .stdout;
    let report = dom
        .split_once("<title>seen:")
        .and_then(|(_, rest)| rest.split_once(":seen"))
        .expect("the script ran to its end")
        .0;
    let mut pieces = report.split(' ');
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    pieces.for_each(|piece| {
        bytes.extend([u8::from_str_radix(&piece[..2], 16).unwrap()].iter().chain(&piece.as_bytes()[2..]))
    });
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
fn the_stepper_steps() {
    if !installed("chromium") {
        return;
    }
    let script =
        "const look = () => seen.push([text('#term mark'), text('#store .changed'), text('#rule .label')]);
        look(); press('ArrowRight'); look(); press('End'); seen.push(text('#verdict'));
        press('ArrowLeft'); look(); $('#first').click(); look();
        const paper = () => getComputedStyle(document.body).backgroundColor, light = paper();
        $('#theme').click(); seen.push(light !== paper());";
    let first = json!(["y := 1", null, "[ass_sos]"]);
    let second = json!(["while ¬(x = 1) do (y := y * x; x := x - 1)", "y → 1", "[while_sos]"]);
    let expected =
        json!([first, second, "Terminates: {x → 1, y → 6}", ["skip", null, "[skip_sos]"], first, true]);
    assert_eq!(drive(&whilst("trace --format html --set x=3", FACTORIAL).stdout, script), expected);
}

#[test]
fn the_stepper_shows_only_a_window_of_ten_thousand_steps() {
    if !installed("chromium") {
        return;
    }
    let page = whilst("trace --format html", "// </script><img src=x> <!--\nwhile true do x := x + 1").stdout;
    let script = "press('End'); press('PageUp');
        seen.push($('#position').value, text('#store div').split(' ')[2], all('*').length < 300, all('img').length, $('pre').textContent.slice(0, 12))";
    assert_eq!(drive(&page, script), json!(["9900", "3300", true, 0, "// </script>"]));
}

#[test]
fn the_tree_folds() {
    if !installed("chromium") {
        return;
    }
    let script = "const count = () => seen.push(all('#drawing [id^=node-]').length);
        count(); $('#node-2').click(); count(); seen.push(text('#rule .label').split('\\n')[0]);
        $('#shape').click(); count(); $('#fold').click(); count(); $('#unfold').click(); count();";
    assert_eq!(
        drive(&whilst("derive --format html --set x=3", FACTORIAL).stdout, script),
        json!([11, 3, "[while_tt_ns]", 3, 1, 11])
    );
    let deep = whilst("derive --format html", "while x < 5000 do x := x + 1").stdout;
    assert_eq!(
        drive(&deep, "seen.push(all('.row').length); $('#more').click(); seen.push(all('.row').length)"),
        json!([1000, 2000])
    );
}
