// Every request here goes to the test's own server, whatever its headers say.

import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, readdirSync } from "node:fs";
import { request } from "node:http";
import { AGREEMENT, expect, test } from "./workbench.js";

/**
 * A request with headers that no browser would let a page set.
 * @param {string} address
 * @param {Record<string, string>} headers
 * @param {object} [body]
 * @returns {Promise<import("node:http").IncomingMessage>}
 */
async function send(address, headers = {}, body) {
  const sent = request(address, { method: body ? "POST" : "GET", headers, agent: false });
  const [response] = await once(sent.end(JSON.stringify(body)), "response");
  return response.resume();
}

/** @param {Parameters<typeof send>} parts */
const status = async (...parts) => (await send(...parts)).statusCode;

test("the server listens on the loopback address alone @server", async ({ bench }) => {
  const { hostname, port } = new URL(await bench.serve({}));
  const sockets = ["tcp", "tcp6"].map((name) => `/proc/net/${name}`).filter(existsSync);
  const rows = sockets
    .flatMap((path) => readFileSync(path, "utf8").split("\n"))
    .map((row) => row.trim().split(/ +/));
  const hex = Number(port).toString(16).toUpperCase().padStart(4, "0");
  const listening = rows.filter(([, local, , state]) => state === "0A" && local.endsWith(`:${hex}`));
  expect([hostname, ...listening.map(([, local]) => local)]).toEqual(["127.0.0.1", `0100007F:${hex}`]);
});

test("nothing is answered without the token, or to another Host or Origin", async ({ bench, page }) => {
  const address = await bench.serve({ "g.fcfg": AGREEMENT });
  const { origin, pathname, port } = new URL(address);
  expect(pathname).toMatch(/^\/[0-9a-f]{32}\/$/);
  expect((await page.goto(origin))?.status()).toBe(403);
  await expect(page.getByText("Open the whole address")).toBeVisible();
  const near = `${address.slice(0, -2)}${address.at(-2) === "0" ? 1 : 0}/`;
  for (const wrong of [`${origin}/`, `${origin}//`, near, `${address.slice(0, -2)}/`]) {
    expect([await status(`${wrong}main.js`), await status(`${wrong}api/projects`, {}, {})]).toEqual([
      403, 403,
    ]);
  }
  const ask = (/** @type {Record<string, string>} */ headers) =>
    status(`${address}api/projects`, headers, {});
  expect([await ask({ origin }), await ask({ host: `localhost:${port}` })]).toEqual([200, 200]);
  for (const host of [`other.invalid:${port}`, "localhost.invalid", `127.0.0.1:${port}@other.invalid`]) {
    expect([await ask({ host }), await status(address, { host })], host).toEqual([403, 403]);
  }
  for (const other of ["http://other.invalid", "null", "http://127.0.0.1", `${origin}0`]) {
    expect(await ask({ origin: other }), other).toBe(403);
  }
  expect((await send(address)).headers["content-security-policy"]).toMatch(
    /default-src 'none'.*frame-ancestors 'none'/,
  );
});

test("the browser is given an address that works once, and is not the token @server", async ({ bench }) => {
  bench.write("browser", '#!/bin/sh\necho "$1" > opening && mv opening opened\n');
  chmodSync(bench.path("browser"), 0o755);
  const { pathname } = new URL(await bench.serve({}, [], { BROWSER: bench.path("browser") }));
  await expect.poll(() => existsSync(bench.path("opened"))).toBe(true);
  const invitation = bench.read("opened").trim();
  expect(invitation).not.toContain(pathname.slice(1, -1));
  expect((await send(invitation)).headers.location).toBe(pathname);
  expect(await status(invitation)).toBe(403);
});

test("only named files are read and saved, and only sound requests answered @server", async ({ bench }) => {
  bench.write("other.cfg", "secret");
  bench.write("g.suite", "the dog barks");
  const api = `${await bench.serve({ "g.fcfg": AGREEMENT })}api`;
  for (const name of ["other.cfg", bench.path("other.cfg"), "fresh.cfg"]) {
    expect(await status(`${api}/read`, {}, { name })).toBe(403);
    expect(await status(`${api}/save`, {}, { name, text: "x", version: "absent" })).toBe(403);
  }
  expect(await status(`${api}/read`, {}, { name: "g.suite" })).toBe(200);
  expect(await status(`${api}/save`, {}, { name: "g.suite", text: "x", version: "" })).toBe(403);
  expect(await status(`${bench.address}g.fcfg`)).toBe(404);
  expect(await status(`${api}/save`)).toBe(404);
  expect(await status(`${api}/parse`, {}, { sentence: 1 })).toBe(400);
  expect(await status(`${api}/load`, { "content-length": `${2 ** 40}` }, {})).toBe(413);
  expect(await status(`${api}/projects`, {}, {})).toBe(200);
  expect(readdirSync(bench.folder).sort()).toEqual(["g.fcfg", "g.suite", "other.cfg"]);
});

