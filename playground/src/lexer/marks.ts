// Colours the tokens in the input, and marks the selected token's rule in the grammar.

import { type Extension, type Range, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import type { Span } from "../protocol";
import type { Tokens } from "./tokens";

interface Shown {
  tokens: Tokens;
  selected: number;
}

export const showTokens = StateEffect.define<Shown>();
export const showRule = StateEffect.define<Span | null>();

/** Only the tokens on screen get marks, so the length of the input does not matter. */
function visibleMarks(view: EditorView, { tokens, selected }: Shown): DecorationSet {
  const marks: Range<Decoration>[] = [];
  for (const { from, to } of view.visibleRanges) {
    for (
      let token = tokens.at(tokens.after(from));
      token && token.from < to;
      token = tokens.at(token.index + 1)
    ) {
      const [start, end] = [Math.max(token.from, from), Math.min(token.to, to)];
      const attributes = { "data-token": `${token.index}`, title: token.kind.name };
      const style = token.index === selected ? `${token.style} selected` : token.style;
      if (start < end) marks.push(Decoration.mark({ class: style, attributes }).range(start, end));
    }
  }
  return Decoration.set(marks);
}

/** `select` is told of the token that is clicked, or that the cursor is moved to with the keys. */
export function tokenMarks(select: (index: number) => void): Extension {
  class Marks {
    shown: Shown | undefined;
    decorations = Decoration.none;

    update(update: ViewUpdate): void {
      const effect = update.transactions.flatMap((it) => it.effects).findLast((it) => it.is(showTokens));
      // Until the tokens of the new text arrive, the old marks move with it.
      if (update.docChanged)
        [this.shown, this.decorations] = [undefined, this.decorations.map(update.changes)];
      if (effect) this.shown = effect.value;
      if (this.shown && (effect || update.viewportChanged))
        this.decorations = visibleMarks(update.view, this.shown);
    }
  }
  const plugin = ViewPlugin.fromClass(Marks, { decorations: (marks) => marks.decorations });
  const keys = EditorView.updateListener.of(({ view, state, transactions }) => {
    const tokens = view.plugin(plugin)?.shown?.tokens;
    const isByKey = transactions.some((it) => it.isUserEvent("select") && !it.isUserEvent("select.pointer"));
    if (tokens?.count && isByKey) select(Math.min(tokens.after(state.selection.main.head), tokens.count - 1));
  });
  const clicks = EditorView.domEventHandlers({
    mouseup({ target }) {
      const index = target instanceof Element && target.closest("[data-token]")?.getAttribute("data-token");
      if (index) select(Number(index));
    },
  });
  return [plugin, keys, clicks];
}

export const ruleMark = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, newDoc }) {
    const effect = effects.findLast((it) => it.is(showRule));
    if (!effect) return marks.map(changes);
    const span: Span | null = effect.value;
    if (!span || span.from > newDoc.length) return Decoration.none;
    return Decoration.set(Decoration.line({ class: "winning-rule" }).range(newDoc.lineAt(span.from).from));
  },
  provide: (field) => EditorView.decorations.from(field),
});
