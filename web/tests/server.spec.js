// The server's routes, without a browser. Every request goes to the test's own server.

import { readdirSync } from "node:fs";
import { PATIENT, expect, test } from "./workbench.js";

/**
 * Loads texts, and gives the reply and a function that asks about them.
 * @param {string} address
 * @param {Record<string, string>} texts
 */
async function load(address, texts) {
  /** @type {(route: string, body: object, signal?: AbortSignal) => Promise<any>} */
  const post = async (route, body, signal) =>
    (await fetch(`${address}api/${route}`, { method: "POST", body: JSON.stringify(body), signal })).json();
  const loaded = await post("load", { files: Object.entries(texts).map(([name, text]) => ({ name, text })) });
  /** @type {typeof post} */
  const ask = (route, body, signal) => post(route, { ...body, workspace: loaded.workspace }, signal);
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

test("each owner keeps its latest sound workspace, up to sixteen owners @server", async ({ bench }) => {
  const address = await bench.serve({});
  /** @type {(route: string, body: object) => Promise<Response>} */
  const post = (route, body) =>
    fetch(`${address}api/${route}`, { method: "POST", body: JSON.stringify(body) });
  /** @type {(name: string, serial: number, text?: string) => Promise<number>} */
  const loadFor = async (name, serial, text = "S -> 'a'") =>
    (await (await post("load", { files: [{ name: "g.cfg", text }], owner: { name, serial } })).json())
      .workspace;
  const isKept = async (/** @type {number} */ workspace) =>
    (await post("parse", { workspace, sentence: "a" })).ok;
  const [replaced, kept, late] = [await loadFor("a", 1), await loadFor("a", 3), await loadFor("a", 2)];
  await loadFor("a", 4, "S -> '");
  const oldest = await loadFor("b", 1);
  expect([await isKept(replaced), await isKept(late), await isKept(kept)]).toEqual([false, false, true]);
  for (let owner = 0; owner < 15; owner++) await loadFor(`${owner}`, 1);
  expect([await isKept(oldest), await isKept(kept)]).toEqual([false, true]);
  await post("close", { name: "a", serial: 5 });
  expect(await isKept(kept)).toBe(false);
});

test("a fifth request waits for one of four, but a read does not @server", async ({ bench }) => {
  const address = await bench.serve({ "p.pl": "p." }, PATIENT);
  const programs = await Promise.all([1, 2, 3, 4].map(() => load(address, { "p.pl": "p." })));
  const stop = new AbortController();
  for (const { ask } of programs) {
    ask("query", { goal: "write(began), sleep(3000)", ticket: "t" }, stop.signal).catch(() => null);
    await expect.poll(() => ask("printed", { ticket: "t" })).toEqual({ output: "began" });
  }
  const fifth = programs[0]
    .ask("sentences", { suite: { name: "s", text: "a" } })
    .then(() => stop.signal.aborted);
  for (let read = 0; read < 5; read++)
    expect((await programs[0].ask("read", { name: "p.pl" })).text).toBe("p.");
  stop.abort();
  expect(await fifth).toBe(true);
});

test("files are grouped by their extensions, and a lexicon is found beside its grammar @server", async ({
  bench,
}) => {
  for (const name of ["g.lex", "g.grm.suite"]) bench.write(name, "text");
  const names = ["g.grm", "a.pro", "b.prolog", "c.P", "d.cil85", "d.sen"];
  const { ask } = await load(await bench.serve(Object.fromEntries(names.map((name) => [name, "text."]))), {});
  /** @type {Project[]} */
  const projects = await ask("projects", {});
  expect(projects.map(({ files }) => files.map(({ name, role }) => `${role} ${name}`))).toEqual([
    ["grammar g.grm", "lexicon g.lex", "suite g.grm.suite"],
    [...names.slice(1, 5).map((name) => `program ${name}`), "suite d.sen"],
  ]);
});

test("with a grammar every clash is listed, and a constituent without words has no bar @server", async ({
  bench,
}) => {
  const { ask } = await load(await bench.serve({}), { "g.fcfg": "S -> E 'a'\nE ->\n" });
  const { clashes } = await ask("unify", { left: "[A=1, B=[C=1]]", right: "[A=2, B=[C=2]]" });
  expect(clashes.map((/** @type {Clash} */ clash) => clash.pathText)).toEqual(["A", "B.C"]);
  expect((await ask("chart", { sentence: "a" })).bars).toEqual([{ label: "S", span: [0, 1] }]);
});
