// Steps through the subset construction. A step of the construction is shown in two halves: first its move, and
// then its ε-closure with the state that this gives.

import { type Child, code, fill, h, panel } from "../dom";
import type { Diagram, SubsetStep } from "../protocol";
import { Picture } from "./picture";
import { showDfa } from "./stages";
import {
  type Context,
  includes,
  isEpsilonWithin,
  legend,
  nameOf,
  revealCurrent,
  Stepper,
  setOf,
  type View,
} from "./view";

const MOST_COLUMNS = 10;
const MOST_ROWS = 80;
const MOST_WAITING = 16;

/** What is known at one moment. */
interface Moment {
  nfa: Diagram;
  dfa: Diagram;
  step: SubsetStep;
  /** Whether the closure of `step` has been taken. */
  isClosed: boolean;
  isLast: boolean;
  /** The steps that are complete. */
  done: SubsetStep[];
  /** The NFA states of each DFA state so far. */
  sets: number[][];
}

export function subsetsView({ store, smallerParts }: Context): View {
  const [stepper, nfaPicture, dfaPicture] = [
    new Stepper(store),
    new Picture("NFA", smallerParts),
    new Picture("DFA", smallerParts),
  ];
  nfaPicture.element.append(
    legend({ source: "before the move", lit: "after the move", reached: "added by ε-closure" }),
  );
  const worklist = h("div", { class: "worklist" });
  const table = h("div", {
    class: "scroller",
    tabindex: 0,
    role: "region",
    "aria-label": "Transition table",
  });
  const sheet = panel("sheet", "Transition table", [], worklist, table);
  return {
    element: h(
      "div",
      { class: "view subsets" },
      stepper.element,
      nfaPicture.element,
      sheet,
      dfaPicture.element,
    ),
    draw(lesson, state) {
      const { nfa, conversion } = lesson;
      const steps = conversion?.subsets ?? [];
      const index = stepper.moveTo(state.step, 2 * steps.length);
      const step = steps[Math.floor(index / 2)];
      if (!conversion || !step) {
        stepper.giveUp(lesson);
        nfaPicture.show(nfa);
        showDfa(dfaPicture, lesson, "dfa");
        fill(worklist);
        return fill(table);
      }
      const [isClosed, done] = [index % 2 === 1, steps.slice(0, Math.ceil(index / 2))];
      const sets = done.filter((it) => it.isNew).map((it) => it.closure);
      const moment = {
        nfa,
        dfa: conversion.dfa,
        step,
        isClosed,
        isLast: done.length === steps.length,
        done,
        sets,
      };
      stepper.say(...(isClosed ? closureSentence(moment) : moveSentence(moment)));
      fill(worklist, ...waiting(moment));
      // The labels of a grammar's edges overlap from state to state, so they make no columns.
      const symbols = [...new Set(steps.slice(1).map((it) => it.symbol))].sort();
      fill(
        table,
        tableAt(moment, state.kind === "grammar" || symbols.length > MOST_COLUMNS ? undefined : symbols),
      );
      revealCurrent(table);

      const sources = isClosed ? [] : (sets[step.from ?? -1] ?? []);
      const closure = isClosed ? step.closure : [];
      nfaPicture.show(nfa, {
        state: (it) =>
          step.moved.includes(it)
            ? "lit"
            : closure.includes(it)
              ? "reached"
              : sources.includes(it) && "source",
        edge: (from, to) =>
          (isClosed ? isEpsilonWithin(nfa, closure, from, to) : includes(step.edges, from, to)) && "lit",
        focus: isClosed ? closure : [...step.moved, ...step.edges.map(([from]) => from)],
      });
      const known = new Set(done.map((it) => `${it.from} ${it.to}`));
      dfaPicture.show(conversion.dfa, {
        state: (it) =>
          it >= sets.length ? "future" : isClosed && it === step.to ? "lit" : it === step.from && "source",
        edge: (from, to) =>
          !known.has(`${from} ${to}`) ? "future" : isClosed && from === step.from && to === step.to && "lit",
        focus: [step.from ?? 0, step.to],
      });
    },
  };
}

