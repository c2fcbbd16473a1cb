// The workers of the page, and the control that cancels their work.

import wasmUrl from "../../generated/lexgen_bg.wasm?url";
import { button, fill, h } from "../dom";
import type { Store } from "../state";
import type { Core } from "./core.worker";
import type { Layout } from "./layout.worker";
import { Runner } from "./runner";

/** Shorter work is not mentioned. */
const NOTICEABLE_MS = 400;

// It is compiled once, so a new worker starts at once. Not every static server sends the type that streaming needs.
const module = fetch(wasmUrl).then(async (response) => WebAssembly.compile(await response.arrayBuffer()));

export const core = new Runner<Core>(
  () => new Worker(new URL("./core.worker.ts", import.meta.url), { type: "module" }),
  () => module,
);

export const layout = new Runner<Layout>(
  () => new Worker(new URL("./layout.worker.ts", import.meta.url), { type: "module" }),
);

export function activity(store: Store): HTMLElement {
  const element = h("div", { class: "activity", role: "status" });
  const runners = [core, layout];
  const cancel = () => {
    for (const runner of runners) runner.cancel();
    const again = button("Run again", () => store.refresh());
    fill(element, "Cancelled.", again);
    again.focus();
  };
  let timer = 0;
  const update = () => {
    const isBusy = runners.some((runner) => runner.isBusy);
    if (isBusy === (timer !== 0)) return;
    clearTimeout(timer);
    fill(element);
    const show = () => fill(element, h("span", { class: "spinner" }), "Working…", button("Cancel", cancel));
    timer = isBusy ? window.setTimeout(show, NOTICEABLE_MS) : 0;
  };
  for (const runner of runners) runner.addEventListener("change", update);
  return element;
}
