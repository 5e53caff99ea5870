"""The %%crs cell magic, in a real IPython shell."""

import sys

import pytest
from support import need_module

import crs
from crs.notebook import Exercise

need_module("IPython")

CATS = "%%crs english\nmeanings pl\ntable noun\n  pl <S>s\nword cat noun\n"


@pytest.fixture
def shell(tmp_path, monkeypatch):
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    # A shell replaces the main module, and the magic changes how errors print.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    monkeypatch.setattr(crs.CrsError, "_render_traceback_", None, raising=False)
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.run_cell("import crs\n%load_ext crs").raise_error()
    yield shell
    InteractiveShell.clear_instance()


@pytest.fixture
def cell(shell, capsys):
    """Runs a cell, and gives what it shows."""

    def run(text, *, fails=False):
        capsys.readouterr()
        assert shell.run_cell(text).success != fails
        return "".join(capsys.readouterr())

    return run


def test_a_cell_defines_a_variable(shell, cell):
    assert cell(CATS) == "english: 1 rule, 1 word\n"
    assert shell.user_ns["english"].synth("cat", "pl") == ["cats"]


def test_an_extension_can_be_edited_and_run_again(shell, cell):
    cell(CATS)
    for ending in ("es", "en"):
        cell(f"%%crs more extends english  # oxen\ntable ox\n  pl <S>{ending}\nword ox ox")
    assert shell.user_ns["more"].synth("ox", "pl") == ["oxen"]
    assert shell.user_ns["more"].synth("cat", "pl") == ["cats"]
    assert shell.user_ns["english"].synth("ox", "pl") == []


def test_a_bundled_morphology_or_a_file_can_be_extended(shell, cell, tmp_path):
    (tmp_path / "my $rules.crs").write_text(CATS.partition("\n")[2])
    cell("%%crs young extends hajic\nword mladý 1")
    cell('%%crs dogs extends "my $rules.crs"\nword dog noun')
    assert shell.user_ns["young"].synth("mladý", "neg,masc,pl,acc") == ["nemladé"]
    assert shell.user_ns["dogs"].synth("dog", "pl") == ["dogs"]


def test_an_error_points_into_the_cell_and_keeps_the_old_value(shell, cell):
    cell(CATS)
    shown = cell(CATS.replace("  pl <S>s", "  pll <S>s"), fails=True)
    assert shown.splitlines()[:4] == [
        "<cell english>:4:3: error: unknown meaning 'pll'",
        "      pll <S>s",
        "      ^",
        "  Did you mean 'pl'?",
    ]
    assert "Traceback" not in shown
    assert shell.user_ns["english"].synth("cat", "pl") == ["cats"]


def test_a_bad_request_shows_no_traceback_either(cell):
    cell(CATS)
    shown = cell('english.synth("cat", "pll")', fails=True)
    assert shown == "unknown meaning 'pll'. Did you mean 'pl'?\n"


def test_a_cell_shows_only_its_own_warnings(cell):
    assert "warning: meaning dual is unused" in cell(f"{CATS}meanings dual")
    assert "warning" not in cell("%%crs more extends english\nword dog noun")
    assert "warning" not in cell("%%crs declarations\nmeanings sg pl")


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("", "expected the name of the morphology"),
        ("more english", "expected the name of the morphology"),
        ("my-rules", "cannot be the name of a Python variable"),
        ("class", "cannot be the name of a Python variable"),
        ("crs", "the name of the library"),
        ("english extends english", "%%crs english2 extends english"),
        ("more extends englsh", "Did you mean 'english'"),
        ("more extends unheard", "Run the cell that defines it"),
        ("more extends absent.crs", "there is no morphology 'absent.crs'"),
    ],
)
def test_a_bad_first_line_is_explained(cell, header, message):
    cell(CATS)
    assert message in cell(f"%%crs {header}\nword dog noun", fails=True)


CHECK = "from crs.notebook import Exercise\nprint(Exercise('cat pl cats').check({}))"


