// Every meaning explains itself: by a tip wherever it stands, and in a legend under the answer.

import { make } from "./dom.js";

const NAME = /[^\s,;|{}[\]()/]+/g;
const SET = /\{[^{}]*\}/g;

export class Glossary {
  #rows;

  /** `rows` are as the API gives them. */
  constructor(rows = []) {
    this.#rows = new Map(rows.filter((row) => row.description && row.description !== row.meaning).map((row) => [row.meaning, row]));
  }

  describe(meaning) {
    return this.#rows.get(meaning)?.description;
  }

  /** Give tips to the meanings in these nodes, and return a legend of them and of `others`. */
  explain(nodes, { others = [], withGlosses = false } = {}) {
    const used = new Set(others);
    for (const node of nodes) {
      for (const place of node.querySelectorAll(".meanings, .crs-table th, .crs-table p")) this.#tip(place, /.+/gs, used);
      for (const place of node.querySelectorAll(".display, .state")) this.#tip(place, SET, used);
    }
    const all = [...this.#rows.values()];
    const shown = all.filter((row) => used.has(row.meaning));
    const items = (rows) => make("dl", {}, rows.map((row) => item(row, withGlosses)));
    const rest = make("details", {}, make("summary", {}, "All the meanings"), byCategory(all, items));
    return all.length > 0 && make("aside", { class: "legend", "aria-label": "Meanings" }, items(shown), all.length > shown.length && rest);
  }

  /** A set of meanings may be split over several text nodes, so offsets count through them all. */
  #tip(place, stretch, used) {
    const stretches = [...place.textContent.matchAll(stretch)].map((hit) => [hit.index, hit.index + hit[0].length]);
    const walker = document.createTreeWalker(place, NodeFilter.SHOW_TEXT);
    const texts = [];
    while (walker.nextNode()) texts.push(walker.currentNode);
    let offset = 0, next = 0;
    for (const text of texts) {
      const isInStretch = (at) => {
        while (stretches[next]?.[1] <= at) next += 1;
        return stretches[next]?.[0] <= at;
      };
      const hits = [...text.data.matchAll(NAME)].filter((hit) => this.#rows.has(hit[0]) && isInStretch(offset + hit.index));
      offset += text.length;
      if (text.parentElement.closest("abbr, .crs-table p b")) continue;
      const isFoldedAway = !!text.parentElement.closest("details:not([open]) > :not(summary)");
      for (const { 0: meaning, index } of hits.reverse()) {
        const name = text.splitText(index);
        name.splitText(meaning.length);
        name.replaceWith(make("abbr", { title: this.describe(meaning) }, meaning));
        if (!isFoldedAway) used.add(meaning);
      }
    }
  }
}

function item({ meaning, description, gloss }, withGloss) {
  const isOther = withGloss && gloss && gloss.toLowerCase() !== meaning.toLowerCase();
  return make("div", {}, make("dt", {}, isOther ? `${gloss}, ${meaning}` : meaning), make("dd", {}, description));
}

function byCategory(rows, items) {
  const categories = [...new Set(rows.map((row) => row.category))];
  return categories.flatMap((name) => [make("h3", {}, name ?? "others"), items(rows.filter((row) => row.category === name))]);
}

/** A finger cannot hover, so a tap shows the tip. */
export function showTipsIn(box) {
  addEventListener("click", (event) => {
    const meaning = event.target.closest("abbr[title]");
    box.hidden = !meaning || !!meaning.closest("a, button");
    if (box.hidden) return;
    event.preventDefault();
    box.replaceChildren(make("code", {}, meaning.textContent), ` ${meaning.title}`);
  });
}
