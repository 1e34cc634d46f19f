"""A Word file's parts. Any that is not changed is written back byte for byte."""

import posixpath
import zlib
from io import BytesIO
from itertools import count
from urllib.parse import unquote
from zipfile import BadZipFile, ZipFile

from lxml import etree

from sapreport.errors import SapreportError
from sapreport.writers.word.document import zipped
from sapreport.writers.word.filling.elements import NAMESPACES, Element, W

_TYPES = "[Content_Types].xml"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_MOST_BYTES = 2**30
_SAVE_AS = "Open it in Word and save it as a Word Document (.docx)."
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True)


class Package:
    """A .docx or .dotx in memory. Messages call it `name`."""

    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        self._parts = self._unzipped(content)
        self._roots: dict[str, Element] = {}
        self._as_read: dict[str, bytes] = {}
        self.main = self._main_part()

    def _refusal(self, reason: str) -> SapreportError:
        return SapreportError(f"{self.name}: {reason}")

    def _unzipped(self, content: bytes) -> dict[str, bytes]:
        if content.startswith(_COMPOUND_FILE):
            if "EncryptedPackage".encode("utf-16-le") in content:
                raise self._refusal("The file is encrypted. Save a copy without a password.")
            raise self._refusal(f"This is an old .doc file. {_SAVE_AS}")
        try:
            with ZipFile(BytesIO(content)) as archive:
                entries = [entry for entry in archive.infolist() if not entry.is_dir()]
                if any(entry.flag_bits & 1 for entry in entries):
                    raise self._refusal("The file is encrypted. Save a copy without a password.")
                if sum(entry.file_size for entry in entries) > _MOST_BYTES:
                    raise self._refusal("The file holds over 1 GB. Take out its largest pictures.")
                return {entry.filename: archive.read(entry) for entry in entries}
        except (BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError):
            raise self._refusal(f"The file is damaged, or is not a Word file. {_SAVE_AS}") from None

    def _main_part(self) -> str:
        main = next(iter(self.related("officeDocument", "").values()), "")
        kinds = [each for each in self.root(_TYPES) if each.get("PartName") == f"/{main}"]
        if any("macroEnabled" in each.get("ContentType", "") for each in kinds):
            raise self._refusal(f"The file may hold macros. {_SAVE_AS}")
        if not main or self.root(main).find(W + "body") is None:
            raise self._refusal(f"This is not an ordinary Word file. {_SAVE_AS}")
        for kind in kinds:  # A .dotx differs from a .docx only here.
            kind.set("ContentType", f"{_WORD}.document.main+xml")
        return main

    def root(self, part: str) -> Element:
        """The XML of a part. Changes to it are saved."""
        if part not in self._roots:
            try:
                root = etree.fromstring(self._parts[part], _PARSER)
            except (KeyError, etree.XMLSyntaxError):
                root = None
            if root is None or root.getroottree().docinfo.doctype:
                reason = f"The file is damaged, or is not a Word file: {part} cannot be read."
                raise self._refusal(f"{reason} {_SAVE_AS}")
            self._roots[part], self._as_read[part] = root, _serialised(root)
        return self._roots[part]

    def related(self, kind: str, source: str | None = None) -> dict[str, str]:
        """By id, the parts of one kind, such as ``header``, that the document or `source` uses."""
        source = self.main if source is None else source
        if _relationships_of(source) not in self._parts:
            return {}
        folder = "/" + posixpath.dirname(source)
        return {
            link.get("Id"): self._spelt(posixpath.join(folder, link.get("Target", "")))
            for link in self.root(_relationships_of(source))
            if link.get("Type", "").endswith(f"/{kind}") and link.get("TargetMode") != "External"
        }

    def _spelt(self, path: str) -> str:
        """A part's name as the archive has it, since neither case nor escaping counts."""
        name = posixpath.normpath(path).lstrip("/")
        alike = (each for each in self._parts if unquote(each).lower() == unquote(name).lower())
        return next(alike, name)

    def single(self, kind: str) -> Element:
        """The document's styles, settings or numbering, which are added if it has none."""
        if not self.related(kind):
            self.add(kind, f'<w:{kind} xmlns:w="{NAMESPACES["w"]}"/>'.encode())
        return self.root(next(iter(self.related(kind).values())))

    def add(self, kind: str, content: bytes, source: str | None = None) -> str:
        """Add an XML part or a PNG ``image`` for the document or `source`, and return its id."""
        source, is_image = source or self.main, kind == "image"
        pattern = "media/figure{}.png" if is_image else f"{kind}{{}}.xml"
        folder = posixpath.dirname(source)
        targets = (pattern.format(n or "") for n in count(1 if kind in ("image", "header") else 0))
        taken = {name.lower() for name in self._parts}
        target = next(each for each in targets if posixpath.join(folder, each).lower() not in taken)
        part = posixpath.join(folder, target)
        self._parts[part] = content
        content_type = "image/png" if is_image else f"{_WORD}.{kind}+xml"
        _append(self.root(_TYPES), "Override", PartName=f"/{part}", ContentType=content_type)
        empty = f'<Relationships xmlns="{_RELATIONSHIPS}"/>'.encode()
        self._parts.setdefault(_relationships_of(source), empty)
        links = self.root(_relationships_of(source))
        used = {link.get("Id") for link in links}
        link_id = next(f"rId{n}" for n in count(1) if f"rId{n}" not in used)
        _append(links, "Relationship", Id=link_id, Type=f"{NAMESPACES['r']}/{kind}", Target=target)
        return link_id

    def saved(self) -> bytes:
        """The file as it now stands."""
        written = {part: _serialised(root) for part, root in self._roots.items()}
        changed = {part: xml for part, xml in written.items() if xml != self._as_read[part]}
        return zipped(self._parts | changed)


def _relationships_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _append(parent: Element, name: str, **attributes: str) -> None:
    etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, name), attributes)


def _serialised(root: Element) -> bytes:
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True))
