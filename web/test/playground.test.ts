// Drives the built site in Chromium. It needs "make web" and "make build" first.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { repository } from "../tools/places";
import { serve } from "../tools/server";
import { finished, launch, patience, status, verdicts, write } from "./browser";

const { server, address } = await serve(0);
const browser = await launch();
after(async () => {
  await browser.close();
  server.close();
});

function command(...args: string[]): string {
  const { stdout, error } = spawnSync(join(repository, "verify"), args, { cwd: repository, encoding: "utf8", maxBuffer: 1 << 28 });
  if (error) throw error;
  return stdout;
}

function commandVerdicts(...args: string[]): string[][] {
  return (JSON.parse(command(...args, "--json")) as { claims: { id: string; verdict: string }[] }).claims.map(({ id, verdict }) => [id, verdict]);
}

function claimsFiles(folder: string): string[] {
  return readdirSync(join(repository, folder)).filter((name) => name.endsWith(".claims")).sort().map((name) => join(folder, name));
}

/** Opens the page as a new visitor, and fails if it throws, or asks for anything but the site's own files. */
async function visit(url: string, use: (page: Page) => Promise<void>, options: BrowserContextOptions = {}, within: Browser = browser): Promise<void> {
  const context = await within.newContext(options);
  context.setDefaultTimeout(patience);
  const troubles: string[] = [];
  context.on("weberror", (error) => troubles.push(error.error().message));
  context.on("request", (request) => {
    if (!request.url().startsWith(address) || request.method() !== "GET") troubles.push(request.url());
  });
  try {
    const page = await context.newPage();
    await page.goto(url);
    await use(page);
    assert.deepEqual(troubles, []);
  } finally {
    await context.close();
  }
}

async function downloaded(page: Page, label: string): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: label, exact: true }).click()]);
  return readFileSync(await download.path(), "utf8");
}

const endless = "claim endless: sum(1 for a in 1..9000, b in 1..9000, c in 1..9000 where gcd(a, gcd(b, c)) = 1) > 0";

test("the first screen is checked before the engine has come", async () => {
  await visit("about:blank", async (page) => {
    await page.context().route(/worker\.js/, (route) => route.abort());
    await page.goto(address);
    await finished(page);
    assert.deepEqual(await verdicts(page), commandVerdicts("check", "web/welcome.claims"));
    await page.getByRole("button", { name: "Check", exact: true }).click();
    await status(page, /could not be loaded/);
  });
});

test("the paper and every example have the command's verdicts", async () => {
  await visit(`${address}#example=paper`, async (page) => {
    await finished(page);
    assert.deepEqual(await verdicts(page), commandVerdicts("check", ...claimsFiles("proofs")));
    for (const path of claimsFiles("examples")) {
      await page.locator("#pane-claims select").selectOption(basename(path, ".claims"));
      await finished(page);
      assert.deepEqual(await verdicts(page), commandVerdicts("check", path), path);
    }
  });
});

test("a false claim shows its witness and its working, and survives a reload", async () => {
  await visit(address, async (page) => {
    await write(page, "var x\nseries C: C = 1 + x*C^2\n");
    await page.keyboard.type("claim slip: C = 1 + xC^2 + x^700");
    await status(page, /^1 claim: 1 refuted/);
    await page.reload();
    await status(page, /^1 claim: 1 refuted/);
    assert.match(await page.locator(".claim .reason").innerText(), /first differ at x\^700/);
    assert.equal(await page.locator(".cm-line .badge").getAttribute("data-label"), "✗ refuted");
    await page.locator(".claim summary").press("Enter");
    assert.match(await page.locator(".working").innerText(), /C = 1 \+ x\*C\^2 \+ x\^700/);
    assert.match((await page.locator(".claim .katex annotation").first().textContent()) ?? "", /x\^\{700\}/);
  });
});

test("a verdict beside a claim never becomes part of the text", async () => {
  await visit(address, async (page) => {
    for (const n of [300, 900, 9000]) {
      const text = `let f(n) = if(n = 0, 0, 1 + f(n-1))\nclaim a: f(${n}) = ${n}`;
      await write(page, text);
      assert.equal(await downloaded(page, "Save"), text);
      await status(page, /^1 claim: 1 proved/);
    }
  });
});

test("a fault is underlined where it is, and names are completed", async () => {
  await visit(address, async (page) => {
    await write(page, "# 𝒪 é\nvar x\nclaim a: x = bogus + 1");
    await page.locator(".fault").waitFor();
    assert.equal(await page.locator(".cm-lintRange-error").innerText(), "bogus");
    await page.keyboard.type(" + discri");
    await page.getByRole("option", { name: /^discriminant/ }).click();
    assert.equal(await page.locator(".token-function").innerText(), "discriminant");
  });
});

