// Joins the parts: the address says what is asked, a tab asks it, and the rules may answer it.

import { isUnread, keepLanguage, link, readAddress, unpacked, writeAddress } from "./address.js";
import * as draw from "./answers.js";
import { ask, paced } from "./api.js";
import { $, counted, make, redraw, say, sentence } from "./dom.js";
import { Glossary, showTipsIn } from "./glossary.js";
import { Rules } from "./rules.js";
import { TABS } from "./tabs.js";

const TYPING_PAUSE = 150;
// An extension is answered from a new build of the whole lexicon, so that waits for a longer lull.
const EXTENDING_PAUSE = 700;

const OWN_GRAMMAR = Object.assign(new Option("your own", ""), { disabled: true });

let tab = "analyze";
let view = "folded";
let served;
let glossary = new Glossary();
// While a link is being opened, the page is not yet in the state that it names.
let isFollowing = false;
const refresh = paced(answerNow);
const rules = new Rules({
  answers() {
    drawSurroundings();
    refresh(rules.isOpen && rules.sound?.extend ? EXTENDING_PAUSE : 0);
  },
  address: () => isFollowing || writeAddress(address()),
  // Steps are rules' numbers, which other rules would not share.
  edit: () => ($('[name="steps"]').value = ""),
});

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
  const question = TABS[tab].question(typed(), { view, destination: destination() });
  $("#step .meanings-field").hidden = !$('[name="forward"]').checked;
  if (!question || (rules.isOpen && !rules.sound)) {
    return show(place, { said: "", nodes: [!question && make("p", { class: "intro" }, TABS[tab].intro)] }, []);
  }
  const [path, fields, drawn] = question;
  place.setAttribute("aria-busy", true);
  const answer = await ask(path, { ...fields, html: true, language: served.name, ...(rules.isOpen ? rules.sound : {}) });
  if (isOvertaken()) return;
  if (answer.error) {
    // A lesser question may be within the limits that this one broke.
    view = "folded";
    const back = hiddenFields().some((input) => input.value) && make("button", { type: "button", onclick: () => startAfresh() }, "Start again");
    const { said, nodes } = draw.failure(answer);
    return show(place, { said, nodes: [...nodes, back] });
  }
  glossary = new Glossary(answer.glossary);
  show(place, withLegend(drawn(answer, fields, set)), answer.choices);
}

function withLegend({ said, nodes: all, legend = {} }) {
  const nodes = all.filter(Boolean);
  nodes.splice((legend.after ?? 0) + 1, 0, glossary.explain(nodes, legend));
  return { said, nodes };
}

function show(place, { said, nodes }, choices) {
  place.removeAttribute("aria-busy");
  redraw(place, nodes);
  say(said);
  const meanings = $(`#${tab} [name="meanings"]`);
  if (meanings && choices) drawChoices(meanings, choices);
}

function drawChoices(meanings, choices) {
  redraw($(`#${tab} .choices`), draw.choices(choices, meanings.value, glossary, (text) => {
    meanings.value = text;
    drawChoices(meanings, choices);
    startAfresh();
  }));
}

/** What clicks in an answer have added to the question: steps, a chosen word, a depth. */
function hiddenFields() {
  return [...document.querySelectorAll(`#${tab} [type="hidden"]`)];
}

function set(fields) {
  for (const [name, value] of Object.entries(fields)) $(`#${tab} [name="${name}"]`).value = value;
  changed(0);
}

function startAfresh(pause = 0) {
  for (const input of hiddenFields()) input.value = "";
  changed(pause);
}

function changed(pause) {
  $("#shared").hidden = true;
  writeAddress(address());
  refresh(pause);
}

function address() {
  const fields = Object.entries({ ...typed(), view: view !== "folded" && view, ...rules.inAddress });
  return link(tab, Object.fromEntries(fields.filter(([, value]) => value)));
}

async function followAddress({ isFirst = false } = {}) {
  const { tab: name, fields, isOurs } = readAddress();
  const focused = document.activeElement.closest('[role="tabpanel"], [role="tab"]');
  isFollowing = true;
  complain("");
  const hasTurned = await turnTo(fields.get("language") ?? "");
  // Going back returns to an earlier question, but does not take back the edits made since.
  if (fields.has("rules") && (isFirst || hasTurned || !isOurs)) {
    const { text, error } = await unpacked(fields.get("rules"));
    if (error) complain(error);
    else await rules.adopt(fields.get("mode"), text);
  }
  select(Object.hasOwn(TABS, name) ? name : "analyze");
  view = Object.hasOwn(draw.VIEWS, fields.get("view")) ? fields.get("view") : "folded";
  for (const input of $(`#${tab} form`).elements) {
    if (input.type === "checkbox") input.checked = fields.has(input.name);
    else input.value = fields.get(input.name) ?? "";
  }
  if (focused && focused.id !== tab) $(`#tab-${tab}`).focus();
  isFollowing = false;
  if (rules.isOpen) await rules.pack();
  refresh();
}

/** Whether that changed the language. The served one may go unnamed. */
async function turnTo(language) {
  if (served && (language || served.languages[0]) === served.name) return false;
  $("#source").textContent = "Loading…";
  const about = await ask(`morphology?${new URLSearchParams({ language })}`);
  if (about.error) {
    complain(sentence(about.error));
    if (!served) return !!language && turnTo("");
    drawSurroundings();
    return false;
  }
  served = about;
  keepLanguage(served.name === served.languages[0] ? "" : served.name);
  $("#language").replaceChildren(OWN_GRAMMAR, ...served.languages.map((name) => new Option(name, name)));
  await rules.serve(served);
  drawSurroundings();
  return true;
}

