// race.mjs ROUNDS CONSUMER MODULE... <TEXTS: checks that the modules give the same tokens, and prints the median seconds of each.
import { readFileSync } from "node:fs";

const [rounds, consumer, ...paths] = process.argv.slice(2);
const texts = readFileSync(0);
let expected;

const contenders = paths.map((path) => {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path)));
    const start = exports.room(texts.length);
    new Uint8Array(exports.memory.buffer).set(texts, start);
    try {
        const count = exports.record_all();
        const tokens = Buffer.from(exports.memory.buffer, exports.recorded(), count * 4);
        expected ??= Buffer.from(tokens);
        if (!tokens.equals(expected)) throw new Error(`${path} gives other tokens`);
        return exports;
    } catch (error) {
        // Here the calls between the states of logos are not jumps, and a long token can use up the stack.
        if (error instanceof RangeError && path.includes("LogosTailCalls")) return null;
        throw error;
    }
});

const times = contenders.map(() => []);
for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
        const number = (round + turn) % contenders.length;
        const start = performance.now();
        contenders[number]?.lex(Number(consumer));
        times[number].push(contenders[number] ? (performance.now() - start) / 1e3 : Infinity);
    }
}
console.log(times.map((all) => all.sort((a, b) => a - b)[all.length >> 1]).join(" "));
