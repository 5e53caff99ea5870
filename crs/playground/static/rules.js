// The pane of the user's own rules: a grammar by itself, or more for the served one.

import { ask, paced } from "./api.js";
import { $, counted, make, sentence } from "./dom.js";
import { Editor } from "./editor.js";

const DRAFT_FILE = "<rules>";
const STORAGE_VERSION = 1;
const TYPING_PAUSE = 250;

export class Rules {
  /** The latest rules that had no errors, as the API takes them, and some of their forms. */
  sound = null;
  examples = [];
  isFaulty = false;
  isOpen = false;
  #mode = "own";
  #texts = {};
  #starters = new Map();
  #served;
  #onChange;
  #editor = new Editor($("#rules"), $("#backdrop"), () => this.#edited(TYPING_PAUSE));
  #check = paced((isOvertaken) => this.#checkNow(isOvertaken));

  constructor(served, onChange) {
    this.#served = served;
    this.#onChange = onChange;
    $("#extend-label").textContent = `Extend ${served.name}`;
    $("#toggle-rules").addEventListener("click", async () => {
      await this.#show(!this.isOpen);
      if (this.isOpen) this.#editor.goTo(1);
    });
    $("#rules-pane .segments").addEventListener("change", ({ target }) => this.#enter(target.value));
    $("#load-starter").addEventListener("click", () => this.#loadStarter());
    $("#download").addEventListener("click", () => this.#download());
  }

  get extends() {
    return this.#mode === "extend";
  }

  /** Take up where this browser left off. */
  async restore() {
    const { mode, isOpen } = this.#stored("sessionStorage");
    this.#mode = mode ?? "own";
    this.#texts = this.#stored("localStorage").texts ?? {};
    if (isOpen) await this.#show(true);
  }

  append(line) {
    this.#editor.text = `${this.#editor.text.trimEnd()}\n${line}\n`;
    this.#editor.reveal(this.#editor.text.split("\n").length - 1);
    this.#edited(0);
  }

  async #show(isOpen) {
    if (isOpen && !this.#starters.size) await this.#fetchStarters();
    this.isOpen = isOpen;
    $("#rules-pane").hidden = !isOpen;
    $("main").classList.toggle("editing", isOpen);
    $("#toggle-rules").setAttribute("aria-expanded", isOpen);
    $("#toggle-rules").textContent = isOpen ? "Close rules" : "Edit rules";
    this.#enter(this.#mode);
  }

  async #fetchStarters() {
    const { starters = [] } = await ask("starters");
    this.#starters = new Map(starters.map(({ name, rules }) => [name, rules]));
    $("#starters").replaceChildren(...starters.map(({ name }) => new Option(name, name)));
  }

  #enter(mode) {
    this.#mode = mode;
    this.#store("sessionStorage", { mode, isOpen: this.isOpen });
    $(`[name="mode"][value="${mode}"]`).checked = true;
    $("#starting").hidden = this.extends;
    this.#begin(this.#texts[mode] ?? this.#firstText());
  }

  #begin(text) {
    this.#editor.text = text;
    $("#editor").scrollTo(0, 0);
    Object.assign(this, { sound: null, examples: [], isFaulty: false });
    this.#report("note", "Checking…", []);
    if (this.isOpen) this.#check();
    this.#onChange();
  }

  #firstText() {
    if (!this.extends) return [...this.#starters.values()][0] ?? "";
    const lines = [`# These lines are added to ${this.#served.name}: tables, rules, words.`];
    const model = this.#served.examples[0]?.lemma;
    if (model) lines.push("# To inflect a new word like a known one, write:", `#   word NEW =${model}`);
    return `${lines.join("\n")}\n\n`;
  }

  #loadStarter() {
    const name = $("#starters").value;
    const isWork = this.#editor.text.trim() && ![...this.#starters.values()].includes(this.#editor.text);
    if (isWork && !confirm(`Replace your rules with ${name}? Download them first to keep them.`)) return;
    this.#begin(this.#starters.get(name) ?? "");
    this.#edited(0);
  }

  #download() {
    const head = this.extends ? `include "${this.#served.name}"\n\n` : "";
    const href = URL.createObjectURL(new Blob([head, this.#editor.text], { type: "text/plain" }));
    make("a", { href, download: "rules.crs" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  #edited(pause) {
    this.#texts[this.#mode] = this.#editor.text;
    this.#store("localStorage", { texts: this.#texts });
    $("#verdict").setAttribute("aria-busy", true);
    this.#check(pause);
  }

  async #checkNow(isOvertaken) {
    const draft = { rules: this.#editor.text, extend: this.extends };
    const answer = await ask("check", draft);
    if (isOvertaken() || !this.isOpen) return;
    this.isFaulty = !answer.ok;
    if (answer.ok) Object.assign(this, { sound: draft, examples: answer.examples });
    this.#report(...verdictOf(answer), answer.problems);
    this.#onChange();
  }

  #report(severity, verdict, problems) {
    Object.assign($("#verdict"), { className: severity, textContent: verdict });
    $("#verdict").removeAttribute("aria-busy");
    $("#problems").replaceChildren(...problems.map((problem) => this.#listed(problem)));
    this.#editor.mark(problems.filter((problem) => problem.file === DRAFT_FILE));
  }

  #listed({ file, line, column, severity, message, remedy }) {
    const jump = { type: "button", onclick: () => this.#editor.goTo(line, column) };
    const elsewhere = file === DRAFT_FILE ? "" : `${file}:${line}`;
    const place = file === DRAFT_FILE && line ? make("button", jump, `Line ${line}`) : elsewhere;
    const text = message.replaceAll(`${DRAFT_FILE}:`, "line ");
    return make("li", { class: severity }, place, ` ${severity}: ${text}`, make("p", {}, remedy));
  }

  // A browser may forbid storage. The rules then last as long as the page.
  #stored(storage) {
    try {
      const state = JSON.parse(window[storage].getItem(`crs:${this.#served.name}`));
      return state.version === STORAGE_VERSION ? state : {};
    } catch {
      return {};
    }
  }

  #store(storage, state) {
    try {
      const versioned = JSON.stringify({ version: STORAGE_VERSION, ...state });
      window[storage].setItem(`crs:${this.#served.name}`, versioned);
    } catch {}
  }
}

function verdictOf({ ok, error, problems }) {
  const count = (severity) => problems.filter((problem) => problem.severity === severity).length;
  if (!ok) return ["error", problems.length ? counted(count("error"), "error") : sentence(error)];
  if (count("warning")) return ["warning", `No errors, ${counted(count("warning"), "warning")}`];
  return ["", "✓ No errors"];
}
