import { element, faultBox, find, typeset } from "./dom";
import type { Engine } from "./engine";
import { entryView } from "./entry";
import { offerOpening } from "./files";
import type { EngineEvent, Fault, Section, TextFile, Tool } from "./protocol";
import { Runner } from "./runner";
import { asFiles, type Host, type Pane, recall } from "./state";

function sectionView(section: Section): HTMLElement {
  // As an image, a drawing can run no script.
  const drawing = section.svg && Object.assign(element("img"), { alt: section.title, src: `data:image/svg+xml,${encodeURIComponent(section.svg)}` });
  return element("section", "",
    element("h3", "", section.title),
    ...(section.formulas ?? []).map(typeset),
    section.note && element("p", "note", section.note),
    section.listing && element("pre", "listing", section.listing),
    drawing,
  );
}

/** A pane that gives pasted text to one of the commands. */
export class ToolPane implements Pane {
  private readonly runner: Runner;
  private readonly text: HTMLTextAreaElement;
  private readonly starting: HTMLInputElement | null;
  private readonly results: HTMLElement;
  private readonly menu: HTMLSelectElement;

  constructor(private readonly tool: Tool, private readonly root: HTMLElement, engine: Engine, private readonly host: Host) {
    this.runner = new Runner(root, engine);
    this.text = find(root, "textarea", HTMLTextAreaElement);
    this.starting = root.querySelector("input.starting");
    this.results = find(root, ".results", HTMLElement);
    this.menu = find(root, "select", HTMLSelectElement);
    this.menu.append(...LIBRARY.samples[tool].map(({ title, text }) => new Option(title, text)));
    this.menu.addEventListener("change", () => { this.open([{ name: "text", text: this.menu.value }]); });
    offerOpening(root, this.runner, ([file]) => { this.open([{ name: "text", text: file?.text ?? "" }]); });
    find(root, ".run", HTMLButtonElement).addEventListener("click", () => { this.run(); });
    for (const field of [this.text, this.starting]) {
      field?.addEventListener("input", (event) => {
        this.edited();
        if (event instanceof InputEvent && event.inputType === "insertFromPaste") this.run();
      });
    }
    this.hold(asFiles(recall(tool)) ?? [{ name: "text", text: LIBRARY.samples[tool][0]?.text ?? "" }]);
  }

  files(): TextFile[] {
    return [{ name: "text", text: this.text.value }, { name: "starting", text: this.starting?.value ?? "" }];
  }

  open(files: TextFile[]): void {
    this.hold(files);
    this.edited();
    this.run();
  }

  start(): void {
    this.run();
  }

  run(): void {
    this.results.replaceChildren();
    this.root.classList.remove("stale");
    void this.runner.run({ action: this.tool, text: this.text.value, starting: this.starting?.value ?? "" }, {
      doing: "Working",
      listen: (event) => { this.take(event); },
    });
  }

  private hold(files: TextFile[]): void {
    const field = (name: string) => files.find((file) => file.name === name)?.text ?? "";
    this.text.value = field("text");
    if (this.starting) this.starting.value = field("starting");
    this.pointMenu();
  }

  private pointMenu(): void {
    this.menu.value = this.text.value;
    this.menu.selectedIndex = Math.max(this.menu.selectedIndex, 0);
  }

  private edited(): void {
    this.pointMenu();
    this.host.changed(this.tool, this.files());
    this.runner.drop(this.tool);
    this.root.classList.add("stale");
    this.runner.say("Edited. Ctrl+Enter runs it.");
  }

  private take({ section, entry, fault }: EngineEvent): void {
    if (section) this.results.append(sectionView(section));
    if (entry) this.results.append(entryView(entry));
    if (fault) this.results.append(faultBox(fault, () => { this.select(fault); }));
  }

  private select({ range }: Fault): void {
    const field = range?.file === "starting" ? this.starting : this.text;
    field?.focus();
    if (range) field?.setSelectionRange(range.from, Math.max(range.to, range.from + 1));
  }
}
