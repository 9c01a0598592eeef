// Gathers what the page holds besides code: the examples, and what the engine says at build time.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { runInThisContext } from "node:vm";
import type { EngineEvent, EngineRequest, Example, Library, TextFile } from "../src/protocol";
import { run } from "../src/run";
import { repository } from "./places";

function file(path: string): TextFile {
  return { name: basename(path), text: readFileSync(join(repository, path), "utf8") };
}

function claimsIn(folder: string): TextFile[] {
  return readdirSync(join(repository, folder)).filter((name) => name.endsWith(".claims")).sort().map((name) => file(join(folder, name)));
}

/** An example comes with the files beside it that it names. */
function example(claims: TextFile): Example {
  const key = basename(claims.name, ".claims");
  const named = readdirSync(join(repository, "examples")).filter((name) => claims.text.includes(`"${name}"`));
  const title = /^title "(.*)"/m.exec(claims.text)?.[1] ?? key.charAt(0).toUpperCase() + key.slice(1).replaceAll("-", " ");
  return { key, title, files: [claims, ...named.map((name) => file(join("examples", name)))] };
}

function samples(): Library["samples"] {
  return {
    analyze: [
      { title: "Motzkin paths", text: "A(x) = 1 + x*A(x) + x^2*A(x)^2" },
      { title: "Central Delannoy numbers, in LaTeX", text: String.raw`\frac{1}{\sqrt{1 - 6x + x^2}}` },
      { title: "Ternary trees", text: "A = 1 + x*A^3" },
      { title: "Involutions, from their e.g.f.", text: "E.g.f.: exp(x + x^2/2)" },
      { title: "Planar maps, from Tutte's equation", text: "M(t, u) = 1 + t*u^2*M(t, u)^2 + t*u*(u*M(t, u) - M(t, 1))/(u - 1)" },
    ],
    guess: [
      { title: "Motzkin numbers", text: file("examples/motzkin.txt").text.replace(/^#.*\n/, "") },
      { title: "Derangements", text: file("examples/derangements.txt").text },
    ],
    oeis: [{ title: "A made-up entry", text: file("examples/paths.seq").text }],
  };
}

export async function library(wasm: Uint8Array<ArrayBuffer>, glue: string, version: string): Promise<Library> {
  runInThisContext(glue);
  const module = await WebAssembly.compile(wasm);
  const ask = async (request: EngineRequest) => {
    const events: EngineEvent[] = [];
    await run(module, request, (event) => events.push(event));
    const fault = events.find((event) => event.fault)?.fault;
    if (fault) throw new Error(`${request.action}: ${fault.position ?? ""} ${fault.message}`);
    return events;
  };
  const vocabulary = (await ask({ action: "vocabulary" }))[0]?.vocabulary;
  if (!vocabulary) throw new Error("the engine gave no vocabulary");
  const welcome = { key: "welcome", title: "A first example", files: [file("web/welcome.claims")] };
  return {
    version,
    vocabulary,
    welcome,
    welcomeEvents: await ask({ action: "check", files: welcome.files }),
    paper: { key: "paper", title: "Alkauskas, The modular group and words in its two generators", files: claimsIn("proofs") },
    examples: claimsIn("examples").map(example),
    samples: samples(),
  };
}
