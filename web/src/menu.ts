import { element } from "./dom";
import type { Example, TextFile } from "./protocol";
import { asFiles, recall, remember } from "./state";

const mostKept = 5;

export const builtIn: Example[] = [LIBRARY.welcome, LIBRARY.paper, ...LIBRARY.examples];

export function sameFiles(a: TextFile[], b: TextFile[]): boolean {
  return a.length === b.length && a.every((file, i) => file.name === b[i]?.name && file.text === b[i].text);
}

function titleOf(files: TextFile[]): string {
  const text = files[0]?.text ?? "";
  return (/^title\s+"(.*)"/m.exec(text)?.[1] ?? /^claim\s.*/m.exec(text)?.[0] ?? files[0]?.name ?? "").slice(0, 50);
}

/** The examples, the paper, and the visitor's own texts that something else has replaced. */
export class Menu {
  private kept: TextFile[][];
  private choices: Example[] = [];

  constructor(private readonly select: HTMLSelectElement, choose: (files: TextFile[]) => void) {
    const stored = recall("kept");
    this.kept = (Array.isArray(stored) ? (stored as unknown[]) : []).map(asFiles).filter((files) => files !== undefined);
    select.addEventListener("change", () => {
      const choice = this.choices.find(({ key }) => key === select.value);
      if (choice) choose(choice.files);
    });
    this.fill();
  }

  keep(files: TextFile[]): void {
    if (this.choices.some((choice) => sameFiles(choice.files, files)) || files.every(({ text }) => text.trim() === "")) return;
    this.kept = [files, ...this.kept].slice(0, mostKept);
    remember("kept", this.kept);
    this.fill();
  }

  /** Shows which choice the files are, if any. */
  point(files: TextFile[]): void {
    this.select.value = this.choices.find((choice) => sameFiles(choice.files, files))?.key ?? "";
  }

  private fill(): void {
    const own = this.kept.map((files, i) => ({ key: `kept-${i}`, title: titleOf(files), files }));
    const blank = { key: "blank", title: "An empty page", files: [{ name: "my.claims", text: "" }] };
    const group = (label: string, choices: Example[]) =>
      Object.assign(element("optgroup", "", ...choices.map(({ title, key }) => new Option(title, key))), { label, hidden: choices.length === 0 });
    this.choices = [...builtIn, blank, ...own];
    this.select.replaceChildren(
      Object.assign(new Option("Examples…", ""), { disabled: true }),
      group("Start", [LIBRARY.welcome, blank]),
      group("The paper", [LIBRARY.paper]),
      group("Examples", LIBRARY.examples),
      group("Your earlier texts", own),
    );
  }
}
