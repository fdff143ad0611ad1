"""A project's own templates, styles and outline."""

from pathlib import Path

import pytest

from builders import definition, reload, start, write
from pages import page, picture, text_of
from proceedings import draft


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


def test_a_project_can_replace_one_section_and_is_told_of_a_mistake_in_it(vva):
    start(vva)
    write("templates/sections/acronyms.html", "<p>Ours, for {{ project.name }}.</p>")
    assert "Ours, for Test." in draft(vva, "vv-plan")
    write("templates/sections/acronyms.html", "<p>\n{{ results.tally }}</p>")
    error = vva("report", "--format", "html", status=2).err
    assert "acronyms.html, line 2" in error and "'results' is undefined" in error
