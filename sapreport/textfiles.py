"""Decodes the text files that users write and export."""

import codecs
import re
from pathlib import Path

from sapreport import limits
from sapreport.errors import InputError, Problem

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# What UTF-8 makes of Western accents and punctuation. Windows-1252 text has no such sequences.
_UTF8_LETTER = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf]")
_OTHER_SCRIPT = re.compile(r"[^\0-\x7f]{5}")


def read_bytes(path: Path, error: type[InputError], most: int) -> bytes:
    """A file's content, if it has no more than `most` bytes."""
    try:
        if path.stat().st_size <= most:
            with path.open("rb") as file:
                content = file.read() if path.is_file() else file.read(most + 1)
            if len(content) <= most:
                return content
    except OSError as failure:
        reason = (failure.strerror or "unreadable").lower()
        raise error([Problem(str(path), f"cannot be read ({reason}). Check the path.")]) from None
    message = f"is over the limit of {limits.megabytes(most)}. Check that it is the right file."
    raise error([Problem(str(path), message)])


def read_text(path: Path, error: type[InputError], most: int = limits.FILE_BYTES) -> str:
    """A file's text, decoded as `decode` does it."""
    content = read_bytes(path, error, most)
    text = decode(content)
    if text is None or _is_other_code_page(content, text):
        message = "is not a text file in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8 text."
        raise error([Problem(str(path), message)])
    return text


def decode(content: bytes) -> str | None:
    """Unicode by its byte-order mark or its zero bytes, else UTF-8, else Windows-1252."""
    marked = [encoding for mark, encoding in _MARKS if content.startswith(mark)]
    for encoding in marked[:1] or _unmarked(content[:200]):
        try:
            is_mixed = encoding == "cp1252" and _UTF8_LETTER.search(content)
            text = _mixed(content) if is_mixed else content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            # \x1a is the end-of-file mark of old DOS programs.
            return text.lstrip("\ufeff").removesuffix("\x1a")
    return None


def _mixed(content: bytes) -> str:
    """UTF-8 into which some Windows-1252 has been pasted."""
    text = content.decode("utf-8", "surrogateescape")
    return re.sub(
        "[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252"), text
    )


def _is_other_code_page(content: bytes, text: str) -> bool:
    """Whether text that was read a byte a letter is in some other script."""
    return len(text) == len(content) and looks_misread(text)


def looks_misread(text: str) -> bool:
    """Whether text has a run of Windows-1252's accents, as another script read that way would."""
    runs = (run for run in _OTHER_SCRIPT.findall(text) if len(run.encode("cp1252", "ignore")) == 5)
    return any(len(set(run)) > 3 for run in runs)


def _unmarked(start: bytes) -> list[str]:
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return ["utf-16-le" if odd > even else "utf-16-be"]
    return ["utf-8", "cp1252"]
