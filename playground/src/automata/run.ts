// Steps through a word, in the NFA and both DFAs at once.

import { textField } from "../controls";
import { type Child, code, fill, h, visible } from "../dom";
import type { Lesson, Visit } from "../protocol";
import { type Lights, Picture } from "./picture";
import { showDfa } from "./stages";
import { type Context, includes, isEpsilonWithin, legend, nameOf, Stepper, setOf, type View } from "./view";

/** How much of a long word is shown on each side of the position. */
const WINDOW = 24;

export function runView({ store, smallerParts }: Context): View {
  const tape = h("div", { class: "tape", "aria-hidden": "true" });
  const stepper = new Stepper(store);
  stepper.element.prepend(
    h("div", { class: "controls" }, textField(store, "word", "Word", "the empty word"), tape),
  );
  const [nfaPicture, dfaPicture, minimalPicture] = [
    new Picture("NFA", smallerParts),
    new Picture("DFA", smallerParts),
    new Picture("Minimal DFA", smallerParts),
  ];
  nfaPicture.element.append(legend({ lit: "after the move", reached: "added by ε-closure" }));
  return {
    element: h(
      "div",
      { class: "view run" },
      stepper.element,
      nfaPicture.element,
      dfaPicture.element,
      minimalPicture.element,
    ),
    draw(lesson, state) {
      const { nfa, run, conversion } = lesson;
      const index = stepper.moveTo(state.step, run.length);
      const [before, visit] = [run[index - 1], run[index]];
      if (visit) stepper.say(...sentence(lesson, visit, index === run.length - 1));
      else stepper.giveUp(lesson);
      fill(tape, ...cells(state.word, visit?.offset ?? 0), visit && verdict(lesson));

      const [active, edges] = [visit?.nfa ?? [], visit?.edges ?? []];
      const moved = before ? edges.map(([, to]) => to) : nfa.starts;
      nfaPicture.show(nfa, {
        state: (it) => active.includes(it) && (moved.includes(it) ? "lit" : "reached"),
        edge: (from, to) => (includes(edges, from, to) || isEpsilonWithin(nfa, active, from, to)) && "lit",
        focus: active,
      });
      const merged = (it?: Visit) => conversion?.mergedInto[it?.dfa ?? -1];
      showDfa(dfaPicture, lesson, "dfa", arrival(before?.dfa, visit?.dfa));
      showDfa(minimalPicture, lesson, "minimal", arrival(merged(before), merged(visit)));
    },
  };
}

function arrival(source?: number | null, target?: number | null): Lights {
  return {
    state: (it) => it === target && "lit",
    edge: (from, to) => from === source && to === target && "lit",
    focus: [target ?? -1],
  };
}

/** The state that makes the automaton accept at this point, if there is one. */
function accepting({ nfa, conversion }: Lesson, visit?: Visit) {
  const states = conversion?.dfa.states.length
    ? [conversion.dfa.states[visit?.dfa ?? -1]]
    : visit?.nfa.map((it) => nfa.states[it]);
  return states?.find((state) => state?.accepts);
}

function verdict(lesson: Lesson): HTMLElement {
  const state = accepting(lesson, lesson.run.at(-1));
  return h(
    "strong",
    { class: state ? "verdict yes" : "verdict no" },
    state ? `accepted ${state.remark && `as ${state.remark}`}` : "rejected",
  );
}

function sentence(lesson: Lesson, visit: Visit, isLast: boolean): Child[] {
  const { nfa, conversion } = lesson;
  const cause = visit.cause ? ["After ", code(visit.cause)] : ["At the start"];
  const dfaState = conversion && code(visit.dfa === null ? "dead" : nameOf(conversion.dfa, visit.dfa));
  const isFork = visit.nfa.length === 0 && visit.dfa !== null;
  const places = isFork
    ? [", the DFA is in ", dfaState, ", which looks at the text around."]
    : [", the NFA is in ", code(setOf(nfa, visit.nfa)), dfaState && ", and the DFA in ", dfaState, "."];
  const ending = accepting(lesson, visit)
    ? " That accepts, so the word is accepted."
    : " Nothing there accepts, so the word is rejected.";
  return [...cause, ...places, isLast && h("strong", {}, ending)];
}

function cells(word: string, offset: number): HTMLElement[] {
  const [read, unread] = [
    [...word.slice(0, offset)].slice(-WINDOW),
    [...word.slice(offset)].slice(0, WINDOW),
  ];
  const cell = (unit: string, style: string) =>
    h("span", { class: style }, unit === " " ? "␣" : visible(unit));
  return [
    ...read.map((unit, at) => cell(unit, at === read.length - 1 ? "cell lit" : "cell read")),
    ...unread.map((unit) => cell(unit, "cell")),
  ];
}
