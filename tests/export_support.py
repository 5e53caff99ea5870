"""What the tests of exports share: awkward words, endless grammars and the engine's answers."""

import random
import subprocess
from functools import cache

from support import bundled, need_program

import crs
from crs.export.writing import export

AWKWARD_WORDS = [
    *["1800-luku", "a:b", "100%", "d'Artagnan", "New York", "END", "LEXICON", "<b>", "=1+1"],
    *["a_b", "ch", "0", "end", "Root", "Definitions", "Multichar_Symbols", "a;b", 'a"b', "a!"],
    *["a#b", "a\\b", "{a}", "[a]", "a&amp;", "$x^2~", "a|b*?", "@0@", "-ly", "'s", "a,b", "a--b"],
    # Words that hold a tag, or become one with an ending.
    *["a+pl", "a+plus", "a+p", "a+s", "C++"],
]
# Operators of foma, and letters that flookup reads together with their marks.
OTHER_SCRIPTS = ["εΣ", "a×b¬", "ǫ́a", "aq", "كَتَب", "語"]

_AWKWARD_RULES = """
category pos = noun
category number = sg pl
category case = nom p P0 1%!
styles old
grid case by number

table plain : noun
  sg,nom  <S>
  sg,p    <S>l
  sg,P0   <S>0
  sg,1%!  <S>% / <S>:[old]
  pl,nom  <S>s / <S>g
  pl,p    0<S>
  pl,P0   END<S>END
"""

CYCLES = {
    "prefix": ("({1},{a},X,urX,{1})\n({1},{},X,X,{0})\n({1},{b},X,Xs,{0})", "ur", "s"),
    "two suffixes": ("({1},{a},X,Xki,{1})\n({1},{b},X,Xde,{1})\n({1},{},X,X,{0})", "ki", "de"),
    "each end": ("({1},{a},X,reX,{1})\n({1},{b},X,Xish,{1})\n({1},{},X,X,{0})", "re", "ish"),
    "prefixes, then suffixes": (
        "({1},{a},X,reX,{1})\n({1},{},X,X,{2})\n({2},{b},X,Xe,{3})\n({3},{},X,Xr,{2,0})",
        *("re", "er"),
    ),
    "harmony": (
        "variable B = .*[ao][^aeio]*\nvariable F = .*[ei][^aeio]*\n({1},{a},B,Bda,{1,0})\n"
        "({1},{a},F,Fde,{1,0})\n({1},{b},X,Xki,{1,0})",
        *("da", "de", "ki"),
    ),
    "a change that counts": (
        "({1},{a},X,Xz,{1})\n({1},{},X,X,{0})\n({1},{b},Xzzzzz,Xy,{0})",
        *("z", "zz", "y"),
    ),
}


@cache
def awkward(*more):
    words = [*AWKWARD_WORDS, *more]
    return crs.parse(_AWKWARD_RULES, name="awkward").with_words(
        [*((word, "plain") for word in words), ("END", "0"), ("LEXICON", "0")]
    )


def with_rules(rules, words=("top", "el")):
    entries = "".join(f"word {word} 1\n" for word in words)
    return crs.parse(f"meanings a b\nvariable X = .*\n{rules}\n{entries}")


@cache
def sample(name, size=8):
    """Some lemmas of a bundled morphology, with some that are endless or that are clitics."""
    interpreter = bundled(name)._workbench.interpreter
    description = interpreter.description
    lemmas = sorted(description.dictionary)
    special = [
        lemma
        for lemma in lemmas
        for label in description.labels(lemma)
        if label in interpreter.forward.cyclic_labels
        or any(cell <= description.patterns[label].inherent for cell in description.settings.bound)
    ]
    chosen = random.Random(0).sample(lemmas, min(size, len(lemmas)))
    return tuple(dict.fromkeys(chosen + special[:2]))


def exported(morphology, format, folder, name=None, **options):
    path = folder / (name or f"out.{format}")
    export(morphology._workbench.interpreter, format, path, **options)
    return path


def readings_of(morphology, lemmas=None, laps=1):
    """Each (form, lemma, meanings) of the entries, bound ones too, by the plain engine."""
    interpreter = morphology._workbench.interpreter
    return {
        (reading.form, lemma, tuple(reading.meanings))
        for lemma in lemmas or interpreter.description.dictionary
        for label in interpreter.description.labels(lemma)
        for reading in interpreter.entry_paradigm(lemma, label, laps=laps)
    }


def analyses(morphology, word, lemmas=None):
    """Each (lemma, meanings) of a word as it is spelt, if it is made of these lemmas."""
    return {
        (reading.lemma, tuple(reading.meanings))
        for reading in morphology._workbench.backend.lookup._spelt(word, word)
        if lemmas is None or all(part.lemma in lemmas for part in reading.parts or [reading])
    }


def tool(program, *arguments, stdin="", folder=None):
    command = [need_program(program), *map(str, arguments)]
    done = subprocess.run(
        command, input=stdin, capture_output=True, encoding="utf-8", cwd=folder, timeout=300
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout
