// What holds for every view: links, the keyboard, accessibility, and that text stays text.

import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { editor, expect, narration, open, picture, press, test, tokenRows } from "./page";

const VIEWS = [
  "Overview",
  "Subset construction",
  "Minimization",
  "Run a word",
  "To a regex",
  "Compare",
  "Operations",
];

async function showView(page: Page, name: string): Promise<void> {
  await page.getByRole("tab", { name }).click();
  await expect(page.locator(".picture:visible .frame:not(:has([data-state]))")).toHaveCount(0);
}

test("a link and a reload keep everything", async ({ page, context }) => {
  await page.goto("./");
  await editor(page, "Input").fill("let é");
  await page.reload();
  await expect(editor(page, "Input")).toHaveText("let é");
  await page.getByRole("tab", { name: "Automata" }).click();
  await editor(page, "Regex").fill("x|yz");
  await showView(page, "Subset construction");
  await press(page, "Next step");
  await press(page, "Copy link");
  await expect(page.getByText("The link is on the clipboard.")).toBeVisible();
  const other = await context.newPage();
  await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await expect(narration(other)).toHaveText(await narration(page).innerText());
  await other.getByRole("tab", { name: "Lexer" }).click();
  await expect(editor(other, "Input")).toHaveText("let é");
});

test("a damaged link is reported, and wrong fields get their defaults", async ({ page }) => {
  await page.goto("./#AAAA%");
  await expect(page.getByText("This link is damaged")).toBeVisible();
  await expect(tokenRows(page).first()).toBeVisible();
  await open(page, JSON.parse('{"page":"automata","view":"constructor","regex":7,"step":-1,"mode":[]}'));
  await expect(picture(page, "NFA").locator("[data-state]")).toHaveCount(11);
});

test("text from a link stays text, in the page and in the pictures", async ({ page }) => {
  const markup = "<img/src=x><b>&amp;</text><a/href=#>";
  const file = `start: '${markup}'\naccept: '"\\u{1}'\n'${markup}' <,& '"\\u{1}'`;
  await open(page, {
    grammar: `enum T; Tag = "${markup}";`,
    input: markup,
    kind: "file",
    file,
    word: markup,
    other: markup,
  });
  await expect(page.locator(".why li code")).toHaveText(markup);
  await page.getByRole("tab", { name: "Automata" }).click();
  await expect(picture(page, "NFA").locator(".node text").filter({ hasText: "img" })).toHaveText(markup);
  for (const name of VIEWS) await showView(page, name);
  await expect(page.locator("main :is(img[src], a, b:not(.chip b))")).toHaveCount(0);
});

test("the keyboard alone reaches a token, its rule and the steps", async ({ page }) => {
  await page.goto("./");
  await expect(tokenRows(page).first()).toBeVisible();
  const tabTo = async (selector: string, key = "Tab") => {
    for (let left = 40; (await page.locator(`${selector}:focus`).count()) === 0; left--) {
      expect(left, `Tab never reaches ${selector}`).toBeGreaterThan(0);
      await page.keyboard.press(key);
    }
  };
  await tabTo("[role=listbox]");
  await page.keyboard.press("ArrowDown");
  await expect(page.locator(".why")).toContainText("Let matches let and loses: it is shorter");
  await tabTo("#page-lexer-tab", "Shift+Tab");
  await page.keyboard.press("ArrowRight");
  await tabTo("#view-stages-tab");
  await page.keyboard.press("ArrowRight");
  await expect(narration(page)).toContainText("The NFA starts");
  await tabTo("[type=range]");
  await page.keyboard.press("End");
  await expect(narration(page)).toContainText("the DFA is complete");
});

test("a button that leads to another page passes the focus on", async ({ page }) => {
  await page.goto("./");
  await page.getByRole("button", { name: "Show its automata" }).press("Enter");
  await expect(page.getByRole("tab", { name: "Automata" })).toBeFocused();
});

for (const [colorScheme, width] of [
  ["light", 1360],
  ["dark", 360],
] as const) {
  test(`every view is accessible in ${colorScheme}, and fits in ${width} pixels`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const check = async () => {
      // The text of a picture is on shapes, whose colours the checker cannot see.
      const { violations } = await new AxeBuilder({ page })
        .withTags(["wcag2a", "wcag2aa"])
        .exclude(".frame svg")
        .setLegacyMode()
        .analyze();
      expect(violations.flatMap((it) => it.nodes.map((node) => `${it.id}: ${node.target}`))).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    };
    await page.goto("./");
    await expect(page.locator(".why li").first()).toBeVisible();
    await check();
    await page.getByRole("tab", { name: "Automata" }).click();
    for (const name of VIEWS) {
      await showView(page, name);
      await check();
    }
  });
}
