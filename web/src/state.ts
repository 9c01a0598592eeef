// What outlasts a reload, and what a link carries. Both come back as untrusted JSON.
import type { TextFile, Tool } from "./protocol";

export type Mode = "claims" | Tool;

export const modes: Mode[] = ["claims", "analyze", "guess", "oeis"];

/** The input of one pane. That of a tool is a file for each of its fields. */
export interface Work {
  mode: Mode;
  files: TextFile[];
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

export function asMode(value: unknown): Mode | undefined {
  return modes.find((mode) => mode === value);
}

export function asFiles(value: unknown): TextFile[] | undefined {
  if (!Array.isArray(value) || value.length === 0) return undefined;
  const files: TextFile[] = [];
  for (const file of value as unknown[]) {
    if (!isRecord(file) || typeof file.name !== "string" || typeof file.text !== "string") return undefined;
    // Two files of one name would let the page show one, and check the other.
    if (files.some(({ name }) => name === file.name)) return undefined;
    files.push({ name: file.name, text: file.text.replace(/\r\n?/g, "\n").replace(/^\ufeff+/, "") });
  }
  return files;
}

export function recall(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(`gfverify.${key}`) ?? "null");
  } catch {
    return null;
  }
}

/** Tells whether the browser kept the value. */
export function remember(key: string, value: unknown): boolean {
  try {
    localStorage.setItem(`gfverify.${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export interface Pane {
  /** The input, for a link. */
  files(): TextFile[];
  /** Takes new input, and works on it. */
  open(files: TextFile[]): void;
  /** Called when the pane is first shown. */
  start(): void;
  run(): void;
}

/** What a pane asks of the page. */
export interface Host {
  /** The input has changed, and should be kept. */
  changed(mode: Mode, files: TextFile[]): void;
}
