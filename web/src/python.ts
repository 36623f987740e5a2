// A chapter's Python: the explorer's worker, asked one thing at a time.

import type { Answer } from "./worker";

export class Stopped extends Error {}

export class Python {
  private readonly worker = new Worker(new URL("worker.js", import.meta.url), {
    type: "module",
    name: "chapter",
  });
  private end: (why: Error) => void = () => {};
  private readonly ended = new Promise<never>((_, reject) => {
    this.end = reject;
  });
  readonly ready = this.answer();

  constructor() {
    this.worker.onerror = () => this.end(new Error("its worker did not load"));
    this.ready.catch(() => {}); // told when a run waits for it
  }

  private answer(): Promise<string> {
    const next = new Promise<string>((resolve) => {
      this.worker.onmessage = ({ data }: MessageEvent<Answer>) => {
        if ("failure" in data) this.end(new Error(data.failure));
        else resolve("reply" in data ? data.reply : "");
      };
    });
    return Promise.race([this.ended, next]);
  }

  async ask<T>(message: object, data?: ArrayBuffer): Promise<T> {
    this.worker.postMessage({ message, data });
    return JSON.parse(await this.answer());
  }

  /** Python cannot be interrupted, so this is the end of it. */
  stop(): void {
    this.worker.terminate();
    this.end(new Stopped());
  }
}
