// What the page and the engine say to each other. The Go side is internal/output/playground.

export interface TextFile {
  name: string;
  text: string;
}

export type Tool = "analyze" | "guess" | "oeis";

export type EngineRequest =
  | { action: "check" | "report" | "coq"; files: TextFile[] }
  | { action: Tool; text: string; starting: string }
  | { action: "decode"; text: string; bytes: string } // a file's name, and its bytes in base 64
  | { action: "vocabulary" };

/** One of the fields is set. */
export interface EngineEvent {
  claims?: Heading[];
  result?: Result;
  section?: Section;
  entry?: Entry;
  summary?: string;
  fault?: Fault;
  file?: TextFile;
  vocabulary?: Vocabulary;
}

export type Verdict = "proved" | "checked" | "erratum" | "undecided" | "refuted" | "error";

export interface FileRange {
  file: string;
  from: number;
  to: number;
}

export interface Fault {
  message: string;
  position?: string;
  range?: FileRange;
}

export interface Formula {
  text: string;
  latex?: string;
}

export interface Heading {
  index: number;
  id: string;
  description: string;
  section: string;
  place: string;
  why: string;
  range: FileRange;
}

export interface Result extends Heading {
  entry: { verdict: Verdict; vacuous?: boolean; certificates?: string[] };
  reason: string;
  fault?: Fault;
  parts: { statement: Formula; verdict: Verdict; reason: string }[];
  definitions?: Formula[];
  derived?: { formula: Formula; notes?: string[] }[];
}

export interface Section {
  title: string;
  formulas?: Formula[];
  note?: string;
  listing?: string;
  svg?: string;
}

export interface Entry {
  id: string;
  name: string;
  last_index: number;
  warning?: string;
  statements: { line: number; text: string; verdict: Verdict | "base" | "conflict" | "skipped"; detail: string; argument?: string[] }[] | null;
}

export interface Vocabulary {
  statements: string[];
  keywords: string[];
  functions: { name: string; usage: string; meaning: string }[];
}

export type ToWorker = { load: string } | { module: WebAssembly.Module; request: EngineRequest };

export type FromWorker = { module: WebAssembly.Module } | { event: EngineEvent } | { finished: true } | { crash: string };

export interface Example {
  key: string;
  title: string;
  files: TextFile[];
}

/** What the build puts into the page, so that the first screen does not wait for the engine. */
export interface Library {
  version: string;
  vocabulary: Vocabulary;
  welcome: Example;
  welcomeEvents: EngineEvent[];
  paper: Example;
  examples: Example[];
  samples: Record<Tool, { title: string; text: string }[]>;
}
