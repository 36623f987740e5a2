// A chapter that runs in its page. builder/theme/run.js loads this, and builder/live.py answers it.
// Code comes from the chapter's notebook and from the reader's own edits, never from the address.

import { button, Cell, unfold } from "./cell";
import { element, save } from "./dom";
import { Python, Stopped } from "./python";

interface Notebook {
  cells: { id: string; cell_type: string; source: string[]; outputs?: unknown[] }[];
}
interface Failure {
  headline: string;
  message: string;
  places: { cell: string; line: number; code: string }[];
}
interface Result {
  html: string;
  checks: number;
  held: number; // in the whole chapter, so far
  lacks?: string;
  error?: Failure;
}

const KEPT = `vcss2-edit ${location.pathname} `; // and then the id of a cell, or a setting's name
const NO_ROOM = "This browser would not store your edit, so a reload will lose it.";
const MOST_BYTES = 1e8; // of a picked file

const count = (n: number, thing: string) => `${n} ${thing}${n === 1 ? "" : "s"}`;

export class Chapter {
  private readonly cells: Map<string, Cell>;
  private readonly settings: HTMLInputElement[];
  private python?: Python;
  private running?: Promise<void>;
  private hasRun = false;

  constructor(
    private readonly form: HTMLFormElement,
    private readonly notebook: Notebook,
    name: string,
  ) {
    const code = notebook.cells.filter((cell) => cell.cell_type === "code");
    this.cells = new Map(code.map(({ id, source }) => [id, new Cell(id, source.join(""), this)]));
    this.settings = [...form.querySelectorAll("input")];
    this.say("");
    for (const cell of this.cells.values()) cell.code = localStorage[KEPT + cell.id] ?? cell.code;
    for (const input of this.settings) {
      if (input.value === input.defaultValue)
        input.value = localStorage[KEPT + input.name] ?? input.value;
      input.oninput = () => this.changed();
    }
    if (this.isSet) this.changed();
    addEventListener("storage", ({ key, newValue }) => {
      const cell = key?.startsWith(KEPT) && this.cells.get(key.slice(KEPT.length));
      if (cell) cell.code = newValue ?? cell.original; // it was edited in another tab
    });
    this.part("[name=stop]").onclick = () => this.python?.stop();
    this.part("[name=reset-all]").onclick = () => {
      for (const input of this.settings) input.value = input.defaultValue;
      this.reset([...this.cells.values()]);
    };
    this.part("[name=download]").onclick = () => save({ name, text: this.withEdits() });
  }

  /** Has the reader changed a setting? */
  private get isSet(): boolean {
    return this.settings.some((input) => input.value !== input.defaultValue);
  }

  private part<T extends HTMLElement>(selector: string): T {
    return this.form.querySelector(selector) as T;
  }

  private say(words: string, state = ""): void {
    this.form.dataset.state = state;
    this.part<HTMLOutputElement>("output").value = words;
    this.part("[name=show]").hidden = state !== "failed";
  }

  edit(id: string, offset?: number): void {
    this.cells.get(id)?.edit(offset);
    this.python ??= new Python(); // it starts while the reader types
  }

  /** Stores the settings and this cell, and offers what suits the edits that there are. */
  changed(cell?: Cell): void {
    const edited = [...this.cells.values()].some((cell) => cell.edited);
    this.part("[name=download]").hidden = !edited;
    this.part("[name=reset-all]").hidden = !edited && !this.isSet;
    if (!this.running) {
      this.say(
        edited || this.isSet || this.hasRun ? "Changed. Press Run to renew the outputs." : "",
      );
    }
    const values = this.settings.map((x) => [x.name, x.value, x.defaultValue]);
    try {
      for (const [key, value, usual] of cell ? [[cell.id, cell.code, cell.original]] : values) {
        if (value === usual) localStorage.removeItem(KEPT + key);
        else localStorage.setItem(KEPT + key, String(value));
      }
    } catch {
      this.say(NO_ROOM);
    }
  }

  reset(cells: Cell[]): void {
    for (const cell of cells) cell.code = cell.original;
    this.changed();
    if (this.hasRun) this.run();
  }

  /** The notebook as edited. Its stored outputs would be of other code, so they are left out. */
  private withEdits(): string {
    const cells = this.notebook.cells.map((stored) => {
      const cell = this.cells.get(stored.id);
      const source = cell && (cell.directives + cell.code).split(/(?<=\n)/);
      return source ? { ...stored, source, outputs: [] } : stored;
    });
    return `${JSON.stringify({ ...this.notebook, cells }, null, 1)}\n`;
  }

