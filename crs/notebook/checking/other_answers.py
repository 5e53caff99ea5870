"""Whether a derivation made by hand, or a function, meets a requirement."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable

from crs.base.characters import listed
from crs.core.system import FINAL
from crs.lookup.readings import Reading
from crs.notebook.checking.findings import Finding, Remark, cell_of
from crs.render.stepper import Stepper


def stepper_findings(stepper: Stepper, word: str, meanings: str) -> list[Finding]:
    state, wanted = stepper.state, cell_of(meanings)
    reached = f"{state.word}({state.label},{{{state.meanings}}})"
    surplus, lacking = set(state.meanings) - wanted, wanted - set(state.meanings)
    if stepper.is_solution and state.word == word and not surplus and not lacking:
        return []
    if stepper.is_solution:
        text = f"{reached} is a solution, but not the one that the exercise asks for"
        text += f", which has no {listed(sorted(surplus), 'or')}" if surplus else ""
        advice = "" if state.word == word else " Begin with the stepper that was handed out."
        return [Remark(f"{text}.{advice}")]
    text = f"The derivation has reached {reached}, which is no solution"
    if surplus and wanted:
        return [Remark(f"{text}. Undo the step that brought in {listed(sorted(surplus))}.")]
    if surplus and state.label == FINAL:
        return [
            Remark(f"{text}: no rule has expressed {listed(sorted(surplus))}. Undo some steps.")
        ]
    if surplus:
        rest = f"{listed(sorted(surplus))} must still be expressed"
        return [Remark(f"{text}: {rest}. Step on or, if you have passed the rule for one, undo.")]
    if wanted and not lacking and state.word == word:
        return [Remark(f"{text}: the dictionary has {word} at another label. Undo, or step on.")]
    return [Remark(f"{text}. Step on, or undo.")]


def call_findings(
    function: Callable[..., object], items: tuple[str, ...], hint: str
) -> list[Finding]:
    arrow = items.index("->")
    arguments, wanted = items[:arrow], items[arrow + 1 :]
    name = getattr(function, "__name__", "")
    call = f"{name}({', '.join(map(repr, arguments))})"
    try:
        result = function(*arguments)
    except Exception as error:
        text = f"{call} raises {error!r}. Make that call yourself to see where."
        return [Remark(text, others=hint)]
    if result is None:
        return [Remark(f"{name} can give None. Let it return an answer in every case.")]
    values = [result]
    if isinstance(result, Iterable) and not isinstance(result, str | Reading):
        values = list(result)
    given = [str(x.meanings) if isinstance(x, Reading) else str(x) for x in values]
    if sorted(given) == sorted(wanted):
        return []
    if any(isinstance(each, Reading) and (each.lemma,) == wanted for each in values):
        return [Remark(f"{name} gives a whole reading, and not just its lemma.")]
    if len(wanted) == 1 < len(given) and all(isinstance(each, str) for each in values):
        return [Remark(f"{name} gives several strings, and should choose one.")]
    surplus, lacking = Counter(given) - Counter(wanted), Counter(wanted) - Counter(given)
    fault = f"gives {'; '.join(given) or 'nothing'}, not {'; '.join(wanted)}"
    if given and not lacking:
        fault = f"should not give {'; '.join(surplus)}"
    elif given and not surplus:
        fault = f"leaves out {'; '.join(lacking)}"
    return [Remark(f"{call} {fault}.", others=hint)]
