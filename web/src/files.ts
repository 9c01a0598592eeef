import { element, find } from "./dom";
import { toBase64 } from "./link";
import type { TextFile } from "./protocol";
import type { Runner } from "./runner";

const mostBytes = 16 << 20;

export function download(file: TextFile): void {
  const link = element("a");
  link.href = URL.createObjectURL(new Blob([file.text], { type: "application/octet-stream" }));
  link.download = file.name;
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, 60_000);
}

/** The engine finds the encodings, as the command does. If one file cannot be read, none is returned. */
async function read(chosen: File[], runner: Runner): Promise<TextFile[]> {
  const files: TextFile[] = [];
  for (const file of chosen) {
    if (file.size > mostBytes) throw new Error(`${file.name} is over ${mostBytes >> 20} MB, which is too large for this page.`);
    const faults: string[] = [];
    const bytes = toBase64(new Uint8Array(await file.arrayBuffer()));
    const finished = await runner.run({ action: "decode", text: file.name, bytes }, {
      doing: `Reading ${file.name}`,
      listen(event) {
        if (event.file) files.push(event.file);
        if (event.fault) faults.push(event.fault.message);
      },
    });
    if (faults.length > 0) throw new Error(faults.join(" "));
    if (!finished) return [];
  }
  return files;
}

/** Makes the pane's Open button work. */
export function offerOpening(pane: HTMLElement, runner: Runner, open: (files: TextFile[]) => void): void {
  const input = find(pane, "input[type=file]", HTMLInputElement);
  find(pane, ".open", HTMLButtonElement).addEventListener("click", () => {
    input.click();
  });
  input.addEventListener("change", () => {
    const chosen = [...(input.files ?? [])];
    input.value = "";
    read(chosen, runner).then(
      (files) => {
        if (files.length > 0) open(files);
      },
      (error: unknown) => {
        runner.say((error as Error).message, true);
      },
    );
  });
}
