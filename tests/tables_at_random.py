"""Small random grammars of tables, with stems, alternations, filters, `then` and exceptions."""

from hypothesis import strategies as st

_letters = st.text("abk", max_size=2)
_some_letters = st.text("abk", min_size=1, max_size=2)
_HEAD = """\
category pos = n
category number = sg pl
category case = nom dat
meanings x y
alternation soft
  <S>kk -> <S>b
  <S>k -> <S>c / <S>ca
  <S>a -> <S>
table padded
  stem wide = <S|soft>a
  {} <wide>b
"""


@st.composite
def _form(draw, sources):
    source = draw(st.sampled_from(sources))
    filters = "" if source == "lemma" else draw(st.sampled_from(["", "", "|soft", "|padded"]))
    prefix = draw(st.sampled_from(["", "", "", "u"]))
    return f"{prefix}<{source}{filters}>{draw(_letters)}"


@st.composite
def _table(draw, name, cells, onward):
    ending = draw(st.sampled_from(["", "", "a"])) if name == "first" else ""
    lines = [f"table {name}{draw(st.sampled_from(['', ' : n'])) if name == 'first' else ''}"]
    lines += [f"lemma <S>{ending}", f"stem own = {draw(_form(['S']))}"]
    for cell in draw(st.lists(st.sampled_from(cells), min_size=1, max_size=3, unique=True)):
        forms = draw(st.lists(_form(["S", "own", "lemma"]), min_size=1, max_size=2))
        then = draw(st.sampled_from(["", *(f" then {each}" for each in onward)]))
        lines.append(f"{cell} {' / '.join(forms)}{then}")
    return "\n  ".join(lines) + "\n"


@st.composite
def table_grammars(draw):
    """The text of a grammar, and its lemmas."""
    text = _HEAD + 'boundary "#"\n' * draw(st.booleans())
    text += draw(_table("first", ["sg", "pl", "{}", "x"], ["cases", "cases? last", "soft"]))
    text += draw(_table("cases", ["nom", "dat", "{}"], ["last"]))
    text += draw(_table("last", ["y", "{}"], []))
    lemmas = [f"{stem}a" for stem in draw(st.lists(_some_letters, min_size=1, max_size=3))]
    for lemma in lemmas:
        text += f"word {lemma} first {draw(st.sampled_from(['', '', 'own=kab', 'x=bak']))}\n"
    return text, lemmas
