import type { EngineEvent, EngineRequest, FromWorker, ToWorker } from "./protocol";

/**
 * Gives a message to a new worker, and returns its last answer, or nothing once stopped.
 * Ending the worker stops any computation, and is the only way to get its memory back.
 */
function ask(message: ToWorker, listen?: (event: EngineEvent) => void, stop?: AbortSignal): Promise<FromWorker | undefined> {
  return new Promise((resolve) => {
    const worker = new Worker(`worker.js?${LIBRARY.version}`);
    const end = (answer?: FromWorker) => {
      worker.onmessage = null;
      worker.terminate();
      resolve(answer);
    };
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if ("event" in data) listen?.(data.event);
      else end(data);
    };
    worker.onerror = (error) => {
      end({ crash: error.message || "the worker did not start" });
    };
    stop?.addEventListener("abort", () => {
      end();
    });
    worker.postMessage(message);
  });
}

function explain(crash: string): string {
  const restarted = "and was restarted. The command has more room.";
  if (/out of memory|could not allocate|cannot allocate/i.test(crash)) return `The engine ran out of memory, ${restarted}`;
  if (/call stack|stack overflow|too much recursion/i.test(crash)) return `The engine ran out of stack, ${restarted}`;
  return `The engine failed, and was restarted: ${crash}`;
}

export class Engine {
  loaded = false;
  private module: Promise<WebAssembly.Module> | undefined;

  /** Downloads and compiles the engine, once. After a failure it tries again. */
  load(): Promise<WebAssembly.Module> {
    return (this.module ??= ask({ load: `engine.wasm.xz?${LIBRARY.version}` }).then((answer) => {
      if (answer && "module" in answer) {
        this.loaded = true;
        return answer.module;
      }
      this.module = undefined;
      throw new Error(`The engine could not be loaded: ${answer && "crash" in answer ? answer.crash : "no answer"}.`);
    }));
  }

  /** Carries out a request, until it is done or stopped. */
  async run(request: EngineRequest, listen: (event: EngineEvent) => void, stop: AbortSignal): Promise<void> {
    const module = await this.load();
    const answer = stop.aborted ? undefined : await ask({ module, request }, listen, stop);
    if (answer && "crash" in answer) throw new Error(explain(answer.crash));
  }
}
