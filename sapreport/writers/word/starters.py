"""The Word templates that ship. Each suits any plan, and is a start for a unit's own."""

from sapreport.displays.report import Look, Report
from sapreport.errors import SapreportError, suggest
from sapreport.modes import Mode
from sapreport.writers.geometry import Setting
from sapreport.writers.word.document import document, section_xml
from sapreport.writers.word.markup import KEEP_NEXT, paragraph, run, twips

_NEW_PAGE = "<w:pageBreakBefore/>"
_ROLES = (
    "Chief investigator",
    "Trial statistician",
    "Senior statistician",
    "Chair of the trial steering committee",
)
_SIGNATURE_COLUMNS = {"Role": 0.28, "Name": 0.25, "Signature": 0.31, "Date": 0.16}


def _text(text: str, style: str = "BodyText", properties: str = "") -> str:
    return paragraph(style, run(text), properties)


def _under(heading: str, text: str, level: int = 1) -> str:
    return _text(heading, f"Heading{level}") + _text(text)


def _title() -> list[str]:
    return [_text("{{ sap-title }}", "Title"), _text("{{ sap-subtitle? }}", "Subtitle")]


def _manuscript(_: Look) -> list[str]:
    return [
        *_title(),
        _text("[Authors and their affiliations]", "Author"),
        _text("[Corresponding author]", "Author"),
        _under("Abstract", "[Objective, design, participants, results, conclusions, registration]"),
        _under("Introduction", "[Background and objectives]"),
        _under("Methods", "[Design, participants, interventions, outcomes and sample size]"),
        _under("Statistical analysis", "{{ sap-methods? }}", level=2),
        _under("Results", "[Participant flow, baseline characteristics, outcomes and harms]"),
        _under("Discussion", "[Interpretation and limitations]"),
        _under("Declarations", "[Funding, competing interests, ethical approval and data sharing]"),
        _text("{{ sap-credit? }}"),
        _under("References", "[References]"),
        _text("{{ sap-tables }}", properties=_NEW_PAGE),
        _text("{{ sap-figures }}", properties=_NEW_PAGE),
    ]


def _sign_off(look: Look) -> list[str]:
    return [
        *_title(),
        _text("Tables and figures for approval", "Heading1"),
        _text(
            "This document sets out the tables and figures that the statistical analysis plan "
            "specifies. By signing, we approve their titles, rows, columns and footnotes."
        ),
        _signatures(look),
        paragraph("TableEnd"),
        _text("{{ sap-credit? }}"),
        _under("Fingerprint of the plan", "{{ fingerprint? }}"),
        _under("Methods", "{{ sap-methods? }}"),
        _under("Interpretations", "{{ sap-interpretations? }}"),
        _under("Warnings", "{{ sap-warnings? }}"),
        _text("{{ sap-displays }}", properties=_NEW_PAGE),
    ]


def _signatures(look: Look) -> str:
    room = Setting.of(look).upright[0]
    widths = [twips(room * share) for share in _SIGNATURE_COLUMNS.values()]

    def row(texts: list[str], style: str, properties: str) -> str:
        cells = "".join(
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>'
            f"{_text(text, style, KEEP_NEXT)}</w:tc>"
            for text, width in zip(texts, widths, strict=True)
        )
        return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{cells}</w:tr>"

    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    rows = [row(list(_SIGNATURE_COLUMNS), "TableHeaderLeft", "<w:tblHeader/>")]
    rows += [row([role, "", "", ""], "TableText", '<w:trHeight w:val="760"/>') for role in _ROLES]
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="SignatureTable"/><w:tblW w:w="{sum(widths)}" '
        'w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>'
        f"<w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


STARTERS = {"manuscript": _manuscript, "sign-off": _sign_off}


def starter(name: str, look: Look) -> bytes:
    """One of the templates as a .docx, with its placeholders unfilled."""
    if name not in STARTERS:
        raise SapreportError(f"There is no template '{name}'. {suggest(name, STARTERS)}")
    blank = Report("", Mode.FINAL, (), look=look)
    body = "".join(STARTERS[name](look)) + section_xml(blank, landscape=False)
    return document(blank, body, header="{{ sap-title }}")
