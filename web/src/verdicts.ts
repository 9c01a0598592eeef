import { badge, element, faultBox, type Standing, typeset } from "./dom";
import type { Mark } from "./editor";
import type { EngineEvent, Fault, FileRange, Heading, Result } from "./protocol";
import { shortForm, working } from "./working";

interface Row extends Mark {
  node: HTMLDetailsElement;
  heading: Heading;
  result?: Result;
}

function keyOf(heading: Heading): string {
  return `${heading.range.file}:${heading.id}`;
}

/** The claims of one run, with their verdicts as they arrive. One at a time is open, and shows its working. */
export class VerdictList {
  faults: Fault[] = [];
  rows: Row[] = [];
  /** Outlasts a run, so that a claim stays open while it is edited. */
  private chosen = "";

  constructor(private readonly root: HTMLElement, private readonly goTo: (range: FileRange, focus: boolean) => void) {}

  clear(): void {
    this.faults = [];
    this.rows = [];
    this.root.replaceChildren();
  }

  take({ fault, claims, result }: EngineEvent): void {
    if (fault) {
      this.faults.push(fault);
      this.root.append(faultBox(fault, () => {
        if (fault.range) this.goTo(fault.range, true);
      }));
    }
    for (const heading of claims ?? []) this.draw(this.add(heading));
    if (result) {
      const row = this.rows[result.index] ?? this.add(result);
      row.result = result;
      row.standing = result.entry.verdict;
      if (result.fault) this.faults.push(result.fault);
      this.draw(row);
    }
  }

  count(standing: Standing): number {
    return this.rows.filter((row) => row.standing === standing).length;
  }

  /** Says of the claims that have no verdict that none will come. */
  cutShort(): void {
    for (const row of this.rows.filter(({ standing }) => standing === "waiting")) {
      row.standing = "stopped";
      this.draw(row);
    }
  }

  /** Opens the claim that holds a place in a file. */
  chooseAt(file: string, position: number): void {
    const row = this.rows.find(({ range }) => range.file === file && range.from <= position && position <= range.to);
    if (!row || row.node.open) return;
    this.choose(row);
    // Only the list may scroll: on a phone the page would take the editor out of sight.
    const box = row.node.getBoundingClientRect();
    const frame = this.root.getBoundingClientRect();
    if (box.top < frame.top || box.bottom > frame.bottom) this.root.scrollTop += box.top - frame.top;
  }

  private choose(row: Row | undefined): void {
    this.chosen = row ? keyOf(row.heading) : "";
    for (const other of this.rows) if (other === row || other.node.open) this.unfold(other);
  }

  private add(heading: Heading): Row {
    if (heading.section && heading.section !== this.rows.at(-1)?.heading.section) this.root.append(element("h3", "", heading.section));
    const summary = element("summary");
    const row: Row = { node: element("details", "claim", summary), heading, range: heading.range, standing: "waiting" };
    summary.addEventListener("click", (click) => {
      click.preventDefault();
      this.choose(row.node.open ? undefined : row);
      if (row.node.open) this.goTo(row.range, false);
      summary.scrollIntoView({ block: "nearest" });
    });
    this.rows.push(row);
    this.root.append(row.node);
    return row;
  }

  private draw(row: Row): void {
    const { heading, result, node } = row;
    const short = result && shortForm(result);
    Object.assign(node.dataset, { id: heading.id, verdict: row.standing });
    node.firstElementChild?.replaceChildren(
      badge(row.standing),
      element("div", "about",
        element("p", "name", element("code", "", heading.id), " ", heading.description, " ", heading.place && element("span", "place", heading.place)),
        short && typeset(short),
        result && element("p", "reason", result.reason),
      ),
    );
    this.unfold(row);
  }

  private unfold({ node, heading, result }: Row): void {
    node.open = keyOf(heading) === this.chosen;
    node.querySelector(".working")?.remove();
    if (node.open && result) node.append(element("div", "working", ...working(result)));
  }
}
