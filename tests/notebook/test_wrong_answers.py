"""Each exercise answers typical mistakes with what is wrong."""

import json
import re
from functools import cache

import pytest
from support import ROOT, bundled

import crs
from crs.notebook import Exercise, exercise
from crs.notebook.feedback import trials

FOLDER = ROOT / "notebooks"
UNSEEN = "not been shown"

# The exercise, what the report must say without trying edits, as in grading, and then pairs of
# a part of the solution and its spoiling.
WRONG = [
    ("1.1", "words at 1: let the rules choose.\n      line 16:",
     "{1}, {pl}, -S", "{1,2}, {pl}, -S", "bus 1", "bus 2"),
    ("1.1", "overgenerated buss", "[^sxzy]", "[^y]"),
    ("1.1", "the very text {s,x,z}", "S = [sxz]", "S = {s,x,z}"),
    ("1.1", "S is not declared", "variable S = [sxz]", ""),
    ("1.1", "[sxz] is plain text", "-S,  -Ses", "-[sxz], -[sxz]es"),
    ("1.1", "missing boys", "-Vy, -Vys", "-ay, -ays"),
    ("1.1", UNSEEN, "-Cy, -Cies", "city, cities"),
    ("1.1", "- is not declared", "variable - = .*", ""),
    ("1.3", "has no form, for the reason given above at line 4", "-ému#", "-ému"),
    ("1.3", "nejarní", "jarní 3", "jarní 1"),
    ("1.3", "as far as nenovější, which fits no rule", "({3}, {masc,pl,dat}, -í, -ím#,  {0})", ""),
    ("1.3", "no entry 'jarní'", "word jarní 3", ""),
    ("1.3", "sends novým# on to 3", "-ým#,  {0}", "-ým#, {3}"),
    ("1.3", "masc is lacking", "{masc,pl,dat}, -ý", "{pl,dat}, -ý"),
    ("1.3", "They take -y or -í", "{masc,pl,dat}, -ý", "{masc,pl,dat}, -y"),
    ("1.4", "no rule carries the continuation 4", "({4}, {sup}", "({5}, {sup}"),
    ("3.2", "no form goes through the alternation break-cluster", "<S|break-cluster>", "<S>"),
    ("3.3", "no form uses the stem T", "stem S", "stem T"),
    ("3.3", "no row or rule that it can reach", " extends hrad bare-lemma", ""),
    ("1.4", "ticžší", "[^c]", "."),
    ("1.4", "You write `nej` 2 times", "-Nžší, {4}", "nej-Nžší, {3}"),
    ("1.4", "nejdrahý", "({4}, {sup},  -,    nej-,  {3})", "({2,4}, {sup}, -, nej-, {3})"),
    ("1.4", "sends tišši on to 3", "-šší,  {3}", "-šši, {3}"),
    ("1.4", UNSEEN, "-Nhý, -Nžší", "drahý, dražší"),
    ("2.2", "mored", "more 0", "more 1"),
    ("2.2", "bet", "word be 3", "word be 3\nword be 2"),
    ("2.2", "no entry 'more'", "word more 0", ""),
    ("2.3", "rooves", "word roof noun", "word roof noun\nword roof voiced"),
    ("2.3", "leafs", "word leaf voiced", "word leaf voiced\nword leaf noun"),
    ("2.3", "thief", "-f, -ves", "-eaf, -eaves"),
    ("2.3", "leave {verb,p3}", "word leave verb", ""),
    ("2.4", "passes through lockable", "{able}, -, -able, {adjective}", "{un}, -, un-, {adjective}",
     "{un},   -, un-,   {0}", "{able}, -, -able, {0}"),
    ("2.4", "overgenerated unlockable", "({adjective}, {un},", "({adjective}, {},"),
    ("3.1", "gives měste, not městu", "dat           <S>u", "dat <S>e"),
    ("3.1", "kolě", "<S|add-ě>", "<S>ě"),
    ("3.1", "missing městu", " / <S>u", ""),
    ("3.1", "městem", "  ins           <S>em              <S>y\n", ""),
    ("3.1", "fills sg,gen again", "  dat  ", "  gen  "),
    ("3.1", "neut", ": neut", ": fem"),
    ("3.2", "the same string", "<Last>", "<C>"),
    ("3.2", "ceset", "<Last>", "<C2>"),
    ("3.2", "hra {pl,gen} gives hr, not her", "<Start>", "<S>"),
    ("3.2", "<Last> is not declared", "variable Last  = [klrv]", ""),
    ("3.2", "angle brackets", "<Last>", "Last"),
    ("3.2", "the very text", "[klrv]", "{k,l,r,v}"),
    ("3.3", "gives domk, not domek", " bare-lemma", ""),
    ("3.3", "domkích", "<S|palatal>ích", "<S>ích"),
    ("3.3", "domkě", "sg,voc|loc", "sg,voc"),
    ("3.3", UNSEEN, "<S>e<C> -> <S><C>", "<S>mek -> <S>mk"),
    ("3.3", "the whole word", "<S>e<C> -> <S><C>", "ek -> k"),
    ("3.4", "missing rukách", "+ <S>ou", "<S>ou"),
    ("3.4", "overgenerated rukami", "pl,ins     <S>ama", "pl,ins + <S>ama"),
    ("3.4", "gives ruky, not ruce", "pl,nom|acc|voc=ruce", "pl,acc=ruce"),
    ("3.4", "`ama` 2 times", "noha žena paired", "noha žena paired pl,ins=nohama"),
    ("4.1", "dorms", "  <S>m -> <S>\n", ""),
    ("4.1", "parons", "ind,pres,sg ", "ind,pres "),
    ("4.1", UNSEEN, "<S>t -> <S>", "part -> par"),
    ("4.2", "dormis", "masc,sg", "masc"),
    ("4.2", "dormi", "part,past,masc,sg   <S>i then agreement", "part,past <S>i"),
    ("4.3", "comes first", "alternation D\n", "alternation D\n  <S> -> <S>d\n"),
    ("4.3", UNSEEN, "[çfhkpsşt]", "[pt]"),
    ("4.3", "nothing puts in d", "<S|D|A>n", "<S|A>n"),
    ("4.3", "angle brackets", "<voiceless>", "voiceless"),
    ("4.4", "odaın", "buffer-n|I", "I"),
    ("4.4", "gives evi", "buffer-n|I", "I|buffer-n"),
    ("4.4", UNSEEN, "[aeıioöuü]", "[au]"),
    ("5.1", "maktub", "uu", "u"),
    ("5.1", "the same string", "<C1>", "<C>", "<C2>", "<C>", "<C3>", "<C>"),
    ("5.1", "the digit 1", "<C1>", "C1", "<C2>", "C2", "<C3>", "C3"),
    ("5.2", "not tukuutib", "P=t<V1>    X=<V1><V1>", "P=ta X=aa"),
    ("5.2", "not staktab", "X=\n", "X=<V1>\n"),
    ("5.3", "alis", "]?", "]"),
    ("5.3", "not sumusulat", "<C>um<V><C><V><S>", "um<C><V><C><V><S>"),
    ("5.4", "elma", "ü]*", "ü]"),
    ("5.4", UNSEEN, "[aeıioöuü].*", "[aeio].*"),
    ("5.4", "cannot add its own words", "table noun", "table echoes"),
    ("5.5", "aab", "({1}, {}, -, a-b, {1})", "({1}, {}, -, a-, {1})\n({1}, {}, -, -b, {1})"),
    ("5.5", "aaabbb has no reading", "a-b, {1}", "a-b, {0}"),
    ("5.5", UNSEEN, "({1}, {}, -, a-b, {1})", "({1}, {}, -, a-b, {0})\n({1}, {}, -, aa-bb, {0})"),
    ("7.1", "nesl", "  boundary:   + -> ∅\n", "", "word pisa", "  + -> ∅\nword pisa"),
    ("7.1", "gives pisa, not pisal", "/ C _", "/ _"),
    ("7.1", UNSEEN, " , z -> s", ""),
    ("7.2", "adiduoti", "  epenthesis:", "  t -> d / _ + voiced\n  epenthesis:"),
    ("7.2", "apiputi", " , labial _ + labial", ""),
    ("7.2", "adgauti", "_ + voiced", "_ voiced"),
    ("7.3", "bebem", "  epenthesis:", "  k -> ∅ / V _ +\n  epenthesis:"),
    ("7.3", "iki", "V _ + V", "V _ (+) V"),
    ("7.3", "kediim", "C + _ C", "+ _ C"),
    ("7.4", "ʔoṭhin", "  harmony:", "  ū -> ō\n  harmony:"),
    ("7.4", "dubut", "(C) _", "C _"),
    # The student's own line, and the cause once.
    ("1.1", "You spell out guy", "[aeiou]", "[aeio]", "word cat",
     "({1}, {pl}, guy, guys, {0})\nword cat"),
    ("1.1", "back to an earlier label", "-Os,   {0}", "-Os, {1}"),
    ("1.1", "meaning pl, which is not declared", "pl}", "plural}", "meanings pl",
     "meanings plural"),
    ("1.3", "wrong pattern\n      line 9:  word jarní 1\n      Likewise", "jarní 3", "jarní 1"),
    ("1.3", "only 'jarni'\n      line 9:", "jarní 3", "jarni 3"),
    ("1.4", "comp is too much", "{sup},  -Nhý", "{comp,sup}, -Nhý"),
    ("2.3", "needs a second entry", "word leave verb", ""),
    ("3.1", "pl stands where sg should", "sg                 pl", "pl                 sg"),
    ("3.1", "nothing takes out the lemma's o", "  lemma <S>o\n", ""),
    ("3.1", "u where ů is needed\n      line 8:  dat", "ům", "um"),
    ("3.2", "You spell out jizva", "klrv", "klr", "\ntable",
     "  barv -> barev\n  jizv -> jizev\ntable"),
    ("3.3", "no line of yours overrides\n      line 5:  table", "hrad bare", "les bare"),
    ("3.4", "does not replace it\n      line 3:", "pl,gen     <S>ou", "pl,gen + <S>ou"),
    ("4.1", "line 7:  lemma <S>r", "lemma <S>ir", "lemma <S>r"),
    ("4.3", "t where d is needed\n      line 6:", "<voiceless>t", "<voiceless>d", "<S>d", "<S>t"),
    ("7.3", "or a rule is lacking\n      line 13:", "k -> ∅", "C -> ∅"),
    ("8.1", "d͡ʒ is [-continuant]", "/ [+strident]", "/ [+continuant -sonorant]"),
    ("8.4", "stopped: some forms could not be made", "// V[αback]", "/ V[αback]"),
    ("9.1", "but not their order\n      line 19:", "subject object <S>", "object subject <S>"),
    ("9.2", "The nearest word is Baumchen\n      line 21:", "<S|umlaut>chen", "<S>chen"),
    ("9.2", "`derive in` makes it of Tisch\n      line 22:", "person -> woman", "noun -> woman"),
    # A repair that would spoil a right form is not named.
    ("7.1", "l-drop is wrong for it, or a rule is lacking\n      line 11:", "C _ .#.", "C _"),
    ("7.3", "no rule takes out k\n      line 13:", "k -> ∅", "∅ -> k"),
    ("1.4", "at its continuation can go on", "-Nžší, {3}", "-Nžší, {4}"),
    ("7.3", "Moving one rule does not", "V _ + V", "V _ + m"),
    ("2.4", "by a type or a label\n      line 8:", "-able, {adjective}", "-ible, {adjective}"),
    ("8.4", "C₀ __\n      Likewise", "→ [αback]", "→ [-αback]"),
    ("4.3", "not wanted\n      line 10:", "<S|D|A>n", "<S|D|A|A>n"),
    ("10.3", "ev-DAn-lAr are right, but not their order", "numbers cases", "cases numbers"),
    ("10.3", "move this one above it", "  A -> e\n", "", "  harmony:", "  A -> e\n  harmony:"),
    ("1.1", "not for this one\n      line 10:", "-Cy, -Cies", "-y, -ies",
     "-Vy, -Vys", "-Vw, -Vws"),
    ("1.1", "this rule fits city beside", "[^sxzy]", "[^sxz]"),
    ("1.1", "the rules never end: a word can repeat the cycle 1 → 1\n      line 9:", "{0}", "{1}"),
    ("1.4", "If not, continue to another label", "nej-,  {3}", "nej-, {0}"),
    ("4.1", "where it is not wanted\n      line 8:", "pres,sg", "pres", "pres,pl", "past,pl"),
    ("5.3", "C can be 's' but 'sul' too", "[bdghklmnprstwy]?", ".*"),
    ("7.2", "a sequence, and not a choice", "t -> d , p -> b", "tp -> db"),
    ("7.4", "or a rule is lacking", "  lowering:    ī -> ē , ū -> ō\n", ""),
    ("8.3", "no rule changes t to d", "  assimilation:", "  # assimilation:",
     "[-sonorant] → [-voice]", "b → p, d → t"),
    ("9.1", "nothing puts in mitz\n      line 12:", "mitz<S>", "<S>"),
    ("9.2", "neut is lacking\n      line 21:", "noun -> diminutive", "noun -> noun"),
    ("1.1", "such as day, fits that one word only", "-Vy, -Vys", "day, days"),
    ("1.3", "Likewise on lines 5, 6 and 7", "#,", ","),
    ("8.2", "no different from its target", "→ [αplace]", "→ [+nasal]"),
    ("4.1", "such as part, fits that one word only", "<S>t -> <S>", "part -> par"),
    ("5.3", "V can be 'u' but '' too", "]?", "]", "[aeiou]", "[aeiou]?"),
    ("7.2", "voicing is wrong for it", "t -> d , p -> b", "t -> b , p -> d"),
    ("10.2", "or the entry must set this one apart", " pl=men", ""),
    ("5.3", "gives s where m is needed", "<C>um<V><S>", "<C><V><C><V><S>"),
    ("1.3", "write -ímu#.", "-ímu#", "-ímu$"),
    ("3.1", "not městech\n      line 9:", "<S>ech", "<S|add-ě>ch"),
    ("9.4", "nothing puts in um\n      line 8:", "C<S> -> Cum<S>", "<S>"),
    # Right forms that miss the point.
    ("7.1", "list 10 changes", "phonology\n",
     "phonology\n  b -> p , d -> t , g -> k , z -> s / _ .#.\n"),
    ("7.2", "no order of rules matters", "t -> d , p -> b / _ + voiced",
     "t -> d / _ + bg\n  p -> b / _ + dg",
     "variable voiced = [bdg]", "variable bg = [bg]\nvariable dg = [dg]"),
    ("7.3", "gives ili, not ilki", "V _ + V", "_ +"),
    ("7.3", "no rule hides why", "  epenthesis:", "  k+m -> im / V _\n  epenthesis:"),
]  # fmt: skip

