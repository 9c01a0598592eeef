// Builds the site into dist/web, and fails if it is too large.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { library } from "./library";
import { licences } from "./licences";
import { go, site, web } from "./places";

const mostBytes = 5_000_000;

/** Every browser that runs the engine reads WOFF2, so KaTeX's other two formats stay out. */
const onlyWoff2: Plugin = {
  name: "only-woff2",
  setup(bundler) {
    bundler.onLoad({ filter: /katex\.css$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/,\s*url\([^)]*\.(?:woff|ttf)\) format\("\w+"\)/g, ""),
      loader: "css",
    }));
  },
};

async function bundle(entry: string, options: BuildOptions): Promise<string[]> {
  const { metafile } = await build({
    absWorkingDir: web, entryPoints: [entry], outdir: site, bundle: true, minify: true, target: "es2022", ...options, metafile: true,
  });
  return Object.keys(metafile.inputs);
}

/** Goes into the address of built files, so that a browser's cache cannot mix two builds. */
function versionOf(...names: string[]): string {
  return names.reduce((hash, name) => hash.update(readFileSync(join(site, name))), createHash("sha256")).digest("hex").slice(0, 12);
}

rmSync(site, { recursive: true, force: true });
mkdirSync(site, { recursive: true });

const engine = join(site, "engine.wasm");
go("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", engine, "./web/engine");
const wasm = readFileSync(engine);
// With gzip the engine alone would be over the limit.
execFileSync("xz", ["--check=crc32", "--threads=1", "--lzma2=preset=6,dict=32MiB,pb=0", engine], { stdio: "inherit" });

const glue = readFileSync(join(go("env", "GOROOT"), "lib", "wasm", "wasm_exec.js"), "utf8");
const inWorker = await bundle("src/worker.ts", { banner: { js: glue } });
const inPage = await bundle("src/main.ts", {
  banner: { js: `const LIBRARY = ${JSON.stringify(await library(wasm, glue, versionOf("engine.wasm.xz", "worker.js")))};` },
  loader: { ".woff2": "file" },
  assetNames: "[name]",
  plugins: [onlyWoff2],
});
writeFileSync(join(site, "index.html"), readFileSync(join(web, "index.html"), "utf8").replaceAll("VERSION", versionOf("main.js", "main.css")));
writeFileSync(join(site, "licences.txt"), licences([...inWorker, ...inPage]));

const size = readdirSync(site).reduce((sum, name) => sum + gzipSync(readFileSync(join(site, name)), { level: 9 }).length, 0);
console.log(`dist/web holds ${size} bytes, with each file under gzip -9; the limit is ${mostBytes}.`);
if (size > mostBytes) process.exitCode = 1;
