"""What the quiz formats share: XML that holds any text, tolerances, and the order of options."""

import re
from random import Random
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from grader.sheets.quiz import Option, QuizPart

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def add(parent: Element, tag: str, text: str | None = None, **attributes: str) -> Element:
    """Append an element and return it."""
    element = SubElement(parent, tag, attributes)
    element.text = text
    return element


def serialised(root: Element) -> bytes:
    """Return a document, less the control characters that XML cannot hold."""
    indent(root)
    text = _NOT_XML.sub(" ", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


def tolerance(value: float) -> float:
    """Allow for two decimals, and for working with rounded roots where the value is no fraction."""
    return 0.011 if abs(value * 64 - round(value * 64)) < 1e-6 else 0.03


def in_order(part: QuizPart, variant: str) -> list[Option]:
    """Return a part's options in an order that does not tell which is right."""
    options = [part.right, *part.wrong]
    if part.kind == "truth":
        return sorted(options, key=lambda option: not option.value)
    Random(ascii((variant, part.right.spans))).shuffle(options)
    return options
