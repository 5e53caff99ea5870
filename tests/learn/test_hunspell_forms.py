"""The forms of a Hunspell dictionary are the words that the `hunspell` program accepts."""

import os
import random
import subprocess
from contextlib import suppress

import pytest
from support import need_program

import crs
from crs.learn.hunspell.spelling import SpellingDictionary

ROUNDS = int(os.environ.get("CRS_FUZZ_ROUNDS", 120))
LETTERS = "abšž"
MARKS = {"N": "NEEDAFFIX", "C": "CIRCUMFIX", "O": "ONLYINCOMPOUND", "X": "FORBIDDENWORD"}


def write(folder, affixes, words, encoding="utf-8"):
    (folder / "xx.aff").write_bytes(affixes.encode(encoding))
    (folder / "xx.dic").write_bytes(words.encode(encoding))
    return str(folder / "xx")


def forms_of(path):
    return {form for entry in SpellingDictionary(path) for form in entry.forms}


class RandomDictionary:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.encoding = self.random.choice(["UTF-8", "ISO8859-2"])
        self.style = self.random.choice(
            ["", "long", "num", "UTF-8"][: 3 + (self.encoding == "UTF-8")]
        )
        self.aliases = [] if self.random.random() < 0.2 else None
        self.strips_all = self.random.random() < 0.3
        self.rules = {"PFX": [], "SFX": []}
        self.stems = sorted({self.text(1, 3) for _ in range(4)})
        classes = [line for flag in "PQABD" for line in self.affix_class(flag)]
        entries = [stem + self.flags("PQABD", 0.5, "N") for stem in self.stems]
        # A banned root shares no form with another, since Hunspell judges by the first it finds.
        self.stems.append("ccc")
        self.banned = self.text(4, 4)
        entries += [self.banned + self.flags("X", 1, ""), "ccc" + self.flags("OPA", 1, "")]
        self.dic = "\n".join([str(len(entries)), *entries, ""])
        head = [f"SET {self.encoding}", "# a comment", *[f"FLAG {self.style}"] * bool(self.style)]
        head += ["FULLSTRIP"] * self.strips_all
        if self.aliases:
            head += [f"AF {len(self.aliases)}", *(f"AF {each}" for each in self.aliases)]
        marks = [f"{name} {self.flag(flag)}" for flag, name in MARKS.items()]
        self.aff = "\n".join([*head, *marks, *classes, ""])

    def text(self, least, most):
        return "".join(self.random.choices(LETTERS, k=self.random.randint(least, most)))

    def flag(self, name):
        if self.style == "num":
            return "0" * self.random.randint(0, 2) + str(ord(name))
        return {"long": f"x{name}", "UTF-8": chr(ord(name) + 0x400)}.get(self.style, name)

    def flags(self, names, chance, marks):
        chosen = [each for each in names if self.random.random() < chance]
        chosen += [each for each in marks if self.random.random() < 0.1]
        text = ("," * (self.style == "num")).join(map(self.flag, chosen))
        if text and self.aliases is not None:
            self.aliases.append(text)
            text = str(len(self.aliases))
        return text and f"/{text}"

    def affix_class(self, name):
        kind = "PFX" if name in "PQ" else "SFX"
        yield f"{kind} {self.flag(name)} {self.random.choice('YYYN')} 2"
        for _ in range(2):
            strip, add = self.text(0, 1) * (self.random.random() < 0.6), self.text(0, 2)
            choices = [self.text(1, 1), f"[{self.text(1, 3)}]", f"[^{self.text(1, 2)}]"]
            parts = self.random.choices(choices, k=self.random.choice([0, 0, 1, 1, 2]))
            if kind == "PFX" and parts and (len(parts) == 2 or self.strips_all):
                parts[-1] = parts[-1].replace("^", "")  # Hunspell lets this match past a word's end
            self.rules[kind].append((strip, add))
            affix = (add or "0") + self.flags("PQABD", 0.2, "NCO")
            yield f"{kind} {self.flag(name)} {strip or 0} {affix} {''.join(parts) or '.'}"

    def candidates(self):
        """What the affixes make with no regard to flags, conditions or what there is to strip."""
        words = set(self.stems)
        for _ in range(2):
            words |= {w[: len(w) - len(cut)] + add for w in words for cut, add in self.rules["SFX"]}
        words |= {add + w[len(cut) :] for w in words for cut, add in self.rules["PFX"]}
        return words - {""}


