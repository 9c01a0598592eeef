import { badge, element } from "./dom";
import type { Entry } from "./protocol";

function statementView(statement: NonNullable<Entry["statements"]>[number]): HTMLElement {
  const argument = statement.argument?.join("\n");
  const row = element("div", "statement",
    badge(statement.verdict),
    element("div", "about",
      element("pre", "plain", statement.text),
      element("p", "reason", statement.detail),
      argument && element("details", "", element("summary", "", "The argument"), element("pre", "plain", argument)),
    ),
    element("span", "place", `line ${statement.line}`),
  );
  row.dataset.verdict = statement.verdict;
  return row;
}

/** The audit of one OEIS entry. */
export function entryView(entry: Entry): HTMLElement {
  return element("article", "",
    element("section", "",
      element("h3", "", `${entry.id} ${entry.name}`),
      entry.warning && element("p", "note", entry.warning),
      element("p", "note", `The listed terms end at a(${entry.last_index}).`),
    ),
    ...(entry.statements ?? []).map(statementView),
  );
}
