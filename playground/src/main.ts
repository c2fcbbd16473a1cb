// Puts the page together: the bar at the top, and the two pages below it.

import "./styles/theme.css";
import "./styles/base.css";
import "./styles/editor.css";
import "./styles/lexer.css";
import "./styles/automata.css";
import "./styles/pictures.css";
import "./styles/steps.css";
import { automataPage } from "./automata/page";
import { tabs } from "./controls";
import { announce, button, copy, h } from "./dom";
import { EXAMPLES, FIRST_STATE } from "./examples";
import { lexerPage } from "./lexer/page";
import { keepSaved, restore, save } from "./link";
import { Store } from "./state";
import { activity } from "./work";

async function followLink(store: Store, address: string): Promise<void> {
  const state = await restore(address);
  if (state === "damaged") announce("This link is damaged or incomplete, so it was not opened.");
  else if (state) store.update(state);
}

/** The arrow keys go through the examples, so the menu keeps its choice until a text is edited. */
function exampleMenu(store: Store): HTMLElement {
  const groups = Object.entries(EXAMPLES).map(([label, group]) =>
    h("optgroup", { label }, ...Object.keys(group).map((name) => h("option", {}, name))),
  );
  const examples = new Map(Object.values(EXAMPLES).flatMap((group) => Object.entries(group)));
  const menu = h("select", { "aria-label": "Examples" }, h("option", { value: "" }, "Examples…"), ...groups);
  menu.addEventListener("change", () => {
    const name = menu.value;
    store.update(examples.get(name) ?? {});
    menu.value = name;
  });
  store.watch(["grammar", "input", "regex", "file", "kind", "page"], () => {
    menu.value = "";
  });
  return menu;
}

async function copyLink(store: Store): Promise<void> {
  if (await save(store)) await copy(location.href, "The link");
  else announce("The texts are too large for a link.");
}

const store = new Store(FIRST_STATE);
await followLink(store, location.href);
keepSaved(store);
// A pending save may overwrite the address before this event arrives, so the link is taken from the event.
addEventListener("hashchange", ({ newURL }) => followLink(store, newURL));

const status = activity(store);
const [lexer, automata] = [lexerPage(store), automataPage(store)];
document.body.prepend(
  h(
    "header",
    { class: "bar" },
    h("h1", {}, h("img", { src: "icon.svg", alt: "" }), "lexgen ", h("span", {}, "playground")),
    tabs(store, "page", "Pages", { lexer: ["Lexer", lexer], automata: ["Automata", automata] }),
    status,
    h(
      "div",
      { class: "tools" },
      exampleMenu(store),
      button("Copy link", () => copyLink(store), { class: "primary" }),
    ),
  ),
  h("main", {}, lexer, automata),
);
