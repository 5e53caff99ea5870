// The tabs, and the question that each asks. The address holds the question, so it can be shared.

import * as draw from "./answers.js";
import { ask, paced } from "./api.js";
import { $, counted, link, make, redraw, say } from "./dom.js";
import { proposed } from "./proposals.js";
import { Rules } from "./rules.js";

const TYPING_PAUSE = 150;
// An extension is answered from a new build of the whole lexicon, so that waits for a longer lull.
const EXTENDING_PAUSE = 700;

const TABS = {
  analyze: {
    intro: "Type a word as it stands in a text. The rules run backward from it to every dictionary entry that could give it.",
    example: ({ form }) => [form, link("analyze", { word: form })],
    question: ({ word, guess }) => word && ["analyze", { word, guess: !!guess, view }, draw.analysis],
  },
  synth: {
    intro: "Type a lemma and choose its meanings. The rules run forward, and must use every one of them.",
    example: (reading) => [reading.lemma, draw.synthLink(reading)],
    question: ({ lemma, meanings, form, guess }) =>
      lemma && (form
        ? ["why", { lemma, meanings, form }, draw.explanation]
        : ["synth", { lemma, meanings, guess: !!guess, view }, draw.synthesis]),
  },
  table: {
    intro: "Type a lemma to see all its forms, with the part that changes marked.",
    example: (reading) => [reading.lemma, draw.tableLink(reading)],
    question: ({ lemma, meanings, guess }) => lemma && ["table", { lemma, meanings, guess: !!guess }, draw.paradigm],
  },
  add: {
    intro: "Type a new word and some of its forms, then pick the table that is right. To put a form in one cell, write meanings=form.",
    question: ({ forms }) => forms && ["propose", { forms: formsIn(forms) }, (answer) => proposed(answer, destination())],
  },
};

let tab = "analyze";
let view = "folded";
let served, rules;
const refresh = paced(answerNow);

/** Commas may separate forms too, but not the meanings in `pl,gen=form`. */
function formsIn(text) {
  return text.split(/\s+/).flatMap((word) => (word.includes("=") ? word.replace(/,$/, "") : word.split(","))).filter(Boolean);
}

function typed() {
  return Object.fromEntries([...new FormData($(`#${tab} form`))].map(([name, value]) => [name, value.trim()]));
}

function destination() {
  if (rules.isOpen) {
    const save = async ({ line }) => (rules.append(line), { added: true });
    return { name: "your rules", save };
  }
  async function save({ lemma, pattern, columns }) {
    const answer = await ask("words", { lemma, pattern, columns });
    served.entries += answer.added ? 1 : 0;
    drawSurroundings();
    return answer;
  }
  return served.saves_to ? { name: served.saves_to, save } : null;
}

async function answerNow(isOvertaken) {
  const place = $(`#${tab} .answer`);
  const question = TABS[tab].question(typed());
  if (!question || (rules.isOpen && !rules.sound)) {
    return show(place, { said: "", nodes: [!question && make("p", { class: "intro" }, TABS[tab].intro)] }, []);
  }
  const [path, fields, drawn] = question;
  place.setAttribute("aria-busy", true);
  const answer = await ask(path, { ...fields, html: true, ...(rules.isOpen ? rules.sound : {}) });
  if (isOvertaken()) return;
  // A lesser view may be within the limits that this one broke.
  if (answer.error) view = "folded";
  show(place, answer.error ? draw.failure(answer) : drawn(answer, fields), answer.choices);
}

function show(place, { said, nodes }, choices) {
  place.removeAttribute("aria-busy");
  redraw(place, nodes);
  say(said);
  const meanings = $(`#${tab} [name="meanings"]`);
  if (meanings && choices) drawChoices(meanings, choices);
}

function drawChoices(meanings, choices) {
  redraw($(`#${tab} .choices`), draw.choices(choices, meanings.value, (text) => {
    meanings.value = text;
    drawChoices(meanings, choices);
    changed(0);
  }));
}

function changed(pause) {
  history.replaceState(null, "", address());
  refresh(pause);
}

function address() {
  return link(tab, Object.entries(typed()).filter(([, value]) => value)).replace(/\?$/, "");
}

