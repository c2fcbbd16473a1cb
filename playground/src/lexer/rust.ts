// The Rust code that is generated for the grammar.

import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { problemItem } from "../controls";
import { button, copy, fill, h } from "../dom";
import { baseExtensions } from "../editor";
import { highlighting } from "../highlighting";
import type { Store } from "../state";
import { core } from "../work";

export function rustView(store: Store): { element: HTMLElement; copyButton: HTMLElement } {
  const [parent, problems] = [h("div", { class: "editor" }), h("div", { class: "problems" })];
  const extensions = [
    baseExtensions("Generated Rust"),
    EditorState.readOnly.of(true),
    lineNumbers(),
    highlighting,
  ];
  const view = new EditorView({ parent, extensions });
  const copyButton = button("Copy code", () => copy(view.state.doc.toString(), "The Rust code"));
  store.watch(["grammar", "output", "page"], ({ grammar, output, page }) => {
    copyButton.hidden = output !== "rust";
    copyButton.disabled = true;
    if (output !== "rust" || page !== "lexer") return core.forget(view);
    core.call(view, "generate", [grammar], (answer) => {
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: answer.value ?? "" } });
      fill(problems, ...answer.problems.slice(0, 1).map((problem) => problemItem(problem)));
      copyButton.disabled = answer.value === undefined;
    });
  });
  return { element: h("div", { class: "rust" }, problems, parent), copyButton };
}
