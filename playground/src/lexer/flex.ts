// Offers to import a flex scanner that was pasted in place of a grammar.

import { problemItem } from "../controls";
import { button, fill, h } from "../dom";
import type { Editor } from "../editor";
import type { Store } from "../state";
import { core } from "../work";

/** A line that starts with `%%` begins the rules of a scanner, and is no part of any grammar. */
export function looksLikeFlex(text: string): boolean {
  return /^%%/m.test(text);
}

export function flexOffer(store: Store, editor: Editor): HTMLElement {
  const element = h("div", { class: "problems flex", role: "status" });
  const start = () =>
    core.call(element, "importFlex", [store.state.grammar], ({ value, problems }) => {
      if (value === undefined) return editor.showProblems(problems);
      store.update({ grammar: value });
      const done = h(
        "div",
        { class: "problem" },
        "The scanner is imported. Undo in the editor brings it back.",
      );
      fill(element, done, ...problems.map((problem) => problemItem(problem)));
      editor.view.focus();
    });
  const offer = h(
    "div",
    { class: "offer" },
    "This looks like a flex scanner.",
    button("Import it", start, { class: "primary" }),
  );
  store.watch(["grammar"], ({ grammar }) => {
    core.forget(element);
    fill(element, looksLikeFlex(grammar) && offer);
  });
  return element;
}