test("a program cannot reach the shell, the environment or other files", async ({ bench, page }) => {
  bench.write("other.pl", "secret(42).\n");
  bench.write("empty/.keep", "");
  await bench.open({ "p.pl": ":- initialization(shell('touch by-directive')).\n" });
  const goals = `shell('touch made'), shell('touch made', _), getenv('PATH', _), open('other.pl', read, _),
    open(made, write, _), open('p.pl', append, _, []), see('other.pl'), tell(made), consult(other), ['other.pl'],
    ensure_loaded(other), use_module(other), read_file_to_terms('other.pl', _, []), exists_file('other.pl'),
    exists_directory(empty), size_file('other.pl', _), time_file('other.pl', _), delete_file('other.pl'),
    rename_file('other.pl', made), make_directory(made), delete_directory(empty), directory_files('.', _),
    working_directory(_, empty), absolute_file_name(made, _), tmp_file(made, _)`;
  const isRefused = "catch((_G, fail), error(permission_error(access, source_sink, _), _), true)";
  await bench.query(`findall(_G, (member(_G, [${goals}]), \\+ ${isRefused}), Allowed), read(Input)`);
  await expect(page.locator(".answer dl")).toHaveText("Allowed =[]Input =end_of_file");
  await expect(page.locator(".output")).toContainText("files and the shell are closed");

  await bench.query("catch(set_prolog_flag(sandboxed, false), _, true), make, shell('touch made')");
  await expect(page.getByRole("alert")).toContainText("files and the shell are closed");
  await bench.query("halt(3)");
  await expect(page.getByRole("alert")).toContainText("halted with status 3");
  await bench.editor.fill(":- include(other).\n");
  await expect(page.getByRole("list", { name: "Problems" })).toContainText("other");
  expect(await page.content()).not.toContain("secret");
  expect(readdirSync(bench.folder).sort()).toEqual(["empty", "other.pl", "p.pl"]);
});

test("a runaway query can be stopped, and its program goes on", async ({ bench, page }) => {
  await bench.open({ "p.pl": ":- dynamic ran/0.\nloop :- catch(spin, _, loop).\nspin :- spin.\n" }, [
    "--timeout",
    "1h",
  ]);
  await bench.query("X = first ; assertz(ran), loop");
  await expect(page.locator(".answer dl")).toHaveText("X =first");
  await bench.button("Stop").click();
  await expect(page.getByText("Stopped.")).toBeVisible();
  // The program answers one request at a time, so this shows that the loop has ended.
  await bench.query("ran, X = second ; sleep(3000)");
  await expect(page.locator(".answer dl")).toHaveText("X =second");
  await expect(bench.button("Stop")).toBeVisible();
  await page.keyboard.press("Escape");
  await bench.query("X = third");
  await expect(page.locator(".answer dl")).toHaveText("X =third");
});

test("a query has limits of time and output", async ({ bench, page }) => {
  await bench.open({ "p.pl": "p.\n" }, ["--timeout", "2"]);
  await bench.query("forall(between(1, 200, _), format('~1000c', [0'x])), repeat, fail");
  await expect(page.getByRole("alert")).toContainText("time limit of 2s");
  await expect(page.locator(".output")).toHaveText(/^x{100000}\s… the rest of the output is left out$/);
});

test("queries, answers and charts have limits of memory", async ({ bench, page }) => {
  await bench.open({ "p.pl": "grow(L) :- grow([a|L]), L = [].\n", "g.cfg": "S -> S S | 'a'" }, [
    "--memory",
    "64M",
  ]);
  await bench.query("grow([])");
  await expect(page.getByRole("alert")).toContainText("memory");
  await bench.query("numlist(1, 100000, L)");
  await expect(page.locator(".answer dl")).toHaveText(/^L =\[1, 2, 3, .{99000,100000}…$/);
  await page.getByRole("combobox").selectOption("g.cfg");
  await bench.parse("a ".repeat(400));
  await expect(page.getByRole("alert")).toContainText("more than 64 MB");
  await bench.parse("a ".repeat(1001));
  await expect(page.getByRole("alert")).toContainText("up to 1000 words");
});

test("words, labels and names that look like markup stay text", async ({ bench, page }) => {
  const [script, image] = ["<script>alert(1)</script>", "</text><img/src=x/onerror=alert(2)>"];
  const isInert = () => expect(page.locator("main script, main img, main u")).toHaveCount(0);
  await bench.open({
    "<u>.fcfg": `S[F='${image}'] -> '${script}'\n# ${image}\n`,
    "<u>.suite": `${script}\n`,
    "p.cil": `'${script}' < '${image}'.\n`,
  });
  await bench.parse(script);
  await expect(page.locator(".part.word")).toHaveText(script);
  await expect(bench.fields()).toHaveText(`F${image}`);
  await bench.button("Matrices").click();
  await expect(page.locator(".part").first()).toContainText(image);
  await isInert();
  expect(await bench.export("tree", "SVG")).toContain("&lt;script&gt;");
  expect(await bench.export("tree", "LaTeX")).toContain("\\textless{}script");
  await bench.parse(`${script} ${image}`);
  await expect(page.locator(".reason q")).toHaveText(image);
  await expect(page.locator("[data-word]")).toHaveText([script, image]);
  await bench.view("Suite");
  await expect(page.locator("tbody .sentence")).toHaveText(script);
  await isInert();

  await page.getByRole("combobox").selectOption("p.cil");
  await bench.query(`X = {'${script}'/a}, write('${image}')`);
  await expect(page.locator(".output")).toHaveText(image);
  await expect(bench.fields()).toContainText(script);
  await bench.view("Sorts");
  await bench.button(script).click();
  await expect(bench.side.locator("dd").first()).toHaveText(image);
  await isInert();
});