  /** Runs the chapter from the top. A run that is under way is stopped. */
  async run(): Promise<void> {
    if (!this.form.reportValidity()) return;
    while (this.running) {
      if (this.form.dataset.state === "starting") return; // it will take the code as it then is
      this.python?.stop();
      await this.running;
    }
    this.changed();
    this.hasRun = true;
    const busy = [this.part("[name=stop]"), this.part("progress")];
    for (const part of busy) part.hidden = false;
    this.running = this.runCells()
      .catch((error: Error) => {
        this.python?.stop();
        this.python = undefined;
        const at = this.part<HTMLOutputElement>("output").value.match(/cell \d+/);
        const stopped = `Stopped${at ? ` in ${at}` : ""}. The outputs from there on are older.`;
        this.say(
          error instanceof Stopped ? stopped : `The run failed: ${error.message}`,
          "stopped",
        );
      })
      .finally(() => {
        this.running = undefined;
        for (const part of busy) part.hidden = true;
        dispatchEvent(new Event("resize")); // new pictures are fitted to the page
      });
  }

  private async begin(python: Python): Promise<void> {
    const place = document.querySelector<HTMLElement>("[data-pick]");
    const file = place?.querySelector("input")?.files?.[0];
    if (file && file.size > MOST_BYTES)
      throw new Error("check a file over 100 MB outside the page");
    const cells = [...this.cells.values()].map(({ id, code, edited, directives }) => ({
      id,
      code,
      edited,
      directives,
    }));
    const settings = Object.fromEntries(this.settings.map((x) => [x.name, x.valueAsNumber]));
    const { folder, module } = this.form.dataset;
    const picked = file ? place?.dataset.pick : null;
    const message = { do: "begin", cells, settings, folder, module, picked };
    await python.ask(message, await file?.arrayBuffer());
  }

  private async runCells(): Promise<void> {
    const progress = this.part<HTMLProgressElement>("progress");
    progress.removeAttribute("value");
    this.say("Python is starting…", "starting");
    this.python ??= new Python();
    const { python } = this;
    await python.ready;
    this.say("Running…", "running");
    const codes = () => JSON.stringify([...this.cells.values()].map((cell) => cell.code));
    const taken = codes();
    await this.begin(python);
    for (const cell of this.cells.values()) cell.mark();
    const results: Result[] = [];
    for (const cell of this.cells.values()) {
      progress.value = results.length / this.cells.size;
      this.say(`Running cell ${results.length + 1} of ${this.cells.size}…`, "running");
      const result = await python.ask<Result>({ do: "run", cell: cell.id });
      results.push(result);
      cell.show(result.lacks ? undefined : result.html, this.note(cell, result));
    }
    this.sumUp(results, taken === codes() ? "" : "You have edited it since.");
  }

  private note(cell: Cell, { lacks, error }: Result): HTMLElement | undefined {
    if (lacks) {
      const words = `This cell needs ${lacks}, which a browser lacks, so it was not run to its end.`;
      const kept = `${words} Any output here is the stored one.`;
      return Object.assign(element("p", kept), { className: "lacks" });
    }
    if (!error) return undefined;
    const note = Object.assign(element("div"), { className: "error mathjax_ignore", tabIndex: -1 });
    note.append(element("strong", error.message));
    for (const { cell: id, line, code } of [...error.places].reverse()) {
      const there = this.cells.get(id);
      there?.mark(line, error.message);
      const link = button(`Line ${line} of ${there === cell ? "this" : "another"} cell`, () => {
        there?.edit(there.line(line).from);
        there?.mark(line, error.message);
      });
      link.append(element("code", code.trim()));
      note.append(link);
    }
    return note;
  }

  private sumUp(results: Result[], aside: string): void {
    const checks = (some: Result[]) => some.reduce((sum, result) => sum + result.checks, 0);
    const away = results.filter((result) => result.lacks);
    const all = checks(results) - checks(away);
    const failures = results.flatMap((result) => result.error ?? []);
    const [failure, held] = [failures[0], results.at(-1)?.held];
    const failed = failure ? `${count(failures.length, "cell")} failed, and ` : "";
    const shown = results.map((result) => result.html).join("");
    const words = [
      `${failure?.headline ?? "The chapter ran"}.`,
      (all > 0 || failure) && `${failed}${held} of ${count(all, "check")} passed.`,
      !failure && held !== all && "The others were not reached.",
      away.length > 0 && `${count(away.length, "cell")} cannot run in a browser.`,
      /\d instances fail/.test(shown)
        ? "The exercise is still open."
        : /\d instances pass/.test(shown) && "The exercise is solved.",
      aside,
    ];
    this.say(words.filter(Boolean).join(" "), failure ? "failed" : "passed");
    this.part("[name=show]").onclick = () => {
      const note = document.querySelector<HTMLElement>(".output > .error");
      if (note) unfold(note);
      note?.scrollIntoView({ block: "center" });
      note?.focus();
    };
  }
}

export async function open(form: HTMLFormElement): Promise<Chapter> {
  const link = form.querySelector("a[download]") as HTMLAnchorElement;
  const response = await fetch(link.href);
  if (!response.ok) throw new Error(`its notebook: ${response.status} ${response.statusText}`);
  return new Chapter(form, await response.json(), String(link.getAttribute("href")));
}
