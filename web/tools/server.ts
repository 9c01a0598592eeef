import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { site } from "./places";

const types: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".txt": "text/plain; charset=utf-8" };

/** Serves the built site on the loopback address, as the plainest of file hosts would. Port 0 is any free one. */
export async function serve(port: number): Promise<{ server: Server; address: string }> {
  const server = createServer((request, response) => {
    // The site has no folders.
    const name = basename((request.url ?? "").replace(/\?.*/, "")) || "index.html";
    readFile(join(site, name)).then(
      (data) => response.writeHead(200, { "Content-Type": types[extname(name)] ?? "application/octet-stream" }).end(data),
      () => response.writeHead(404).end(),
    );
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return { server, address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
}
