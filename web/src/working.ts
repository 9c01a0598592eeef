import { badge, type Child, element, typeset } from "./dom";
import type { Formula, Result } from "./protocol";

const shortStatement = 90;
const longestShown = 2000;

/** The statement, if it is short enough to stand in the list. */
export function shortForm(result: Result): Formula | undefined {
  const [part, correction] = result.parts;
  return part && !correction && part.statement.text.length <= shortStatement ? part.statement : undefined;
}

function titled(title: string, children: Child[] | undefined): Child[] {
  return children?.length ? [element("h4", "", title), ...children] : [];
}

function certificate(text: string): HTMLElement {
  const body = element("pre", "plain", text);
  return text.length <= longestShown ? body : element("details", "", element("summary", "", `${text.length} characters`), body);
}

/** How a claim was read, what it rests on, and why its verdict follows. */
export function working(result: Result): Child[] {
  const erratum = result.parts.length > 1;
  const parts = result.parts.flatMap((part, i) => [
    element("h4", "", erratum ? `As ${i === 0 ? "printed" : "corrected"} ` : "Read as", erratum && badge(part.verdict)),
    !shortForm(result) && part.statement.latex && typeset(part.statement),
    element("pre", "plain", part.statement.text),
    erratum && element("p", "reason", part.reason),
  ]);
  const derived = result.derived?.flatMap((step) => [typeset(step.formula), ...(step.notes ?? []).map((note) => element("p", "note", note))]);
  return [
    result.why && element("p", "why", result.why),
    ...parts,
    ...titled("Definitions", result.definitions?.map(typeset)),
    ...titled("Derived on the way", derived),
    ...titled("Certificates", result.entry.certificates?.map(certificate)),
  ];
}
