// A CodeMirror editor for a text of the state, with the problems of that text underlined and listed.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import { problemItem, type TextKey } from "./controls";
import { button, fill, h } from "./dom";
import type { Problem, Span } from "./protocol";
import type { Store } from "./state";

const MOST_LISTED = 50;

/** Marks a change that comes from the store, and so must not go back to it. */
const fromStore = Annotation.define<true>();

/** Tab is left to the browser, so that it leads out of an editor. */
export function baseExtensions(label: string): Extension {
  return [
    keymap.of(defaultKeymap),
    highlightSpecialChars(),
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
  ];
}

export class Editor {
  readonly element = h("div", { class: "editor" });
  readonly problems = h("div", { class: "problems", role: "status" });
  readonly view: EditorView;

  constructor(store: Store, key: TextKey, label: string, extensions: Extension = []) {
    let shown = "";
    const listener = EditorView.updateListener.of((update) => {
      if (!update.docChanged || update.transactions.some((it) => it.annotation(fromStore))) return;
      shown = update.state.doc.toString();
      store.update({ [key]: shown });
    });
    const all = [baseExtensions(label), history(), keymap.of(historyKeymap), listener, extensions];
    this.view = new EditorView({ parent: this.element, state: EditorState.create({ extensions: all }) });
    store.watch([key], (state) => {
      if (state[key] === shown) return;
      shown = state[key];
      const changes = { from: 0, to: this.view.state.doc.length, insert: shown };
      this.view.dispatch({
        changes,
        selection: { anchor: 0 },
        scrollIntoView: true,
        annotations: fromStore.of(true),
      });
    });
  }

  showProblems(problems: Problem[]): void {
    const marks = problems.flatMap((problem): Diagnostic[] => {
      const { span, severity, message } = problem;
      return span
        ? [{ ...this.#within(span), severity, message, renderMessage: () => problemItem(problem) }]
        : [];
    });
    this.view.dispatch(setDiagnostics(this.view.state, marks));
    fill(
      this.problems,
      ...problems.slice(0, MOST_LISTED).map((it) => problemItem(it, it.span && this.link(it.span))),
    );
  }

  /** A button that names the line of a span, and selects the span. */
  link(span: Span): HTMLElement {
    const { from, to } = this.#within(span);
    const { doc } = this.view.state;
    const select = () => {
      const { from: anchor, to: head } = this.#within({ from, to });
      this.view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
      this.view.focus();
    };
    return button(doc.lines > 1 ? `line ${doc.lineAt(from).number}` : `column ${from + 1}`, select, {
      class: "link",
    });
  }

  /** Scrolls the editor to a position, and leaves the page where it is. */
  reveal(position: number): void {
    const { scrollDOM: scroller, state } = this.view;
    const { top, bottom } = this.view.lineBlockAt(Math.min(position, state.doc.length));
    if (bottom < scroller.scrollTop + 8 || top > scroller.scrollTop + scroller.clientHeight - 24) {
      scroller.scrollTop = top - scroller.clientHeight / 3;
    }
  }

  #within({ from, to }: Span): Span {
    const { length } = this.view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }
}
