// Measures the time from a keystroke to the frame that shows the new tokens, in the built page.

import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { preview } from "vite";
import { fragmentOf, LAUNCH } from "../tests/browser.mjs";

const KEYSTROKES = 21;
const JSON_LINE = '{"name": "Ada Lovelace", "scores": [12, -0.5, 6.02e23], "active": true},\n';
const C_LINE = 'if (count < 0x10) printf("%d lines\\n", lines(text) + 1); /* done */\n';

/** @type {[language: string, line: string, bytes: number, typedIn: string][]} */
const CASES = [
  ["json", JSON_LINE, 2_000, "Grammar"],
  ["c", C_LINE, 2_000, "Grammar"],
  ["c", C_LINE, 2_000, "Input"],
  ["json", JSON_LINE, 1_000_000, "Grammar"],
  ["json", JSON_LINE, 1_000_000, "Input"],
];

/** Runs in the page. It resolves after the frame in which the answer to the next keystroke is drawn. */
function nextLatency() {
  const latency = new Promise((resolve) => {
    const onKey = (/** @type {Event} */ { timeStamp }) => {
      const observer = new MutationObserver(() => {
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
      });
      observer.observe(document.querySelector(".summary") ?? document, { childList: true });
    };
    addEventListener("keydown", onKey, { once: true, capture: true });
  });
  return { latency };
}

const server = await preview({ preview: { host: "127.0.0.1", port: 0 } });
const browser = await chromium.launch(LAUNCH);
console.log("| grammar | input | typed in | median | slowest |\n|---|---|---|---|---|");
for (const [language, line, bytes, typedIn] of CASES) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
  const rules = readFileSync(new URL(`../../examples/grammars/${language}.lexgen`, import.meta.url), "utf8");
  // Each keystroke in the grammar lengthens the last rule, so the whole lexer is built again.
  const state = { grammar: `${rules}Typed = "@";`, input: line.repeat(bytes / line.length) };
  await page.goto(`${server.resolvedUrls?.local[0]}${fragmentOf(state)}`);
  await page.locator(".why li").first().waitFor();
  await page.getByRole("textbox", { name: typedIn, exact: true }).press("Control+End");
  for (const _ of '";') await page.keyboard.press("ArrowLeft");
  const times = [];
  for (let count = 0; count < KEYSTROKES; count++) {
    await page.waitForTimeout(200);
    const next = await page.evaluateHandle(nextLatency);
    await page.keyboard.press("x");
    times.push(Math.round(await next.evaluate(({ latency }) => latency)));
  }
  if (!/^[\d,]+ tokens/.test(await page.locator(".summary").innerText()))
    throw new Error("the grammar broke");
  times.sort((a, b) => a - b);
  const cells = [language.toUpperCase(), `${bytes / 1000} KB`, `the ${typedIn.toLowerCase()}`];
  console.log(`| ${cells.join(" | ")} | ${times[KEYSTROKES >> 1]} ms | ${times.at(-1)} ms |`);
  await page.close();
}
await browser.close();
await server.close();
