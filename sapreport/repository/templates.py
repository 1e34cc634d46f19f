"""The Word templates of a trial's data quality report and its cover letter."""

from pathlib import Path

from sapreport.displays.report import Look, Report
from sapreport.errors import SapreportError, listed
from sapreport.modes import Mode
from sapreport.repository.folder import TEMPLATES, Folder
from sapreport.writers.word.document import document, section_xml
from sapreport.writers.word.filling import Package
from sapreport.writers.word.markup import paragraph, run

_GAP = '<w:spacing w:before="360"/>'
_SIGNATURE = '<w:spacing w:before="900"/>'


def _text(text: str, style: str = "BodyText", properties: str = "") -> str:
    return paragraph(style, run(text), properties)


def _report() -> list[str]:
    return [
        _text("Data quality report: {{ trial }}", "Title"),
        _text("{{ date }}", "Date"),
        _text("Summary", "Heading1"),
        _text(
            "This report describes the trial's data as the repository holds them, so that the "
            "custodian can compare them with the trial's own records. They were loaded on "
            "{{ loaded }}, for {{ participants }}. {{ left-out }}"
        ),
        _text("{{ verification }} {{ query-summary }}"),
        _text("Participants and outcomes", "Heading1"),
        _text("{{ tbl-participants? }}"),
        _text("{{ tbl-outcomes? }}"),
        _text("How the data were mapped", "Heading1"),
        _text("{{ tbl-visits? }}"),
        _text("{{ tbl-mapping? }}"),
        _text("{{ tbl-files }}"),
        _text("Appendix: queries", "Heading1"),
        _text("{{ tbl-queries? }}"),
    ]


def _letter() -> list[str]:
    return [
        _text("[Sender's address]"),
        _text("[Custodian's name and address]", properties=_GAP),
        _text("{{ date }}", properties=_GAP),
        _text("Dear [custodian's name],", properties=_GAP),
        _text("Data quality report: {{ trial }}", "Heading2"),
        _text(
            "Thank you for sharing this trial's data. We have loaded the records of "
            "{{ participants }} into the repository, and enclose a report that summarises their "
            "characteristics and their outcomes at each visit."
        ),
        _text(
            "Please compare the report with your own records, and tell us of any difference or of "
            "any variable or visit that we have misread."
        ),
        _text("{{ query-summary }} {{ request }} Your own files have not been changed."),
        _text("Yours sincerely,", properties=_GAP),
        _text("[Name]\nPrincipal investigator, {{ repository }}", properties=_SIGNATURE),
        _text("Enclosed: {{ enclosures }}", properties=_GAP),
    ]


BUILT_IN = {"quality-report.docx": _report, "cover-letter.docx": _letter}


def _built_in(name: str, look: Look) -> bytes:
    blank = Report("", Mode.FINAL, (), look=look)
    body = "".join(BUILT_IN[name]()) + section_xml(blank, landscape=False)
    return document(blank, body, header="{{ repository }}")


def open_template(folder: Folder, name: str) -> Package:
    """The folder's own template of this name, or else the one that ships."""
    own = folder.path / TEMPLATES / name
    if own.exists():
        return Package(own.read_bytes(), str(own))
    return Package(_built_in(name, Look(paper=folder.settings.paper)), name)


def copy_templates(folder: Folder) -> list[Path]:
    """Put those that the folder lacks in it, for editing."""
    paths = [folder.path / TEMPLATES / name for name in BUILT_IN]
    if not (absent := [path for path in paths if not path.exists()]):
        raise SapreportError(f"{listed(map(str, paths))} are already there. Edit those.")
    for path in absent:
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(_built_in(path.name, Look(paper=folder.settings.paper)))
    return absent
