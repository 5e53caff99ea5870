// The page's address holds the language, the question and any typed rules, so it can be shared.
// All of it stands after the #, which a browser sends to no server.

const FORMAT = "1.";
// The server's limit of 100,000 characters, at four bytes each.
const MOST_BYTES = 400_000;
const OURS = "playground";

let language = "";
// The address as the page last read or wrote it.
let known = location.hash;

/** Links made from now on keep to this language. The served one has no name. */
export function keepLanguage(name) {
  language = name;
}

export function link(tab, fields) {
  const query = new URLSearchParams({ ...(language && { language }), ...fields });
  return `#${tab}?${query}`.replace(/\?$/, "");
}

/** `isOurs` is true of an address that the page wrote, and false of a link that was followed. */
export function readAddress() {
  known = location.hash;
  const [, tab, query] = /^#?([^?]*)\??(.*)/s.exec(known);
  return { tab, fields: new URLSearchParams(query), isOurs: history.state === OURS };
}

/** Whether a link has been followed, and still waits for its turn to be read. */
export function isUnread() {
  return location.hash !== known;
}

export function writeAddress(address, { isNew = false } = {}) {
  if (isUnread()) return;
  try {
    history[isNew ? "pushState" : "replaceState"](OURS, "", address);
    known = location.hash;
  } catch {} // Safari refuses when it is asked too often
}

/** The format's number, then UTF-8 compressed by zlib, in URL-safe base64. */
export async function packed(text) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return FORMAT + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** `{text}`, or `{error}`. A short link can unpack to a great deal, so reading stops at a limit. */
export async function unpacked(code) {
  if (/^\d+\./.test(code) && !code.startsWith(FORMAT)) {
    return { error: "The rules in this link are in a newer format. Upgrade crs to open them." };
  }
  try {
    const binary = atob(code.slice(FORMAT.length).replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = await inflated(Uint8Array.from(binary, (character) => character.charCodeAt(0)));
    if (!bytes) return { error: "The rules in this link are longer than the limit of 100,000 characters." };
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes) };
  } catch {
    return { error: "The rules in this link are damaged. It may have been cut short: ask for it again." };
  }
}

async function inflated(bytes) {
  const SLICE = 1024;
  let taken = 0, size = 0;
  const slices = new ReadableStream({
    pull: (stream) => (taken < bytes.length ? stream.enqueue(bytes.slice(taken, (taken += SLICE))) : stream.close()),
  });
  const reader = slices.pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MOST_BYTES) return reader.cancel().then(() => null);
    chunks.push(next.value);
  }
  return new Blob(chunks).arrayBuffer();
}
