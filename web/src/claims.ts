import { button, find } from "./dom";
import { Editor } from "./editor";
import type { Engine } from "./engine";
import { download, offerOpening } from "./files";
import { Menu, sameFiles } from "./menu";
import type { EngineEvent, FileRange, TextFile } from "./protocol";
import { Runner } from "./runner";
import { asFiles, type Host, type Pane, recall } from "./state";
import { VerdictList } from "./verdicts";

/** The milliseconds without typing after which the claims are checked. */
const pause = 600;

/** The editor, and the verdicts on what it holds. */
export class ClaimsPane implements Pane {
  private readonly runner: Runner;
  private readonly editor: Editor;
  private readonly list: VerdictList;
  private readonly menu: Menu;
  private held: TextFile[] = [];
  private shown: TextFile = { name: "", text: "" };
  private timer = 0;

  constructor(private readonly root: HTMLElement, engine: Engine, private readonly host: Host) {
    this.runner = new Runner(root, engine);
    this.editor = new Editor(find(root, ".editor", HTMLElement), {
      edited: (text) => { this.edited(text); },
      moved: (position) => { this.list.chooseAt(this.shown.name, position); },
    });
    this.list = new VerdictList(find(root, ".results", HTMLElement), (range, focus) => { this.goTo(range, focus); });
    this.menu = new Menu(find(root, "select", HTMLSelectElement), (files) => { this.open(files); });
    offerOpening(root, this.runner, (files) => { this.open(files); });
    const on = (selector: string, press: () => void) => { find(root, selector, HTMLButtonElement).addEventListener("click", press); };
    on(".run", () => { this.run(); });
    on(".stop", () => { clearTimeout(this.timer); });
    on(".save", () => { download(this.shown); });
    on(".report", () => void this.write("report", "Writing the report"));
    on(".coq", () => void this.write("coq", "Writing the Coq file"));
    this.hold(asFiles(recall("claims")) ?? LIBRARY.welcome.files);
  }

  files(): TextFile[] {
    return this.held;
  }

  open(files: TextFile[]): void {
    if (!sameFiles(files, this.held)) this.menu.keep(this.held);
    this.hold(files);
    this.host.changed("claims", this.held);
    this.start();
  }

  start(): void {
    if (!sameFiles(this.held, LIBRARY.welcome.files)) {
      this.run();
      return;
    }
    // The build has run this same engine on the first example.
    this.forget();
    this.clear();
    for (const event of LIBRARY.welcomeEvents) this.take(event);
  }

  run(): void {
    this.forget();
    // The old verdicts stay, faded, until there is something to put in their place.
    const renew = () => {
      if (this.root.classList.contains("stale")) this.clear();
    };
    void this.runner.run({ action: "check", files: this.held }, {
      doing: "Checking",
      listen: (event) => {
        renew();
        this.take(event);
      },
      cutShort: () => {
        renew();
        this.list.cutShort();
        this.annotate();
      },
    });
  }

  private hold(files: TextFile[]): void {
    this.held = files.map((file) => ({ ...file }));
    this.menu.point(this.held);
    const tabs = find(this.root, ".files", HTMLElement);
    tabs.replaceChildren(...this.held.map((file) => button("", file.name, () => { this.show(file); })));
    this.clear();
    const first = this.held.find(({ name }) => name.endsWith(".claims")) ?? this.held[0];
    if (first) this.show(first);
  }

  private show(file: TextFile): void {
    this.editor.show((this.shown = file));
    for (const tab of this.root.querySelectorAll(".files button")) tab.ariaPressed = String(tab.textContent === file.name);
    this.annotate();
  }

  private goTo(range: FileRange, focus: boolean): void {
    const file = this.held.find(({ name }) => name === range.file);
    const stacked = getComputedStyle(this.root).display !== "grid";
    if (!file || (stacked && !focus)) return; // the page would scroll away from the working
    if (file !== this.shown) this.show(file);
    this.editor.goTo(range.from, focus);
  }

  private edited(text: string): void {
    this.shown.text = text;
    this.menu.point(this.held);
    this.host.changed("claims", this.held);
    this.forget();
    this.runner.say("Edited.");
    this.timer = window.setTimeout(() => { this.run(); }, pause);
  }

  /** Gives up the check that is planned or under way, and marks its verdicts as out of date. */
  private forget(): void {
    clearTimeout(this.timer);
    this.runner.drop("check");
    this.root.classList.add("stale");
  }

  private clear(): void {
    this.list.clear();
    this.root.classList.remove("stale");
  }

  private take(event: EngineEvent): void {
    this.list.take(event);
    this.annotate();
    const total = this.list.rows.length;
    if (event.result) this.runner.say(`Checking: ${total - this.list.count("waiting")} of ${total}…`);
    if (event.summary) this.runner.say(event.summary);
  }

  private annotate(): void {
    this.editor.annotate(this.list.rows, this.list.faults);
  }

  private async write(action: "report" | "coq", doing: string): Promise<void> {
    const said: string[] = [];
    const finished = await this.runner.run({ action, files: this.held }, {
      doing,
      listen: ({ file, fault, summary }) => {
        if (file) download(file);
        said.push(file ? `Wrote ${file.name}.` : fault ? `Nothing was written: ${fault.position ?? ""} ${fault.message}` : (summary ?? ""));
      },
    });
    if (finished) this.runner.say(said.join(" "));
  }
}
