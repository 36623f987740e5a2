// The picture with its tools, and the reports beside it.

import template from "./body.html";
import { ifChanged, mount, offer, type Parts } from "./dom";
import { tidied } from "./forces";
import type { Frame, Host, Run, Tool } from "./protocol";
import { Stage } from "./stage";

const FOLLOW_FROM = 100; // vertices

class Body {
  private readonly part: Parts;
  private readonly stage: Stage;
  private readonly follow: HTMLInputElement;
  private run?: Run;
  private frame?: Frame;

  constructor(
    private readonly root: HTMLElement,
    private readonly host: Host,
  ) {
    this.part = mount(root, template);
    this.follow = this.part("follow");
    this.stage = new Stage(this.part, host, (vertex) => {
      this.part<HTMLSelectElement>("vertex").value = String(vertex);
    });
    this.wire();
  }

  private wire(): void {
    const { part, host, stage } = this;
    const chosen = (menu: string) => Number(part<HTMLSelectElement>(menu).value);
    const clicks: Record<string, () => void> = {
      closer: () => stage.camera.zoomBy(1.5),
      further: () => stage.camera.zoomBy(1 / 1.5),
      home: () => stage.camera.home(),
      follow: () => (this.follow.checked ? stage.follow() : stage.camera.home()),
      labelled: () => host.send({ do: "label", on: part<HTMLInputElement>("labelled").checked }),
      fail: () => host.send({ do: "fail", vertex: chosen("vertex") }),
      remove: () => host.send({ do: "remove", vertex: chosen("vertex") }),
      toggle: () => host.send({ do: "toggle", edge: [chosen("vertex"), chosen("other")] }),
      add: () => host.send({ do: "add", point: stage.freePoint() }),
      undo: () => host.send({ do: "undo" }),
      compare: () => host.send({ do: "compare" }),
      solve: () => host.send({ do: "use", tool: "look" }),
      stop: () => host.stop?.(),
      tidy: () => this.tidy(),
    };
    for (const [name, action] of Object.entries(clicks)) {
      part(name).addEventListener("click", action);
    }
    if (!host.stop) part("stop").replaceWith("To stop, interrupt the kernel.");
    part("phases").onchange = () => host.send({ do: "go", frame: chosen("phases") });
    part("advice").onclick = ({ target }) => {
      const title = (target as HTMLElement).dataset.open;
      if (!title) return;
      host.send({ do: "open", title });
      host.send({ do: "use", tool: "move" });
    };
    for (const tab of this.all("[data-use]")) {
      tab.onclick = () => host.send({ do: "use", tool: tab.dataset.use as Tool });
    }
  }

  private all(selector: string): HTMLElement[] {
    return [...this.root.querySelectorAll<HTMLElement>(selector)];
  }

  private async tidy(): Promise<void> {
    if (!this.run) return;
    const { title, points, edges, size } = this.run;
    const own = points.slice(0, 1 + edges.reduce((most, [u, v]) => Math.max(most, u, v), 0));
    const better = await tidied(own, edges, size);
    const same = this.run.title === title && `${this.run.edges}` === `${edges}`;
    if (same) this.host.send({ do: "place", points: { ...better } });
  }

  private showRun(run: Run): void {
    const earlier = this.run;
    this.run = run;
    this.root.dataset.rough = String(run.rough);
    if (run.origin !== earlier?.origin) this.follow.checked = run.labels.length >= FOLLOW_FROM;
    if (run.rough && !(earlier?.rough && earlier.origin === run.origin)) this.tidy();
    this.part("score").innerHTML = run.score;
    const phases = run.phases.map(({ title, start }) => new Option(title, String(start)));
    this.part("phases").replaceChildren(...phases);
    for (const menu of ["vertex", "other"]) {
      offer(
        this.part(menu),
        run.labels.map((label, v) => new Option(label, String(v))),
      );
    }
  }

  private showFrame(frame: Frame): void {
    const { part } = this;
    this.frame = frame;
    this.root.dataset.frame = String(frame.index);
    for (const name of ["key", "advice", "report", "plot"] as const) {
      part(name).innerHTML = frame[name];
    }
    const verdict = part("advice").querySelector(".no") ?? part("advice").querySelector("p");
    part("verdict").textContent = verdict?.textContent ?? "";
    const absent = new Set(frame.absent);
    for (const menu of ["vertex", "other"].map(part<HTMLSelectElement>)) {
      for (const option of menu.options) {
        option.hidden = option.disabled = absent.has(option.index);
      }
      if (absent.has(menu.selectedIndex)) menu.selectedIndex = 0;
    }
    part<HTMLInputElement>("labelled").checked = frame.labelled;
    part("compare").textContent = frame.comparing
      ? "back to your move"
      : "compare with the lemma's move";
    part("tool").hidden = frame.tool === "look";
    part("score").hidden = frame.tool !== "look";
    part("actions").hidden = part("menus").hidden = frame.tool === "move" && !frame.playable;
    for (const tab of this.all("[data-use]")) {
      tab.ariaPressed = String(tab.dataset.use === frame.tool);
    }
    for (const control of this.all("[data-for]")) {
      control.hidden = !control.dataset.for?.includes(frame.tool);
    }
    const begun = this.run?.phases.filter(({ start }) => start <= frame.index) ?? [];
    part<HTMLSelectElement>("phases").selectedIndex = begun.length - 1;
  }

  show(run: Run, frame: Frame): void {
    if (run === this.run && frame === this.frame) return;
    const moved = frame.index !== this.frame?.index || run.origin !== this.run?.origin;
    if (run !== this.run) this.showRun(run);
    this.showFrame(frame);
    this.stage.show(run, frame);
    if (moved && this.follow.checked && frame.tool !== "edit") this.stage.follow();
  }
}

export function mountBody(root: HTMLElement, host: Host): void {
  const body = new Body(root, host);
  const showBusy = ifChanged((busy: boolean) => {
    root.ariaBusy = String(busy);
  });
  host.watch(({ run, frame, busy }) => {
    showBusy(busy);
    body.show(run, frame);
  });
}
