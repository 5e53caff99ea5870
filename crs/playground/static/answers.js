// Drawing the answers to analysis, inflection and tables.

import { card, counted, display, link, make, notice, sentence } from "./dom.js";

const VIEWS = { folded: "Tree", full: "Every step", proof: "Proof" };
const MOST_SPELT_OUT = 3;

export function analysis({ readings, html }, { word, view }) {
  const lemmas = grouped(readings, "lemma", {
    head: (reading) => make("a", { href: tableLink(reading), title: "See its table" }, reading.lemma),
    tag: (reading, text) => make("a", { class: "tag", href: synthLink(reading), title: "Derive it forward" }, text),
  });
  const title = counted(readings.length, "reading");
  const add = make("a", { href: link("add", { forms: word }) }, "Add it as a new word");
  const result = readings.length ? card(title, lemmas) : notice("", make("bdi", {}, word), " has no readings. ", add);
  return { said: title, nodes: [result, derivation("Derivation, backward from the form", html, view)] };
}

export function synthesis({ readings, reason, html }, { view }) {
  const forms = grouped(readings, "form", {
    head: ({ form, source }) => make("a", { href: link("analyze", { word: form, ...guessing(source) }), title: "Analyse it" }, form),
    tag: (reading, text) => make("span", { class: "tag" }, text),
  });
  const spelt = [...new Set(readings.map((reading) => reading.form))];
  const result = reason ? notice("", sentence(reason)) : card(counted(spelt.length, "form"), forms);
  return { said: reason ?? spelt.join(", "), nodes: [result, derivation("Derivation, forward from the lemma", html, view)] };
}

export function explanation({ derived, reason, html }) {
  const result = notice(derived ? "good" : "", derived ? "Yes: " : "No: ", reason);
  return { said: reason, nodes: [result, card(derived ? "Why" : "Why not", display(html))] };
}

export function paradigm({ readings, reason, html }) {
  const title = counted(readings.length, "form");
  return { said: reason ?? title, nodes: [reason ? notice("", sentence(reason)) : card(title, display(html))] };
}

export function failure({ error, problems }) {
  return { said: error, nodes: [notice(problems.length ? "bad listing" : "bad", sentence(error))] };
}

/** A button for each meaning. Choosing a value of a category drops the category's others. */
export function choices(groups, typed, choose) {
  const chosen = typed.split(/[\s,;+{}]+/).filter(Boolean);
  return groups.map(({ category, values }) => {
    const buttons = values.map((value) => {
      const isChosen = chosen.includes(value);
      const others = chosen.filter((each) => (category ? !values.includes(each) : each !== value));
      const onclick = () => choose([...others, ...(isChosen ? [] : [value])].join(","));
      return make("button", { type: "button", "aria-pressed": `${isChosen}`, "data-key": value, onclick }, value);
    });
    return make("div", {}, category && make("span", {}, category), buttons);
  });
}

export function synthLink({ lemma, meanings, source }) {
  return link("synth", { lemma, meanings: meanings.join(","), ...guessing(source) });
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
      make("dt", {}, make("bdi", {}, head(group[0])), shared.length > 0 && make("small", {}, shared.join(" "))),
      make("dd", {}, tags, group[0].source === "guess" && make("span", { class: "tag warn" }, "guess")),
    ];
  });
  return make("dl", { class: "readings" }, rows);
}

function derivation(title, html, chosen) {
  const options = Object.entries(VIEWS).map(([value, text]) => {
    const radio = make("input", { type: "radio", name: "view", value, checked: value === chosen, "data-key": value });
    return make("label", {}, radio, make("span", {}, text));
  });
  const control = make("div", { class: "segments", role: "radiogroup", "aria-label": "View" }, options);
  return card(title, display(html), control);
}
