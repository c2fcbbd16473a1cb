// Calls the functions of a worker, one at a time. WebAssembly cannot be interrupted, so work is cancelled by
// ending the worker and starting another.

import type { Answer } from "../protocol";
import type { Functions, Reply, Request } from "./serve";

/** Work that nobody waits for any more may go on this long, since it is probably about to end. */
const PATIENCE_MS = 250;

interface Job {
  /** A job replaces the earlier ones of its owner. */
  owner: unknown;
  request: Request;
  deliver: ((answer: Answer<never>) => void) | null;
  startedAt?: number;
}

function failure(message: string, help: string | null = null): Answer<never> {
  return { problems: [{ severity: "error", message, help, span: null }] };
}

export class Runner<Api extends Functions> extends EventTarget {
  #worker: Worker | undefined;
  #waiting: Job[] = [];
  #running: Job | undefined;
  #timer = 0;

  /** `setup` gives the first message for each new worker, such as its compiled WebAssembly. */
  constructor(
    private readonly start: () => Worker,
    private readonly setup: () => Promise<unknown> = async () => null,
  ) {
    super();
  }

  /** The event `change` tells when this may have changed. */
  get isBusy(): boolean {
    return this.#running !== undefined;
  }

  /** Calls a function, and gives its answer to `deliver` unless the owner has called again by then. */
  call<Name extends keyof Api & string>(
    owner: unknown,
    name: Name,
    parameters: Parameters<Api[Name]>,
    deliver: (answer: ReturnType<Api[Name]>) => void,
  ): void {
    this.forget(owner);
    this.#waiting.push({ owner, request: { name, parameters }, deliver: deliver as Job["deliver"] });
    this.#next();
  }

  /** Drops the owner's calls. */
  forget(owner: unknown): void {
    this.#waiting = this.#waiting.filter((job) => job.owner !== owner);
    if (this.#running && this.#running.owner === owner) {
      this.#running.deliver = null;
      this.#limitWastedWork();
    }
  }

  cancel(): void {
    const answer = failure("you cancelled the work");
    for (const job of this.#waiting.splice(0)) job.deliver?.(answer);
    if (this.#running) this.#abort(answer);
  }

  async #next(): Promise<void> {
    const job = this.#running ? undefined : this.#waiting.shift();
    this.#running ??= job;
    this.dispatchEvent(new Event("change"));
    if (!job) return;
    try {
      const setup = await this.setup();
      if (this.#running !== job) return;
      this.#worker ??= this.#newWorker(setup);
      this.#worker.postMessage(job.request);
    } catch (error) {
      this.#abort(failure(`the playground could not load its WebAssembly: ${error}`, "reload the page"));
    }
  }

  #newWorker(setup: unknown): Worker {
    const worker = this.start();
    worker.onerror = () =>
      this.#abort(failure("the playground could not start its worker", "reload the page"));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.#worker || !this.#running) return;
      if (data.is === "done") return this.#finish(data.answer);
      if (data.is === "crashed")
        return this.#abort(
          failure(`the work failed: ${data.reason}`, "it may need more memory than the browser gives"),
        );
      this.#running.startedAt = performance.now();
      this.#limitWastedWork();
    };
    worker.postMessage(setup);
    return worker;
  }

  #limitWastedWork(): void {
    const job = this.#running;
    if (job?.startedAt === undefined || job.deliver) return;
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(
      () => this.#abort({ problems: [] }),
      job.startedAt + PATIENCE_MS - performance.now(),
    );
  }

  #abort(answer: Answer<unknown>): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#finish(answer);
  }

  #finish(answer: Answer<unknown>): void {
    const deliver = this.#running?.deliver;
    clearTimeout(this.#timer);
    this.#running = undefined;
    this.#next();
    deliver?.(answer as Answer<never>);
  }
}
