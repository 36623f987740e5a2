// The real vcss2, on Pyodide, for the explorer or for a chapter. It answers each message as JSON.

import type { loadPyodide } from "pyodide";
import type { Message } from "./protocol";

export type Request = { message: Message; data?: ArrayBuffer };
export type Answer = { ready: true } | { reply: string } | { failure: string };

const START =
  self.name === "chapter"
    ? "from builder.live import served; served()"
    : 'from vcss2.explorer.session import served; served("gallery.pickle")';

const beside = (name: string): string => new URL(name, import.meta.url).href;
const tell = (answer: Answer): void => postMessage(answer);

async function bytesOf(name: string): Promise<ArrayBuffer> {
  const response = await fetch(beside(name));
  if (!response.ok) throw new Error(`${name}: ${response.status} ${response.statusText}`);
  return response.arrayBuffer();
}

async function start(): Promise<void> {
  const runtime: { loadPyodide: typeof loadPyodide } = await import(beside("pyodide/pyodide.mjs"));
  const [python, packages] = await Promise.all([
    runtime.loadPyodide({ indexURL: beside("pyodide/") }),
    bytesOf("python.zip"),
  ]);
  python.unpackArchive(packages, "zip");
  const answer: (message: string, data: Uint8Array) => string = python.runPython(START);
  let idle: number | undefined;
  self.onmessage = ({ data: { message, data } }: MessageEvent<Request>) => {
    clearTimeout(idle);
    try {
      tell({ reply: answer(JSON.stringify(message), new Uint8Array(data ?? new ArrayBuffer(0))) });
      idle = setTimeout(() => answer("", new Uint8Array()), 20); // paints the next frame
    } catch (error) {
      tell({ failure: String(error) }); // Python reports its own errors, so this one is fatal
    }
  };
  tell({ ready: true });
}

start().catch((error) => tell({ failure: String(error) }));
