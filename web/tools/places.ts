import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("../..", import.meta.url));
export const web = join(repository, "web");
export const site = join(repository, "dist", "web");

/** Runs the Go tool, for WebAssembly. */
export function go(...args: string[]): string {
  const env = { ...process.env, GOOS: "js", GOARCH: "wasm" };
  return execFileSync("go", args, { cwd: repository, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
}
