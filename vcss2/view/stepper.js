// @ts-check
// Puts a slider and its frames in place of the still that stands before this script.
(() => {
  const root = document.currentScript?.parentElement;
  const stored = root?.querySelector("script")?.textContent;
  if (!root || !stored) return;
  /** @type {{style: string, name: string, labels: string[], start: number, pieces: string[], pages: number[][], files: number[][]}} */
  const { style, name, labels, start, pieces, pages, files } = JSON.parse(stored);
  const last = pages.length - 1;
  root.classList.add("started");
  root.dataset.lmSuppressShortcuts = "true"; // or JupyterLab would take the keys
  root.innerHTML = `<style>${style}</style><div class="controls">
    <button type="button"><span aria-hidden="true">‹ </span>Back</button>
    <button type="button">Play</button>
    <button type="button">Next<span aria-hidden="true"> ›</span></button>
    <label>${name}<input type="range" max="${last}"></label><output></output>
    <button type="button" title="Save this frame as SVG">Save</button></div>
    <div class="frames">${pages.map((page) => page.map((i) => pieces[i]).join("")).join("")}</div>`;
  const [back, play, next, save] = root.querySelectorAll("button");
  const [slider] = root.querySelectorAll("input");
  const [counter] = root.querySelectorAll("output");
  const frames = root.querySelectorAll(".frame");
  let timer = 0;

  function pause() {
    clearInterval(timer);
    timer = 0;
    play.textContent = "Play";
  }

  /** @param {number} wanted */
  function show(wanted) {
    const at = Math.max(0, Math.min(last, wanted));
    frames.forEach((frame, i) => {
      frame.classList.toggle("shown", i === at);
    });
    slider.valueAsNumber = at;
    counter.innerHTML = labels[at];
    slider.ariaValueText = counter.textContent;
    back.ariaDisabled = String(at === 0);
    next.ariaDisabled = String(at === last);
    if (at === last) pause();
  }

  /** @param {number} by */
  function move(by) {
    pause();
    show(slider.valueAsNumber + by);
  }

  back.onclick = () => move(-1);
  next.onclick = () => move(1);
  slider.oninput = () => move(0);
  save.onclick = () => {
    const file = files[slider.valueAsNumber].map((i) => pieces[i]).join("");
    const href = `data:image/svg+xml,${encodeURIComponent(file)}`;
    Object.assign(document.createElement("a"), { href, download: "frame.svg" }).click();
  };
  play.onclick = () => {
    if (timer) return pause();
    play.textContent = "Pause";
    timer = window.setInterval(() => show(slider.valueAsNumber + 1), 1800);
    show(slider.valueAsNumber === last ? 0 : slider.valueAsNumber + 1);
  };
  show(start);
})();
