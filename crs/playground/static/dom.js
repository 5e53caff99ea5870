// Building the page. Strings become text nodes, so that users' text stays text.

export const $ = (selector, within = document) => within.querySelector(selector);

/** An element. Attributes named `on…` are listeners; false and null children are left out. */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat().filter(Boolean));
  return element;
}

/** The only way in for markup: a display that the server drew, and escaped. */
export function display(html) {
  const element = make("div", { class: "display" });
  element.innerHTML = inPage(html);
  return element;
}

export function card(title, content, control = null) {
  const head = make("div", { class: "card-head" }, make("h2", {}, title), control);
  return make("section", { class: "card" }, head, content);
}

export function notice(kind, ...content) {
  return make("p", { class: `notice ${kind}` }, ...content);
}

/** Redraw, and give the focus back to the element that has the same `data-key`, or "onward". */
export function redraw(parent, children) {
  const key = parent.contains(document.activeElement) && document.activeElement.dataset.key;
  parent.replaceChildren(...children.filter(Boolean));
  const heir = key && ($(`[data-key="${CSS.escape(key)}"]`, parent) ?? $('[data-key="onward"]', parent));
  if (heir) heir.focus({ preventScroll: true });
}

/** Tell a screen reader. */
export function say(text) {
  $("#spoken").textContent = text;
}

export function counted(number, noun, plural = `${noun}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? noun : plural}`;
}

/** The typed rules have no file to name, and a button stands in for the option --depth. */
export function inPage(text) {
  return text.replace(/(<rules>|&lt;rules&gt;):/g, "line ").replace(/ --depth \d+ gives the next\./g, "").replaceAll("a --depth", "a depth");
}

export function sentence(text) {
  return inPage(text).replace(/^(there|this|the|no|unknown|stopped|another|these) /, (word) => word[0].toUpperCase() + word.slice(1));
}
