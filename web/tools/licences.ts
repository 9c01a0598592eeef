import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { go, web } from "./places";

/** The notices of all that the site holds: Go, its modules, and the npm packages among the bundled files. */
export function licences(bundled: string[]): string {
  const folders = new Map([["Go", go("env", "GOROOT")]]);
  for (const line of go("list", "-deps", "-f", "{{with .Module}}{{.Path}}\t{{.Dir}}{{end}}", "./web/engine").split("\n")) {
    const [name, folder] = line.split("\t");
    if (name && folder) folders.set(name, folder);
  }
  for (const path of bundled) {
    const [folder, name] = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path) ?? [];
    if (name && folder) folders.set(name, join(web, folder));
  }
  return [...folders].map(([name, folder]) => {
    const [notice] = readdirSync(folder).filter((entry) => /^(?:licen[cs]e|copying|readme)/i.test(entry)).sort();
    if (!notice) throw new Error(`${name} states no licence`);
    return `==== ${name} ====\n\n${readFileSync(join(folder, notice), "utf8")}`;
  }).join("\n\n");
}
