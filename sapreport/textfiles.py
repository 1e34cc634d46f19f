"""Decodes the text files that users write and export."""

import codecs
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
    text = decode(read_bytes(path, error, most))
    if text is None:
        message = "is not a text file in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8 text."
        raise error([Problem(str(path), message)])
    return text


def decode(content: bytes) -> str | None:
    """Unicode by its byte-order mark or its zero bytes, else UTF-8, else Windows-1252."""
    marked = [encoding for mark, encoding in _MARKS if content.startswith(mark)]
    for encoding in marked[:1] or _unmarked(content[:200]):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            # \x1a is the end-of-file mark of old DOS programs.
            return text.lstrip("\ufeff").removesuffix("\x1a")
    return None


def _unmarked(start: bytes) -> list[str]:
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return ["utf-16-le" if odd > even else "utf-16-be"]
    return ["utf-8", "cp1252"]
