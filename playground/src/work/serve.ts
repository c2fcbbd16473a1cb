// The worker's side of a `Runner`.

import type { Answer } from "../protocol";

// biome-ignore lint/suspicious/noExplicitAny: each function has parameters of its own.
export type Functions = Record<string, (...parameters: any[]) => Answer<unknown>>;

export interface Request {
  name: string;
  parameters: unknown[];
}

export type Reply =
  { is: "started" } | { is: "done"; answer: Answer<unknown> } | { is: "crashed"; reason: string };

/** Answers each request with one of the functions. `prepare` gets the first message, which is no request. */
export function serve<Setup>(prepare: (setup: Setup) => Promise<Functions>): void {
  const reply = (message: Reply) => postMessage(message);
  let ready: Promise<Functions> | undefined;
  self.onmessage = async ({ data }: MessageEvent) => {
    if (!ready) {
      ready = prepare(data);
      return;
    }
    try {
      const { name, parameters }: Request = data;
      const work = (await ready)[name];
      if (!work) throw new Error(`there is no function ${name}`);
      reply({ is: "started" });
      reply({ is: "done", answer: work(...parameters) });
    } catch (error) {
      reply({ is: "crashed", reason: `${error}` });
    }
  };
}
