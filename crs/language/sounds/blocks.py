"""The `phonology` blocks of a morphology, which apply in written order, and its `segments`."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from crs.core.system import Rule
from crs.errors import fault
from crs.language.reading.declarations import Declarations
from crs.language.reading.forms import Variables
from crs.language.reading.lines import Token
from crs.language.reading.problems import Problems
from crs.language.sounds.rules import RuleParser
from crs.phonology.cascade import Phonology
from crs.phonology.segments import Segmenter


def read_phonology(
    declarations: Declarations,
    variables: Variables,
    problems: Problems,
    words: Collection[str] = (),
    quintuples: Iterable[Rule] = (),
) -> Phonology:
    """Under `sounds`, the words and the quintuples show which segments the language has."""
    lists = [declaration.rest for declaration in declarations.of("segments")]
    lines = []
    for declaration in declarations.of("phonology"):
        with problems:
            if declaration.rest.text.strip(":"):
                remedy = "Write its rules on the indented lines below."
                raise fault(declaration.rest.place, "`phonology` stands alone on its line", remedy)
        for line in declaration.body:
            first, rest = line.content.first_word()
            if first.text == "segments" and "->" not in rest.text:
                lists.append(rest)
            else:
                lines.append(line.content)
    segments: list[str] = []
    for listed in lists:
        with problems:
            segments += _segments(listed, variables)
    if declarations.of("sounds"):
        from crs.language.sounds.system import SystemReader

        reader = SystemReader(declarations, variables, problems)
        return reader.phonology(segments, lines, words, quintuples)
    for declaration in declarations.of("inventory"):
        with problems:
            remedy = "Add the line `sounds ipa` or `sounds americanist`."
            raise fault(declaration.rest.place, "an inventory needs `sounds`", remedy)
    segmenter = Segmenter(segments)
    parser = RuleParser(variables, segmenter)
    rules = []
    for content in lines:
        with problems:
            rules.append(parser.parse(content))
    return Phonology(rules, segmenter, parser.used)


def _segments(listed: Token, variables: Variables) -> list[str]:
    segments = []
    for word in listed.words() or [listed]:
        is_listed = word.text.endswith(",") and not word.text.endswith("\\,")
        form = variables.form(word.part(0, -1) if is_listed else word, bare_variables=False)
        if len(form) != 1 or not isinstance(form[0], str):
            raise fault(word.place, "expected a segment's letters", "For example: segments ch sh")
        segments.append(form[0])
    return segments
