"""Numbering, paper, house style, and the forms other than PDF."""

import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import docx
import lxml.html
import pytest
from PIL import Image
from pypdf import PdfReader

import large_project
from builders import definition, import_ready, pair, reload, start, write
from pdf_checks import assert_archival

HOSTILE = "=1+1 <b>{{ 7 * 7 }}</b> \x1b"
WIDE = "\n".join("| " + " | ".join(row) + " |" for row in (["Measured"] * 11, ["---"] * 11, ["1234.5"] * 11))
SHORT = """
documents:
  - name: vv-report
    title: V&V Report
    purpose: reports
    report: true
    sections: [{title: Risks, narrative: risks}, {title: Results, template: results}]
"""


def picture(name, mode="RGB", colour="red"):
    content = io.BytesIO()
    Image.new(mode, (300, 100), colour).save(content, "JPEG" if name.endswith("jpg") else "PNG")
    return write(name, content.getvalue())


def page(vva, name="accreditation-plan"):
    vva("report", "--format", "html", "--document", name)
    return lxml.html.parse(f"documents/{name}.html", lxml.html.HTMLParser(huge_tree=True)).getroot()


def text_of(element):
    return " ".join(element.text_content().split())


@pytest.fixture
def short(vva):
    """A project with a figure, a table, a wide table and a result, in a report of two sections."""
    picture("figures/hull form.jpg", "CMYK")
    risks = (
        f"{HOSTILE}. See [](#hull-form) and [](#sizes).\n\n![The hull](<figures/hull form.jpg>)\n\nTable: Sizes "
        f"{{#sizes}}\n\n{WIDE}\n\n1. One\n2. Two"
    )
    write("templates/outline.yaml", SHORT)
    start(vva, narrative={"risks": risks}, documents={"paper": "Letter", "marking": "RESTRICTED", "preparer": "Åse"})
    import_ready(vva, pair("C1", 20, 21))


def test_a_pdf_has_its_paper_marking_fingerprint_and_results(vva, short):
    vva("report", "--document", "vv-report")
    assert_archival("documents/vv-report.pdf")
    reader = PdfReader("documents/vv-report.pdf")
    (attached,) = reader.attachments["results.json"]
    assert json.loads(attached)["results"]["AC1"]["outcome"] == "pass"
    texts = [" ".join(own.extract_text().split()) for own in reader.pages]
    for text in texts:
        assert text.count("RESTRICTED") == 2 and "DRAFT" in text and re.search("Snapshot [0-9a-f]{16}", text)
    sizes = {
        "Measured" in text: (own.mediabox.width, own.mediabox.height)
        for text, own in zip(texts, reader.pages, strict=True)
    }
    assert sizes == {True: (792, 612), False: (612, 792)}
    assert "See Figure 1 and Table 1." in " ".join(texts).replace("\xa0", " ")


@pytest.mark.parametrize("format", ["pdf", "docx"])
def test_one_record_gives_identical_bytes_in_another_process_place_and_time(vva, short, format):
    vva("report", "--document", "vv-report", "--format", format, "--out", "first")
    environment = os.environ | {
        "PYTHONHASHSEED": "5",
        "TZ": "Asia/Tokyo",
        "XDG_CACHE_HOME": str(Path("cache").absolute()),
    }
    command = [
        "-m",
        "vva",
        "report",
        "--document",
        "vv-report",
        "--format",
        format,
        "--out",
        ".",
        "--project",
        Path.cwd(),
    ]
    subprocess.run([sys.executable, *command], cwd="figures", env=environment, check=True, capture_output=True)
    assert Path(f"first/vv-report.{format}").read_bytes() == Path(f"figures/vv-report.{format}").read_bytes()


def test_word_has_real_headings_tables_captions_and_figures(vva, short):
    vva("report", "--format", "docx", "--document", "vv-report")
    document = docx.Document("documents/vv-report.docx")

    def styled(name):
        return [paragraph.text for paragraph in document.paragraphs if paragraph.style.name == name]

    assert styled("Heading 1") == ["Record of Changes", "Executive Summary", "1 Risks", "2 Results"]
    assert styled("Caption")[:2] == ["Figure 1. The hull", "Table 1. Sizes"]
    assert any(text.startswith("=1+1 <b>{{ 7 * 7 }}</b> \\x1b") for text in styled("Normal"))
    assert styled("List") == ["1. One", "2. Two"] and len(document.inline_shapes) == 2
    wide = next(table for table in document.tables if len(table.columns) == 11)
    assert wide.cell(1, 10).text == "1234.5" and "tblHeader" in wide.rows[0]._tr.xml
    assert [section.page_width > section.page_height for section in document.sections] == [False, True, False]
    assert "RESTRICTED" in document.sections[0].header.paragraphs[0].text


