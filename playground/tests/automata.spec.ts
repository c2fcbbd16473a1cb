import { readFileSync } from "node:fs";
import { editor, expect, expectStates, narration, open, picture, press, test } from "./page";

const ABB = { page: "automata", regex: "(a|b)*abb" } as const;

// The sets and the names are those of the dragon book's example.
test("the subset construction goes forwards and back", async ({ page }) => {
  await open(page, { ...ABB, view: "subsets" });
  const [nfa, dfa, rows] = [picture(page, "NFA"), picture(page, "DFA"), page.locator("tbody tr")];
  await expectStates(nfa, "lit", ["0"]);
  await press(page, "Next step");
  await expectStates(nfa, "reached", ["1", "2", "4", "7"]);
  await expect(page.locator(".worklist")).toHaveText("WorklistA");
  await press(page, "Next step");
  await expect(narration(page)).toContainText("move(A, a) is {3, 8}");
  await expect(nfa.locator(".edge.lit text")).toHaveText(["a", "a"]);
  await press(page, "Next step");
  await expect(narration(page)).toContainText("The ε-closure of {3, 8} is {1, 2, 3, 4, 6, 7, 8}.");
  await expectStates(nfa, "reached", ["1", "2", "4", "6", "7"]);
  await expectStates(dfa, "future", ["C", "D", "E"]);
  await expect(rows).toHaveText(["→A{0, 1, 2, 4, 7}B", "B{1, 2, 3, 4, 6, 7, 8}"]);
  await press(page, "Previous step");
  await expect(rows).toHaveText(["→A{0, 1, 2, 4, 7}?"]);
  await press(page, "Last step");
  await expect(rows).toHaveText([/BC$/, /BD$/, /BC$/, /BE$/, /^\*E.*BC$/]);
  await expect(page.locator(".worklist")).toContainText("empty");
});

test("minimization goes in rounds, with the splitting words", async ({ page }) => {
  await open(page, { ...ABB, view: "minimize" });
  await expect(page.locator(".round")).toHaveText(["Round 01{A, B, C, D}2{E}"]);
  await press(page, "Last step");
  await expect(page.locator(".round li")).toHaveText([
    /^"b" is rejected from .*A, B, C.*accepted from .*D/,
    /^"bb"/,
  ]);
  await expect(picture(page, "DFA").locator(".badge")).toHaveText(["1", "2", "1", "3", "4"], {
    useInnerText: false,
  });
  await expectStates(picture(page, "Minimal DFA"), "grouped", ["A,C", "B", "D", "E"]);
});

test("minimization names the states that it leaves out", async ({ page }) => {
  const file = "start: p\naccept: q\np a q\nq a trap\ntrap a trap\nlost a p";
  await open(page, { page: "automata", kind: "file", view: "minimize", file });
  await expect(narration(page)).toContainText("No word leads to {lost}");
  await press(page, "Last step");
  await expect(narration(page)).toContainText("No word is accepted from {trap}");
  await expect(narration(page)).toContainText("has 2 states, or 3 with that dead state.");
});

test("a word is run in all three automata", async ({ page }) => {
  await open(page, { ...ABB, view: "run", word: "abb", step: 2 });
  await expectStates(picture(page, "NFA"), "lit", ["5", "9"]);
  await expectStates(picture(page, "DFA"), "lit", ["D"]);
  await press(page, "Next step");
  await expect(narration(page)).toContainText("the word is accepted");
  await page.getByLabel("Word", { exact: true }).fill("bb");
  await expectStates(picture(page, "Minimal DFA"), "lit", ["A,C"]);
  await expect(narration(page)).toContainText("the word is rejected");
});

test("states are eliminated until a regex is left", async ({ page }) => {
  await open(page, { page: "automata", kind: "file", view: "regex", eliminateFrom: "nfa", notation: "book" });
  await expect(page.locator(".result")).toHaveText("(0+1)*01");
  await press(page, "Next step");
  await expect(picture(page, "State elimination").locator(".edge.lit text")).toHaveText("01");
  await press(page, "Last step");
  await expect(picture(page, "State elimination").locator("[data-from] text")).toHaveText(["(0+1)*01"]);
});

test("a comparison gives a word, and points out the notation of books", async ({ page }) => {
  await open(page, { page: "automata", kind: "file", view: "compare", other: "(0|1)*1" });
  await expect(page.locator(".outcome")).toContainText(
    '"1" is accepted by the second and rejected by the first',
  );
  await editor(page, "Second automaton").fill("(0 + 1)* 0 1");
  await press(page, "Use that notation");
  await expect(page.locator(".outcome")).toContainText("Equal");
  await editor(page, "Second automaton").fill("01+");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("+");
});