# The same, for mistakes that only a tried edit tells from their look-alikes.
MENDABLE = [
    ("3.1", "this line lacks the meaning voc", "nom|acc|voc", "nom|acc"),
    ("7.4", "lacks a change for ū\n      line 12:", "ī -> ē , ū -> ō", "ī -> ē"),
    ("1.1", "one too many\n      line 14:", "word cat", "({1}, {pl}, -, -s, {0})\nword cat"),
    ("1.1", "the two sides have changed places", "-S,  -Ses", "-Ses, -S"),
    ("1.1", "C is the wrong variable", "-Vy, -Vys", "-Cy, -Cys"),
    ("1.3", "2 is the wrong label", "{3}, {masc,sg,dat}, -í", "{2}, {masc,sg,dat}, -í"),
    ("1.3", "acc is the wrong meaning", "sg,dat}, -í", "sg,acc}, -í"),
    ("1.1", "the variable S does not belong", "-Ses", "-SSes"),
    ("1.3", "without the boundary #", "#,", ","),
    ("1.4", "3 is the wrong pattern", "ý 2", "ý 3"),
    ("2.3", "noun is the wrong continuation", "-ves, {0}", "-ves, {noun}"),
    ("3.3", "this line lacks k\n      line 3:", "<S>e<C> -> <S><C>", "<S>ek -> <S>"),
    ("4.4", "wrong order\n      line 11:", "numbers possessor? cases", "cases numbers possessor?"),
    ("3.2", "this type lacks k", "klrv", "lrv"),
    ("7.3", "the change p -> ∅ is one too many", "k -> ∅", "k -> ∅ , p -> ∅"),
    ("3.3", "the variant after / is one too many", "loc   <S>u", "loc <S>u / <S>e"),
    ("9.2", "person is the wrong class of base words", "chen  noun", "chen person"),
    ("5.3", "um stands in the wrong place", "<C>um<V><C><V>", "<C><V><C>um<V>"),
    ("7.2", "b and d have changed places", "t -> d , p -> b", "t -> b , p -> d"),
    ("2.3", "each other's labels", "({noun},", "@", "({voiced},", "({noun},", "@", "({voiced},"),
    ("3.3", "bare-lemma and hrad are in the wrong order", "hrad bare-lemma", "bare-lemma hrad"),
    ("7.4", "lacks a change for ē\n      line 13:", " , ē -> e", ""),
    ("3.1", "one too many\n      line 4:", "<S>o\n", "<S>o\n  lemma <S>\n"),
    ("9.4", "V and um are in the wrong order", "C<S> -> Cum<S>", "CV<S> -> CVum<S>"),
    ("2.4", "continuation adjective does not belong", "un-,   {rev", "un-, {adjective,rev"),
    ("5.4", "must take the rest of the word", "ü].*", "ü]"),
    ("7.3", "C is the wrong symbol", "∅ / V", "∅ / C"),
    ("7.3", "this type lacks i", "V = [ei]", "V = [e]"),
    ("1.1", "this line lacks s", "-Cies", "-Cie"),
    ("7.3", "the context V _ .#. is one too many", "V _ + V", "V _ + V , V _ .#."),
    ("1.4", "0 is the wrong continuation", "nej-,  {3}", "nej-, {0}"),
    ("2.3", "a `word` line of its own", "noun\nword leave verb", "noun verb"),
    ("2.3", "needs a second entry", "word leave noun\n", ""),
    ("2.4", "the label reversed too", "{adjective}", "{reversed}"),
    ("2.4", "able and - are in the wrong order", "-able, {adj", "able-, {adj"),
    ("3.1", "a form with no ending is written <S>", "<S>\n", "-\n"),
    ("3.1", "this line has u where the forms need ů", "ům", "um"),
    ("3.2", "this type takes t", "klrv", "klrvt"),
    ("3.4", "lacks the name of an exception", "noha žena paired", "noha žena"),
    ("4.1", "each other's forms", "pres,sg", "@", "pres,pl", "pres,sg", "@", "pres,pl"),
    ("4.1", "er is the wrong ending on the left", "<S>ir", "<S>er"),
    ("4.1", "must go on to another table", "<S> then endings", "<S>"),
    ("4.2", "| means either", "masc,sg", "masc|sg"),
    ("4.3", "A and D are in the wrong order\n      line 9:", "<S|D|A>", "<S|A|D>"),
    ("4.3", "d does not belong there\n      line 5:", "<voiceless> ", "<voiceless>d "),
    ("4.4", "I is written as it stands", "|I>n", ">In"),
    ("5.2", "a where the forms need a variable", "P=st<V1>", "P=sta"),
    ("5.5", "each other's continuations", "a-b, {1}", "-, {1}", "-,   {0}", "a-b, {0}"),
    ("7.2", "on the wrong side of _", "_ + voiced", "voiced + _"),
    ("7.2", "wrong sides of the arrow", "t -> d , p -> b", "d -> t , b -> p"),
    ("8.1", "+voice has the wrong sign", "/ [-voice]", "/ [+voice]"),
    ("9.3", "verb is the wrong class of base words", "adj -> noun", "verb -> noun"),
]
UNREADABLE = [
    ("3.1", "<S|first|second>", "<S|add-ě>", "<S add-ě>"),
    ("3.1", "Between two forms write /", "<S|add-ě> / ", "<S|add-ě>|"),
    ("3.1", "a bar for or", "nom|acc|voc", "nom/acc/voc"),
    ("3.1", "no space between a stem and its ending", "<S>ech", "<S> ech"),
    ("3.1", "in angle brackets", "<S>ech", "-ech"),
    ("3.1", "After a bar stands an alternation", "extends sounds", "extends meanings"),
    ("3.4", "no spaces around =", "voc=ruce", "voc = ruce"),
    ("3.4", "name a table first", "noha žena paired", "noha paired žena"),
    ("4.2", "p3 masc fem sg pl, or declare it", "masc,sg", "m,sg"),
    ("5.1", "A comment starts with #", "a<C3>\n", "a<C3> ; office\n"),
    ("3.3", "write <S|NAME>", "<S|drop-e>", "drop-e"),
    ("3.4", "are indented", "  pl,gen", "pl,gen"),
    ("3.1", "Columns need a heading", "sg                 pl\n", "\n"),
    ("4.1", "come last", "<S> then endings", "then endings <S>"),
    ("3.4", "+ adds a variant", "+ <S>", "- <S>"),
    ("4.2", "at the start of a row", "agreement", "agreement masc,sg"),
    ("3.1", "Did you mean 'lemma'", "lemma", "lema"),
    ("3.3", "are indented", "  stem", "stem"),
    ("2.2", "no braces", "be 3", "be {3}"),
    ("5.2", "Use one of I II III V VI X", "  VI ", "  IV "),
    ("3.1", "starts with its meanings", "  ins ", "  "),
    ("4.1", "<S|first|second>", "<S|drop", "<S:drop"),
    ("7.2", "a change of its own", "t -> d , p -> b", "t,p -> d,b"),
    ("7.2", "A context follows /", "b / _", "b | _"),
    ("8.2", "the Greek letter", "α", "alpha"),
]


