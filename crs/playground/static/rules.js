// The pane of the user's rules. They are a copy of the language's to edit, more lines to extend
// it with, or a grammar of their own. Until something is typed, the first two change no answer.

import { packed } from "./address.js";
import { ask, paced } from "./api.js";
import { $, counted, inPage, make, sentence } from "./dom.js";
import { Editor } from "./editor.js";
import { Shelf } from "./shelf.js";

const DRAFT_FILE = "<rules>";
const TYPING_PAUSE = 250;
const MODES = ["edit", "extend", "own"];
const LESSON = "first-steps";

export class Rules {
  /** The latest rules that had no errors, as the API takes them, and some of their forms. */
  sound = null;
  examples = [];
  /** Forms for their sound rules to start from; null if they have no such rules. */
  underlying = null;
  isFaulty = false;
  isOpen = false;
  /** The fields by which an address carries these rules. */
  inAddress = {};
  mode = null;
  #texts = {};
  #starters = new Map();
  #editable = [];
  #loadable = [];
  #served;
  #shelf;
  #listener;
  #editor = new Editor($("#rules"), $("#backdrop"), () => this.#edited(TYPING_PAUSE));
  #check = paced((isOvertaken) => this.#checkNow(isOvertaken));

  /** The `listener` is told of `answers` that are outdated, an `address` that is, and an `edit`. */
  constructor(listener) {
    this.#listener = listener;
    $("#toggle-rules").addEventListener("click", async () => {
      listener.edit();
      await this.#show(!this.isOpen);
      if (this.isOpen) this.#editor.goTo(1);
    });
    $("#rules-pane .segments").addEventListener("change", ({ target }) => (listener.edit(), this.#enter(target.value)));
    $("#starters").addEventListener("focus", () => this.#listLoadable());
    $("#load-starter").addEventListener("click", () => this.#load());
    $("#induce").addEventListener("click", () => this.#induce());
    $("#download").addEventListener("click", () => this.#download());
  }

  /** Whether the answers owe nothing to the chosen language. */
  get areOwn() {
    return this.isOpen && this.mode === "own";
  }

  get extends() {
    return this.mode === "extend";
  }

  /** Turn to a language, as /api/morphology describes it. Each has rules of its own. */
  async serve(served) {
    this.#served = served;
    this.#shelf = new Shelf(served.name);
    this.#texts = {};
    this.mode = null;
    $("#edit-label").textContent = `Edit ${served.name}`;
    $("#extend-label").textContent = `Extend ${served.name}`;
    if (this.isOpen) await this.#show(true);
  }

  /** Show the rules of a link. The user's stored ones stay as they are. */
  async adopt(mode, text) {
    this.mode = MODES.includes(mode) ? mode : "own";
    await this.#fetchStarters();
    if (this.mode === "edit" && !this.#canEdit) this.mode = "own";
    this.#texts[this.mode] = text;
    this.#open(true);
    const stored = this.#shelf.latest(this.mode);
    $("#set-aside").hidden = !stored?.trim() || stored === this.#editor.text;
  }

  append(line) {
    this.#editor.text = `${this.#editor.text.trimEnd()}\n${line}\n`;
    this.#editor.reveal(this.#editor.text.split("\n").length - 1);
    this.#edited(0);
  }

  async pack() {
    const [mode, rules] = [this.mode, await packed(this.#editor.text)];
    this.inAddress = this.isOpen ? { mode, rules } : {};
    this.#listener.address();
  }

  get #canEdit() {
    return this.#editable.includes(this.#served.name);
  }

  async #show(isOpen) {
    if (isOpen) await this.#fetchStarters();
    this.#open(isOpen);
  }

  #open(isOpen) {
    this.isOpen = isOpen;
    $("#rules-pane").hidden = !isOpen;
    $("main").classList.toggle("editing", isOpen);
    $("#toggle-rules").setAttribute("aria-expanded", isOpen);
    $("#toggle-rules").textContent = isOpen ? "Close rules" : "Edit rules";
    $("#edit-label").parentElement.hidden = !this.#canEdit;
    this.#enter(this.mode ?? (this.#canEdit ? "edit" : "extend"));
  }

  async #fetchStarters() {
    const { starters = [], editable = [] } = await ask("starters");
    this.#starters = new Map(starters.map(({ name, rules }) => [name, rules]));
    this.#editable = editable;
  }

  #enter(mode) {
    this.mode = mode;
    $(`[name="mode"][value="${mode}"]`).checked = true;
    this.#begin(this.#texts[mode] ?? this.#shelf.latest(mode) ?? this.#firstText());
  }

  #begin(text) {
    this.#editor.text = text;
    this.#texts[this.mode] = this.#editor.text;
    $("#editor").scrollTo(0, 0);
    $("#set-aside").hidden = true;
    Object.assign(this, { sound: null, examples: [], underlying: null, isFaulty: false });
    this.#report("note", "Checking…", []);
    this.#listLoadable();
    if (this.isOpen) this.#check();
    else this.pack();
    this.#listener.answers();
  }

  #firstText() {
    if (!this.extends) return this.#starters.get(this.mode === "edit" ? this.#served.name : LESSON) ?? "";
    const lines = [`# These lines are added to ${this.#served.name}:`, "# tables, rules, words."];
    const model = this.#served.examples[0]?.lemma;
    if (model) lines.push("# To inflect a new word like a known one:", `#   word NEW =${model}`);
    return `${lines.join("\n")}\n\n`;
  }

  /** What Load offers: grammars to start from, and the user's stored rules of this mode. */
  #listLoadable() {
    const named = (text) => text.split("\n").findLast((line) => line.trim())?.trim().slice(0, 40);
    const starters = this.mode === "own" ? [...this.#starters] : [[this.extends ? "blank" : this.#served.name, this.#firstText()]];
    const stored = this.#shelf.all().filter(({ mode, text }) => mode === this.mode && text.trim() && text !== this.#editor.text);
    const own = stored.map(({ text }) => [`${counted(text.trimEnd().split("\n").length, "line")}: … ${named(text)}`, text]);
    const options = (pairs, from) => pairs.map(([name], index) => new Option(name, from + index));
    const chosen = $("#starters").selectedOptions[0]?.text;
    this.#loadable = [...starters, ...own];
    $("#starters").replaceChildren(
      make("optgroup", { label: "Start from" }, options(starters, 0)),
      own.length ? make("optgroup", { label: "Your earlier rules" }, options(own, starters.length)) : "",
    );
    $("#starters").selectedIndex = Math.max(this.#loadable.findIndex(([name]) => name === chosen), 0);
  }

  /** Nothing is lost: what was typed stays on the shelf. */
  #load() {
    this.#listener.edit();
    const [, text] = this.#loadable[$("#starters").value];
    this.#begin(text);
  }

  /** The grammar takes the place of the user's own, which stays on the shelf. */
  async #induce() {
    $("#induce").setAttribute("aria-disabled", true);
    const { rules, error } = await ask("induce", { table: $("#forms-table").value });
    $("#induce").removeAttribute("aria-disabled");
    Object.assign($("#induction-fault"), { textContent: error ?? "", hidden: !error });
    if (error) return;
    $("#inducing").open = false;
    this.#listener.edit();
    this.#texts.own = rules;
    this.#shelf.keep("own", rules);
    this.#enter("own");
  }

  #download() {
    const head = this.extends ? `include "${this.#served.name}"\n\n` : "";
    const href = URL.createObjectURL(new Blob([head, this.#editor.text], { type: "text/plain" }));
    make("a", { href, download: "rules.crs" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  #edited(pause) {
    this.#shelf.keep(this.mode, this.#editor.text, this.#texts[this.mode]);
    this.#texts[this.mode] = this.#editor.text;
    this.#listener.edit();
    $("#verdict").setAttribute("aria-busy", true);
    this.#check(pause);
  }

  async #checkNow(isOvertaken) {
    const draft = { rules: this.#editor.text, extend: this.extends };
    // Comments add nothing to a language, and are not worth building it again.
    const isIdle = this.extends && draft.rules.split("\n").every((line) => /^\s*(#|$)/.test(line));
    await this.pack();
    const idle = { ok: true, problems: [], examples: [] };
    const answer = isIdle ? idle : await ask("check", { ...draft, language: this.#served.name });
    if (isOvertaken() || !this.isOpen) return;
    this.isFaulty = !answer.ok;
    if (answer.ok) Object.assign(this, { sound: isIdle ? {} : draft, examples: answer.examples, underlying: answer.underlying });
    this.#report(...verdictOf(answer), answer.problems);
    this.#listener.answers();
  }

  #report(severity, verdict, problems) {
    const rank = (problem) => ["error", "warning", "note"].indexOf(problem.severity);
    const sorted = [...problems].sort((one, other) => rank(one) - rank(other));
    Object.assign($("#verdict"), { className: severity, textContent: verdict });
    $("#verdict").removeAttribute("aria-busy");
    $("#problems").replaceChildren(...sorted.map((problem) => this.#listed(problem)));
    this.#editor.mark(sorted.filter((problem) => problem.file === DRAFT_FILE));
  }

  #listed({ file, line, column, severity, message, remedy }) {
    const jump = { type: "button", onclick: () => this.#editor.goTo(line, column) };
    const elsewhere = file === DRAFT_FILE ? "" : `${file}:${line}`;
    const place = file === DRAFT_FILE && line ? make("button", jump, `Line ${line}`) : elsewhere;
    return make("li", { class: severity }, place, ` ${severity}: ${inPage(message)}`, make("p", {}, inPage(remedy)));
  }
}

function verdictOf({ ok, error, problems }) {
  const count = (severity) => problems.filter((problem) => problem.severity === severity).length;
  if (!ok) return ["error", problems.length ? counted(count("error"), "error") : sentence(error)];
  if (count("warning")) return ["warning", `No errors, ${counted(count("warning"), "warning")}`];
  return ["", "✓ No errors"];
}
