"""A parser and type checker for the part of GF that the export uses, after its reference manual.

No package registry has GF's compiler, so this stands in for it.
"""

import re

_TOKEN = re.compile(
    r"""\s+|--.*|(
        '(?:[^'\\\n]|\\['\\])+' | [A-Za-z_][A-Za-z0-9_']* | "(?:[^"\\\n]|\\["\\'nt])*"
        | => | \+\+ | [][{};:=|]
    )""",
    re.VERBOSE,
)
_KEYWORDS = """
    PType Str Strs Tok Type abstract case cat concrete data def flags fun in incomplete instance
    interface let lin lincat lindef linref of open oper param pattern pre printname resource strs
    table transfer variants where with _
"""


def read_resource(text):
    """The module's name and, for each operation, its inherent values and its table."""
    reader = _Reader(text)
    reader.expect("resource")
    name = reader.name()
    reader.expect("=", "{", "flags", "coding", "=", "utf8", ";")
    parameters, operations, names = {}, {}, []
    while not reader.skip("}"):
        is_parameter = reader.skip("param") or reader.expect("oper")
        names.append(reader.name())
        if is_parameter:
            reader.expect("=")
            constructors = reader.separated(reader.names, "|")
            parameters[names[-1]] = {first: rest for first, *rest in constructors}
            names += [first for first, *_ in constructors]
        else:
            operations[names[-1]] = reader.operation()
        reader.expect(";")
    assert not reader.tokens
    assert len(names) == len(set(names))
    return name, {key: _checked(parameters, *each) for key, each in operations.items()}


def _checked(parameters, form_type, types, table, values):
    assert [label for label, _ in types] == [label for label, _ in values]
    assert len({"s", *dict(types)}) == len(types) + 1
    for (_, kind), (_, value) in zip(types, values, strict=True):
        assert parameters[kind][value] == []
    for constructor, *arguments in table:
        for kind, value in zip(parameters[form_type][constructor], arguments, strict=True):
            assert parameters[kind][value] == []
    return [value for _, value in values], table


class _Reader:
    def __init__(self, text):
        assert not _TOKEN.sub("", text)
        self.tokens = [token for token in _TOKEN.findall(text) if token][::-1]

    def skip(self, token):
        return self.tokens[-1] == token and bool(self.tokens.pop())

    def expect(self, *tokens):
        assert tuple(self.tokens.pop() for _ in tokens) == tokens

    def separated(self, read, separator):
        items = [read()]
        while self.skip(separator):
            items.append(read())
        return items

    def at_name(self):
        return re.match("[A-Za-z_']", self.tokens[-1]) and self.tokens[-1] not in _KEYWORDS.split()

    def name(self):
        assert self.at_name(), self.tokens[-1]
        token = self.tokens.pop()
        return _unquoted(token) if token[0] == "'" else token

    def names(self):
        return (self.name(), *(self.names() if self.at_name() else ()))

    def fields(self, sign):
        fields = []
        while self.skip(";"):
            label = self.name()
            self.expect(sign)
            fields.append((label, self.name()))
        self.expect("}")
        return fields

    def operation(self):
        self.expect(":", "{", "s", ":")
        form_type = self.name()
        self.expect("=>", "Str")
        types, table = self.fields(":"), {}
        self.expect("=", "{", "s", "=", "table", "{")
        while not self.skip("_"):
            pattern = self.names()
            assert pattern not in table
            self.expect("=>")
            table[pattern] = self.variants()
            self.expect(";")
        self.expect("=>", "variants", "{", "}", "}")
        return form_type, types, table, self.fields("=")

    def variants(self):
        if not self.skip("variants"):
            return [self.string()]
        self.expect("{")
        forms = self.separated(self.string, ";")
        self.expect("}")
        return forms

    def string(self):
        if self.skip("["):
            self.expect("]")
            return ""
        tokens = self.separated(self.tokens.pop, "++")
        assert all(token[0] == '"' for token in tokens)
        return " ".join(map(_unquoted, tokens))


def _unquoted(token):
    return re.sub(r"\\(.)", lambda m: {"n": "\n", "t": "\t"}.get(m[1], m[1]), token[1:-1])
