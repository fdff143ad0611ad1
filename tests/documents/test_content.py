"""What the documents say of the definition, the evidence and the results."""

import pytest

import large_project
from builders import import_ready, import_run, pair, record, roll, start, write, write_run
from pages import page, text_of
from proceedings import draft


def test_an_unwritten_section_is_shown_as_missing(vva):
    start(vva, narrative={"assumptions": "The hull is **rigid**."})
    page = draft(vva, "accreditation-plan")
    assert "The hull is <strong>rigid</strong>." in page
    assert "(narrative: assumptions)" not in page
    assert "Missing: not written.</strong> This section should give what the simulation cannot do" in page


def test_a_project_with_only_a_name_still_has_four_documents(vva):
    vva("init", ".", "--from", write("d.yaml", "name: Bare"))
    assert len(vva("report", "--format", "html", "--json").json["files"]) == 4
    assert "nothing to accredit" in draft(vva, "accreditation-report")


def test_the_report_follows_the_record_without_being_told_to_assess(vva):
    start(vva)
    import_ready(vva, pair("C1", 20, 20))
    assert '<p class="choice">Use the simulation as it is' in draft(vva, "accreditation-report")
    import_ready(vva, pair("C1", None, 10))
    page = draft(vva, "accreditation-report")
    assert '<p class="choice">Do not use the simulation' in page
    assert "for the Accreditation Review Panel to confirm" in page
    assert "roll is under-predicted by 10.0°; the margin is 2.0°" in page


def test_tailoring_is_stated_with_its_rationale_even_in_a_plan(vva):
    start(vva, tailoring=[{"setting": "pass_percent", "value": 85, "rationale": "A passenger ship."}])
    before = record()
    assert "<td>70</td> <td>85</td> <td>A passenger ship.</td>" in draft(vva, "accreditation-plan")
    assert record() == before


def test_repairs_and_exclusions_are_in_the_reports(vva):
    start(vva)
    values = roll(1)
    values[100] = -9999
    import_run(vva, write_run("dropout.csv", values))
    import_run(vva, write_run("snag.csv", roll(2)))
    vva("runs", "exclude", "snag.csv", "--reason", "The cable snagged.")
    appendix = draft(vva, "vv-report").split('id="vv-report-J"')[1]
    assert "roll: 1 sentinel (-9999), first at 50 s: left as a gap</td> <td>dropout.csv" in appendix
    assert "The cable snagged." in appendix
    assert "The cable snagged." in draft(vva, "accreditation-report").split('id="accreditation-report-4"')[1]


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
