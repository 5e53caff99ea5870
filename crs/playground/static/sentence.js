// A text as interlinear glosses. Each word is a button that asks how it was read.

import { derivation, meaningsTag, tableLink } from "./answers.js";
import { card, counted, make } from "./dom.js";

const MOST_RIVALS = 6;
const WORD = /[\p{L}\p{N}]/u;

/** `set` changes fields of the question. */
export function glossed({ sentences, in_context: inContext, choice, html }, { explain, view }, set) {
  let number = 0;
  const numbered = sentences.map(({ text, words }) => ({ text, words: words.map((glosses) => [(number += 1), glosses]) }));
  const examples = numbered.map(({ text, words }) => {
    const buttons = words.filter(([, [first]]) => WORD.test(first.form)).map(([at, glosses]) => {
      const onclick = () => set({ explain: at === explain ? "" : at });
      return make("button", { type: "button", "aria-pressed": `${at === explain}`, "data-key": `word ${at}`, onclick }, tiers(glosses));
    });
    return make("div", { class: "interlinear" }, make("p", { dir: "auto" }, text), make("div", {}, buttons));
  });
  const hint = inContext
    ? "Each word has the reading that its context suggests. Choose one to see why."
    : "This grammar has no model of context, so each word shows its first reading. Choose one to see them all.";
  const words = numbered.flatMap((each) => each.words);
  const [, chosen] = words.find(([at]) => at === explain) ?? [];
  const nodes = [card("Glosses", [...examples, make("p", { class: "hint" }, hint)])];
  if (chosen) nodes.push(choice ? weighed(chosen[0], choice) : listed(chosen), derivation(choice ? "Derivation" : "Derivation, backward from the form", html, view));
  const others = words.flatMap(([, [first]]) => first.meanings);
  return { said: counted(words.length, "token"), nodes, legend: { others, withGlosses: true, after: chosen ? 1 : 0 } };
}

function tiers([{ morphs, glosses, source }, ...others]) {
  const note = source === "guess" ? "guess" : others.length > 0 && `or ${others.length} more`;
  return [make("i", { dir: "auto" }, morphs), make("span", {}, glosses), note && make("small", {}, note)];
}

function reading(each) {
  if (each.source === "unknown") return [make("span", {}, "foreign or unknown")];
  const lemma = make("a", { href: tableLink(each), title: "See its table" }, make("bdi", {}, each.lemma));
  return [lemma, meaningsTag(each.meanings), each.source === "guess" && make("span", { class: "tag warn" }, "guess")];
}

function listed(glosses) {
  const rows = glosses.map((each) => {
    const underlying = each.underlying && make("code", {}, `/${each.underlying}/`);
    return make("li", {}, reading(each), each.source !== "unknown" && make("code", {}, each.glosses), underlying);
  });
  return card(["Readings of ", make("bdi", {}, glosses[0].form)], make("ul", { class: "rivals" }, rows));
}

function weighed({ form }, { rivals, reasons }) {
  const rows = rivals.map((each) => make("li", {}, make("b", {}, rivals.length > 1 ? percent(each.probability) : "100%"), reading(each)));
  const list = (items) => make("ul", { class: "rivals" }, items);
  const rest = rows.slice(MOST_RIVALS);
  const lead = rivals.length === 1 ? "It has no other reading." : `The first rather than the second, because${reasons.length ? ":" : " of small things only."}`;
  const because = reasons.map(({ text, factor }) => {
    const times = factor.toLocaleString("en", { maximumFractionDigits: factor < 10 ? 1 : 0 });
    return make("li", {}, text, make("small", {}, ` (${times} times likelier)`));
  });
  return card(["Readings of ", make("bdi", {}, form)], [
    list(rows.slice(0, MOST_RIVALS)),
    rest.length > 0 && make("details", {}, make("summary", {}, `${rest.length} less likely`), list(rest)),
    make("p", { class: "lead" }, lead),
    make("ul", { class: "reasons" }, because),
  ]);
}

function percent(probability) {
  if (probability < 0.001) return "<0.1%";
  return probability > 0.999 ? ">99.9%" : `${+(100 * probability).toFixed(1)}%`;
}
