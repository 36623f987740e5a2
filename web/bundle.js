// node bundle.js           writes the widget's files into the Python package
// node bundle.js --check   fails if those are stale
// node bundle.js FOLDER    writes the files of explore.html, and of the chapters that run, there

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const HERE = dirname(fileURLToPath(import.meta.url));
const WIDGET = { "widget.ts": "esm", "explorer.css": undefined };
// A page opened from the disk may not load modules, so its script is a plain one.
const PAGE = { "page.ts": "iife", "worker.ts": "esm", "chapter.ts": "esm", "page.css": undefined };
const PACKAGE = /^node_modules\/((@[^/]+\/)?[^/]+)/;

/** The text of each file to write, by its path. The last holds the licences of what is bundled. */
function bundles(entries, outdir) {
  const files = new Map();
  const packages = new Set();
  for (const [entry, format] of Object.entries(entries)) {
    const { outputFiles, metafile } = buildSync({
      absWorkingDir: HERE,
      entryPoints: [`src/${entry}`],
      banner: { js: "// Generated from web/src by `make web`. See LICENSES.txt." },
      loader: { ".html": "text" },
      charset: "utf8",
      target: "es2022",
      bundle: true,
      minify: true,
      metafile: true,
      write: false,
      format,
      outdir,
    });
    for (const file of outputFiles) files.set(file.path, file.text);
    for (const input of Object.keys(metafile.inputs)) {
      if (input.startsWith("node_modules/")) packages.add(input.match(PACKAGE)[1]);
    }
  }
  const licence = (name) => readFileSync(join(HERE, "node_modules", name, "LICENSE"), "utf8");
  const licences = [...packages].sort().map((name) => `${name}\n\n${licence(name)}`);
  return files.set(join(outdir, "LICENSES.txt"), licences.join("\n\n"));
}

const [argument] = process.argv.slice(2);
const files =
  argument && argument !== "--check"
    ? bundles(PAGE, resolve(argument))
    : bundles(WIDGET, join(HERE, "../vcss2/explorer/static"));
for (const [path, text] of files) {
  if (argument !== "--check") {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } else if (!existsSync(path) || readFileSync(path, "utf8") !== text) {
    console.error(`${relative(dirname(HERE), path)}: stale; run \`make web\``);
    process.exitCode = 1;
  }
}
