// The choice of graph and method, files in and out, and messages.

import { element, ifChanged, mount, offer, type Parts } from "./dom";
import template from "./header.html";
import type { Host, Run } from "./protocol";

function wireFiles(part: Parts, host: Host): void {
  const upload = part<HTMLInputElement>("upload");
  const reader = part<HTMLSelectElement>("reader");
  const boxes = ["columns", "encoding"].map((name) => part<HTMLInputElement>(name));
  const choices = () => `${[reader, ...boxes].map(({ value }) => value)}`;

  let taken = { name: "", choices: choices(), worked: false }; // how the last file was read

  async function read(): Promise<void> {
    const file = upload.files?.[0];
    if (!file) return;
    // What suited one file is not meant for the next.
    if (taken.worked && taken.choices === choices() && taken.name !== file.name) {
      for (const control of [reader, ...boxes]) control.value = "";
    }
    taken = { name: file.name, choices: choices(), worked: false };
    const [columns = "", encoding = ""] = boxes.map(({ value }) => value);
    const options = { name: file.name, format: reader.value, columns, encoding };
    try {
      host.send({ do: "upload", ...options }, await file.arrayBuffer());
    } catch {
      part("notes").replaceChildren(element("p", `${file.name} has changed: choose it again.`));
    }
  }

  const noteRun = ifChanged((run: Run) => {
    taken.worked ||= run.title.includes(taken.name);
  });
  host.watch(({ run }) => noteRun(run));
  upload.onchange = reader.onchange = read;
  for (const box of boxes) box.onchange = () => choices() !== taken.choices && read(); // it fires late
  upload.onclick = () => {
    upload.value = ""; // so that the same file can be chosen again
  };
  part("save-picture").onclick = () => host.send({ do: "picture" });
  part("download").onclick = () =>
    host.send({ do: "download", format: part<HTMLSelectElement>("writer").value });
  part("files").onclick = () => {
    part("files").ariaExpanded = String(!part("drawer").toggleAttribute("hidden"));
  };
}

function shelf([heading, titles]: [string, string[]]): HTMLOptGroupElement {
  const group = element("optgroup");
  group.label = heading;
  group.append(...titles.map((title) => new Option(title, title)));
  return group;
}

export function mountHeader(root: HTMLElement, host: Host): void {
  const part = mount(root, template);
  const gallery = part<HTMLSelectElement>("gallery");
  const method = part<HTMLSelectElement>("method");
  const polish = part<HTMLInputElement>("polish");
  const planted = part<HTMLInputElement>("planted");

  gallery.onchange = () => host.send({ do: "open", title: gallery.value });
  method.onchange = () => host.send({ do: "set", method: method.value });
  polish.onchange = () => host.send({ do: "set", polish: polish.checked });
  planted.onchange = () => host.send({ do: "set", planted: planted.checked });
  part("forget").onclick = () =>
    confirm(`Remove “${gallery.value}” for good?`) && host.send({ do: "forget" });
  wireFiles(part, host);
  const showWriter = ifChanged((writer: string) => {
    part<HTMLSelectElement>("writer").value = writer;
  });

  const showRun = ifChanged((run: Run) => {
    const options = (names: string[]) => names.map((name) => new Option(name));
    gallery.replaceChildren(...Object.entries(run.gallery).map(shelf));
    offer(part("reader"), [new Option("detect", ""), ...options(run.readers)]);
    offer(part("writer"), options(run.writers));
    showWriter(run.writer);
    part("forget").hidden = !run.own;
    part("about").textContent = run.about;
    polish.parentElement?.toggleAttribute("hidden", run.planted === true);
    planted.parentElement?.toggleAttribute("hidden", run.planted === null);
  });
  const showNotes = ifChanged((notes: string[]) =>
    part("notes").replaceChildren(...notes.map((note) => element("p", note))),
  );

  host.watch(({ run, notes, busy }) => {
    showRun(run);
    showNotes(notes);
    if (busy) return;
    // Also after a refusal, the controls say what is on show.
    gallery.value = run.title;
    method.value = run.method;
    polish.checked = run.polish;
    planted.checked = run.planted === true;
  });
}
