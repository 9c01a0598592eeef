import type { EngineEvent, EngineRequest } from "./protocol";

/** Runs the engine once, on this thread. It throws what Go printed if that ends badly. */
export async function run(module: WebAssembly.Module, request: EngineRequest, emit: (event: EngineEvent) => void): Promise<void> {
  let printed = "";
  const { fs } = globalThis as unknown as { fs: object };
  Object.assign(globalThis, {
    fs: {
      ...fs,
      writeSync(_descriptor: number, bytes: Uint8Array) {
        printed += new TextDecoder().decode(bytes);
        return bytes.length;
      },
    },
    gfverifyRequest: JSON.stringify(request),
    gfverifyEmit: (json: string) => {
      emit(JSON.parse(json) as EngineEvent);
    },
  });
  const go = new Go();
  let status = 0;
  go.exit = (code) => {
    status = code;
  };
  await go.run(await WebAssembly.instantiate(module, go.importObject));
  if (status !== 0) throw new Error(printed.split("\n\n")[0]);
}
