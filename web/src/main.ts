import "katex/dist/katex.css";
import "./style/page.css";
import "./style/editor.css";
import "./style/results.css";
import { ClaimsPane } from "./claims";
import { find } from "./dom";
import { Engine } from "./engine";
import { pack, unpack } from "./link";
import { builtIn } from "./menu";
import type { TextFile } from "./protocol";
import { asMode, type Host, type Mode, modes, type Pane, recall, remember, type Work } from "./state";
import { ToolPane } from "./tool";

const noticeTime = 10_000;

function paneOf(mode: Mode): HTMLElement {
  return find(document, `#pane-${mode}`, HTMLElement);
}

function tabOf(mode: Mode): HTMLButtonElement {
  return find(document, `#tab-${mode}`, HTMLButtonElement);
}

class Page implements Host {
  private readonly panes: Record<Mode, Pane>;
  private readonly started = new Set<Mode>();
  private mode = asMode(recall("mode")) ?? "claims";
  private noticeTimer = 0;

  constructor(engine: Engine) {
    this.panes = {
      claims: new ClaimsPane(paneOf("claims"), engine, this),
      analyze: new ToolPane("analyze", paneOf("analyze"), engine, this),
      guess: new ToolPane("guess", paneOf("guess"), engine, this),
      oeis: new ToolPane("oeis", paneOf("oeis"), engine, this),
    };
    for (const mode of modes) {
      tabOf(mode).addEventListener("click", () => {
        if (mode !== this.mode) this.leaveLink();
        this.show(mode);
      });
    }
    find(document, "#share", HTMLButtonElement).addEventListener("click", () => void this.share());
    addEventListener("hashchange", () => void this.follow());
    addEventListener("keydown", (key) => { this.press(key); });
  }

  changed(mode: Mode, files: TextFile[]): void {
    this.leaveLink();
    if (!remember(mode, files)) this.notify("This browser does not keep the text. Save it before you leave.");
  }

  /** Opens what the address names, or else what was here before. */
  async follow(): Promise<void> {
    const address = location.href;
    const fragment = new URLSearchParams(location.hash.slice(1));
    const example = builtIn.find(({ key }) => key === fragment.get("example"));
    const packed = fragment.get("text");
    const work: Work | undefined = packed ? await unpack(packed) : example && { mode: "claims", files: example.files };
    if (work) {
      this.started.add(work.mode);
      this.panes[work.mode].open(work.files);
      history.replaceState(null, "", address);
    } else if (fragment.size > 0) {
      this.notify("This link is damaged or cut short. What you see is not its text.", true);
    }
    this.show(work?.mode ?? this.mode);
  }

  private notify(message: string, lasting = false): void {
    const notice = find(document, "#notice", HTMLElement);
    notice.textContent = message;
    clearTimeout(this.noticeTimer);
    if (!lasting) this.noticeTimer = window.setTimeout(() => { notice.textContent = ""; }, noticeTime);
  }

  /** Once the page differs from the link, a reload must not bring the link's text back. */
  private leaveLink(): void {
    if (!location.hash) return;
    history.replaceState(null, "", location.pathname + location.search);
    this.notify("");
  }

  private show(mode: Mode): void {
    remember("mode", (this.mode = mode));
    for (const other of modes) {
      paneOf(other).hidden = other !== mode;
      tabOf(other).ariaPressed = String(other === mode);
    }
    if (!this.started.has(mode)) this.panes[mode].start();
    this.started.add(mode);
  }

  private async share(): Promise<void> {
    history.replaceState(null, "", `#text=${await pack({ mode: this.mode, files: this.panes[this.mode].files() })}`);
    try {
      await navigator.clipboard.writeText(location.href);
      this.notify("The link is copied. It carries the text itself, so nothing was sent anywhere.");
    } catch {
      this.notify("The link is in the address bar. It carries the text itself, so nothing was sent anywhere.");
    }
  }

  private press(key: KeyboardEvent): void {
    if (key.defaultPrevented) return;
    if (key.key === "Enter" && (key.ctrlKey || key.metaKey)) {
      key.preventDefault();
      this.panes[this.mode].run();
    } else if (key.key === "Escape") {
      find(paneOf(this.mode), ".stop", HTMLButtonElement).click();
    }
  }
}

const engine = new Engine();
engine.load().catch(() => undefined); // the first request tries again, and reports
void new Page(engine).follow();
