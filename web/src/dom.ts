// Text reaches the page only as text nodes, and through KaTeX, which is told to trust nothing.
import katex from "katex";
import type { Fault, Formula } from "./protocol";

export type Child = Node | string | false | undefined;

export function element<K extends keyof HTMLElementTagNameMap>(tag: K, className = "", ...children: Child[]): HTMLElementTagNameMap[K] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of children) if (child) node.append(child);
  return node;
}

export function find<T extends Element>(root: ParentNode, selector: string, kind: new () => T): T {
  const node = root.querySelector(selector);
  if (!(node instanceof kind)) throw new Error(`the page has no ${selector}`);
  return node;
}

export function button(className: string, label: string, press: () => void): HTMLButtonElement {
  const node = element("button", className, label);
  node.addEventListener("click", press);
  return node;
}

/** Typesets a formula, or shows its text if that cannot be done. */
export function typeset(formula: Formula): HTMLElement {
  if (formula.latex) {
    const node = element("div", "math");
    // Lines break only outside sized brackets, and lists are long.
    const latex = formula.latex.replace(/\\(?:left|right)(\[|\]|\\lbrace|\\rbrace)/g, "\\big$1");
    try {
      katex.render(`\\displaystyle ${latex}`, node, { trust: false, strict: "ignore", maxSize: 20 });
      return node;
    } catch {
      // The text says the same.
    }
  }
  return element("pre", "plain", formula.text);
}

const symbols = {
  proved: "✓", checked: "≈", erratum: "!", undecided: "?", refuted: "✗", error: "⚠",
  base: "≡", conflict: "≠", skipped: "–", waiting: "…", stopped: "■",
};

export type Standing = keyof typeof symbols;

/** A verdict is told by a word and a symbol, as well as by colour. */
export function badge(standing: Standing): HTMLElement {
  const symbol = element("span", "symbol", symbols[standing]);
  symbol.ariaHidden = "true";
  return element("span", `badge ${standing}`, symbol, standing);
}

export function faultBox(fault: Fault, show: () => void): HTMLElement {
  return element("div", "fault", badge("error"), element("p", "", fault.position && button("link", fault.position, show), " ", fault.message));
}
