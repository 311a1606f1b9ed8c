"""Plain text as LaTeX source that prints it as typed, in ASCII and with no package."""

import unicodedata

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi "
    "- pi varsigma sigma tau upsilon varphi chi psi omega"
)
_MATH = {
    **{chr(ord("α") + i): f"\\{name}" for i, name in enumerate(_GREEK.split()) if name != "-"},
    **{character: character for character in "<>|"},
    "{": r"\{",
    "}": r"\}",
    "\\": r"\backslash",
    "−": "-",
    "′": "{}'",
    "×": r"\times",
    "·": r"\cdot",
    "≤": r"\leq",
    "≥": r"\geq",
    "≠": r"\neq",
    "≈": r"\approx",
    "∩": r"\cap",
    "∪": r"\cup",
    "∖": r"\setminus",
    "∈": r"\in",
    "⊆": r"\subseteq",
    "∅": r"\emptyset",
    "→": r"\rightarrow",
    "←": r"\leftarrow",
    "↔": r"\leftrightarrow",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
}
_REPLACEMENTS = {
    **{character: f"\\ensuremath{{{source}}}" for character, source in _MATH.items()},
    **{character: f"\\{character}" for character in "#%& "},
    # The typewriter font is the only standard one that has these as they look on a keyboard.
    **{
        character: f"{{\\usefont{{OT1}}{{cmtt}}{{m}}{{n}}\\char{position}}}"
        for character, position in {"_": 95, "^": 94, "~": 126, '"': 34, "`": 18}.items()
    },
    "$": r"{\char36}",
    # The braces keep two of these from joining into a dash or a quotation mark.
    "-": "-{}",
    "'": "'{}",
    "’": "'{}",
    "–": "--{}",
    "—": "---{}",
    "“": "{``}",
    "”": "{''}",
    "…": r"\ldots{}",
    # Unicode has no subscript A, so a small capital stands for it.
    "ᴀ": r"\textsubscript{A}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))
_DOTLESS_I = r"\i"
_SCRIPTS = {"<sub>": r"\textsubscript", "<super>": r"\textsuperscript"}


def latex(text: str) -> str | None:
    r"""None if LaTeX's standard fonts lack one of the characters.

    >>> print(latex("B₁ ≤ 50%"), latex("Fürer"), latex("Эрдёш"))
    B\textsubscript{1}\ \ensuremath{\leq}\ 50\% F\"{u}rer None
    """
    pieces = [_character(character) for character in unicodedata.normalize("NFC", text)]
    return None if None in pieces else "".join(filter(None, pieces))


def _character(character: str) -> str | None:
    if character in _REPLACEMENTS:
        return _REPLACEMENTS[character]
    if character.isascii():
        return character
    match unicodedata.decomposition(character).split():
        case [tag, code] if tag in _SCRIPTS:
            inner = _character(chr(int(code, 16)))
            return inner and f"{_SCRIPTS[tag]}{{{inner}}}"
    parts = unicodedata.normalize("NFD", character)
    letter, marks = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and (accent := _ACCENTS.get(marks)):
        return f"\\{accent}{{{letter.replace('i', _DOTLESS_I)}}}"
    return None
