"""A saved figure as a picture in a paragraph."""

from pathlib import Path

from docx.image.image import Image

from sapreport.displays.report import Display
from sapreport.writers.alternative import description
from sapreport.writers.geometry import Size
from sapreport.writers.text import escape
from sapreport.writers.word.markup import KEEP_NEXT, paragraph

_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
_EMU_PER_INCH = 914400


def read_picture(path: Path) -> tuple[bytes, Size]:
    """A PNG, and its printed size in inches."""
    image = Image.from_blob(path.read_bytes())
    return image.blob, (image.width.inches, image.height.inches)


def picture_xml(display: Display, link: str, number: int, size: Size) -> str:
    """The picture that has the relationship `link`, with its alternative text."""
    width, height = (round(side * _EMU_PER_INCH) for side in size)
    extent, name = f'cx="{width}" cy="{height}"', f'name="{escape(display.label)}"'
    drawing = (
        f"<w:r><w:drawing><wp:inline><wp:extent {extent}/>"
        f'<wp:docPr id="{number}" {name} descr="{escape(description(display))}"/>'
        f'<a:graphic xmlns:a="{_DRAWING}/main"><a:graphicData uri="{_DRAWING}/picture">'
        f'<pic:pic xmlns:pic="{_DRAWING}/picture">'
        f'<pic:nvPicPr><pic:cNvPr id="0" {name}/><pic:cNvPicPr/></pic:nvPicPr>'
        f'<pic:blipFill><a:blip r:embed="{link}"/><a:stretch><a:fillRect/></a:stretch>'
        f'</pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm>'
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic>'
        "</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
    return paragraph("CaptionedFigure", drawing, KEEP_NEXT)
