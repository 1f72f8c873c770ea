"""From the bytes that a person saved to the events of the YAML that they meant."""

import codecs
import json
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from platebook.errors import InputError

_LONGEST = 2000  # characters of a line that is worth a second look
_DEEPEST = 50  # far past what a reader accepts; libyaml slows down with the depth
_FREE_TEXT = re.compile(r"( *(?:- +)?(?:title|edition|name): +)(\S.*)")
_TIGHT = re.compile(r"^( *(?:- +)?\w[\w-]*:)(?=[^\s:/\\])")
_TIGHT_IN_BRACES = re.compile(r"""((?<!\w)"[^"]*"|(?<!\w)'[^']*')|([{,] *\w[\w-]*:)(?=[^\s:/\\])""")
_FILE_NAME = re.compile(
    r"( *(?:-|floors:) +)(?!(?:name|floor|title):)"
    r"([^\s\"'\[{#&*](?:(?!\.ya?ml|: +[\[{]| # ).)*\.ya?ml)(?: +#.*)?"
)
_COMMENT = re.compile(r" {2,}#| #+(?: (?!\d+ *(?:$|#))|$)")  # not that of "Bay #3" or "Bay # 3"
_BARE_LIST = re.compile(r"( *\w+: +)([\[{][^#]*[\]}] *, *[\[{][^#]*[\]}]),? *(?:#.*)?")
_HINTS = (
    (r'"[^"]*\\', "In double quotes a backslash is special: write / in a path"),
    ("[“”‘’]", "Use straight quotes"),
    (r"[\]}] *, *[\[{]", "Put the whole list in brackets: [[0, 0], [6, 0]]"),
    (r"^ *[\w-]+( *=|:\S| +[^:]*$)", "Write a key, a colon, a space and the value"),
    (r"[\[{][^\]}]* #|: [^\[{]*:( |$)|: +[@`%*&!|>]", 'Put text that holds : or # in "quotes"'),
)


def decoded(raw: bytes, source: str) -> str:
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf", b"%PDF")):
        raise InputError(f"{source}: this is a workbook, a document or a zip; expected YAML text")
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in raw[:2]:
        encodings = ["utf-16-be" if raw[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            return raw.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise InputError(f"{source}: this is not text in UTF-8, UTF-16 or Windows-1252")


def events(text: str, source: str) -> Iterator[Any]:
    """libyaml is ten times quicker. ruamel.yaml takes all of YAML 1.2, and names faults better."""
    import yaml

    lines = list(_as_meant(_lines(text, source)))
    try:
        found, depth = [], 0
        for event in yaml.parse("\n".join(lines), yaml.CBaseLoader):
            found.append(event)
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            if depth > _DEEPEST:
                break
        return iter(found)
    except (yaml.YAMLError, UnicodeError, AttributeError):  # the last, where it lacks libyaml
        return _careful_events(lines, source)


def _careful_events(lines: list[str], source: str) -> Iterator[Any]:
    from ruamel.yaml import YAML, YAMLError

    text = "\n".join(lines)
    try:
        yield from YAML(typ="safe", pure=True).parse(text)
    except YAMLError as error:
        mark, start = (getattr(error, f"{part}_mark", None) for part in ("problem", "context"))
        row = mark.line if mark else text.count("\n", 0, getattr(error, "position", 0))
        problem = getattr(error, "problem", None) or getattr(error, "reason", "")
        context, rows = getattr(error, "context", None) or "", [row]
        if start and start.line < row and "block" not in context:
            problem, rows = f"{problem}, {context} from line {start.line + 1}", [start.line, row]
        suspects = [lines[k][:_LONGEST] for k in rows if k < len(lines)]
        hints = (f". {hint}" for line in suspects for sign, hint in _HINTS if re.search(sign, line))
        raise InputError(
            f"{source}, line {row + 1}: this is not valid YAML ({problem}){next(hints, '')}"
        ) from None


def _lines(text: str, source: str) -> list[str]:
    text = re.sub("[\u00a0\u2007\u202f]", " ", re.sub("\r\n?", "\n", text)).rstrip("\x1a")
    text = re.sub("[\ufeff\u200b]", "", text)  # unseen, and left by pasting
    text = re.sub(r"(?m)^```\w* *$", "", text)  # copied with an example from the manual
    for number, line in enumerate(text.split("\n"), 1):
        if re.match(r" *\t\s*[^\s#]", line):
            raise InputError(f"{source}, line {number}: a tab indents this line; use spaces")
    # Elsewhere a tab outside quotes is just a space, which the parser would not accept.
    text = re.sub(r"""("[^"\n]*"|'[^'\n]*')|\t""", lambda found: found[1] or "  ", text)
    return text.split("\n")


def _as_meant(lines: list[str]) -> Iterator[str]:
    """Add what YAML wants: a space after a key, quotes round text with : or #, outer brackets."""
    key, depth = "", 0  # the top-level key, and how many brackets are open
    for line in lines:
        key = found[1] if (found := re.match(r"(\w+):", line)) else key
        if depth <= 0 and len(line) < _LONGEST:
            if key not in ("floors", "title") or not line.startswith((" ", "-")):
                line = _TIGHT.sub(r"\1 ", line)
            if (found := _FREE_TEXT.fullmatch(line)) and not _opened(found[2]):
                yield found[1] + _quoted(found[2])
                continue
            if key == "floors" and (found := _FILE_NAME.fullmatch(line.rstrip())):
                line = found[1] + json.dumps(found[2], ensure_ascii=False)
            elif found := _BARE_LIST.fullmatch(line):
                line = f"{found[1]}[{found[2]}]" if _is_listed(found[2]) else line
        if key != "floors" and "{" in line:
            line = _TIGHT_IN_BRACES.sub(lambda found: found[1] or f"{found[2]} ", line)
        depth = max(0, depth + _unclosed(line))
        yield line


def _unclosed(line: str) -> int:
    code = re.sub(r"""(?<!\w)("[^"]*"|'[^']*')|(^| )#.*""", "", line)
    return sum(map(code.count, "[{")) - sum(map(code.count, "]}"))


def _opened(value: str) -> bool:
    return value[0] in "[{" and _unclosed(value) > 0


def _is_listed(text: str) -> bool:
    """Whether several bracketed values stand side by side, with no brackets around them all."""
    depths = list(accumulate((c in "[{") - (c in "]}") for c in text))
    return depths[-1] == 0 and 0 in depths[:-1]


def _quoted(value: str) -> str:
    text = _COMMENT.split(f" {value}")[0].strip()
    is_yaml = re.fullmatch(r"[|>][-+\d]*|[&*]\w+.*|!.*|\[.*\]|\{.*\}", text)
    if is_yaml or not re.search(r":( |$)|#|^[-?] |^[\[\]{}@`%*&|>,]", text) or text[0] in "\"'":
        return value
    return json.dumps(text, ensure_ascii=False)
