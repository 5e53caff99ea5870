"""The playground from end to end: a real server and headless Chromium."""

import base64
import zlib

import pytest
from browsers import browser, clipped, expect  # noqa: F401
from playgrounds import NOUNS, serving
from support import ROOT

import crs

MARKUP = "<img/src/onerror=alert(1)>"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("page")


@pytest.fixture(scope="module")
def address(folder):
    with serving("-m", "hajic", "-l", "my.tsv", cwd=folder) as (_, address):
        yield address


@pytest.fixture(scope="module")
def window(browser, address):  # noqa: F811
    """One page for all the tests, with what it has done wrong. A new one takes a new process."""
    faults = []
    with browser.new_context(base_url=address) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
        page.on("request", lambda asked: address in asked.url or faults.append(asked.url))
        yield page, faults


@pytest.fixture
def page(window):
    """A fresh visit that must raise no error, break no policy and ask no other server."""
    page, faults = window
    faults.clear()
    page.unroute_all()
    page.set_viewport_size({"width": 1280, "height": 720})
    page.emulate_media(color_scheme="light")
    page.goto("/static/icon.svg")
    page.evaluate("localStorage.clear()")
    page.goto("/")
    expect(page.locator("#analyze .intro")).to_be_visible()
    yield page
    assert faults == []


def answer(page):
    return page.locator(".answer:visible")


def open_rules(page, mode="Own grammar"):
    page.get_by_role("button", name="Edit rules").click()
    page.get_by_label(mode).check()
    expect(page.locator("#verdict")).to_contain_text("No errors")
    return page.locator("#rules")


def test_from_analysis_to_synthesis_and_back(page):
    page.keyboard.type("nejnovější")
    expect(answer(page)).to_contain_text("3 readings")
    expect(answer(page).locator(".crs-trace")).to_contain_text("SOLUTION")
    page.get_by_label("Proof").check()
    expect(answer(page).locator(".crs-proof")).to_be_visible()
    page.get_by_role("link", name="sup masc pl acc").click()
    expect(answer(page).locator(".readings dt")).to_have_text("nejnovější")
    page.get_by_role("button", name="neg", exact=True).click()
    expect(answer(page).locator(".readings dt")).to_have_text("nejnenovější")
    page.get_by_label("Expected form").fill("nenejnovější")
    expect(answer(page).locator(".notice")).to_contain_text("No: ")
    assert answer(page).inner_text().count("not nenejnovější") == 1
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
    expect(page.locator("#language :checked")).to_have_text("your own")
    editor.fill(editor.input_value().replace("box  cat", "box  box"))
    page.keyboard.type("table box\n  sg <S>\nplu <S>es")
    expect(page.locator("#backdrop .error u").last).to_have_text("plu")
    expect(page.locator("#problems")).to_contain_text("Did you mean 'pl'?")
    page.get_by_role("button", name=f"Line {len(editor.input_value().splitlines())}").click()
    for key in ("ArrowRight", "ArrowRight", "Delete"):
        page.keyboard.press(key)
    expect(answer(page).locator(".readings dt")).to_have_text("box")
    assert page.locator("#backdrop > div").all_text_contents() == editor.input_value().split("\n")
    page.reload()
    expect(answer(page).locator(".readings dt")).to_have_text("box")
    page.get_by_role("button", name="Close rules").click()
    expect(answer(page)).to_contain_text("boxes has no readings")


def test_pasted_forms_give_a_grammar_and_set_work_aside(page):
    page.keyboard.type("cities")
    editor = open_rules(page)
    editor.fill("# my work")
    page.get_by_text("Start from forms").click()
    page.locator("#forms-table").fill("lemma,sg,pl\ncat,cat,cats\ncity,city,cities")
    page.get_by_role("button", name="Write a first grammar").click()
    expect(answer(page).locator(".readings dt")).to_have_text("city")
    load(page, "my work")
    expect(editor).to_have_value("# my work")


def load(page, name):
    page.get_by_label("Rules to load").focus()
    value = page.locator("#starters option", has_text=name).get_attribute("value")
    page.get_by_label("Rules to load").select_option(value)
    page.get_by_role("button", name="Load", exact=True).click()


