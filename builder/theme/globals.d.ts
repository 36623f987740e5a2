// What the site's other scripts put on the window, or read from it.
interface Window {
  MathJax: { startup?: { promise: Promise<void> }; [option: string]: unknown };
  MiniSearch: new (
    options: object,
  ) => {
    addAll(places: Place[]): void;
    search(query: string): { id: number; terms: string[] }[];
  };
  bookRecords: Place[];
}
