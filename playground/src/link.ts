// Keeps the state in the fragment of the address, as compressed JSON in base64url.

import { type State, type Store, validState } from "./state";

/** Browsers refuse addresses of 2 MB. */
const LONGEST_FRAGMENT = 1_500_000;

/** A short link can unpack to gigabytes. */
const LARGEST_STATE = 32_000_000;

const SAVE_DELAY_MS = 300;
const STORAGE_KEY = "lexgen-playground";

async function encode(state: State): Promise<string> {
  const packed = new Blob([JSON.stringify(state)]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  let binary = "";
  for (let at = 0; at < bytes.length; at += 8192)
    binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function decode(fragment: string): Promise<State> {
  const binary = atob(fragment.replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > LARGEST_STATE) throw new Error("the state is too large");
      output.enqueue(chunk);
    },
  });
  const packed = new Blob([Uint8Array.from(binary, (unit) => unit.charCodeAt(0))]).stream();
  return validState(
    await new Response(
      packed.pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(bounded),
    ).json(),
  );
}

/** The state in the fragment of an address, `undefined` if it has none, or `"damaged"`. */
export async function restore(address: string): Promise<State | "damaged" | undefined> {
  const { hash } = new URL(address);
  try {
    // A reload can come before the address has caught up with the last keystroke.
    const kept = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "null");
    sessionStorage.removeItem(STORAGE_KEY);
    if (kept?.fragment === hash) return validState(kept.state);
  } catch {
    // Storage may be turned off, and the address is enough then.
  }
  return hash.length > 1 ? decode(hash.slice(1)).catch(() => "damaged" as const) : undefined;
}

/** Puts the state in the address. Returns whether it fits. */
export async function save(store: Store): Promise<boolean> {
  const { state } = store;
  const fragment = await encode(state);
  const fits = fragment.length <= LONGEST_FRAGMENT;
  if (store.state === state) history.replaceState(null, "", fits ? `#${fragment}` : "#");
  return fits;
}

/** Saves the state after each change, and once more when the page is left. */
export function keepSaved(store: Store): void {
  const first = store.state;
  let timer = 0;
  store.watch(Object.keys(first) as (keyof State)[], (state) => {
    clearTimeout(timer);
    if (state !== first) timer = window.setTimeout(() => save(store), SAVE_DELAY_MS);
  });
  addEventListener("pagehide", () => {
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ fragment: location.hash, state: store.state }));
    } catch {
      // Storage is full or turned off, so the address has to do.
    }
  });
}
