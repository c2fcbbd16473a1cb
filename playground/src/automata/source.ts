// The panels in which the two automata are written or chosen.

import { EditorView, lineNumbers } from "@codemirror/view";
import { choice, labelled, openButton } from "../controls";
import { button, type Child, fill, h, panel, prose } from "../dom";
import { Editor } from "../editor";
import type { Answer, Part, Source } from "../protocol";
import { type State, type Store, validState } from "../state";
import { core } from "../work";

const MOST_OFFERED = 12;

const NOTATIONS = {
  textbook: "`|` is a union, `+` repeats, and `ε` is the empty word. It gets Thompson's NFA.",
  book: "`+` or `∪` is a union, spaces are ignored, and `λ`, `ε` or `!` is the empty word.",
  usual: "`|` is a union, and `+` repeats. It gets the smaller NFA that the generator builds.",
};

const FILE_HINT =
  "Write a line `q0 a,b q1` for each transition, and `ε` for an empty move. Or open a JFLAP file.";

/** Each kind of source has its text in the field of its own name. */
export function firstSource({ kind, notation, mode, rule, ...texts }: State): Source {
  return { kind, notation, mode, rule, text: texts[kind] };
}

export function secondSource({ otherKind, notation, other }: State): Source {
  return { kind: otherKind, notation, text: other };
}

/** Offers the notation of books, if that would give a regex another language. */
function doubtNote(store: Store, doubt: string | null | undefined): Child {
  const use = button("Use that notation", () => store.update({ notation: "book" }), { class: "link" });
  return (
    doubt &&
    h("div", { class: "problem warning" }, h("p", {}, ...prose(`In the notation of books, ${doubt}. `), use))
  );
}

function lineFeeds(text: string): string {
  return validState({ file: text }).file;
}

export class FirstPanel {
  readonly element: HTMLElement;
  readonly #editors: { regex: Editor; file: Editor };
  readonly #notes = h("div", { class: "problems" });
  #parts: Part[] = [];

  constructor(private readonly store: Store) {
    const regex = new Editor(store, "regex", "Regex", EditorView.lineWrapping);
    const file = new Editor(store, "file", "Automaton file", lineNumbers());
    this.#editors = { regex, file };
    const notationHint = h("p", { class: "hint" });
    const notation = choice(store, "notation", "Notation", {
      textbook: "Usual, with ε",
      book: "Books: + is a union",
      usual: "As in a grammar",
    });
    const sections = {
      regex: h("div", { class: "section one-line" }, regex.element, regex.problems),
      file: h(
        "div",
        { class: "section" },
        file.element,
        file.problems,
        h("p", { class: "hint" }, ...prose(FILE_HINT)),
      ),
      grammar: this.#grammarSection(),
    };
    const notationSection = h("div", { class: "section" }, notation, notationHint);
    store.watch(["kind", "notation", "view"], (state) => {
      for (const [kind, section] of Object.entries(sections)) section.hidden = kind !== state.kind;
      notationSection.hidden =
        state.kind !== "regex" && !["regex", "compare", "operations"].includes(state.view);
      fill(notationHint, ...prose(NOTATIONS[state.notation]));
    });
    const kind = choice(store, "kind", "From", {
      regex: "a regex",
      file: "a .nfa or JFLAP file",
      grammar: "the lexer's grammar",
    });
    const open = openButton("an automaton", (text) =>
      store.update({ kind: "file", file: lineFeeds(text), step: 0 }),
    );
    this.element = panel(
      "source",
      "Automaton",
      [open],
      h("div", { class: "section" }, kind),
      ...Object.values(sections),
      this.#notes,
      notationSection,
    );
  }

  report({ problems, doubt }: Answer<unknown>, kind: State["kind"]): void {
    if (kind !== "grammar") this.#editors[kind].showProblems(problems);
    fill(this.#notes, doubtNote(this.store, doubt));
  }

  /** Buttons for the other modes, and for the rules of this one. */
  smallerParts(): Child[] {
    const { kind, mode, rule } = this.store.state;
    const current = this.#parts.find((part) => part.mode === mode) ?? this.#parts[0];
    if (kind !== "grammar" || !current) return [];
    const offer = (text: string, patch: Partial<State>) =>
      button(text, () => this.store.update({ ...patch, step: 0 }));
    const modes = this.#parts
      .filter((part) => part !== current)
      .map((part) => offer(`mode ${part.mode}`, { mode: part.mode, rule: "" }));
    const rules = current.rules
      .filter((name) => name !== rule)
      .map((name) => offer(name, { mode: current.mode, rule: name }));
    const offers = [...modes.slice(0, MOST_OFFERED / 2), ...rules].slice(0, MOST_OFFERED);
    return offers.length > 0
      ? [
          h("p", { class: "quiet" }, "Show one mode or rule instead:"),
          h("div", { class: "offers" }, ...offers),
        ]
      : [];
  }

  #grammarSection(): HTMLElement {
    const { store } = this;
    const modes: HTMLSelectElement = h("select", {
      onchange: () => store.update({ mode: modes.value, rule: "", step: 0 }),
    });
    const rules: HTMLSelectElement = h("select", {
      onchange: () => store.update({ mode: modes.value, rule: rules.value, step: 0 }),
    });
    store.watch(["grammar", "kind", "page", "mode", "rule"], ({ grammar, kind, page, mode, rule }) => {
      if (kind !== "grammar" || page !== "automata") return core.forget(this);
      core.call(this, "parts", [grammar], ({ value = [] }) => {
        this.#parts = value;
        const current = value.find((part) => part.mode === (mode || value[0]?.mode));
        // The grammar may have lost the mode or the rule since it was chosen.
        if (value.length > 0 && !current) return store.update({ mode: "", rule: "" });
        if (rule && current && !current.rules.includes(rule)) return store.update({ rule: "" });
        fill(modes, ...value.map((part) => h("option", { selected: part === current }, part.mode)));
        const names = current?.rules.map((name) => h("option", { selected: name === rule }, name)) ?? [];
        fill(rules, h("option", { value: "" }, "all rules"), ...names);
      });
    });
    const edit = button("Edit the grammar", () => store.update({ page: "lexer" }), { class: "link" });
    return h(
      "div",
      { class: "section" },
      labelled("Mode", modes),
      labelled("Rule", rules),
      h("p", { class: "hint" }, edit),
    );
  }
}

export class SecondPanel {
  readonly element: HTMLElement;
  readonly #editor: Editor;
  readonly #notes = h("div", { class: "problems" });

  constructor(private readonly store: Store) {
    this.#editor = new Editor(store, "other", "Second automaton", EditorView.lineWrapping);
    const kind = choice(store, "otherKind", "From", { regex: "a regex", file: "a .nfa or JFLAP file" });
    const open = openButton("a second automaton", (text) =>
      store.update({ otherKind: "file", other: lineFeeds(text) }),
    );
    const section = h("div", { class: "section" }, kind, this.#editor.element, this.#editor.problems);
    this.element = panel("source", "Second automaton", [open], section, this.#notes);
    store.watch(["view", "operation", "otherKind"], (state) => {
      section.classList.toggle("one-line", state.otherKind === "regex");
      this.element.hidden = state.view !== "compare" && !(state.view === "operations" && takesTwo(state));
    });
  }

  report({ problems, doubt }: Answer<unknown>): void {
    this.#editor.showProblems(problems.filter((problem) => problem.span));
    fill(this.#notes, doubtNote(this.store, doubt));
  }
}

export function takesTwo({ operation }: State): boolean {
  return ["intersection", "union", "difference"].includes(operation);
}