function moveSentence({ nfa, dfa, step, done }: Moment): Child[] {
  const moved = code(setOf(nfa, step.moved));
  if (step.from === null) return ["The NFA starts in ", moved, "."];
  const name = nameOf(dfa, step.from);
  const intro = done.at(-1)?.from === step.from ? [] : ["Take ", code(name), " from the worklist. "];
  if (step.moved.length === 0)
    return [...intro, "It looks at the text around the match, and has an edge for ", code(step.symbol), "."];
  return [
    ...intro,
    code(`move(${name}, ${step.symbol})`),
    " is ",
    moved,
    ": the states that one such edge leads to.",
  ];
}

function closureSentence({ nfa, dfa, step, isLast }: Moment): Child[] {
  const [name, state] = [code(nameOf(dfa, step.to)), dfa.states[step.to]];
  const closure =
    step.closure.length > 0
      ? ["The ε-closure of ", code(setOf(nfa, step.moved)), " is ", code(setOf(nfa, step.closure)), ". "]
      : ["What follows depends on the text around. "];
  const accepts = state?.accepts && ` It accepts${state.remark ? ` ${state.remark}` : ""}.`;
  const verdict = step.isNew
    ? ["That is the new state ", name, ", which joins the worklist.", accepts]
    : ["That is ", name, ", which is known."];
  return [...closure, ...verdict, isLast && h("strong", {}, " No move is left, so the DFA is complete.")];
}

function waiting({ dfa, step, sets, isLast }: Moment): Child[] {
  const states = isLast ? [] : sets.map((_, state) => state).slice(step.worklist[0]);
  const chips = states
    .slice(0, MOST_WAITING)
    .map((state) => h("span", { class: "chip" }, nameOf(dfa, state)));
  const rest =
    states.length > MOST_WAITING
      ? `and ${states.length - MOST_WAITING} more`
      : states.length === 0 && "empty";
  return [h("strong", {}, "Worklist"), ...chips, rest && h("span", { class: "quiet" }, rest)];
}

/** With no symbols for columns, each row lists its moves. */
function tableAt({ nfa, dfa, step, isClosed, isLast, done, sets }: Moment, symbols?: string[]): HTMLElement {
  const first = Math.max(0, Math.min((step.from ?? 0) - MOST_ROWS / 2, sets.length - MOST_ROWS));
  const rows = sets.slice(first, first + MOST_ROWS).map((set, offset) => {
    const state = first + offset;
    const moves = done.filter((it) => it.from === state);
    const target = (move: SubsetStep, text = "") =>
      h("span", { class: move === step ? "chip lit" : "target" }, text + nameOf(dfa, move.to));
    const cell = (symbol: string) => {
      const move = moves.find((it) => it.symbol === symbol);
      if (move) return target(move);
      if (state === step.from && symbol === step.symbol && !isClosed)
        return h("span", { class: "chip" }, "?");
      return (isLast || state < (step.from ?? 0)) && "–";
    };
    const cells = symbols?.map((it) => h("td", {}, cell(it))) ?? [
      h("td", {}, ...moves.map((it) => target(it, `${it.symbol} → `))),
    ];
    const marks = h(
      "span",
      { class: "marks" },
      (state === 0 ? "→" : "") + (dfa.states[state]?.accepts ? "*" : ""),
    );
    const heading = h("th", { scope: "row" }, marks, nameOf(dfa, state));
    return h(
      "tr",
      { class: state === step.from && "current" },
      heading,
      h("td", { class: "quiet" }, setOf(nfa, set)),
      ...cells,
    );
  });
  const headings = ["State", "NFA states", ...(symbols ?? ["Moves"])].map((text) =>
    h("th", { scope: "col" }, text),
  );
  return h("table", {}, h("thead", {}, h("tr", {}, ...headings)), h("tbody", {}, ...rows));
}
