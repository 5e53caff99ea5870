"""The displays, the colours and Tab in a real JupyterLab, with a notebook that is not trusted.

JupyterLab then cleans each output, and drops every style that is not on its short list.
"""

import json
import os
import shutil
import subprocess
import sys
import time
from configparser import ConfigParser

import pytest
from browsers import browser, clipped, expect  # noqa: F401
from support import ROOT, bundled, need_module

nbformat = need_module("nbformat")
need_module("jupyterlab")

DISPLAYS = {
    "quintuple tree": lambda: bundled("hajic").trace("nejnovější")._repr_html_(),
    "table tree": lambda: bundled("english").trace("hopping")._repr_html_(),
    "full tree": lambda: bundled("english").trace("hop", "past").render("html", "full"),
    "proof": lambda: bundled("hajic").trace("podlý", "sup,masc,pl,acc").proofs._repr_html_(),
    "why": lambda: bundled("hajic").why("podlý", "neg,masc,sg,nom")._repr_html_(),
    "stepper": lambda: bundled("hajic").stepper("nový", "sup,masc,pl,acc").step(0)._repr_html_(),
    "paradigm": lambda: bundled("hajic").table("nový")._repr_html_(),
    "interlinear": lambda: bundled("english").gloss("cats walked")._repr_html_(),
    "glosses": lambda: bundled("english").gloss("leaves")._repr_html_(),
    "readings": lambda: bundled("hajic").analyze("nejnovější")._repr_html_(),
    "graph": lambda: bundled("hajic").graph()._repr_html_(),
    "morphology": lambda: bundled("english")._repr_html_(),
}
TREES = ["quintuple tree", "table tree", "full tree"]
# Only a notebook that is not trusted loses this style.
CANARY = '<div style="margin-left:calc(1em + 1ch)">canary</div>'
CELLS = [
    "%load_ext crs\nprint('loaded')",
    "%%crs paper\nmeanings superlative\n({3}, {sg}, -ý, -ý#, {0})  # hard\n",
    "table = 1#, {0})",
]
COLOUR = """(cell, text) => {
  const walker = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
  while (!walker.nextNode().data.includes(text));
  return getComputedStyle(walker.currentNode.parentElement).color;
}"""
OFFLINE = [
    "--ServerApp.ip=127.0.0.1",
    "--ServerApp.port=0",
    "--ServerApp.allow_root=True",
    "--ServerApp.jpserver_extensions=jupyter_lsp=False",
    "--ServerApp.terminals_enabled=False",
    "--LabApp.open_browser=False",
    "--LabApp.extension_manager=readonly",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
LOST_STYLES = """(shown, html) => {
  const styles = (root) => [...root.querySelectorAll("*")].map((each) => each.style);
  const written = new DOMParser().parseFromString(html, "text/html").body, kept = styles(shown);
  const lost = styles(written).flatMap((style, at) => [...style]
    .filter((name) => style.getPropertyValue(name) !== kept[at]?.getPropertyValue(name))
    .map((name) => `${name}: ${style.getPropertyValue(name)}`));
  return [...new Set(lost)];
}"""
INDENTS = """tree => [...tree.querySelectorAll("li")].map((row) => {
  const left = (item) => item.querySelector("span").getBoundingClientRect().left;
  return left(row) - left(row.parentElement.closest("details"));
})"""
FORMS_BESIDE = r"""(tree, names) => names.map((name) => {
  const before = new RegExp(`${name} +`).exec(tree.textContent);
  const walker = document.createTreeWalker(tree, NodeFilter.SHOW_TEXT), range = new Range();
  let at = before.index + before[0].length;
  while (at >= walker.nextNode().length) at -= walker.currentNode.length;
  range.setStart(walker.currentNode, at);
  range.setEnd(walker.currentNode, at + 1);
  return range.getBoundingClientRect().left;
})"""


def write_notebook(path, displays):
    new = nbformat.v4
    outputs = [new.new_output("display_data", {"text/html": html}) for html in displays]
    cells = [*map(new.new_code_cell, CELLS), new.new_code_cell("", outputs=outputs)]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    kernel["language_info"] = {"name": "python", "mimetype": "text/x-python"}
    nbformat.write(new.new_notebook(cells=cells, metadata=kernel), path)


def install_extension(home):
    """Put the data files where pip would."""
    settings = ConfigParser()
    settings.read(ROOT / "setup.cfg", encoding="utf-8")
    for folder, names in settings["options.data_files"].items():
        target = home / folder.removeprefix("share/jupyter/")
        target.mkdir(parents=True, exist_ok=True)
        for name in names.split():
            shutil.copy(ROOT / name, target)


def address_of(server, runtime):
    """The server writes its port and its token to a file once it listens."""
    for _ in range(1200):
        assert server.poll() is None, (runtime / "log").read_text()
        for path in runtime.glob("jpserver-*.json"):
            if (text := path.read_text()).endswith("}") and (about := json.loads(text))["port"]:
                return f"{about['url']}doc/tree/opened.ipynb?token={about['token']}"
        time.sleep(0.1)
    pytest.fail("JupyterLab did not start")


@pytest.fixture(scope="module")
def written():
    return {**{name: draw() for name, draw in DISPLAYS.items()}, "canary": CANARY}


@pytest.fixture(scope="module")
def page(browser, written, tmp_path_factory):  # noqa: F811
    home = tmp_path_factory.mktemp("lab")
    write_notebook(home / "opened.ipynb", written.values())
    folders = {f"JUPYTER_{kind}_DIR": str(home) for kind in ("CONFIG", "DATA", "RUNTIME")}
    folders |= {"PYTHONPATH": str(ROOT), "IPYTHONDIR": str(home), "JUPYTER_PREFER_ENV_PATH": "0"}
    install_extension(home)
    command = [sys.executable, "-m", "jupyterlab", *OFFLINE]
    with (
        open(home / "log", "w") as log,
        subprocess.Popen(command, cwd=home, env=os.environ | folders, stderr=log) as server,
    ):
        try:
            page = browser.new_page(viewport={"width": 1300, "height": 900})
            page.goto(address_of(server, home))
            expect(page.locator(".jp-RenderedHTML")).to_have_count(len(written), timeout=120_000)
            expect(page.get_by_text("canary")).to_be_visible()
            yield page
            page.close()
        finally:
            server.terminate()  # which ends the kernel too


@pytest.fixture
def shown(page, written):
    page.set_viewport_size({"width": 1300, "height": 900})
    return dict(zip(written, page.locator(".jp-RenderedHTML").all(), strict=True))


def test_the_notebook_is_not_trusted(shown):
    assert shown["canary"].evaluate(LOST_STYLES, CANARY)


def test_no_display_loses_a_style(shown, written):
    lost = {name: shown[name].evaluate(LOST_STYLES, written[name]) for name in DISPLAYS}
    assert {name: styles for name, styles in lost.items() if styles} == {}


def test_children_stand_right_of_their_parents(shown):
    for name in TREES:
        indents = shown[name].evaluate(INDENTS)
        assert indents and min(indents) > 8, name


def test_each_gloss_stands_under_its_word(shown):
    words = [shown["interlinear"].get_by_text(text) for text in ("cat-s", "walk-ed")]
    boxes = [word.bounding_box() for word in words]
    blocks = [word.locator("..").bounding_box() for word in words]
    assert boxes[0]["y"] == boxes[1]["y"] and boxes[1]["x"] > blocks[0]["x"] + blocks[0]["width"]
    assert all(
        block["height"] > 2 * box["height"] for block, box in zip(blocks, boxes, strict=True)
    )


def test_trees_wrap_in_a_narrow_window(page, shown):
    page.set_viewport_size({"width": 480, "height": 900})
    page.wait_for_function("document.querySelector('.jp-RenderedHTML').clientWidth < 480")
    for name in TREES:
        assert clipped(shown[name]) == [], name


def test_a_derivation_table_keeps_its_columns(shown):
    for name in ("table tree", "full tree"):
        lefts = shown[name].evaluate(FORMS_BESIDE, ["underlying", "doubling", "surface"])
        assert min(lefts) > 0 and max(lefts) - min(lefts) < 1, name


def test_a_graph_is_drawn(shown):
    assert shown["graph"].locator("img").evaluate("image => image.naturalWidth") > 300


def test_a_cell_is_coloured_as_crs_while_it_starts_with_the_magic(page):
    _, grammar, python = page.locator(".cm-content").all()[:3]
    comment = python.evaluate(COLOUR, "#,")
    colours = [grammar.evaluate(COLOUR, x) for x in ("# hard", "#,", "meanings", "sg")]
    assert colours[0] == comment and len(set(colours)) == 4
    python.click()
    page.keyboard.press("Control+Home")
    page.keyboard.type("%%crs other\n")
    assert python.evaluate(COLOUR, "table") == colours[2]
    page.keyboard.press("Control+Home")
    page.keyboard.press("Shift+End")
    page.keyboard.press("Delete")
    assert python.evaluate(COLOUR, "#,") == comment


def test_tab_completes(page):
    first, grammar = page.locator(".cm-content").all()[:2]
    expect(page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]")).to_be_visible()
    first.click()
    page.keyboard.press("Control+Enter")
    expect(page.locator(".jp-OutputArea").first).to_contain_text("loaded")
    grammar.click()
    page.keyboard.press("Control+End")
    for typed, whole in (("alte", "alternation"), (" superl", "alternation superlative")):
        page.keyboard.type(typed)
        page.keyboard.press("Tab")
        offered = page.locator(".jp-Completer-item:visible .jp-Completer-match")
        expect(offered).to_have_text([whole.split()[-1]])
        page.keyboard.press("Enter")
        expect(grammar).to_contain_text(whole)
