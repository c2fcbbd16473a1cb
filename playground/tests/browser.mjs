// How the tests and the benchmark start Chromium, and put the page in a state.

import { execSync } from "node:child_process";
import { deflateRawSync } from "node:zlib";

export const LAUNCH = {
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic"],
};

/** @param {object} state */
export function fragmentOf(state) {
  return `#${deflateRawSync(JSON.stringify(state)).toString("base64url")}`;
}