def run_cell(text, variables):
    """As the magic does, but without its check of the cell."""
    line, _, body = text.removeprefix("%%crs").partition("\n")
    name, *base = line.split()
    build = variables[base[-1]].extend if base else crs.parse
    variables[name] = build(f"\n{body}", name=f"<cell {name}>")
    return variables[name]


@cache
def grammars_of(part):
    [path] = FOLDER.glob(f"{part}-*.ipynb")
    variables = {}
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        if re.match(r"%%crs \w+( extends \w+)?\n", text := "".join(cell["source"])):
            run_cell(text, variables)
    return variables


def solution_of(number):
    [path] = FOLDER.glob(f"solutions/{number.partition('.')[0]}-*.md")
    section = path.read_text(encoding="utf-8").partition(f"## Exercise {number}\n")[2]
    return re.search(r"```python\n(.*?)```", section, re.DOTALL)[1]


def report_on(number, text, tries_edits=True):
    answer = run_cell(text, dict(grammars_of(number.partition(".")[0])))
    return exercise.report_on(Exercise.named(number)._task, answer, tries_edits=tries_edits)


def spoilt(number, *edits):
    text = solution_of(number)
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def each(cases):
    return pytest.mark.parametrize("case", cases, ids=lambda case: f"{case[0]} {case[1]}")


