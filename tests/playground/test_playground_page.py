"""The playground from end to end: a real server and headless Chromium."""

import pytest
from playgrounds import NOUNS, serving
from support import need_module, need_program

import crs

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
MARKUP = "<img/src/onerror=alert(1)>"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("page")


@pytest.fixture(scope="module")
def address(folder):
    with serving("-m", "hajic", "-l", "my.tsv", cwd=folder) as (_, address):
        yield address


@pytest.fixture(scope="module")
def browser():
    program = need_program("chromium")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def page(browser, address):
    """A page that must raise no error, break no policy and ask no other server for anything."""
    faults = []
    with browser.new_context(base_url=address) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
        page.on("request", lambda asked: address in asked.url or faults.append(asked.url))
        page.goto("/")
        expect(page.locator("#analyze .intro")).to_be_visible()
        yield page
    assert faults == []


def answer(page):
    return page.locator(".answer:visible")


def open_rules(page):
    page.get_by_role("button", name="Edit rules").click()
    expect(page.locator("#verdict")).to_contain_text("No errors")
    return page.locator("#rules")


def test_from_analysis_to_synthesis_and_back(page):
    page.keyboard.type("nejnovější")
    expect(answer(page)).to_contain_text("3 readings")
    expect(answer(page).locator(".crs-trace")).to_contain_text("SOLUTION")
    page.get_by_label("Proof").check()
    expect(answer(page).locator(".crs-proof")).to_be_visible()
    page.get_by_role("link", name="sup masc pl acc").click()
    expect(answer(page).locator("dt")).to_have_text("nejnovější")
    page.get_by_role("button", name="neg", exact=True).click()
    expect(answer(page).locator("dt")).to_have_text("nejnenovější")
    page.get_by_label("Expected form").fill("nenejnovější")
    expect(answer(page).locator(".notice")).to_contain_text("No: ")
    page.go_back()
    expect(answer(page)).to_contain_text("3 readings")


def test_a_word_is_added_by_keyboard_alone(page, folder):
    for key in ("Shift+Tab", "ArrowLeft", "Tab"):
        page.keyboard.press(key)
    page.keyboard.type("milý, nemilý")
    # While the forms are still being typed there are other proposals.
    expect(answer(page).locator(".proposal")).to_have_count(1)
    expect(answer(page).locator(".proposal")).to_contain_text("nemilého")
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(answer(page)).to_contain_text("milý is added to my.tsv")
    assert "milý\t1\n" in (folder / "my.tsv").read_text("utf-8")
    page.keyboard.press("Enter")
    expect(page.locator("#table .answer")).to_contain_text("nejmilejší")
    expect(page.get_by_role("tab", name="Table")).to_be_focused()


def test_a_student_mends_the_first_grammar(page):
    page.keyboard.type("boxes")
    editor = open_rules(page)
    expect(answer(page)).to_contain_text("boxes has no readings")
    editor.fill(editor.input_value().replace("box  cat", "box  box"))
    page.keyboard.type("table box\n  sg <S>\nplu <S>es")
    expect(page.locator("#backdrop .error u").last).to_have_text("plu")
    expect(page.locator("#problems")).to_contain_text("Did you mean 'pl'?")
    page.get_by_role("button", name=f"Line {len(editor.input_value().splitlines())}").click()
    for key in ("ArrowRight", "ArrowRight", "Delete"):
        page.keyboard.press(key)
    expect(answer(page).locator("dt")).to_have_text("box")
    assert page.locator("#backdrop > div").all_text_contents() == editor.input_value().split("\n")
    page.reload()
    expect(answer(page).locator("dt")).to_have_text("box")
    page.get_by_role("button", name="Close rules").click()
    expect(answer(page)).to_contain_text("boxes has no readings")


def test_a_starter_replaces_work_only_when_confirmed(page):
    editor = open_rules(page)
    editor.fill(NOUNS)
    page.locator("#starters").select_option("hajic")
    page.once("dialog", lambda dialog: dialog.dismiss())
    page.get_by_role("button", name="Load", exact=True).click()
    expect(editor).to_have_value(NOUNS)
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Load", exact=True).click()
    expect(page.locator("#backdrop")).to_contain_text("word podlý 2")


def test_an_extension_is_downloaded_as_a_file_that_loads(page, folder):
    open_rules(page)
    page.get_by_label("Extend hajic").check()
    page.goto("/#add?forms=zlý+nezlý")
    page.get_by_role("button", name="Add to your rules").click()
    page.get_by_role("link", name="See its table").click()
    expect(page.locator("#table .answer")).to_contain_text("nezlého")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    download.value.save_as(folder / "rules.crs")
    assert crs.load(folder / "rules.crs").synth("zlý", "neg,masc,sg,acc") == ["nezlého"]


def test_markup_stays_text(page):
    open_rules(page).fill(f"{NOUNS}word {MARKUP} cat\n")
    for question in (
        f"analyze?word={MARKUP}s",
        f"analyze?word={MARKUP}x",
        f"synth?lemma={MARKUP}&meanings=pl",
        f"synth?lemma=cat&meanings=pl&form={MARKUP}y",
        f"table?lemma={MARKUP}",
        f"add?forms={MARKUP.replace('=', '')}",
    ):
        page.goto(f"/#{question}")
        shown = question.rpartition("<")[2].partition("&")[0]
        expect(answer(page)).to_contain_text(f"<{shown}")
        assert page.locator("main img").count() == 0
    page.locator("#rules").fill(MARKUP)
    expect(page.locator("#problems")).to_contain_text(MARKUP)
    assert page.locator("main img").count() == 0


def test_a_dark_phone_needs_no_sideways_scrolling(page):
    background = "getComputedStyle(document.body).backgroundColor"
    light = page.evaluate(background)
    page.set_viewport_size({"width": 320, "height": 640})
    page.emulate_media(color_scheme="dark")
    assert page.evaluate(background) != light
    open_rules(page)
    page.get_by_label("Extend hajic").check()
    page.locator("#crib summary").click()
    for question in ("analyze?word=nejnovější", "synth?lemma=nový", "table?lemma=nový"):
        page.goto(f"/#{question}")
        expect(page.locator(f"#{question.partition('?')[0]} .display")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 320


def test_a_server_that_has_gone_is_named(page):
    page.route("**/api/*", lambda route: route.abort())
    page.keyboard.type("nový")
    expect(answer(page)).to_contain_text("The server does not answer")
