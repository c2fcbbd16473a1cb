import { editor, expect, open, press, test, tokenRows } from "./page";

const WORDS = 'enum Token;\nskip r"\\s+";\nLet = "let";\nName = r"[a-zé😀]+";\nInt = r"[0-9]+";';
const EXPLODING = 'enum Token;\nA = r"[ab]*a[ab]{30}";';

test("it opens on a working example, and every example works", async ({ page }) => {
  await page.goto("./");
  await expect(tokenRows(page).first()).toContainText("Let");
  await expect(page.getByText("Actions do not run here.")).toBeVisible();
  const menu = page.getByLabel("Examples");
  for (const [label, first] of Object.entries({ JSON: "LBrace", Rust: /longest/, C: /static|Counts/ })) {
    await menu.selectOption({ label });
    await expect(page.getByRole("listbox")).toContainText(first);
    await expect(page.locator(".summary")).toHaveText(/^\d+ tokens$/);
  }
  for (const [label, size] of Object.entries({
    "(a|b)*abb": 4,
    "The 2ⁿ blow-up": 16,
    "An NFA from a book": 3,
  })) {
    await menu.selectOption({ label });
    await expect(page.locator('.stages [data-picture="Minimal DFA"] [data-state]')).toHaveCount(size);
  }
});

test("tokens follow the typing, with spans in bytes and marks in the right place", async ({ page }) => {
  await open(page, { grammar: WORDS, input: "é😀\r\nlet" });
  await expect(tokenRows(page)).toHaveText(["Nameé😀0..6Main", "Letlet8..11Main"]);
  await editor(page, "Input").press("Control+End");
  await page.keyboard.type("s 12?");
  await expect(editor(page, "Input").locator(".token")).toHaveText(["é😀", "lets", "12", "?"]);
  await expect(tokenRows(page).last()).toHaveText("error?15..16Main");
  await expect(page.locator(".summary")).toHaveText("3 tokens, 1 error");
});

test("a click on a token shows its rule and why it won", async ({ page }) => {
  const grammar = `${WORDS}\nFloat = r"[0-9]+\\.[0-9]";\nDot = ".";\n#[priority = 1] First = r"(?m:^)x";
more "'" -> push(Text);\nmode Text { more r"[^']+"; Quoted = "'" -> pop; }`;
  await open(page, { grammar, input: "x let x 1. 'ab'" });
  const [marks, why] = [editor(page, "Input").locator(".token"), page.locator(".why")];
  await marks.nth(1).click();
  await expect(why.locator("li")).toHaveText([
    "Let matches let and wins.",
    "Name matches let and loses: it is written later.",
  ]);
  await expect(page.locator(".winning-rule")).toHaveText('Let = "let";');
  // The second `x` does not start a line, which shows only in the text before it.
  await marks.nth(2).click();
  await expect(why.locator("li")).toHaveText(["Name matches x and wins."]);
  await tokenRows(page).nth(3).click();
  await expect(why).toContainText("The lexer read 1. in search of a longer match");
  await marks.last().click();
  await expect(why.locator("li")).toHaveText([
    /^more .* matches ' /,
    /^more .* matches ab /,
    /^Quoted matches ' /,
  ]);
});

test("tokens have their modes, and bytes and searches work", async ({ page }) => {
  await open(page, {
    grammar: 'enum T; A = "a"; skip "(" -> push(In); mode In { B = "a" -> pop; }',
    input: "a(aa",
  });
  await expect(tokenRows(page)).toHaveText(["Aa0..1Main", "Ba2..3In", "Aa3..4Main"]);
  await open(page, { grammar: '#[lexer(bytes)] enum T; Byte = r"(?s-u:.)";', input: "éa" });
  await expect(tokenRows(page)).toHaveText([/0\.\.1/, /1\.\.2/, "Bytea2..3Main"]);
  await open(page, { grammar: '#[lexer(search)] enum T; N = r"[0-9]+";', input: "ab 12 c" });
  await expect(tokenRows(page)).toHaveText(["N123..5Main"]);
});

test("errors and warnings are underlined where they are, with their help", async ({ page }) => {
  await open(page, { grammar: '\u{FEFF}// 😀\r\nenum Token;\nOpen = "(" -> push(Inner);', input: "(" });
  await expect(page.locator(".cm-lintRange-error")).toHaveText("Inner");
  await expect(page.locator(".grammar .editor + .problems")).toContainText("the modes are Main");
  await editor(page, "Grammar").fill('enum Token; A = r"[a-z]"; B = "a";');
  await expect(page.locator(".cm-lintRange-warning")).toContainText(/B|"a"/);
  await expect(page.locator(".grammar .editor + .problems")).toContainText("B never wins");
});

test("the Rust code can be copied, and an action is said not to run", async ({ page }) => {
  await open(page, {
    grammar: 'enum Token; Int(u8) = r"[0-9]+" => |lex| lex.slice().parse();',
    input: "999",
  });
  await expect(page.locator(".why")).toContainText("has an action, which was not run");
  await page.getByRole("tab", { name: "Rust code" }).click();
  await press(page, "Copy code");
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toMatch(/enum Token \{[\s\S]*lex\.slice\(\)/);
});

test("a pasted flex scanner can be imported", async ({ page }) => {
  await open(page, { grammar: WORDS, input: "ab 12" });
  await editor(page, "Grammar").fill("%%\n[0-9 return INT;\n");
  await press(page, "Import it");
  await expect(page.locator(".grammar .problem.error").first()).toContainText("line 2");
  await editor(page, "Grammar").fill("%%\n[0-9]+ return INT;\n[a-z]+ return NAME;\n[ \\n]+ ;\n");
  await press(page, "Import it");
  await expect(tokenRows(page)).toHaveText([/^nameab0\.\.2/i, /^int123\.\.5/i]);
});

test("an exploding grammar gives the usual message", async ({ page }) => {
  await open(page, { grammar: EXPLODING.replace("enum", "#[lexer(max_states = 20_000)] enum"), input: "a" });
  await expect(page.locator(".grammar .editor + .problems")).toContainText(
    "needs more than 20000 DFA states",
  );
});

test("endless work can be cancelled, or replaced by an edit", async ({ page }) => {
  await open(page, {
    grammar: EXPLODING.replace("enum", "#[lexer(max_states = 900_000_000)] enum"),
    input: "let",
  });
  await press(page, "Cancel");
  await expect(page.locator(".grammar .editor + .problems")).toContainText("you cancelled the work");
  await press(page, "Run again");
  await expect(page.getByText("Working…")).toBeVisible();
  await editor(page, "Grammar").fill(WORDS);
  await expect(tokenRows(page)).toHaveText(["Letlet0..3Main"]);
});

test("a megabyte of input has only the tokens on screen as elements", async ({ page }) => {
  await open(page, { grammar: WORDS, input: `${"a 1 b 2 c 3 d 4 e 5\n".repeat(52_000)}let` });
  await expect(page.locator(".summary")).toHaveText("520,001 tokens");
  await page.getByRole("listbox").press("End");
  await expect(tokenRows(page).last()).toHaveText("Letlet1040000..1040003Main");
  await expect(tokenRows(page).last()).toBeInViewport();
  await expect(editor(page, "Input").locator(".selected")).toHaveText("let");
  expect(await page.locator("*").count()).toBeLessThan(5000);
});
