"""Users' narrative and its images."""

from pathlib import Path

from pypdf import PdfReader

from builders import ROLL, definition, import_ready, pair, reload, start, write
from pages import page, picture
from proceedings import draft

HOSTILE = '<img src="secret.txt"> {{ 7 * 7 }} $x^$ </style><b>'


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


def test_users_text_stays_text(vva):
    narrative = {"risks": f"{HOSTILE}\n\n![a plot](secret.txt)\n\n# Heading\n\n[link](javascript:alert(1))"}
    channels, conditions = [ROLL | {"name": "$a^$<i>"}], [{"id": "$b^$<i>"}]
    start(
        vva, name=HOSTILE, narrative=narrative, channels=channels, conditions=conditions, documents={"marking": HOSTILE}
    )
    import_ready(vva, pair("$b^$<i>", 20, 10, channel="$a^$<i>"))
    page = draft(vva, "vv-report")
    for live in ('<img src="secret', "<b>", "<i>", 'href="javascript', "<h1>Heading"):
        assert live not in page
    assert "{{ 7 * 7 }}" in page
    assert "[image not included: a plot]" in page
    vva("report", "--document", "accreditation-plan")
    assert HOSTILE in " ".join(PdfReader("documents/accreditation-plan.pdf").pages[0].extract_text().split())
