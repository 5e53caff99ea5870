// The user's rules in the browser's storage: the latest of each mode, and those that they replaced.

const VERSION = 1;
const MOST_EARLIER = 20;

export class Shelf {
  #key;
  #unstored = null;

  constructor(language) {
    this.#key = `crs:${language}`;
  }

  latest(mode) {
    return this.#read().texts[mode];
  }

  /** Every text, the newest first. */
  all() {
    const { texts, earlier } = this.#read();
    return [...Object.entries(texts).map(([mode, text]) => ({ mode, text })), ...earlier];
  }

  /** Keep `text`, which was edited from `before`. Other work, of a link or a tab, is set aside. */
  keep(mode, text, before) {
    let { texts, earlier } = this.#read();
    const other = texts[mode];
    if (other?.trim() && other !== before && other !== text) {
      earlier = [{ mode, text: other }, ...earlier.filter((each) => each.text !== other)].slice(0, MOST_EARLIER);
    }
    const state = { version: VERSION, texts: { ...texts, [mode]: text }, earlier };
    // A browser may forbid storage, or have none left. The rules then last as long as the page.
    try {
      localStorage.setItem(this.#key, JSON.stringify(state));
      this.#unstored = null;
    } catch {
      this.#unstored = state;
    }
  }

  #read() {
    if (this.#unstored) return this.#unstored;
    const empty = { texts: {}, earlier: [] };
    try {
      const state = JSON.parse(localStorage.getItem(this.#key));
      return state.version === VERSION ? { ...empty, ...state } : empty;
    } catch {
      return empty;
    }
  }
}
