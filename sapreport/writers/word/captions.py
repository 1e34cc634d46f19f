"""The paragraphs above and below a table or figure."""

import hashlib
import re
from string import ascii_lowercase

from sapreport.displays.report import Display, Note
from sapreport.displays.table import Table
from sapreport.writers.word.markup import KEEP_NEXT, field, paragraph, run

# pandoc numbers its bookmarks upwards from a few dozen, and Word's ids end at 2**31.
_BOOKMARK_IDS = range(10**9, 2 * 10**9)
_LAST_NUMBER = re.compile(r"(.*?)([1-9][0-9]{0,3}|0)([^0-9]*)", re.DOTALL)
_LAST_LETTER = re.compile("(.*)([A-Za-z])(.*)", re.DOTALL)

_MOST_CHARACTERS_KEPT_TOGETHER = 400


def bookmark(display_id: str, number_only: bool = False) -> str:
    """The name of the bookmark around a display's label, or around only its number.

    Word allows 40 letters, digits and underscores, starting with a letter, and ignores case. The
    suffix keeps apart ids that these rules would make the same.
    """
    name = re.sub("[^A-Za-z0-9]", "_", display_id)
    if not name[:1].isalpha():
        name = f"sap_{name}"
    return f"{name[:29]}_{_digest(display_id):08x}{'_n' * number_only}"


def _digest(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode(errors="replace")).digest()[:4])


def _bookmarked(name: str, runs: str) -> str:
    number = _BOOKMARK_IDS[_digest(name) % len(_BOOKMARK_IDS)]
    start = f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>'
    return f'{start}{runs}<w:bookmarkEnd w:id="{number}"/>'


def _number_xml(series: str, number: str) -> str:
    """The number as a field, by which Word knows a caption.

    The field restarts at the plan's number, so updating it changes nothing. In 12.1.3 or S3a it
    is the 3, and where there is no digit it is the last letter.
    """
    if not (parts := _LAST_NUMBER.fullmatch(number) or _LAST_LETTER.fullmatch(number)):
        return run(number)
    before, shown, after = parts.groups()
    form, count = "ARABIC", shown
    if shown.isalpha():
        form = "ALPHABETIC" if shown.isupper() else "alphabetic"
        count = str(1 + ascii_lowercase.index(shown.lower()))
    return run(before) + field(rf"SEQ {series} \* {form} \r {count}", shown) + run(after)


def caption_xml(display: Display) -> str:
    """The bookmarked caption and the subtitle, kept with the table or figure below them."""
    if not display.number:
        return paragraph("TableCaption", run(display.title), KEEP_NEXT)
    is_table = isinstance(display.body, Table)
    number = _number_xml("Table" if is_table else "Figure", display.number)
    label = run(display.label.removesuffix(display.number))
    label += _bookmarked(bookmark(display.id, number_only=True), number)
    rest = run(display.caption.removeprefix(display.label))
    runs = _bookmarked(bookmark(display.id), label) + rest
    caption = paragraph("TableCaption" if is_table else "ImageCaption", runs, KEEP_NEXT)
    if not display.subtitle:
        return caption
    return caption + paragraph("CaptionSubtitle", run(display.subtitle), KEEP_NEXT)


def reference_xml(display: Display, number_only: bool) -> str:
    """A cross-reference that follows the caption when Word updates it."""
    code = rf"REF {bookmark(display.id, number_only)} \h \* MERGEFORMAT"
    return field(code, reference_text(display, number_only))


def reference_text(display: Display, number_only: bool) -> str:
    """What a cross-reference reads, kept on one line."""
    return (display.number if number_only else display.label).replace(" ", "\u00a0")


def notes_xml(display: Display, section: str = "") -> str:
    """The notes, or a hairline paragraph if there are none, as Word wants one after a table.

    A `section` from `section_xml` ends with the last paragraph, and so needs none of its own
    that could spill on to a blank page.
    """
    if not display.notes:
        return paragraph("TableEnd", properties=section)
    *others, last = display.notes
    # Long notes kept in one block would all leave the table's page if the block did not fit there.
    is_short = sum(len(note.text) for note in display.notes) <= _MOST_CHARACTERS_KEPT_TOGETHER
    keep = KEEP_NEXT if is_short or not isinstance(display.body, Table) else ""
    return "".join(_note(note, keep) for note in others) + _note(last, section)


def _note(note: Note, properties: str) -> str:
    text = f" {note.text}" if note.mark else note.text
    return paragraph("TableNote", run(note.mark, "TableMark") + run(text), properties)
