"""Pictures for documents, and a draft as a tree of HTML."""

import io

import lxml.html
from PIL import Image

from builders import write


def picture(name, mode="RGB", colour="red"):
    content = io.BytesIO()
    Image.new(mode, (300, 100), colour).save(content, "JPEG" if name.endswith("jpg") else "PNG")
    return write(name, content.getvalue())


def page(vva, name="accreditation-plan"):
    vva("report", "--format", "html", "--document", name)
    return lxml.html.parse(f"documents/{name}.html", lxml.html.HTMLParser(huge_tree=True)).getroot()


def text_of(element):
    return " ".join(element.text_content().split())