@pytest.mark.parametrize("broken", [CATS + "tabel x", CATS.replace("english", "english extends x")])
def test_the_grammar_from_before_an_error_passes_no_check(cell, broken):
    cell(CATS)
    cell("%%crs more extends english\nword dog noun")
    cell(broken, fails=True)
    for name in ("english", "more"):
        assert "0 of 1 requirement met\n  The cell `%%crs english` has an" in cell(
            CHECK.format(name)
        )
    cell(CATS)
    for name in ("english", "more"):
        assert cell(CHECK.format(name)).startswith("Passed")


def test_a_grammar_whose_base_has_changed_passes_no_check(cell):
    more = "%%crs more extends english\nword dog noun"
    cell(CATS)
    cell(more)
    cell(CATS + "word rat noun")
    assert "has changed since more extended it" in cell(CHECK.format("more"))
    cell(more)
    assert cell(CHECK.format("more")).startswith("Passed")


def test_a_cell_with_no_words_still_shows_a_mistake(cell):
    assert "the very text" in cell("%%crs types\nmeanings pl\nvariable S = {s,x,z}")


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("%%crs b\nta", ["table", "tags"]),
        ("%%time\n%%crs b\ntable t\n  le", ["lemma"]),
        ("%%crs b ex", ["extends"]),
        ("%%crs b extends e", ["english"]),
        ("%%crs b extends english\nword dog no", ["noun"]),
        ("%%crs b extends hajic\n({1}, {masc,su", ["sup"]),
        ("%%crs b\nalternation add-ě\ntable t\n  sg <S|add-", ["add-ě"]),
        ("%%crs b\nword a pri", ["pri"]),
        ("zi", ["zip"]),
    ],
)
def test_tab(shell, typed, offered):
    from IPython.core.completer import provisionalcompleter

    shell.run_cell(CATS)
    shell.Completer.use_jedi = False
    with provisionalcompleter():
        found = list(shell.Completer.completions(typed, len(typed)))
    assert sorted(each.text for each in found) == offered
    assert all(each.text.startswith(typed[each.start :]) for each in found)


def test_a_cell_of_forms_shows_a_grammar_that_runs(shell, cell):
    shown = cell("%%crs nouns induce\nlemma,sg,pl\ncat,cat,cats\ncity,city,cities\n")
    induced = shell.user_ns.pop("nouns")
    cell(shown[shown.index("%%crs nouns\n") :])
    assert induced.synth("city", "pl") == shell.user_ns["nouns"].synth("city", "pl") == ["cities"]
    assert "<cell nouns>" in cell("%%crs nouns induce\ncat\n", fails=True)


def test_a_report_on_a_cell_of_forms_points_at_its_rows(shell, cell):
    cell("%%crs nouns induce\nlemma,sg,pl\ncat,cat,cats\ndog,dog,digs\nox,ox,\n")
    report = repr(Exercise("dog pl dogs\nox pl oxen\ncow pl cows").check(shell.user_ns["nouns"]))
    assert "says so\n      line 4:  dog,dog,digs" in report and "has no lemma cow" in report
    cell("%%crs milk induce\nlemma,sg,pl\ncat,cat,cats\nmilk,-,milk\n")
    assert "says so" in repr(Exercise("milk pl -").check(shell.user_ns["milk"]))
    assert "more words like it\n      line 5:  ox,ox," in report


def test_a_report_says_that_the_cell_has_been_renamed(cell):
    cell(CATS.replace("<S>s", "<S>z"))
    assert "ran last" not in cell(CHECK.format("english"))
    cell(CATS.replace("english", "englisch"))
    assert "not `%%crs englisch`, which ran last" in cell(CHECK.format("english"))


def test_an_unknown_name_is_put_down_to_a_lost_extends(cell):
    cell(CATS)
    cell("%%crs more extends english\nword dog noun")
    assert "has lost `extends english`" in cell("%%crs more\nword dog noun", fails=True)
    assert "lost" not in cell("%%crs more extends english\nword dog nuon", fails=True)
