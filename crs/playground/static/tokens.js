// The tokens of a pattern file, for the playground's editor and for JupyterLab's.
// crs/language/colouring.py says what they are, and does the same in Python.

import { CONTEXTS, LONGEST_LINE, OPENING } from "./token-patterns.js";

const opening = new RegExp(OPENING);
const patterns = new Map(
  Object.entries(CONTEXTS).map(([context, rules]) => [context, new RegExp(rules.map(([, each]) => `(${each})`).join("|"), "g")]),
);

/** A line's context, and what it leaves `above` the next. */
export function contextOf(line, above) {
  const own = opening.exec(line)?.[0].trim();
  const context = own ?? `in ${above}`;
  return { context: patterns.has(context) ? context : "", above: own ?? above };
}

/** Pairs of a kind and a text, which together are the line. Letters and spaces have the kind "". */
export function tokensOf(line, context) {
  const tokens = [];
  let done = 0;
  for (const match of line.length <= LONGEST_LINE ? line.matchAll(patterns.get(context)) : []) {
    const [kind] = CONTEXTS[context][match.findLastIndex((group) => group !== undefined) - 1];
    if (!kind) continue;
    tokens.push(["", line.slice(done, match.index)], [kind, match[0]]);
    done = match.index + match[0].length;
  }
  return [...tokens, ["", line.slice(done)]].filter(([, text]) => text);
}