@pytest.mark.parametrize("batch", range(4))
def test_random_affix_files_agree_with_hunspell(tmp_path, batch):
    command = [need_program("hunspell"), "-i", "utf-8", "-G", "-d"]
    for seed in range(batch, ROUNDS, 4):
        made = RandomDictionary(seed)
        path = write(tmp_path, made.aff, made.dic, made.encoding)
        ours = forms_of(path)
        asked = "\n".join(sorted(made.candidates() | ours)).encode()
        environment = {**os.environ, "LC_ALL": "C.UTF-8"}
        accepted = subprocess.check_output([*command, path], input=asked, env=environment)
        differences = ours ^ set(accepted.decode().split())
        differences = {x for x in differences if x == made.banned or made.banned not in x}
        assert not differences, f"seed {seed}\n{made.aff}\n{made.dic}"


SUFFIX = "SFX A Y 1\nSFX A 0 ů .\n"


@pytest.mark.parametrize(
    ("affixes", "words", "expected"),
    [
        (
            "PFX P Y 1\nPFX P 0 nej .\nSFX A Y 1\nSFX A 0 ší/PB .\nSFX B Y 1\nSFX B 0 ho .",
            "1\nstar/A",
            "star starší staršího nejstarší nejstaršího",
        ),
        ("PFX P Y 1\nPFX P a o .\nSFX A Y 1\nSFX A 0 y/P .", "1\nhrad/A", "hrad hrady"),
        (SUFFIX, "\ufeff1\r\nkříž/A\r\n", "kříž křížů"),
        ("SFX A Y 2\n# one\nSFX A 0 u .\n\nSFX A 0 y .", "# c\n1\n\tby me\nles/A", "les lesu lesy"),
        ("FLAG num\nSFX 007 Y 1\nSFX 7 0 y .", "1\nles/07", "les lesy"),
        (SUFFIX + "SFX A Y 1\nSFX A 0 y .", "1\nles/A", "les lesů lesy"),
        ("SFX A Y 1\nSFX A 0 y [a-z]", "2\nles/A\nvaz/A", "les vaz vazy"),
        ("SFX A Y 1\nSFX A 0 y .s", "2\nles/A\ns/A", "les lesy s"),
        (SUFFIX, "3\nkm\\/h\nles/A po:noun\npes\t12", "km/h les lesů pes"),
        ("IGNORE x\n" + SUFFIX, "1\nlexs/A", "les lesů"),
        ("WARN W\nFORBIDWARN\n" + SUFFIX, "2\nles/A\nlesů/W", "les"),
        ("ICONV 2\nICONV ’ '\nICONV ﬁ fi\n", "1\nles", "les"),
    ],
)
def test_what_people_write_in_the_files(tmp_path, affixes, words, expected):
    path = write(tmp_path, f"\ufeffSET UTF-8\n{affixes}", words)
    assert forms_of(path) == set(expected.split())


@pytest.mark.parametrize("directive", ["COMPLEXPREFIXES", "ICONV 1\nICONV w v"])
def test_a_directive_that_would_change_the_words_is_refused_by_name(tmp_path, directive):
    with pytest.raises(crs.FileError, match=rf"xx.aff:\d: error: {directive.split()[0]} changes"):
        forms_of(write(tmp_path, directive, "1\nles"))


def test_compounding_is_named(tmp_path):
    dictionary = SpellingDictionary(write(tmp_path, "COMPOUNDFLAG C", "1\nles/C"))
    assert dictionary.unapplied == ["COMPOUNDFLAG"]


def test_damaged_files_are_read_or_refused(tmp_path):
    for seed in range(ROUNDS):
        made = RandomDictionary(seed)
        path = write(tmp_path, made.aff, made.dic, made.encoding)
        file = tmp_path / made.random.choice(["xx.aff", "xx.aff", "xx.dic"])
        data = bytearray(file.read_bytes())
        for _ in range(3):
            at = made.random.randrange(len(data) + 1)
            data[at : at + made.random.randint(0, 4)] = made.random.choices(b"[]^/\\ \n0,\xff\0")
        file.write_bytes(data)
        with suppress(crs.FileError):
            assert all(forms_of(path))