@each(WRONG)
def test_the_derivations_show_what_is_wrong(case):
    number, said, *edits = case
    text = spoilt(number, *edits)
    report = report_on(number, text, tries_edits=False)
    assert not report and said in repr(report)
    assert set(re.findall(r"<cell (\w+)>", repr(report))) <= {text.split()[1]}
    assert not re.search("--depth|try guessing|; add ", repr(report))


@pytest.mark.thorough
@each(MENDABLE)
def test_an_edit_that_passes_names_the_mistake_once(case, monkeypatch):
    monkeypatch.setattr(trials, "_MOST_SECONDS", 600)
    number, said, *edits = case
    report = report_on(number, spoilt(number, *edits))
    assert said in repr(report)
    assert len(report.groups[0][1]) == 1 and not report.warnings


def test_two_mistakes_are_both_named():
    report = repr(report_on("1.1", spoilt("1.1", "[sxz]", "[sz]", "-Cies", "-Cis")))
    assert "this type lacks x\n      line 4:" in report
    assert "this line lacks e\n      line 10:" in report
    report = report_on("1.3", spoilt("1.3", "jarní 3", "jarní 1", "-ímu#", "-ím#"))
    assert re.findall(r"line (\d+):", repr(report)) == ["6", "9"]


def test_an_edit_that_mends_only_some_forms_is_not_named():
    text = spoilt("2.3", "({voiced},", "({noun},", "leaf voiced", "leaf noun")
    assert repr(report_on("2.3", text)) == repr(report_on("2.3", text, tries_edits=False))


