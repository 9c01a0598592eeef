/** Put in by the build. */
declare const LIBRARY: import("./protocol").Library;

/** From wasm_exec.js, which the build takes from the Go installation. */
declare class Go {
  importObject: WebAssembly.Imports;
  exit: (code: number) => void;
  run(instance: WebAssembly.Instance): Promise<void>;
}

declare module "*.css";
