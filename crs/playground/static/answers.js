// Drawing the answers to analysis, inflection and tables.

import { link } from "./address.js";
import { card, counted, display, inPage, make, notice, sentence } from "./dom.js";

export const VIEWS = { folded: "Tree", full: "Every step", proof: "Proof" };
const KEY = "A state is word(label,{meanings}), and the label 0 is a finished word. ⇒ applies a rule and ⇐ undoes one. D is the dictionary. ";
const MOST_SPELT_OUT = 3;

export function analysis({ readings, gathered, structure, html }, { word, view }) {
  const lemmas = grouped(gathered, "lemma", {
    head: (reading) => make("a", { href: tableLink(reading), title: "See its table" }, reading.lemma),
    tag: (reading, text) => make("a", { class: "tag meanings", href: synthLink(reading) }, text),
  });
  const title = counted(readings.length, "reading");
  const [href, offer] = /\s/.test(word) ? [link("sentence", { text: word }), "Read it as a sentence"] : [link("add", { forms: word }), "Add it as a new word"];
  const result = readings.length ? card(title, lemmas) : notice("", make("bdi", {}, word), " has no readings. ", make("a", { href }, offer));
  return { said: title, nodes: [result, structure && card("Structure", display(structure)), derivation("Derivation, backward from the form", html, view, { word })] };
}

export function synthesis({ readings, reason, html, warnings, left_out: leftOut }, { lemma, meanings, depth, view }, set) {
  const forms = grouped(readings, "form", {
    head: ({ form, source }) => make("a", { href: link("analyze", { word: form, ...guessing(source) }), title: "Analyse it" }, form),
    tag: (reading, text) => make("span", { class: "tag meanings" }, text),
  });
  const spelt = [...new Set(readings.map((reading) => reading.form))];
  const result = reason ? notice("", sentence(reason)) : card(counted(spelt.length, "form"), [forms, leftOut && deeper(leftOut, depth, set)]);
  const cautions = warnings.map(({ line, message, remedy }) => notice("", inPage(`Line ${line}: ${message}. ${remedy}`)));
  // A phrase has no derivation of its own: each of its words has one.
  const byHand = !/[\s-]/.test(lemma) && { word: lemma, forward: "on", meanings };
  return { said: reason ?? spelt.join(", "), nodes: [result, ...cautions, derivation("Derivation, forward from the lemma", html, view, byHand)] };
}

export function explanation({ derived, reason, html }) {
  const result = notice(derived ? "good" : "", derived ? "Yes: " : "No: ", inPage(reason));
  // The account opens with the reason, which has just been said.
  const account = display(html.replace(/(<pre[^>]*>).*?(\n+|(?=<\/pre>))/, "$1"));
  return { said: reason, nodes: [result, account.textContent.trim() && card(derived ? "Why" : "Why not", account)] };
}

export function paradigm({ readings, reason, html, slots, family, left_out: leftOut }, { depth }, set) {
  const title = counted(readings.length, "form");
  const forms = reason ? notice("", sentence(reason)) : card(title, [display(html), leftOut && deeper("", depth, set)]);
  return { said: reason ?? title, nodes: [slots && card("Slots", display(slots)), forms, family && card("Derived words", display(family))] };
}

export function derivations({ surface, html }) {
  return { said: Object.values(surface).flat().join(", "), nodes: [card("Derivations", display(html))] };
}

export function features({ html }) {
  return { said: "Features", nodes: [card("Features", display(html))] };
}

/** An endless cell is cut short at a depth. */
function deeper(note, depth = 1, set) {
  const named = /--depth (\d+)/.exec(note)?.[1];
  const more = make("button", { type: "button", "data-key": "deeper", onclick: () => set({ depth: named ?? depth + 1 }) }, "Show more forms");
  return make("p", { class: "hint" }, inPage(note), " ", more);
}

export function failure({ error, problems }) {
  return { said: error, nodes: [notice(problems.length ? "bad listing" : "bad", sentence(error))] };
}

/** A button for each meaning. Choosing a value of a category drops the category's others. */
export function choices(groups, typed, glossary, choose) {
  const chosen = typed.split(/[\s,;+{}]+/).filter(Boolean);
  return groups.map(({ category, values }) => {
    const buttons = values.map((value) => {
      const isChosen = chosen.includes(value);
      const others = chosen.filter((each) => (category ? !values.includes(each) : each !== value));
      const onclick = () => choose([...others, ...(isChosen ? [] : [value])].join(","));
      return make("button", { type: "button", "aria-pressed": `${isChosen}`, "data-key": value, title: glossary.describe(value) ?? false, onclick }, value);
    });
    return make("div", {}, category && make("span", {}, category), buttons);
  });
}

export function meaningsTag(meanings) {
  return make("span", { class: "tag meanings" }, meanings.join(" ") || "{}");
}

/** Of gathered meanings, as in nom|voc, the link takes the first. */
export function synthLink({ lemma, meanings, source }) {
  return link("synth", { lemma, meanings: meanings.map((each) => each.split("|")[0]).join(","), ...guessing(source) });
}

export function tableLink({ lemma, source }) {
  return link("table", { lemma, ...guessing(source) });
}

function guessing(source) {
  return source === "guess" ? { guess: "on" } : {};
}

/** The meanings that open every one of many readings, which are said once. */
function sharedStart(readings) {
  const [{ meanings: first }] = readings;
  const differs = (meaning, index) => readings.some(({ meanings }) => meanings[index] !== meaning || index === meanings.length - 1);
  return readings.length > MOST_SPELT_OUT ? first.slice(0, Math.max(first.findIndex(differs), 0)) : [];
}

function grouped(readings, key, { head, tag }) {
  const groups = new Map();
  for (const reading of readings) groups.set(reading[key], [...(groups.get(reading[key]) ?? []), reading]);
  const rows = [...groups.values()].flatMap((group) => {
    const shared = sharedStart(group);
    const tags = group.map((reading) => tag(reading, reading.meanings.slice(shared.length).join(" ") || "{}"));
    return [
      make("dt", {}, make("bdi", {}, head(group[0])), shared.length > 0 && make("small", { class: "meanings" }, shared.join(" "))),
      make("dd", {}, tags, group[0].source === "guess" && make("span", { class: "tag warn" }, "guess")),
    ];
  });
  return make("dl", { class: "readings" }, rows);
}

/** `byHand` are the fields with which the stepper makes the same derivation. */
export function derivation(title, html, chosen, byHand = null) {
  const options = Object.entries(VIEWS).map(([value, text]) => {
    const radio = make("input", { type: "radio", name: "view", value, checked: value === chosen, "data-key": value });
    return make("label", {}, radio, make("span", {}, text));
  });
  const control = make("div", { class: "segments", role: "radiogroup", "aria-label": "View" }, options);
  const stepping = byHand && make("a", { href: link("step", byHand) }, "Step through it by hand");
  return card(title, [display(html), make("p", { class: "hint" }, chosen !== "proof" && KEY, stepping)], control);
}
