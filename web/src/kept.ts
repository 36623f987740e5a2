// The reader's own graphs, in the browser's storage. Each has a key of its own, so that two tabs
// never write over each other.

import type { Kept } from "./protocol";

const PREFIX = "vcss2-graph-";
const NO_ROOM = "This browser would not store your graph, so a reload will lose it.";

function read(): Kept {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    const entry = (key: string) => [key.slice(PREFIX.length), JSON.parse(localStorage[key])];
    return Object.fromEntries(keys.sort().map(entry));
  } catch {
    return {};
  }
}

/** All of them. This copy also serves a restart of Python where the storage is shut. */
export const kept = read();

/** Stores the changes, in which null removes a graph. Returns what the reader must be told. */
export function keep(changes: Kept): string[] {
  Object.assign(kept, changes);
  try {
    for (const [key, graph] of Object.entries(changes)) {
      if (graph) localStorage.setItem(PREFIX + key, JSON.stringify(graph));
      else localStorage.removeItem(PREFIX + key);
    }
    return [];
  } catch {
    return [NO_ROOM];
  }
}