/** The words that were typed belong to the language that is left. */
async function chooseLanguage(language) {
  isFollowing = true;
  complain("");
  const inputs = document.querySelectorAll('#work input:is([type="text"], [type="hidden"])');
  for (const input of inputs) input.value = "";
  if (!(await turnTo(language)) && language === served.name) await rules.serve(served);
  isFollowing = false;
  writeAddress(address(), { isNew: true });
  if (rules.isOpen) await rules.pack();
  refresh();
}

function complain(text) {
  Object.assign($("#complaint"), { textContent: text, hidden: !text });
}

function select(name) {
  tab = name;
  $(`#tab-${tab}`).hidden = false;
  $("#shared").hidden = true;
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
    for (const input of hiddenFields()) input.value = "";
    next.value = lemma;
  }
  $(`#tab-${tab}`).focus();
  writeAddress(address(), { isNew: true });
  refresh();
}

async function share() {
  if (rules.isOpen) await rules.pack();
  const { href, hostname } = new URL(address(), location);
  // The clipboard is closed to a page that came by plain HTTP from another machine.
  const isCopied = await navigator.clipboard?.writeText(href).then(() => true, () => false);
  const isLocal = /^(localhost|127\.[\d.]+|\[::1\])$/.test(hostname);
  $("#shared span").textContent = [
    `${isCopied ? "Copied." : "Copy this link."} It holds the question${rules.isOpen ? " and your rules" : ""}.`,
    isLocal ? "On another machine it works if crs serve is running there too." : "",
  ].join(" ");
  $("#shared").hidden = false;
  $("#shared input").value = href;
  $("#shared input").select();
}

function drawSurroundings() {
  OWN_GRAMMAR.hidden = !rules.areOwn;
  $("#language").value = rules.areOwn ? "" : served.name;
  document.title = `${rules.areOwn ? OWN_GRAMMAR.text : served.name} · crs playground`;
  const isChanged = rules.isOpen && (!rules.extends || rules.isFaulty || !!rules.sound?.rules);
  const yours = { edit: `your copy of ${served.name}`, extend: `${served.name} and your rules`, own: "your rules" };
  const size = ` · ${counted(served.entries, "entry", "entries")} · ${counted(served.rules, "rule")}`;
  $("#source").replaceChildren("Answers from ", make("b", {}, isChanged ? yours[rules.mode] : served.name), isChanged ? "" : make("span", {}, size));
  $("#banner").hidden = !rules.isFaulty;
  $("#banner").textContent = rules.sound ? "Your rules have errors. Answers come from the last rules that had none." : "Mend the errors in your rules to see answers.";
  $("#work").classList.toggle("stale", rules.isFaulty);
  $("#destination").textContent = destination() ? `New words go to ${destination().name}.` : `Words are not saved: ${served.read_only}.`;
  const isOwn = rules.isOpen && (rules.examples.length || !rules.extends);
  const { examples, underlying } = isOwn ? rules : served;
  $("#tab-sounds").hidden = !(underlying ?? (rules.isOpen && rules.underlying)) && tab !== "sounds";
  const forms = underlying?.join(" ");
  $("#sounds .examples").replaceChildren(...(forms ? ["Try", make("a", { href: link("sounds", { underlying: forms }) }, forms)] : []));
  for (const [name, { example }] of Object.entries(TABS).filter(([, each]) => each.example)) {
    const links = examples.map(example).map(([text, href]) => make("a", { href }, make("bdi", {}, text)));
    $(`#${name} .examples`).replaceChildren(links.length ? "Try" : "", ...links);
  }
}

function listen() {
  const names = Object.keys(TABS);
  for (const name of names) {
    $(`#tab-${name}`).addEventListener("click", () => switchTo(name));
    $(`#${name} form`).addEventListener("input", () => startAfresh(TYPING_PAUSE));
    $(`#${name} form`).addEventListener("submit", (event) => {
      event.preventDefault();
      changed(0);
    });
    $(`#${name} .answer`).addEventListener("change", ({ target }) => {
      view = target.value;
      changed(0);
    });
  }
  $('[role="tablist"]').addEventListener("keydown", (event) => {
    const shown = names.filter((name) => !$(`#tab-${name}`).hidden);
    const here = shown.indexOf(tab);
    const index = { ArrowRight: here + 1, ArrowLeft: here - 1, Home: 0, End: -1 }[event.key];
    if (index === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    switchTo(shown.at(index % shown.length));
  });
  $("#language").addEventListener("change", ({ target }) => inTurn(() => chooseLanguage(target.value)));
  $("#share").addEventListener("click", share);
  addEventListener("hashchange", () => inTurn(followAddress));
  showTipsIn($("#tip"));
  for (const control of document.querySelectorAll("header :disabled")) control.disabled = false;
}

/** Changes of language wait for the server, and must not overtake one another. */
let queue = Promise.resolve();
function inTurn(task) {
  queue = queue.then(task, task);
}

for (const input of document.querySelectorAll(".field input")) {
  Object.assign(input, { dir: "auto", spellcheck: false, autocomplete: "off", autocapitalize: "off" });
  input.setAttribute("autocorrect", "off");
}
select(tab);
// Without a link, whatever is typed while the morphology loads is kept.
const isLinked = !!location.hash;
await turnTo(readAddress().fields.get("language") ?? "");
if (served) {
  listen();
  if (isLinked || isUnread()) inTurn(() => followAddress({ isFirst: true }));
  else refresh();
  if (!isLinked && document.activeElement === document.body) $("#analyze input").focus();
} else {
  $("#source").textContent = "";
  $("#work").replaceChildren("Reload this page once that is mended.");
}
