"""Translation memories in TMX 1.4."""

import re
from collections.abc import Iterable, Mapping
from importlib.metadata import version
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, SubElement, indent, tostring

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from firmware_app._errors import WaywordError
from firmware_app.field._code_pages import decode_saved
from firmware_app.field._language_names import language_named
from firmware_app.field._spreadsheets import Row

_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_DECLARATION = re.compile(r"\s*<\?xml[^>]*\?>")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_OPENING = re.compile(rb"\W{0,200}<(\?xml|!DOCTYPE|tmx|!--)", re.IGNORECASE)
_FORMATTING = frozenset({"bpt", "ept", "it", "ph", "ut"})  # these hold the original document's markup


def is_tmx(data: bytes) -> bool:
    return bool(_OPENING.match(data[:2000].replace(b"\0", b"")))


def read_tmx(data: bytes, path: Path, encoding: str | None = None) -> list[Row]:
    """A row for each unit: its texts by language code, and its `x-` properties by name."""
    text = _decoded(data, path, encoding)
    try:
        root = fromstring(_DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text, count=1))
    except ParseError as error:
        raise WaywordError(f"{path} is not well-formed XML ({error}); mend it, or export it again") from None
    except DefusedXmlException:
        raise WaywordError(
            f"{path} declares XML entities, which are not read; export it without them"
        ) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2].lower()
    if root.tag != "tmx":
        raise WaywordError(f"{path} is XML, but not TMX; save it as TMX, XLSX or CSV")
    return [_row(number, unit) for number, unit in enumerate(root.iter("tu"), 1)]


def _decoded(data: bytes, path: Path, encoding: str | None) -> str:
    """An editor that saves a file as Unicode leaves its declaration as it was."""
    declared = _DECLARED.match(data)
    if declared and not encoding and not declared[1].lower().startswith(b"utf"):
        try:
            data.decode()
        except UnicodeDecodeError:
            encoding = declared[1].decode()
    return decode_saved(data, str(path), encoding)


def _row(number: int, unit: Element) -> Row:
    cells = {
        prop.get("type", "").removeprefix("x-wayword-"): (prop.text or "").strip()
        for prop in unit.findall("prop")
        if prop.get("type", "").startswith("x-wayword-")
    }
    fault = ""
    for variant in unit.findall("tuv"):
        name = variant.get(_LANG) or variant.get("lang") or ""
        segments = variant.findall("seg")
        if len(segments) > 1 or not name:
            fault = "each <tuv> needs an xml:lang and one <seg>"
        elif segments and (code := language_named(name)) and not cells.get(code):  # en-US before en-GB
            cells[code] = _text(segments[0]).strip()
    return Row(number, cells, fault)


def _text(element: Element) -> str:
    text = ""
    waiting: list[Element | str] = [element]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            text += item
        elif item.tag in _FORMATTING:
            text += " " * bool(re.match(r"<br\b", item.text or ""))
        else:
            text += item.text or ""
            waiting += [part for child in reversed(item) for part in (child.tail or "", child)]
    return text


def as_tmx(units: Iterable[tuple[Mapping[str, str], Mapping[str, str]]]) -> bytes:
    """Each unit has its texts by language code, the source first, and its properties."""
    root = Element("tmx", version="1.4")
    about = {"creationtool": "Wayword", "creationtoolversion": version("wayword"), "o-tmf": "Wayword"}
    SubElement(
        root, "header", about, segtype="sentence", adminlang="en", srclang="*all*", datatype="plaintext"
    )
    body = SubElement(root, "body")
    for texts, properties in units:
        unit = SubElement(body, "tu", srclang=next(iter(texts)))
        for name, value in properties.items():
            if value:
                SubElement(unit, "prop", type=f"x-wayword-{name}").text = value
        for code, text in texts.items():
            SubElement(SubElement(unit, "tuv", {_LANG: code}), "seg").text = text
    indent(root)
    return bytes(tostring(root, encoding="UTF-8", xml_declaration=True)) + b"\n"
