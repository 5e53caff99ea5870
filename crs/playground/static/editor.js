// A textarea with line numbers, colours, and each problem marked on its line.

import { make } from "./dom.js";
import { contextOf, tokensOf } from "./tokens.js";

export class Editor {
  #area;
  #backdrop;
  #drawn = [];
  #problems = new Map();

  constructor(area, backdrop, onChange) {
    this.#area = area;
    this.#backdrop = backdrop;
    area.addEventListener("input", () => {
      this.#draw();
      onChange();
    });
    area.addEventListener("keydown", (event) => this.#keepIndent(event));
    // The caret can push the textarea before the backdrop has grown to match.
    area.addEventListener("scroll", () => {
      backdrop.closest("#editor").scrollBy(area.scrollLeft, area.scrollTop);
      area.scrollTo(0, 0);
    });
  }

  get text() {
    return this.#area.value;
  }

  set text(text) {
    this.#area.value = text;
    this.mark([]);
  }

  mark(problems) {
    this.#problems = new Map([...problems].reverse().map((problem) => [problem.line, problem]));
    this.#draw();
  }

  goTo(line, column = 1) {
    const lines = this.text.split("\n");
    const before = [...(lines[line - 1] ?? "")].slice(0, Math.max(column - 1, 0)).join("");
    const offset = [...lines.slice(0, line - 1), before].join("\n").length;
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(offset, offset);
    this.reveal(line);
  }

  reveal(line) {
    this.#backdrop.children[line - 1]?.scrollIntoView({ block: "nearest", inline: "start" });
  }

  /** Only the lines between the first and the last that changed are drawn again. */
  #draw() {
    const lines = this.text.split("\n");
    if (lines.length !== this.#drawn.length && this.#drawn.some((row) => row.problem)) {
      this.#problems = new Map(); // they would stand on the wrong lines until the next check
    }
    let last = { above: "" };
    const rows = lines.map((text, index) => {
      last = contextOf(text, last.above);
      return { text, context: last.context, problem: this.#problems.get(index + 1) };
    });
    const old = this.#drawn;
    const isSame = (a, b) => a.text === b.text && a.context === b.context && a.problem === b.problem;
    const most = Math.min(rows.length, old.length);
    let head = 0, tail = 0;
    while (head < most && isSame(rows[head], old[head])) head += 1;
    while (tail < most - head && isSame(rows.at(-1 - tail), old.at(-1 - tail))) tail += 1;
    [...this.#backdrop.children].slice(head, old.length - tail).forEach((each) => each.remove());
    const fresh = document.createDocumentFragment();
    rows.slice(head, rows.length - tail).forEach((row) => fresh.append(drawnLine(row)));
    this.#backdrop.insertBefore(fresh, this.#backdrop.children[head] ?? null);
    this.#drawn = rows;
  }

  #keepIndent(event) {
    if (event.key !== "Enter" || event.isComposing || event.ctrlKey || event.metaKey) return;
    const line = this.text.slice(0, this.#area.selectionStart).split("\n").at(-1);
    const indent = /^[ \t]+(?=\S)/.exec(line)?.[0];
    // Unlike setting the value, this keeps the browser's undo history.
    if (indent && document.execCommand("insertText", false, `\n${indent}`)) event.preventDefault();
  }
}

function drawnLine({ text, context, problem }) {
  if (!problem) return make("div", {}, coloured(text, context));
  const start = [...text].slice(0, Math.max(problem.column - 1, 0)).join("").length;
  const end = start + /^\s*\S?[^\s,|{}()]*/.exec(text.slice(start))[0].length;
  const marked = make("u", {}, text.slice(start, end));
  const parts = [coloured(text.slice(0, start), context), marked, make("span", {}, text.slice(end))];
  return make("div", { class: problem.severity }, ...parts, make("i", {}, problem.message));
}

function coloured(text, context) {
  const parts = tokensOf(text, context).map(([kind, part]) => (kind ? make("span", { class: `token-${kind}` }, part) : part));
  return make("span", {}, parts);
}
