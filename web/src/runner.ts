import { find } from "./dom";
import type { Engine } from "./engine";
import type { EngineEvent, EngineRequest } from "./protocol";

interface Job {
  /** What the status line says meanwhile. */
  doing: string;
  listen(event: EngineEvent): void;
  /** Called if the work is stopped or fails. */
  cutShort?: () => void;
}

/** Runs the requests of one pane, and looks after its status line and its Stop button. */
export class Runner {
  private readonly running = new Map<string, { job: Job; control: AbortController }>();
  private readonly status: HTMLElement;
  private readonly stopButton: HTMLButtonElement;

  constructor(private readonly pane: HTMLElement, private readonly engine: Engine) {
    this.status = find(pane, ".status", HTMLElement);
    this.stopButton = find(pane, ".stop", HTMLButtonElement);
    this.stopButton.addEventListener("click", () => {
      this.stop();
    });
  }

  say(text: string, failed = false): void {
    this.status.textContent = text;
    this.status.classList.toggle("failed", failed);
  }

  /** Carries out a request, in place of an earlier one of its kind, and tells whether it came to its end. */
  async run(request: EngineRequest, job: Job): Promise<boolean> {
    this.drop(request.action);
    const control = new AbortController();
    this.running.set(request.action, { job, control });
    this.showBusy();
    let summary = "";
    const listen = (event: EngineEvent) => {
      summary = event.summary ?? summary;
      job.listen(event);
    };
    try {
      if (!this.engine.loaded) this.say("Loading the engine…");
      await this.engine.load();
      if (!control.signal.aborted) this.say(`${job.doing}…`);
      await this.engine.run(request, listen, control.signal);
      if (!control.signal.aborted) this.say(summary);
      return !control.signal.aborted;
    } catch (error) {
      if (!control.signal.aborted) {
        job.cutShort?.();
        this.say((error as Error).message, true);
      }
      return false;
    } finally {
      if (!control.signal.aborted) this.drop(request.action);
    }
  }

  /** Ends a request whose answer nobody wants any more. */
  drop(action: string): void {
    this.running.get(action)?.control.abort();
    this.running.delete(action);
    this.showBusy();
  }

  stop(): void {
    for (const [action, { job }] of this.running) {
      this.drop(action);
      job.cutShort?.();
      this.say("Stopped.");
    }
  }

  private showBusy(): void {
    const busy = this.running.size > 0;
    this.pane.classList.toggle("busy", busy);
    // A button that is truly disabled would lose the keyboard's focus.
    this.stopButton.ariaDisabled = String(!busy);
  }
}
