// Shows the rule of the selected token, and the other rules that matched there.

import { problemItem } from "../controls";
import { type Child, code, counted, fill, h, visible } from "../dom";
import type { Editor } from "../editor";
import type { Contest, Rule, Why } from "../protocol";
import { core } from "../work";
import { showRule } from "./marks";
import type { Token, Tokens } from "./tokens";

export class WhyPanel {
  readonly element = h("div", { class: "why", role: "region", "aria-label": "Why this token", tabindex: 0 });

  constructor(private readonly grammar: Editor) {}

  /** Shows a sentence in place of a token. */
  say(text: string): void {
    core.forget(this);
    fill(this.element, h("p", { class: "quiet" }, text));
    this.grammar.view.dispatch({ effects: showRule.of(null) });
  }

  explain(tokens: Tokens, token: Token): void {
    const { start, end } = token.bytes;
    core.call(this, "why", [tokens.grammar, tokens.input, token.mode, start, end], ({ value, problems }) => {
      if (value) this.#show(tokens, token, value);
      else fill(this.element, ...problems.map((problem) => problemItem(problem)));
    });
  }

  #show(tokens: Tokens, token: Token, { contests, omitted, atEnd }: Why): void {
    const isError = token.kind.class === "error";
    const rule = atEnd ?? contests.at(-1)?.entrants.find((it) => it.wins)?.rule;
    const name = h("span", { class: token.style }, isError ? "error" : token.kind.name);
    const pieces = contests.flatMap((contest, index) => [
      omitted > 0 &&
        index === contests.length / 2 &&
        h("p", { class: "quiet" }, `… and ${counted(omitted, "more piece")} …`),
      ...this.#contest(contest),
    ]);
    fill(
      this.element,
      h(
        "h3",
        {},
        name,
        " ",
        token.from < token.to ? code(visible(tokens.text(token))) : "at the end of the input",
      ),
      isError && h("p", {}, `The lexer reports: ${token.kind.name}.`),
      rule && this.#source(tokens.grammar, rule),
      rule?.hasAction && h("p", { class: "quiet" }, "This rule has an action, which was not run."),
      contests.length > 1 && h("p", {}, code("more"), " rules have joined several matches into this token."),
      ...pieces,
    );
    this.grammar.view.dispatch({ effects: showRule.of(rule?.span ?? null) });
    if (rule && !this.grammar.view.hasFocus) this.grammar.reveal(rule.span.from);
  }

  #source(grammar: string, { span }: Rule): HTMLElement {
    return h(
      "div",
      { class: "rule" },
      h("pre", {}, grammar.slice(span.from, span.to)),
      this.grammar.link(span),
    );
  }

  #contest({ mode, entrants, overshoot }: Contest): Child[] {
    const items = entrants.map(({ rule, text, wins, result }) =>
      h(
        "li",
        { class: wins ? "wins" : "loses" },
        h("strong", {}, rule.name),
        " matches ",
        code(visible(text)),
        `${result}.`,
      ),
    );
    const count =
      ["no rule matches", "only one rule matches"][entrants.length] ?? `${entrants.length} rules match`;
    return [
      h("p", { class: "quiet" }, `In the mode ${mode}, ${count} here.`),
      items.length > 0 && h("ul", {}, ...items),
      overshoot &&
        h(
          "p",
          {},
          "The lexer read ",
          code(visible(overshoot)),
          " in search of a longer match, and fell back.",
        ),
    ];
  }
}