function followAddress() {
  const [name, query] = location.hash.slice(1).split("?");
  const fields = new URLSearchParams(query);
  const focused = document.activeElement.closest('[role="tabpanel"], [role="tab"]');
  select(Object.hasOwn(TABS, name) ? name : "analyze");
  for (const input of $(`#${tab} form`).elements) {
    if (input.type === "checkbox") input.checked = fields.has(input.name);
    else input.value = fields.get(input.name) ?? "";
  }
  if (focused && focused.id !== tab) $(`#tab-${tab}`).focus();
  refresh();
}

function select(name) {
  tab = name;
  for (const each of Object.keys(TABS)) {
    $(`#${each}`).hidden = each !== tab;
    $(`#tab-${each}`).setAttribute("aria-selected", each === tab);
    $(`#tab-${each}`).tabIndex = each === tab ? 0 : -1;
  }
}

function switchTo(name) {
  const { lemma } = typed();
  select(name);
  const next = $(`#${tab} [name="lemma"]`);
  if (lemma && next && next.value !== lemma) {
    next.form.reset();
    next.value = lemma;
  }
  $(`#tab-${tab}`).focus();
  history.pushState(null, "", address());
  refresh();
}

function drawSurroundings() {
  const yours = rules.isFaulty && rules.sound ? "your last error-free rules" : "your rules";
  const own = rules.extends && !rules.isFaulty ? `${served.name} and ${yours}` : yours;
  const size = ` · ${counted(served.entries, "entry", "entries")} · ${counted(served.rules, "rule")}`;
  $("#source").replaceChildren("Answers from ", make("b", {}, rules.isOpen ? own : served.name), rules.isOpen ? "" : size);
  $("#banner").hidden = !rules.isFaulty || !!rules.sound;
  $("#work").classList.toggle("stale", rules.isFaulty);
  $("#destination").textContent = destination() ? `New words go to ${destination().name}.` : `Words are not saved: ${served.read_only}.`;
  const isOwn = rules.isOpen && (rules.examples.length || !rules.extends);
  const examples = isOwn ? rules.examples : served.examples;
  for (const [name, { example }] of Object.entries(TABS).filter(([, each]) => each.example)) {
    const links = examples.map(example).map(([text, href]) => make("a", { href }, make("bdi", {}, text)));
    $(`#${name} .examples`).replaceChildren(links.length ? "Try" : "", ...links);
  }
}

function listen() {
  const names = Object.keys(TABS);
  for (const name of names) {
    $(`#tab-${name}`).addEventListener("click", () => switchTo(name));
    $(`#${name} form`).addEventListener("input", () => changed(TYPING_PAUSE));
    $(`#${name} form`).addEventListener("submit", (event) => {
      event.preventDefault();
      changed(0);
    });
    $(`#${name} .answer`).addEventListener("change", ({ target }) => {
      view = target.value;
      refresh();
    });
  }
  $('[role="tablist"]').addEventListener("keydown", (event) => {
    const here = names.indexOf(tab);
    const index = { ArrowRight: here + 1, ArrowLeft: here - 1, Home: 0, End: -1 }[event.key];
    if (index === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    switchTo(names.at(index % names.length));
  });
  addEventListener("hashchange", followAddress);
}

for (const input of document.querySelectorAll(".field input")) {
  Object.assign(input, { dir: "auto", spellcheck: false, autocomplete: "off", autocapitalize: "off" });
  input.setAttribute("autocorrect", "off");
}
select(tab);
$("#source").textContent = "Loading…";
served = await ask("morphology");
if (served.error) {
  $("#source").textContent = "";
  $("#work").replaceChildren(...draw.failure(served).nodes, "Reload this page once that is mended.");
} else {
  document.title = `${served.name} · crs playground`;
  rules = new Rules(served, () => {
    drawSurroundings();
    refresh(rules.isOpen && rules.extends ? EXTENDING_PAUSE : 0);
  });
  await rules.restore();
  listen();
  drawSurroundings();
  // Whatever was typed while the morphology loaded is kept.
  if (location.hash) followAddress();
  else refresh();
  if (!location.hash && document.activeElement === document.body) $("#analyze input").focus();
}
