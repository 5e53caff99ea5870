// A derivation by hand: the steps so far, and a button for each step that could come next.

import { card, counted, display, make } from "./dom.js";

const MOST_SHOWN = 10;

/** `set` changes fields of the question. */
export function stepped({ solution, verdict, offers, misfits, html }, { steps, meanings }, set) {
  const arrow = meanings === undefined ? "⇐" : "⇒";
  const goTo = (taken) => () => set({ steps: taken.join(" ") });
  const buttons = offers.map(({ step, to, by }, index) => {
    const attributes = { type: "button", "data-key": index ? `step ${step}` : "onward", onclick: goTo([...steps, step]) };
    return make("button", attributes, make("span", { class: "state" }, `${arrow} ${to}`), make("small", {}, by));
  });
  const back = make("button", { type: "button", "data-key": offers.length ? "undo" : "onward", onclick: goTo(steps.slice(0, -1)) }, "Undo");
  const anew = make("button", { type: "button", "data-key": "anew", onclick: goTo([]) }, "Start again");
  const history = card(steps.length ? counted(steps.length, "step") : "The start", display(html), steps.length > 0 && make("div", { class: "actions" }, back, anew));
  const refused = misfits.map(({ rule, reason }) => make("li", {}, make("code", { class: "state" }, rule), ` ${reason}`));
  const rest = buttons.slice(MOST_SHOWN);
  const next = [
    make("div", { class: "offers" }, buttons.slice(0, MOST_SHOWN)),
    rest.length > 0 && folded(`${rest.length} more`, make("div", { class: "offers" }, rest)),
    refused.length > 0 && folded(`${counted(refused.length, "rule")} at this label ${refused.length === 1 ? "does" : "do"} not fit`, make("ul", { class: "misfits" }, refused)),
  ];
  const title = !offers.length ? "No step is left" : solution ? "Analysis goes on after a solution" : "Choose the next step";
  const said = verdict || counted(offers.length, "choice");
  return { said, nodes: [history, buttons.length + refused.length > 0 && card(title, next)], legend: { after: 1 } };
}

function folded(summary, content) {
  return make("details", {}, make("summary", {}, summary), content);
}
