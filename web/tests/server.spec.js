// The server's routes, without a browser. Every request goes to the test's own server.

import { readdirSync } from "node:fs";
import { expect, test } from "./workbench.js";

/**
 * Loads texts, and gives the reply and a function that asks about them.
 * @param {string} address
 * @param {Record<string, string>} texts
 */
async function load(address, texts) {
  /** @type {(route: string, body: object) => Promise<any>} */
  const post = async (route, body) =>
    (await fetch(`${address}api/${route}`, { method: "POST", body: JSON.stringify(body) })).json();
  const loaded = await post("load", { files: Object.entries(texts).map(([name, text]) => ({ name, text })) });
  /** @type {typeof post} */
  const ask = (route, body) => post(route, { ...body, workspace: loaded.workspace });
  return { loaded, ask };
}

test("a grammar that a program loads is in the sandbox too @server", async ({ bench }) => {
  const texts = {
    "auto.pl": "s --> [a]. :- catch(shell('touch x'), _, load_grammar('auto.pl', _)).\n",
    "goal.pl": "t --> [b], { shell('touch y') }.\n",
  };
  const address = await bench.serve(texts);
  const { ask } = await load(address, { "auto.pl": texts["auto.pl"] });
  expect(await ask("query", { goal: "X = 1" })).toMatchObject({ answer: [{ name: "X", value: ["1"] }] });
  await ask("parse", { sentence: "a" });
  const other = await load(address, { "goal.pl": texts["goal.pl"] });
  expect((await other.ask("parse", { sentence: "b" })).error).toContain("closed");
  expect(readdirSync(bench.folder).sort()).toEqual(["auto.pl", "goal.pl"]);
});

test("--dialect and --encoding hold for the page's files @server", async ({ bench }) => {
  const address = await bench.serve({ "p.pl": Buffer.from([0x70, 0x28, 0xd0, 0x29, 0x2e]) }, [
    "--dialect",
    "cil",
    "--encoding",
    "koi8-r",
  ]);
  const { ask } = await load(address, { "p.pl": "p(X) :- {a/1} = {b/2, a/X}." });
  expect((await ask("read", { name: "p.pl" })).text).toBe("p(п).");
  expect((await ask("query", { goal: "p(X)" })).answer).toEqual([{ name: "X", value: ["1"] }]);
});

test("long lists of problems, bars and fields are cut @server", async ({ bench }) => {
  const address = await bench.serve({});
  const { loaded } = await load(address, { "p.pl": "p(.\n".repeat(250) });
  expect([loaded.errors, loaded.problems.length]).toEqual([250, 200]);
  const grammar = await load(address, { "g.cfg": "S -> S 'a' | 'a'" });
  const { bars, leftOut } = await grammar.ask("chart", { sentence: "a ".repeat(60) });
  expect([bars.length, leftOut]).toEqual([1500, 330]);
  const program = await load(address, {
    "p.cil": "deep(0, end) :- !.\ndeep(N, {a/R}) :- M is N - 1, deep(M, R).\n",
  });
  const answer = async (/** @type {string} */ goal) => (await program.ask("query", { goal })).answer[0].value;
  expect(await answer("findall({n/_N}, between(1, 9000, _N), L)").then((parts) => parts.at(-1))).toBe("…");
  expect(JSON.stringify(await answer("deep(18, R)")).match(/"fields"/g)).toHaveLength(16);
});