def test_html_needs_no_other_file_and_every_reference_leads_somewhere(vva):
    start(vva)
    import_ready(vva, pair("C1", 20, 10))
    found = page(vva, "accreditation-report")
    addresses = found.xpath("//@src | //@href")
    assert all(address.startswith(("data:", "#")) for address in addresses)
    assert {address[1:] for address in addresses if address[0] == "#"} <= set(found.xpath("//@id"))
    numbers = [text_of(label) for label in found.xpath("//p[@class='caption']/span")]
    assert numbers == [f"Table {n}." for n in range(1, len(numbers) + 1)]
    (reference,) = found.xpath("//a[@href='#decision-rules']")
    assert text_of(found.get_element_by_id("decision-rules").getprevious()).startswith(
        f"{text_of(reference)}. The four"
    )


def test_the_acronyms_are_those_used_and_the_methods_give_formulas_and_tailoring(vva):
    acronyms = [{"term": "KG", "meaning": "Height of the centre of gravity"}, {"term": "LCB", "meaning": "Unused"}]
    tailoring = [{"setting": "pass_percent", "value": 85, "rationale": "R"}]
    start(
        vva,
        narrative={"risks": "KG and the RAOs matter. A gpd is not meant."},
        documents={"acronyms": acronyms},
        tailoring=tailoring,
    )
    found = page(vva)
    terms = set(found.get_element_by_id("section-acronyms").xpath(".//th/text()"))
    assert {"KG", "RAO", "SIU", "σ"} <= terms and not terms & {"LCB", "GPD", "EPOT", "ξ"}
    methods = text_of(found.get_element_by_id("section-methods_in_full"))
    assert "d = S − M" in methods and "Conditions that must pass, % 70 85" in methods and "Pareto" not in methods


def test_a_draft_is_laid_out_again_only_when_it_or_what_it_rests_on_has_changed(vva, short):
    def written():
        return "Writing" in vva("report", "--format", "html", "--document", "vv-report").err

    assert [written(), written()] == [True, False]
    for change in (
        lambda: write("documents/vv-report.html", "Edited by hand."),
        lambda: write("templates/style.css", "h1 { color: green }"),
        lambda: import_ready(vva, pair("C1", 20, 30)),
    ):
        change()
        assert [written(), written()] == [True, False]
    assert "over-predicted by 10" in Path("documents/vv-report.html").read_text(encoding="utf-8")


def test_what_markdown_would_lose_is_kept_or_warned_of(vva):
    text = (
        "Is 2*3*4 or x**2 + y**2 *large*? See [](#gone), [](#T).\n\nTable: T {#t}\n\n| A | B "
        "|\n|-|-|\n| \\|x | 1 |\n| |x| | 12 |"
    )
    start(vva)
    warned = reload(vva, narrative={"risks": text}).err
    assert warned.count("warning") == 2 and "'| |x| | 12 |' is not" in warned and "refers to '#gone'" in warned
    vva("report", "--format", "html", "--document", "accreditation-plan")
    assert "Is 2*3*4 or x**2 + y**2 <em>large</em>?" in Path("documents/accreditation-plan.html").read_text("utf-8")


def test_an_image_is_kept_in_the_project_and_travels_with_an_export(vva, short):
    Path("figures/hull form.jpg").unlink()
    assert page(vva, "vv-report").xpath("//figure[@class='own']/img/@src")[0].startswith("data:image/jpeg")
    vva("export", "--out", "out/e.yaml")
    assert vva("init", "other", "--from", "out/e.yaml").err == ""
    assert vva("verify", "--project", "other", "--json").json["checked"]["files"] == 1
    write("figures/hull form.jpg", "No picture.")
    assert "'figures/hull form.jpg' in risks is not included: this is not a picture" in vva("load", "d.yaml").err


def test_an_image_outside_the_definition_s_folder_is_not_taken(vva):
    outside = picture("secret.png").absolute()
    narrative = {"risks": f"![a](../secret.png) ![b]({outside}) ![c](http://example.invalid/c.png)"}
    assert (
        vva("init", "inner", "--from", write("inner/d.yaml", definition(narrative=narrative))).err.count("not included")
        == 3
    )
    assert not Path("inner/attachments").exists()


