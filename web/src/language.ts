import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { HighlightStyle, LanguageSupport, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import type { Vocabulary } from "./protocol";

interface Reading {
  inText: boolean;
  /** The next word is the id of a claim. */
  beforeId: boolean;
}

const name = /[\p{L}_][\p{L}\p{N}_]*/u;

function finishText(stream: StringStream, state: Reading): string {
  stream.eatWhile(/[^"”]/);
  state.inText = stream.next() === undefined;
  return "string";
}

function tokenizer(words: Vocabulary) {
  const functions = new Set(words.functions.map((f) => f.name));
  const word = new RegExp(`^${name.source}`, "u");
  return (stream: StringStream, state: Reading): string | null => {
    if (state.inText || stream.eat(/["“]/)) return finishText(stream, state);
    if (stream.eatSpace()) return null;
    if (stream.match(/^#.*/)) return "comment";
    if (state.beforeId) {
      state.beforeId = false;
      if (stream.match(/^[\p{L}\p{N}_.-]+/u)) return "labelName";
    }
    if (stream.match(/^\d+(?:\.\d+)?/)) return "number";
    if (stream.match(/^\\[a-zA-Z]+/)) return "variableName.standard";
    const first = stream.string.slice(0, stream.pos).trim() === "";
    if (!stream.match(word)) {
      stream.next();
      return null;
    }
    const text = stream.current();
    if (first && words.statements.includes(text)) {
      state.beforeId = text === "claim" || text === "erratum";
      return "keyword";
    }
    if (words.keywords.includes(text)) return "keyword";
    return functions.has(text) ? "variableName.standard" : null;
  };
}

function completer(words: Vocabulary) {
  const statements: Completion[] = words.statements.map((label) => ({ label }));
  const functions: Completion[] = words.functions.map((f) => ({ label: f.name, detail: f.usage.slice(f.name.length), info: f.meaning }));
  const lastWord = new RegExp(`${name.source}$`, "u");
  return (context: CompletionContext): CompletionResult | null => {
    const line = context.state.doc.lineAt(context.pos);
    const before = line.text.slice(0, context.pos - line.from);
    const word = lastWord.exec(before)?.[0] ?? "";
    const inProse = /[#"]/.test(before.replace(/"[^"]*"/g, "")) || /^(?:claim|erratum)\s+[^\s:]*$/.test(before);
    const options = (before === word ? statements : functions).filter(({ label }) => label.startsWith(word));
    // After a variable or a whole word, Enter must still break the line.
    const unwanted = word.length < 3 || words.keywords.includes(word) || options.some(({ label }) => label === word);
    return inProse || (unwanted && !context.explicit) ? null : { from: context.pos - word.length, options };
  };
}

const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.standard(tags.variableName), class: "token-function" },
  { tag: tags.labelName, class: "token-id" },
  { tag: tags.string, class: "token-text" },
  { tag: tags.number, class: "token-number" },
  { tag: tags.comment, class: "token-comment" },
]);

/** Highlighting and completion. They only help the eye: the engine's parser says what a text means. */
export function claimsLanguage(words: Vocabulary): LanguageSupport {
  const language = StreamLanguage.define<Reading>({
    startState: () => ({ inText: false, beforeId: false }),
    token: tokenizer(words),
    languageData: { commentTokens: { line: "#" }, autocomplete: completer(words) },
  });
  return new LanguageSupport(language, syntaxHighlighting(colours));
}