test("verdicts arrive beside a long computation, and Stop ends it", async () => {
  await visit(address, async (page) => {
    await write(page, `claim before: 1 + 1 = 2\n${endless}\nclaim after: 2 + 2 = 5`);
    await page.locator('.claim[data-id="after"][data-verdict="refuted"]').waitFor();
    await page.getByRole("button", { name: "Stop" }).click();
    await status(page, /^Stopped/);
    assert.deepEqual(await verdicts(page), [["before", "proved"], ["endless", "stopped"], ["after", "refuted"]]);
    while (page.workers().length > 0) await page.waitForTimeout(100);
    await write(page, "claim again: 3 > 2");
    await status(page, /^1 claim: 1 proved/);
  });
});

test("an engine that runs out of memory is restarted, with a message", async () => {
  const cramped = await launch("--js-flags=--wasm-max-mem-pages=2048"); // 128 MB
  try {
    await visit(address, async (page) => {
      await write(page, "claim large: len([2^(8000000 + k) for k in 1..200]) = 200");
      await status(page, /ran out of memory/);
      await write(page, "claim again: 3 > 2");
      await status(page, /^1 claim: 1 proved/);
    }, {}, cramped);
  } finally {
    await cramped.close();
  }
});

test("a link carries the text, and markup in it stays text", async () => {
  const markup = String.raw`<img src=x onerror=alert(1)><b>bold</b> $\href{x}{y}$`;
  let link = "";
  await visit(address, async (page) => {
    await write(page, `section "${markup}"\nclaim α "${markup}" at "${markup}" why "${markup}": 2 + 2 = 4`);
    await page.getByRole("button", { name: "Copy link" }).click();
    await page.waitForURL(/#text=/);
    link = page.url();
  });
  await visit(address, async (page) => {
    await write(page, "claim mine: 1 = 2");
    await page.goto(link);
    await status(page, /^1 claim: 1 proved/);
    await page.locator(".claim summary").click();
    for (const selector of [".results h3", ".claim .place", ".claim .why"]) assert.equal(await page.locator(selector).textContent(), markup);
    assert.equal(await page.locator(".claim .name").textContent(), `α ${markup} ${markup}`);
    assert.equal(await page.locator("main :is(b, a, img[src])").count(), 0);
    await page.locator("#pane-claims select").selectOption({ label: "claim mine: 1 = 2" });
    await status(page, /^1 claim: 1 refuted/);
  });
  await visit(link.slice(0, -10), (page) => page.getByText("This link is damaged").waitFor());
});

test("files are opened and saved, and the report and the Coq file downloaded", async () => {
  const text = 'var x\nclaim é: (1 + x)^2 = 1 + 2x + x^2\nclaim data: matches(1/(1 - x), "ones.txt")\n';
  await visit(address, async (page) => {
    await page.locator("#pane-claims input[type=file]").setInputFiles([
      { name: "ones.txt", mimeType: "text/plain", buffer: Buffer.from("1, 1, 1, 1") },
      { name: "mine.claims", mimeType: "text/plain", buffer: Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le") },
    ]);
    await status(page, /^2 claims: 2 proved/);
    assert.equal(await downloaded(page, "Save"), text);
    await page.locator("#pane-claims select").selectOption("catalan");
    await finished(page);
    assert.equal(await downloaded(page, "Coq"), command("export", "--coq", "examples/catalan.claims"));
    const report = join(repository, "dist", "catalan.html");
    command("report", "examples/catalan.claims", "-o", report);
    assert.equal(await downloaded(page, "Report"), readFileSync(report, "utf8"));
    rmSync(report);
  });
});

test("analyze gives formulas and plots, and guess gives equations", async () => {
  await visit(address, async (page) => {
    await page.locator("#tab-analyze").click();
    await page.getByLabel("A generating function").fill("A = 1 + x*A^2");
    await page.keyboard.press("ControlOrMeta+Enter");
    await page.getByAltText("The coefficients over their estimate").waitFor();
    assert.match(await page.locator("#pane-analyze .results").innerText(), /growth rate 1\/radius = 4/);
    for (const plot of await page.locator("#pane-analyze img").all()) await plot.evaluate((image: HTMLImageElement) => image.decode());
    await page.locator("#tab-guess").click();
    await page.getByLabel("The first terms").fill("1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786, 208012, 742900");
    await page.keyboard.press("ControlOrMeta+Enter");
    await status(page, /^Read a\(0\) to a\(13\)/);
    assert.match((await page.locator("#pane-guess annotation").first().textContent()) ?? "", /x\\,y\^\{2\} - y \+ 1 = 0/);
  });
});

test("an OEIS entry has the command's verdicts", async () => {
  const audit = JSON.parse(command("oeis", "examples/paths.seq", "--json")) as { entries: { statements: { verdict: string }[] }[] };
  await visit(address, async (page) => {
    await page.locator("#tab-oeis").click();
    await status(page, /^Statements:/);
    const shown = await page.locator(".statement").evaluateAll((rows) => rows.map((row) => row.dataset.verdict));
    assert.deepEqual(shown, audit.entries[0]?.statements.map(({ verdict }) => verdict));
  });
});

test("nothing sticks out at the width of a phone", async () => {
  await visit(`${address}#example=catalan`, async (page) => {
    await finished(page);
    await page.locator('.claim[data-id="closed-form"] summary').click();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }, { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
});
