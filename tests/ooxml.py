"""Checks on Word files, for any test."""

from itertools import takewhile
from pathlib import Path
from zipfile import ZipFile

from lxml import etree

NAMESPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "r": "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
}


def assert_valid(path: Path) -> None:
    """Fail, listing the reasons, unless openxml-audit accepts the file."""
    from openxml_audit import OpenXmlValidator

    result = OpenXmlValidator().validate(path)
    assert result.is_valid, "\n".join([f"{path} is not valid:", *map(str, result.errors[:20])])


def faults(path: Path) -> set[tuple[str, str]]:
    """What openxml-audit finds wrong with each part. Other programs' files often have something."""
    from openxml_audit import OpenXmlValidator

    errors = OpenXmlValidator(max_errors=0).validate(path).errors
    return {(error.part_uri, error.description) for error in errors}


def part(path: Path, name: str = "word/document.xml") -> etree._Element:
    """The root element of one part of a Word file."""
    with ZipFile(path) as package:
        return etree.fromstring(package.read(name))


def find(element: etree._Element, xpath: str) -> list:
    """The matches of an XPath that uses the prefixes `w` and `r`."""
    return element.xpath(xpath, namespaces=NAMESPACES)


def text_of(element: etree._Element) -> str:
    """All the text under an element, with a line feed for each line break."""
    return "".join(
        "\n" if node.tag.endswith("}br") else node.text or ""
        for node in find(element, ".//w:t | .//w:br")
    )


def bookmarked(element: etree._Element, name: str) -> str:
    """The text inside a bookmark that starts and ends in one paragraph."""
    (start,) = find(element, f".//w:bookmarkStart[@w:name='{name}']")
    end = f"w:bookmarkEnd[@w:id='{find(start, '@w:id')[0]}']"
    return "".join(map(text_of, find(start, f"following-sibling::w:r[following-sibling::{end}]")))


def references(element: etree._Element) -> list[tuple[str, str]]:
    """What each REF field shows, and what Word would update it to."""
    found = []
    for code in find(element, ".//w:instrText[starts-with(., ' REF ')]"):
        _, *rest = find(code, "../following-sibling::w:r")
        shown = "".join(map(text_of, takewhile(lambda run: not find(run, "w:fldChar"), rest)))
        found.append((shown.replace("\u00a0", " "), bookmarked(element, code.text.split()[1])))
    return found
