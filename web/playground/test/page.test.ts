// The built page in Chromium, used by typing and clicking. Pictures go to `web/build`.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

import { type BrowserContextOptions, type Page, chromium } from "playwright-core";

const PATH = resolve("..", process.env.CARGO_TARGET_DIR ?? "target", "playground.html");
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
after(() => browser.close());

/** Opens the page with a state, and fails if it then throws, breaks its content policy or asks for anything. */
function visit(name: string, state: Record<string, string>, use: (page: Page) => Promise<void>, options: BrowserContextOptions = {}): void {
  void test(name, async () => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true, ...options });
    const trouble: string[] = [];
    page.on("pageerror", (error) => trouble.push(error.message));
    page.on("console", (message) => message.text().includes("Content Security") && trouble.push(message.text()));
    page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || trouble.push(request.url()));
    await page.goto(`${pathToFileURL(PATH).href}#${new URLSearchParams(state).toString()}`);
    await use(page);
    await page.screenshot({ path: `build/${name.replaceAll(/\W+/g, "-")}.png`, fullPage: true });
    assert.deepEqual(trouble, []);
    await page.close();
  });
}

const result = (page: Page, selector = ""): Promise<string> => page.locator(`#result[aria-busy=false] ${selector}`).first().innerText();
const tab = (page: Page, name: string): Promise<void> => page.getByRole("tab", { name, exact: true }).click();

async function type(page: Page, label: string, text: string): Promise<void> {
  await page.getByRole("textbox", { name: label, exact: true }).click();
  await page.keyboard.press("Control+a");
  await page.keyboard.type(text);
}

void test("the page is small", () => assert.ok(gzipSync(readFileSync(PATH)).length < 3_000_000));

visit("steps", {}, async (page) => {
  assert.equal((await result(page)).trim(), "{x → 1, y → 120}");
  await page.getByLabel("Initial store").fill("x=3");
  await tab(page, "Steps");
  assert.equal(await result(page, "#term mark"), "y := 1");
  await page.getByRole("button", { name: "Forward" }).click();
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"]) await page.keyboard.press(key);
  await page.reload();
  assert.deepEqual([await result(page, "#term mark"), await result(page, "#rule .label")], ["y := y * x", "[ass_sos]"]);
});

visit("an error is fixed", {}, async (page) => {
  // The text goes in at once. Key by key, the errors of a shorter text could still be on show, each with a fix.
  await type(page, "Program", "");
  await page.keyboard.insertText("/* é😀 */ if 1 < 2 x := 1 else skip");
  await page.getByRole("button", { name: "Fix it" }).click();
  assert.equal((await result(page)).trim(), "{x → 1}");
  assert.deepEqual(await page.locator(".token-keyword").allInnerTexts(), ["if", "then", "else", "skip"]);
  await page.goto(pathToFileURL(PATH).href);
  assert.equal((await result(page)).trim(), "{x → 1}");
});

visit("each example works", {}, async (page) => {
  const expected = {
    "Input and output": /16\s+9\s+4\s+1/,
    "A derivation tree": /\{x → 7, y → 5, z → 5\}/,
    "Static and dynamic scope": /result → 8/,
    "A law": /^equivalent/,
    "A false triple": /x → 0/,
    "An exercise": /to be filled in/,
    "Expression WHILE": /10/,
    "The λ-calculus": /Still to run/i,
    "Types in λ_W": /19/,
    "Two threads in a race": /x → 1\}[^]*x → 2\}/,
  };
  for (const [name, pattern] of Object.entries(expected)) {
    await page.getByLabel("Examples").selectOption(name);
    assert.match(await result(page), pattern);
    await page.screenshot({ path: `build/example-${name.replaceAll(/\W+/g, "-")}.png`, fullPage: true });
  }
  assert.equal(await page.locator(".vertex-final").count(), 3);
  await page.goBack();
  assert.match(await result(page), /19/);
});

visit("practice", { task: "practice", program: "x := 1; y := x + 1" }, async (page) => {
  await page.getByRole("button", { name: "Start a tree" }).click();
  await page.locator("#result .inference").first().waitFor();
  assert.match(await result(page), /to be filled in/);
  await type(page, "Your derivation", "<x := 1; y := x + 1, {}>\n=> <y := x + 1, {x -> 1}>\n=> {x -> 1, y -> 3}");
  assert.match(await result(page, "#verdict"), /^1 error/);
  await page.locator("a.error").click();
  await page.reload();
  assert.match(await result(page, "#verdict"), /^1 error/);
  await page.screenshot({ path: "build/practice-wrong.png" });
  await page.getByRole("textbox", { name: "Your derivation" }).press("Control+End");
  for (const key of ["ArrowLeft", "Backspace", "2"]) await page.keyboard.press(key);
  assert.match(await result(page, "#verdict"), /^ok/);
});

visit("an endless program is stopped", { program: "while true do x := x + 1" }, async (page) => {
  await page.locator(".token-keyword").first().waitFor();
  await page.getByRole("button", { name: "Stop" }).click();
  assert.equal(await result(page), "Stopped.");
  await type(page, "Program", "x := 6 * 7");
  assert.equal((await result(page)).trim(), "{x → 42}");
});

visit("huge programs get an answer", { program: `x := ${"1 + ".repeat(100_000)}1` }, async (page) => {
  for (const name of ["Run", "Steps", "Tree", "All executions"]) {
    await tab(page, name);
    assert.match(await result(page), /100001|too large|deeply|Stopped after/);
  }
  await type(page, "Program", "skip");
  await tab(page, "Run");
  assert.equal((await result(page)).trim(), "{}");
});

const MARKUP = "<img src=x onerror=alert(1)>";
const hostile = { program: `print "${MARKUP}"`, answer: `<skip, {}> -> {} since ${MARKUP}`, other: MARKUP, step: MARKUP, task: MARKUP };
visit("text from a link stays text", hostile, async (page) => {
  for (const name of ["Run", "Steps", "Tree", "All executions", "Law", "Practice"]) {
    await tab(page, name);
    assert.ok((await result(page)).includes("<img src=x"), name);
    assert.equal(await page.locator("#result img").count(), 0);
  }
});

visit(
  "phone",
  { task: "tree", program: "x := 1; y := x" },
  async (page) => {
    assert.match(await result(page, "#drawing"), /\[comp_ns\]/);
    await page.getByRole("tab", { name: "Tree" }).focus();
    for (const key of ["ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
    assert.match(await result(page), /\[while_tt_ns\]/);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 375));
    assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(22, 24, 29)");
  },
  { viewport: { width: 375, height: 700 }, isMobile: true, colorScheme: "dark" },
);
