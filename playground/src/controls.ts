// Controls that show a field of the state, and change it.

import { announce, button, type Child, fill, h, prose } from "./dom";
import type { Problem } from "./protocol";
import type { State, Store } from "./state";

export type TextKey = { [Key in keyof State]: string extends State[Key] ? Key : never }[keyof State];
type ChoiceKey = { [Key in keyof State]: State[Key] extends string ? Key : never }[keyof State];

/** Tabs with their pages. `also` is what a change of tab sets besides. */
export function tabs<Key extends ChoiceKey>(
  store: Store,
  key: Key,
  label: string,
  pages: Record<State[Key], [title: string, page: HTMLElement]>,
  also: Partial<State> = {},
): HTMLElement {
  const entries = Object.entries<[string, HTMLElement]>(pages).map(([value, [title, page]]) => {
    const id = `${key}-${value}`;
    const choose = () => store.state[key] === value || store.update({ ...also, [key]: value });
    const tab = button(title, choose, { role: "tab", id: `${id}-tab`, "aria-controls": id });
    Object.assign(page, { id, role: "tabpanel" }).setAttribute("aria-labelledby", tab.id);
    return { value, tab, page };
  });
  const list = h(
    "div",
    { class: "tabs", role: "tablist", "aria-label": label },
    ...entries.map((it) => it.tab),
  );
  list.addEventListener("keydown", (event) => {
    const at = entries.findIndex((it) => it.tab === event.target);
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % entries.length, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    entries.at(to)?.tab.focus();
    entries.at(to)?.tab.click();
  });
  store.watch([key], (state) => {
    // A button may lead to another page. The focus would be lost with its own, so it goes to the new tab.
    const losesFocus = entries.some(
      (it) => it.value !== state[key] && it.page.contains(document.activeElement),
    );
    for (const { value, tab, page } of entries) {
      page.hidden = state[key] !== value;
      tab.ariaSelected = `${!page.hidden}`;
      tab.tabIndex = page.hidden ? -1 : 0;
      if (losesFocus && !page.hidden) tab.focus();
    }
  });
  return list;
}

export function labelled(label: string, control: HTMLElement): HTMLElement {
  return h("label", { class: "field" }, h("span", {}, label), control);
}

/** A menu. A new choice starts the steps again. */
export function choice<Key extends ChoiceKey>(
  store: Store,
  key: Key,
  label: string,
  titles: Record<State[Key], string>,
): HTMLElement {
  const options = Object.entries<string>(titles).map(([value, title]) => h("option", { value }, title));
  const menu: HTMLSelectElement = h(
    "select",
    { onchange: () => store.update({ [key]: menu.value, step: 0 }) },
    ...options,
  );
  store.watch([key], (state) => {
    menu.value = state[key];
  });
  return labelled(label, menu);
}

export function textField(store: Store, key: TextKey, label: string, placeholder: string): HTMLElement {
  const oninput = (): void => store.update({ [key]: field.value });
  const field = h("input", {
    type: "text",
    spellcheck: "false",
    autocapitalize: "off",
    placeholder,
    oninput,
  });
  store.watch([key], (state) => {
    if (field.value !== state[key]) field.value = state[key];
  });
  return labelled(label, field);
}

const LARGEST_FILE = 20_000_000;

/** A button that reads a file in UTF-8, or in UTF-16 with a byte-order mark. */
export function openButton(what: string, use: (text: string) => void): HTMLElement {
  const chooser = h("input", { type: "file", hidden: true });
  chooser.addEventListener("change", async () => {
    const file = chooser.files?.[0];
    if (!file) return;
    if (file.size > LARGEST_FILE) return announce(`${file.name} is larger than 20 MB.`);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()] ?? "utf-8";
    chooser.value = "";
    try {
      use(new TextDecoder(encoding, { fatal: true }).decode(bytes));
    } catch {
      announce(`${file.name} is neither UTF-8, nor UTF-16 with a byte-order mark.`);
    }
  });
  return h(
    "span",
    {},
    button("Open…", () => chooser.click(), { "aria-label": `Open ${what}` }),
    chooser,
  );
}

const SEVERITIES = { error: "Error", warning: "Warning", info: "Note" };

/** A problem with its help. `place` says where it is. */
export function problemItem(problem: Problem, place?: Child): HTMLElement {
  const item = h("div", { class: `problem ${problem.severity}` });
  const message = h("p", {}, h("strong", {}, SEVERITIES[problem.severity]), " ", ...prose(problem.message));
  fill(item, place, message, problem.help && h("p", { class: "help" }, ...prose(problem.help)));
  return item;
}