@each(UNREADABLE)
def test_an_error_of_notation_gets_the_remedy_that_fits(case):
    number, said, *edits = case
    with pytest.raises(crs.CrsError, match=re.escape(said)):
        report_on(number, spoilt(number, *edits))


def test_a_name_is_no_part_of_a_form():
    assert report_on("1.4", solution_of("1.4").replace("{4}", "{nej}"))
    assert report_on("3.4", solution_of("3.4").replace("paired", "ama"))


@pytest.mark.parametrize(
    ("number", "start", "steps", "said"),
    [
        (
            "1.2",
            ("nový", "neg,comp,masc,sg,acc"),
            [1, 2],
            "comp, masc and sg must still be expressed",
        ),
        ("1.2", ("nový", "masc,sg,acc"), [0, 2, 8], "not the one"),
        ("2.1", ("nejpodlejší",), [13, 4], "not the one"),
        ("2.1", ("nejpodlejší",), [11, 4, 0], "no solution"),
    ],
)
def test_a_wrong_derivation(number, start, steps, said):
    stepper = bundled("hajic").stepper(*start)
    for step in steps:
        stepper.step(step)
    assert said in repr(Exercise.named(number).check(stepper))


@pytest.mark.parametrize(
    ("number", "said", "old", "new"),
    [
        ("6.2", "lemma_of('instagramuje') gives instagramuje", ", guess=True", ""),
        ("6.2", "so it takes a guess", ", guess=True", ""),
        ("6.2", "lemma_of('ξ') raises IndexError", "if found else token", ""),
        ("6.2", "a whole reading", ".lemma", ""),
        ("6.2", "can give None", "else token", "else None"),
        ("6.2", "should choose one", "found[0].lemma", "[x.lemma for x in found]"),
        ("6.3", "after('pod', 'horou') gives nothing", '"acc", "ins"', '"acc"'),
        ("6.3", "after('a', 'horou') gives nothing", "return found\n", "return []\n"),
    ],
)
def test_a_wrong_answer_in_python(number, said, old, new):
    variables = {"czech": bundled("czech")}
    exec(solution_of(number).replace(old, new), variables)
    answer = variables[{"6.2": "lemma_of", "6.3": "after"}[number]]
    assert said in repr(Exercise.named(number).check(answer))