test("a comparison says where its word ends, and follows the first while the second is broken", async ({
  page,
}) => {
  await open(page, { page: "automata", view: "compare", regex: "a", other: "a|b" });
  const [first, second] = [picture(page, "First minimal DFA"), picture(page, "Second minimal DFA")];
  await expect(first.locator(".legend:visible")).toContainText("ends in the dead state");
  await expect(second.locator(".legend:visible")).toHaveText("where the word ends");
  await editor(page, "Second automaton").fill("(");
  await editor(page, "Regex").fill("abc");
  await expect(first.locator("[data-state]")).toHaveCount(4);
});

test("each operation gives an automaton to go on with", async ({ page }) => {
  const results = {
    intersection: "ab",
    union: "ab*|a*b",
    difference: "a|abbb*",
    reverse: "b*a",
    "epsilon-free": "ab*",
    complement: "ε|(b|ab*a)[ab]*",
  };
  for (const [operation, expected] of Object.entries(results)) {
    // The word makes each link differ. The address may still be the last link, and then opening it does nothing.
    await open(page, { page: "automata", view: "operations", regex: "ab*", other: "a*b", word: operation });
    await page.getByRole("combobox", { name: "Operation" }).selectOption(operation);
    await press(page, "Go on with the result");
    await page.getByRole("tab", { name: "Compare" }).click();
    await editor(page, "Second automaton").fill(expected);
    await expect(page.locator(".outcome")).toContainText("Equal");
  }
});

test("a JFLAP file opens, also in UTF-16, and mistakes are underlined", async ({ page }) => {
  await open(page, { ...ABB, regex: "é(a{2,1})" });
  await expect(page.locator(".cm-lintRange-error")).toHaveText("{2,1}");
  const jflap = "\u{FEFF}<structure>\r\n<type>re</type><expression>(a+!)b</expression></structure>";
  const chooser = page.waitForEvent("filechooser");
  await press(page, "Open an automaton");
  await (await chooser).setFiles({
    name: "a.jff",
    mimeType: "text/xml",
    buffer: Buffer.from(jflap, "utf16le"),
  });
  await expect(picture(page, "Minimal DFA").locator("[data-state]")).toHaveCount(3);
});

test("a mode of the grammar has steps too, and a picture that is too large offers a part", async ({
  page,
}) => {
  const grammar = `enum T; If = "if"; Name = r"[a-z]+" not_followed_by "("; Long = r"[0-9]{300}" -> push(M); mode M { X = "x" -> pop; }`;
  await open(page, { page: "automata", kind: "grammar", grammar, word: "if" });
  await expect(picture(page, "DFA")).toContainText("too large");
  await page.getByRole("tab", { name: "Run a word" }).click();
  await expect(page.locator(".tape")).toContainText("accepted as If");
  await picture(page, "DFA").getByRole("button", { name: "Name" }).click();
  await expect(page.locator(".tape")).toContainText("accepted as Name");
  for (const [name, ending] of Object.entries({
    "Subset construction": "the DFA is complete",
    Minimization: "splits nothing",
  })) {
    await page.getByRole("tab", { name }).click();
    await press(page, "Last step");
    await expect(narration(page)).toContainText(ending);
  }
  await page.getByRole("tab", { name: "To a regex" }).click();
  await expect(picture(page, "State elimination")).toContainText("looks at the text around a match");
  await page.getByRole("combobox", { name: "Mode" }).selectOption("M");
  await expect(page.locator(".result")).toHaveText("x");
});

test("an NFA is shown and run even if its DFA is over the limit", async ({ page }) => {
  await open(page, { ...ABB, view: "run", notation: "usual", regex: "[ab]*a[ab]{20}", word: "a".repeat(21) });
  await expect(picture(page, "DFA")).toContainText("more than 250000 DFA states");
  await expect(page.locator(".tape")).toContainText("accepted");
});

test("a picture pans, zooms, enlarges and downloads", async ({ page }) => {
  await open(page, ABB);
  const nfa = picture(page, "NFA");
  const [frame, place] = [nfa.locator(".frame"), async () => await nfa.locator(".frame svg").boundingBox()];
  await expect(nfa.locator("[data-state]")).toHaveCount(11);
  const fitted = await place();
  await frame.press("+");
  expect((await place())?.width).toBeCloseTo((fitted?.width ?? 0) * 1.25, 0);
  await frame.press("0");
  await frame.dragTo(frame, { sourcePosition: { x: 50, y: 50 }, targetPosition: { x: 90, y: 50 } });
  expect((await place())?.x).toBeCloseTo((fitted?.x ?? 0) + 40, 0);
  await nfa.getByRole("button", { name: "Enlarge" }).click();
  await expect(page.locator(".picture:visible")).toHaveCount(1);
  for (const [name, text] of Object.entries({ SVG: ">10</text>", TikZ: "\\begin{tikzpicture}" })) {
    const download = page.waitForEvent("download");
    await nfa.getByRole("button", { name }).click();
    expect(readFileSync(await (await download).path(), "utf8")).toContain(text);
  }
});