def test_a_starter_sets_work_aside(page):
    editor = open_rules(page)
    editor.fill(NOUNS)
    load(page, "hajic")
    expect(page.locator("#backdrop")).to_contain_text("word podlý 2")
    editor.fill("# other work")
    load(page, "word city city")
    expect(editor).to_have_value(NOUNS)


def test_a_link_carries_its_grammar_and_keeps_the_students_work(page):
    page.keyboard.type("cities")
    editor = open_rules(page)
    editor.fill(f"{NOUNS}# ž ∅ 𐌰")
    page.get_by_role("button", name="Copy link").click()
    expect(page.locator("#shared")).to_contain_text("and your rules")
    handout = page.locator("#shared input").input_value()
    editor.fill(f"{NOUNS}word mine cat")
    page.goto("about:blank")
    page.goto(handout)
    expect(editor).to_have_value(f"{NOUNS}# ž ∅ 𐌰")
    expect(page.locator("#set-aside")).to_be_visible()
    page.get_by_role("link", name="pl", exact=True).click()
    editor.fill(NOUNS.replace("ies", "ys"))
    expect(answer(page).locator(".readings dt")).to_have_text("citys")
    page.go_back()
    expect(answer(page)).to_contain_text("cities has no readings")
    load(page, "word mine cat")
    expect(editor).to_have_value(f"{NOUNS}word mine cat")


def test_a_stored_link_opens_and_a_bad_one_says_why(page):
    def packed(data):
        return "1." + base64.urlsafe_b64encode(zlib.compress(data)).decode()

    page.goto("/" + (ROOT / "tests/stored/link-1.txt").read_text().strip())
    expect(answer(page).locator(".readings dt")).to_have_text("kůň")
    kept = page.locator("#rules").input_value()
    for code, said in (
        (packed(NOUNS.encode())[:-8], "cut short"),
        (packed(b"#" * 50_000_000), "limit of 100,000"),
        (packed(b"\xff"), "damaged"),
        ("2.abc", "newer format"),
    ):
        page.goto(f"/#analyze?rules={code}")
        expect(page.locator("#complaint")).to_contain_text(said)
    expect(page.locator("#rules")).to_have_value(kept)
    page.goto(f"/#analyze?rules={packed(b'include hajic')}")
    expect(page.locator("#problems")).to_contain_text("may not read files")


def test_a_link_is_not_written_over_before_it_is_read(page):
    open_rules(page)
    # The page hears of a new address only later, and by then it has had something to write.
    page.evaluate("""() => {
        location.hash = "#analyze?rules=2.abc";
        document.querySelector("#analyze form").dispatchEvent(new Event("input"));
    }""")
    expect(page.locator("#complaint")).to_contain_text("newer format")
    page.get_by_label("Word form").fill("cats")
    page.wait_for_url("**/#analyze?word=cats&*")


def test_opening_the_rules_keeps_the_chosen_language(page):
    page.get_by_label("Language").select_option("latin")
    expect(page).to_have_title("latin · crs playground")
    page.get_by_label("Word form").fill("rosarum")
    page.get_by_role("button", name="Edit rules").click()
    expect(page.get_by_label("Extend latin")).to_be_checked()
    expect(answer(page).locator(".readings dt")).to_have_text("rosa")
    expect(answer(page).locator(".legend > dl")).to_contain_text("genitive")
    answer(page).locator(".crs-trace abbr", has_text="gen").first.click()
    expect(page.locator("#tip")).to_contain_text("genitive")
    page.get_by_label("Language").select_option("hajic")
    expect(page.get_by_label("Edit hajic")).to_be_checked()
    expect(page.locator("#backdrop")).to_contain_text("word podlý 2")
    page.go_back()
    expect(answer(page).locator(".readings dt")).to_have_text("rosa")


