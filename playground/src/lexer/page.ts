// The page with a grammar, an input and its tokens.

import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { openButton, tabs } from "../controls";
import { button, code, counted, h, panel } from "../dom";
import { Editor } from "../editor";
import { highlighting } from "../highlighting";
import { type Store, validState } from "../state";
import { core } from "../work";
import { flexOffer, looksLikeFlex } from "./flex";
import { TokenList } from "./list";
import { ruleMark, showTokens, tokenMarks } from "./marks";
import { rustView } from "./rust";
import { Tokens } from "./tokens";
import { WhyPanel } from "./why";

/** While the user types, the explanation waits this long, so that it never delays the tokens. */
const EXPLANATION_DELAY_MS = 150;

export function lexerPage(store: Store): HTMLElement {
  const select = (token: number) => store.update({ token });
  const grammar = new Editor(store, "grammar", "Grammar", [lineNumbers(), highlighting, ruleMark]);
  // A carriage return is a part of the input, and no line end of the editor's.
  const keepsReturns = EditorState.lineSeparator.of("\n");
  const input = new Editor(store, "input", "Input", [
    lineNumbers(),
    EditorView.lineWrapping,
    keepsReturns,
    tokenMarks(select),
  ]);
  const [list, why, rust] = [new TokenList(select), new WhyPanel(grammar), rustView(store)];
  const summary = h("span", { class: "summary" });
  const actions = h(
    "p",
    { class: "footnote" },
    h("strong", {}, "Actions do not run here."),
    " A rule with ",
    code("=> …"),
    " gives its token as if it had none.",
  );

  let [tokens, isCurrent, timer] = [new Tokens(), false, 0];
  const showSelection = (delay: number) => {
    const token = tokens.at(Math.min(store.state.token, tokens.count - 1));
    list.show(tokens, token?.index ?? 0);
    if (tokens.input === store.state.input)
      input.view.dispatch({ effects: showTokens.of({ tokens, selected: token?.index ?? 0 }) });
    clearTimeout(timer);
    if (token && isCurrent) timer = window.setTimeout(() => why.explain(tokens, token), delay);
    else
      why.say(isCurrent ? "The input has no tokens." : "There are no new tokens until the grammar builds.");
    return token;
  };
  store.watch(["grammar", "input", "page"], (state) => {
    clearTimeout(timer);
    core.forget(why);
    if (state.page !== "lexer") return core.forget(list);
    core.call(list, "lex", [state.grammar, state.input], ({ problems, value }) => {
      // A grammar is broken for most of the time that it is typed, so the last tokens stay while they fit.
      if (value || tokens.input !== state.input) tokens = new Tokens(state.grammar, state.input, value);
      isCurrent = value !== undefined;
      grammar.showProblems(!value && looksLikeFlex(state.grammar) ? [] : problems);
      page.classList.toggle("stale", !isCurrent);
      actions.classList.toggle("applies", value?.hasActions ?? false);
      const errors = tokens.errors > 0 ? `, ${counted(tokens.errors, "error")}` : "";
      summary.textContent = isCurrent
        ? counted(tokens.count - tokens.errors, "token") + errors
        : "out of date";
      showSelection(EXPLANATION_DELAY_MS);
    });
  });
  store.watch(["token"], () => {
    const token = tokens.count > 0 && tokens.grammar === store.state.grammar ? showSelection(0) : undefined;
    if (token && !input.view.hasFocus) input.reveal(token.from);
  });

  const tokenView = h("div", { class: "tokens" }, list.element, why.element);
  const outputs = tabs(store, "output", "Output", {
    tokens: ["Tokens", tokenView],
    rust: ["Rust code", rust.element],
  });
  const grammarTools = [
    button("Show its automata", () =>
      store.update({ page: "automata", kind: "grammar", view: "stages", step: 0 }),
    ),
    openButton("a grammar", (text) => store.update({ grammar: validState({ grammar: text }).grammar })),
  ];
  const page = h(
    "div",
    { class: "lexer-page" },
    panel(
      "grammar",
      "Grammar",
      grammarTools,
      flexOffer(store, grammar),
      grammar.element,
      grammar.problems,
      actions,
    ),
    panel("input", "Input", [openButton("an input", (text) => store.update({ input: text }))], input.element),
    panel("output", outputs, [summary, rust.copyButton], tokenView, rust.element),
  );
  return page;
}
