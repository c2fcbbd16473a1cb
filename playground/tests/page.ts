// What the tests share. Every test also checks that the page throws nothing and loads nothing from elsewhere.

import { test as base, expect, type Locator, type Page } from "@playwright/test";
import type { State } from "../src/state";
import { fragmentOf } from "./browser.mjs";

export { expect };

export const test = base.extend({
  page: async ({ page, baseURL }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(`${error}`));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`));
    page.context().on(
      "request",
      (request) =>
        request
          .url()
          .replace(/^blob:/, "")
          .startsWith(`${baseURL}`) || faults.push(request.url()),
    );
    await use(page);
    expect(faults).toEqual([]);
  },
});

export async function open(page: Page, state: Partial<State>): Promise<void> {
  await page.goto(`./${fragmentOf(state)}`);
}

export function editor(page: Page, name: string): Locator {
  return page.getByRole("textbox", { name, exact: true });
}

export async function press(page: Page, name: string): Promise<void> {
  await page.getByRole("button", { name, exact: true }).click();
}

export function picture(page: Page, title: string): Locator {
  return page.locator(`[data-picture="${title}"]:visible`);
}

/** Checks which states of a picture have a class. */
export async function expectStates(within: Locator, style: string, names: string[]): Promise<void> {
  const found = async () => (await within.locator(`.node.${style} > text`).allTextContents()).sort();
  await expect.poll(found).toEqual(names.toSorted());
}

export function tokenRows(page: Page): Locator {
  return page.getByRole("listbox", { name: "Tokens" }).getByRole("option");
}

export function narration(page: Page): Locator {
  return page.locator(".narration:visible");
}
