"""What the tests in headless Chromium share."""

import pytest
from support import need_module, need_program

playwright = need_module("playwright.sync_api")
expect = playwright.expect
expect.set_options(timeout=30_000)

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_CLIPPED = """display => {
  const edge = Math.min(display.getBoundingClientRect().right, innerWidth) + 1;
  const walker = document.createTreeWalker(display, NodeFilter.SHOW_TEXT), found = [];
  while (walker.nextNode()) {
    const range = document.createRange(), text = walker.currentNode;
    for (const { 0: word, index } of text.data.matchAll(/[^ \\n]+/g)) {
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      if (range.getBoundingClientRect().right > edge) found.push(word);
    }
  }
  return found;
}"""


@pytest.fixture(scope="module")
def browser():
    program = need_program("chromium")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=QUIET)


def clipped(display):
    """The words that run past the right edge of a display, or of the window."""
    return display.evaluate(_CLIPPED)
