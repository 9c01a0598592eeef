// A worker does one thing, and is then thrown away: it loads the engine, or runs it once.
import { XzReadableStream } from "xz-decompress";
import type { FromWorker, ToWorker } from "./protocol";
import { run } from "./run";

function send(message: FromWorker): void {
  postMessage(message);
}

/** The engine is unpacked here, since a file host may not compress at all. */
async function load(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok || !response.body) throw new Error(`the host answered ${response.status}`);
  return WebAssembly.compile(await new Response(new XzReadableStream(response.body)).arrayBuffer());
}

async function serve(message: ToWorker): Promise<FromWorker> {
  if ("load" in message) return { module: await load(message.load) };
  await run(message.module, message.request, (event) => {
    send({ event });
  });
  return { finished: true };
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  serve(data).then(send, (error: unknown) => {
    send({ crash: error instanceof Error ? error.message : String(error) });
  });
});
