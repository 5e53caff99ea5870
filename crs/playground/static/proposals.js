// Adding a word by example: the proposed entries, and saving one.

import { counted, display, make, notice, say, sentence } from "./dom.js";
import { tableLink } from "./answers.js";

const MOST_DIFFERENCES = 4;

/** `destination` has a `name` and a `save` function, or is null where nothing can be saved. */
export function proposed({ proposals }, destination) {
  if (!proposals.length) {
    const text = "No pattern gives these forms. Check the spelling, or write a table under Edit rules.";
    return { said: text, nodes: [notice("", text)] };
  }
  const nodes = proposals.map((proposal) => drawn(proposal, proposals[0], destination));
  return { said: counted(proposals.length, "proposal"), nodes };
}

function drawn(proposal, first, destination) {
  const { lemma, pattern, columns, chance, missing, known, html = "" } = proposal;
  const summary = make(
    "summary",
    {},
    make("span", { class: "chance" }, chance < 0.01 ? "under 1%" : `${Math.round(chance * 100)}% likely`),
    make("b", {}, make("bdi", {}, lemma)),
    make("code", {}, [pattern, ...columns].join(" ")),
    known && make("span", { class: "tag good" }, "known"),
    missing.length > 0 && make("span", { class: "tag warn" }, `lacks ${missing.join(", ")}`),
    proposal !== first && make("span", { class: "differences" }, differences(proposal, first)),
  );
  const body = make("div", {}, action(proposal, destination), display(html));
  return make("details", { class: "card proposal", open: proposal === first }, summary, body);
}

/** What tells a proposal from the first: forms of its own, or else other meanings. */
function differences(proposal, first) {
  const beyond = (one, other, values) => {
    const theirs = new Set(other.readings.flatMap(values));
    return [...new Set(one.readings.flatMap(values))].filter((value) => !theirs.has(value));
  };
  const listed = (words) => words.slice(0, MOST_DIFFERENCES).join(", ") + (words.length > MOST_DIFFERENCES ? "…" : "");
  const forms = (reading) => reading.form, meanings = (reading) => reading.meanings;
  const more = [...beyond(proposal, first, meanings), ...beyond(proposal, first, forms)];
  const fewer = [...beyond(first, proposal, meanings), ...beyond(first, proposal, forms)];
  const parts = [more.length && `with ${listed(more)}`, fewer.length && `without ${listed(fewer)}`];
  return parts.filter(Boolean).join("; ") || "the same forms in other cells";
}

function action(proposal, destination) {
  const onward = make("a", { href: tableLink(proposal), "data-key": proposal.line }, "See its table");
  if (proposal.known) return make("p", { class: "hint" }, "The dictionary has this entry. ", onward);
  if (!destination) return make("p", { class: "hint" }, "As a line of rules: ", make("code", {}, proposal.line));
  const button = make("button", { type: "button", class: "primary", onclick: save }, `Add to ${destination.name}`);
  const place = make("div", {}, button);

  async function save() {
    if (button.getAttribute("aria-disabled")) return;
    button.setAttribute("aria-disabled", true);
    const { error, added } = await destination.save(proposal);
    button.removeAttribute("aria-disabled");
    const done = `${proposal.lemma} ${added ? `is added to ${destination.name}` : "was known already"}. `;
    place.replaceChildren(...(error ? [notice("bad", sentence(error)), button] : [notice("good", done, onward)]));
    (error ? button : onward).focus();
    say(error ?? done);
  }
  return place;
}