def test_a_derivation_is_clicked_through(page):
    page.goto("/#synth?lemma=podlý&meanings=sup,masc,pl,acc")
    page.get_by_role("link", name="Step through it by hand").click()
    page.get_by_role("button", name="⇒ podlý(3").click()
    page.get_by_role("button", name="⇒ podlé#").click()
    expect(answer(page)).to_contain_text("finished with sup unused")
    page.keyboard.press("Enter")  # with no step left, the focus is on Undo
    page.get_by_role("button", name="⇒ podlé#").wait_for()
    page.get_by_role("button", name="Start again").click()
    page.get_by_role("button", name="⇒ nejpodlejší(3").click()
    page.get_by_role("button", name="⇒ nejpodlejší#").click()
    page.reload()
    expect(answer(page)).to_contain_text("SOLUTION the form is nejpodlejší")


def test_a_sentence_is_glossed_word_by_word(page):
    page.goto("/#analyze?word=nejnovější+xyz")
    page.get_by_role("link", name="Read it as a sentence").click()
    expect(answer(page).locator(".interlinear button")).to_contain_text(["SUP-nový", "?"])
    page.get_by_role("button", name="or 2 more").click()
    expect(answer(page).locator(".rivals li")).to_have_count(3)


@pytest.mark.parametrize(("width", "rules"), [(320, False), (1000, True)])
def test_no_tree_is_clipped_on_a_phone_or_beside_the_editor(page, width, rules):
    page.set_viewport_size({"width": width, "height": 640})
    if rules:
        open_rules(page, "Extend hajic")
    for question, kind in (
        ("analyze?word=nejnenovějšího", "trace"),
        ("synth?lemma=nový&meanings=sup,neg,masc,pl,acc&view=proof", "proof"),
        ("analyze?word=nejnovější&view=full", "trace"),
        ("synth?lemma=podlý&meanings=neg,masc,sg,nom&form=nepodlý", "why"),
    ):
        page.goto(f"/#{question}")
        display = page.locator(f".answer:not([aria-busy]) .crs-{kind}:visible")
        expect(display).to_contain_text("nejnovější#" if "full" in question else "ý")
        assert clipped(display) == []


def test_an_extension_is_downloaded_as_a_file_that_loads(page, folder):
    open_rules(page, "Extend hajic")
    page.goto("/#add?forms=zlý+nezlý")
    page.get_by_role("button", name="Add to your rules").click()
    page.get_by_role("link", name="See its table").click()
    expect(page.locator("#table .answer")).to_contain_text("nezlého")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    download.value.save_as(folder / "rules.crs")
    assert crs.load(folder / "rules.crs").synth("zlý", "neg,masc,sg,acc") == ["nezlého"]


def test_markup_stays_text(page):
    open_rules(page).fill(f"{NOUNS}word {MARKUP} cat\nglossary\n  pl {MARKUP}\n")
    for question in (
        f"analyze?word={MARKUP}s",
        f"analyze?word={MARKUP}x",
        f"synth?lemma={MARKUP}&meanings=pl",
        f"synth?lemma=cat&meanings=pl&form={MARKUP}y",
        f"table?lemma={MARKUP}",
        f"sentence?explain=1&text={MARKUP}s",
        f"step?word={MARKUP}s",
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
    open_rules(page, "Extend hajic")
    page.goto("/#analyze?word=nejnovější")
    expect(answer(page).locator(".readings dt")).to_be_in_viewport()
    page.locator("#crib summary").click()
    for question in ("analyze?word=nejnovější", "synth?lemma=nový", "table?lemma=nový"):
        page.goto(f"/#{question}")
        expect(page.locator(f"#{question.partition('?')[0]} .display")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 320


@pytest.mark.parametrize("rules", [False, True])
def test_a_phone_shows_the_form_without_scrolling(page, rules):
    page.set_viewport_size({"width": 375, "height": 667})
    if rules:
        open_rules(page, "Extend hajic")
    page.goto("/#synth?lemma=nový&meanings=sup,masc,sg,nom")
    expect(page.locator("#synth .choices button").first).to_be_visible()
    expect(answer(page).locator(".readings dt")).to_be_in_viewport(ratio=1)


def test_a_server_that_has_gone_is_named(page):
    page.route("**/api/*", lambda route: route.abort())
    page.keyboard.type("nový")
    expect(answer(page)).to_contain_text("The server does not answer")
