import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";

/** Generous, since the machine may be busy. No test asserts a time. */
export const patience = 600_000;

export function launch(...args: string[]): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const executablePath = folders.map((folder) => join(folder, "chromium")).find(existsSync);
  if (!executablePath) throw new Error("chromium is not on the PATH");
  // Chromium does not start as root inside its sandbox.
  return chromium.launch({ executablePath, args: ["--disable-gpu", ...args], chromiumSandbox: process.getuid?.() !== 0, timeout: patience });
}

/** Waits for the status line of the pane that is shown, and returns it. */
export async function status(page: Page, wanted: RegExp): Promise<string> {
  return page.locator(".pane:not([hidden]) .status", { hasText: wanted }).innerText();
}

export function finished(page: Page): Promise<string> {
  return status(page, /^\d+ claims?:/);
}

/** Replaces the text of the editor. */
export async function write(page: Page, text: string): Promise<void> {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

export function verdicts(page: Page): Promise<[id: string, verdict: string][]> {
  return page.locator(".claim").evaluateAll((rows) => rows.map((row): [string, string] => [row.dataset.id ?? "", row.dataset.verdict ?? ""]));
}
