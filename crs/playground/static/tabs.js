// What each tab asks. A `question` turns the typed fields into a path, its fields and a drawing.

import { link } from "./address.js";
import * as draw from "./answers.js";
import { proposed } from "./proposals.js";
import { glossed } from "./sentence.js";
import { stepped } from "./stepper.js";

export const TABS = {
  analyze: {
    intro: "Type a word as it stands in a text. The rules run backward from it to every dictionary entry that could give it.",
    example: ({ form }) => [form, link("analyze", { word: form })],
    question: ({ word, guess }, { view }) => word && ["analyze", { word, guess: !!guess, view }, draw.analysis],
  },
  synth: {
    intro: "Type a lemma, a name or a phrase, and choose its meanings. The rules run forward, and must use every one of them.",
    example: (reading) => [reading.lemma, draw.synthLink(reading)],
    question: ({ lemma, meanings, form, guess, depth }, { view }) =>
      lemma && (form
        ? ["why", { lemma, meanings, form }, draw.explanation]
        : ["synth", { lemma, meanings, guess: !!guess, depth: number(depth), view }, draw.synthesis]),
  },
  table: {
    intro: "Type a lemma, a name or a phrase to see all its forms, with the part that changes marked.",
    example: (reading) => [reading.lemma, draw.tableLink(reading)],
    question: ({ lemma, meanings, guess, depth }) =>
      lemma && ["table", { lemma, meanings, guess: !!guess, depth: number(depth) }, draw.paradigm],
  },
  sentence: {
    intro: "Type a sentence to see its words divided into morphs and glossed.",
    question: ({ text, guess, explain }, { view }) =>
      text && ["gloss", { text, guess: !!guess, explain: number(explain), view }, glossed],
  },
  step: {
    intro: "Make a derivation by hand: type a word, then choose one rule after another until you reach a solution.",
    example: ({ form }) => [form, link("step", { word: form })],
    question: ({ word, forward, meanings, steps }) =>
      word && ["step", { word, meanings: forward ? meanings : undefined, steps: steps.split(" ").filter(Boolean) }, stepped],
  },
  sounds: {
    intro: "Type underlying forms to see what each sound rule makes of them. Or name a sound, a class such as [+voice], or a rule.",
    question: ({ underlying, query }) =>
      query ? ["sounds", { query }, draw.features] : underlying && ["apply", { underlying: underlying.split(/[\s,]+/).filter(Boolean) }, draw.derivations],
  },
  add: {
    intro: "Type a new word and some of its forms, then pick the table that is right. To put a form in one cell, write meanings=form.",
    question: ({ forms }, { destination }) =>
      forms && ["propose", { forms: formsIn(forms) }, (answer) => proposed(answer, destination)],
  },
};

function number(text) {
  return Number(text) || undefined;
}

/** Commas may separate forms too, but not the meanings in `pl,gen=form`. */
function formsIn(text) {
  return text.split(/\s+/).flatMap((word) => (word.includes("=") ? word.replace(/,$/, "") : word.split(","))).filter(Boolean);
}