def test_a_house_style_says_only_what_differs(vva):
    start(vva)
    picture("templates/logo.png", "RGBA")
    picture("templates/paper.png")
    write("templates/style.css", "\ufeffh1 { color: teal; background: url('paper.png') } /* </style><b> */")
    write("templates/sections/ours.html", "<p>Ours, for {{ project.name }}.</p>")
    amendments = [
        {"section": "Distribution list", "omit": True},
        {
            "section": "Tailoring",
            "document": "accreditation-plan",
            "followed_by": {"title": "Waivers", "template": "ours", "narrative": "waivers"},
        },
    ]
    write("templates/outline.yaml", {"prompts": {"waivers": "the waivers"}, "amend": amendments})
    reload(vva, narrative={"waivers": "None so far."})
    found = page(vva)
    style = found.findtext(".//style")
    assert "@page" in style and 'color: teal; background: url("data:image/png' in style and found.find(".//b") is None
    assert found.xpath("//p[@class='logo']/img")
    assert "2.4 Waivers None so far. Ours, for Test." in text_of(found) and "Distribution List" not in text_of(found)
    assert "Waivers" not in text_of(page(vva, "vv-plan"))


@pytest.mark.parametrize(
    ("name", "content", "error"),
    [
        ("sections/glossary.html", "\n\n{{ 1 / 0 }}", "glossary.html, line 3: error in a template: division by zero"),
        ("sections/glossary.html", "\n{% if %}", "glossary.html, line 2"),
        ("sections/glossary.html", "\n{{ show.table(7) }}", "glossary.html, line 2"),
        ("sections/glossary.html", "{{ project.__class__.__mro__ }}", "unsafe"),
        ("sections/glossary.html", "{% include '../d.yaml' %}", "line 1: there is no template '../d.yaml'"),
        ("style.css", "\nh1 { background: url(file:///etc/hostname) }", "style.css, line 2"),
        ("style.css", "h1 { background: url(../../outside.png) }", "outside the project"),
        ("style.css", "@import 'other.css';", "may not import"),
        ("outline.yaml", "amend:\n  - {section: Tailorings, omit: true}", "line 2: unknown section 'Tailorings'"),
        ("logo.png", "No picture.", "not a picture"),
    ],
)
def test_a_mistake_in_the_house_style_is_placed_and_nothing_outside_is_read(vva, name, content, error):
    start(vva)
    write(f"templates/{name}", content)
    assert error in vva("report", "--format", "html", "--document", "accreditation-plan", status=2).err


def test_a_link_out_of_the_project_is_not_followed(vva):
    vva("init", "inner", "--from", write("d.yaml", definition()))
    Path("inner/templates/sections").mkdir(parents=True)
    Path("inner/templates/sections/glossary.html").symlink_to(write("secret.txt", "Secret.").absolute())
    assert "outside the project" in vva("report", "--project", "inner", "--format", "html", status=2).err


@pytest.mark.slow
def test_with_200_conditions_the_detail_is_in_the_appendices(vva, monkeypatch):
    monkeypatch.setattr("vva.documents.drawing.Drawing.image", lambda *_: b"")
    large_project.build(vva)
    found = page(vva, "vv-report")
    body, appendices = (
        len(found.xpath(f"//section[contains(@class, '{kind}')]//tr")) for kind in ("chapter", "appendix")
    )
    assert body < 100 < 2000 < appendices
    assert len(found.xpath("//section[@class='chapter']//figure")) <= 2


def test_selfcheck_fails_when_the_analysis_is_wrong(vva, monkeypatch):
    monkeypatch.setattr("vva.selfcheck.report.coverage_trials", lambda *_: [])
    monkeypatch.setattr("vva_analysis.acceptance.channel.less_than", lambda value, limit: value < 2 * limit)
    found = vva("selfcheck", "--out", "q.html", "--json", status=1).json
    assert len([example for example in found["examples"] if example["outcome"] == "fail"]) == 2
    assert "fails its self-check" in Path("q.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_selfcheck_writes_its_report(vva):
    found = vva("selfcheck", "--trials", "50", "--json").json
    assert {example["outcome"] for example in found["examples"]} == {"pass"}
    assert [trial["outcome"] for trial in found["coverage"]].count("review") == 2
    assert "passes its self-check" in PdfReader("vva-qualification.pdf").pages[0].extract_text()
