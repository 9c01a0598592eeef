// A link holds its text in the fragment, which a browser sends to no server.
import { asFiles, asMode, isRecord, type Work } from "./state";

/** A short link can unpack to far more than a page can hold. */
const mostBytes = 16 << 20;

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export async function pack(work: Work): Promise<string> {
  const packed = new Blob([JSON.stringify(work)]).stream().pipeThrough(new CompressionStream("deflate"));
  const text = toBase64(new Uint8Array(await new Response(packed).arrayBuffer()));
  return text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Returns nothing for a link that is damaged or too large. */
export async function unpack(text: string): Promise<Work | undefined> {
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      if ((size += chunk.length) > mostBytes) next.error();
      else next.enqueue(chunk);
    },
  });
  try {
    const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    const work: unknown = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded)).json();
    if (!isRecord(work)) return undefined;
    const mode = asMode(work.mode);
    const files = asFiles(work.files);
    return mode && files && { mode, files };
  } catch {
    return undefined;
  }
}
