// Steps through the elimination of states, which ends in a regex.

import { choice } from "../controls";
import { button, type Child, code, copy, counted, h, panel } from "../dom";
import type { Elimination } from "../protocol";
import { core } from "../work";
import { Picture } from "./picture";
import { firstSource } from "./source";
import { type Context, includes, legend, nameOf, Stepper, type View } from "./view";

/** A longer regex is cut short on screen, and copied whole. */
const LONGEST_SHOWN = 5_000;

export function regexView({ store, smallerParts }: Context): View {
  const stepper = new Stepper(
    store,
    choice(store, "eliminateFrom", "Start from", { minimal: "the minimal DFA", nfa: "the NFA" }),
  );
  const picture = new Picture("State elimination", smallerParts);
  picture.element.append(legend({ source: "removed next" }));
  const result = h("pre", { class: "result", tabindex: 0 });
  let regex = "";
  const answer = panel("answer", "Regex", [button("Copy", () => copy(regex, "The regex"))], result);
  return {
    element: h("div", { class: "view regex" }, stepper.element, picture.element, answer),
    draw(_, state) {
      core.call(
        stepper,
        "eliminate",
        [firstSource(state), state.eliminateFrom === "minimal", state.step],
        ({ value, problems }) => {
          regex = value?.regex ?? "";
          result.textContent =
            regex.length > LONGEST_SHOWN
              ? `${regex.slice(0, LONGEST_SHOWN)}… (${counted(regex.length, "character")})`
              : regex;
          stepper.moveTo(value?.step ?? 0, value ? value.stepCount + 1 : 0);
          stepper.say(...(value ? sentence(value) : []));
          if (!value) return picture.refuse(problems);
          picture.show(value.diagram, {
            state: (it) => it === value.next && "source",
            edge: (from, to) => includes(value.changed, from, to) && "lit",
          });
        },
      );
    },
  };
}

function sentence({ removed, changed, next, diagram }: Elimination): Child[] {
  const effect =
    changed.length === 0
      ? "No path led through it."
      : `The paths through it become ${counted(changed.length, "thick edge")}.`;
  const done =
    removed === null
      ? ["Add a new start and a new accepting state, and label the edges with regexes."]
      : [code(removed), ` is removed. ${effect}`];
  const ending =
    diagram.edgeCount === 0
      ? " No edge is left, so the language is empty."
      : " The edge that is left has the regex.";
  return [
    ...done,
    ...(next === null ? [h("strong", {}, ending)] : [" Next is ", code(nameOf(diagram, next)), "."]),
  ];
}
