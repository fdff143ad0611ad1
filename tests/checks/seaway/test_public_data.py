"""The main job on measurements by Xiaoxian Guo, against values that were computed independently."""

from pathlib import Path

import pytest
from pypdf import PdfReader

# Model value, low and high; simulation value; outcome.
EXPECTED = {
    "AC-1.1": {"S1": (1.1628, 1.10, 1.23, 1.1051, "pass"), "S2": (1.8169, 1.72, 1.92, 1.5958, "fail")},
    "AC-1.2": {"S1": (2.451, 2.31, 2.63, 2.280, "pass"), "S2": (3.844, 3.73, 4.06, 3.364, "fail")},
}


@pytest.mark.slow
def test_semi_submersible_heave_from_files_to_four_pdfs(vva, data):
    plain = "tailoring: [{setting: intervals, value: plain, rationale: As the reference values have them.}]\n"
    Path("plain.yaml").write_text(f"{(data / 'semisub-heave/project.yaml').read_text('utf-8')}\n{plain}", "utf-8")
    vva("init", "p", "--from", "plain.yaml")
    vva("import", data / "semisub-heave/manifest.csv", "--project", "p")
    vva("report", "--project", "p")
    assert vva("status", "--project", "p", "--json").json["due"] == []
    criteria = vva("assess", "--project", "p", "--json").json["criteria"]
    assert [(found["id"], found["outcome"]) for found in criteria] == [("AC-1.1", "fail"), ("AC-1.2", "fail")]
    for found in criteria:
        assert [condition["id"] for condition in found["conditions"]] == ["S1", "S2"]
        for condition in found["conditions"]:
            *numbers, outcome = EXPECTED[found["id"]][condition["id"]]
            (heave,) = condition["channels"]
            model = [heave["model"][key] for key in ("value", "low", "high")]
            assert [*model, heave["simulation"]["value"]] == pytest.approx(numbers, rel=0.01)
            assert (condition["outcome"], heave["outcome"]) == (outcome, outcome)
        assert "heave is under-predicted" in found["reason"]
    pdfs = {path.stem: PdfReader(path) for path in Path("p/documents").glob("*.pdf")}
    assert pdfs.keys() == {"accreditation-plan", "vv-plan", "vv-report", "accreditation-report"}
    summary = " ".join(pdfs["accreditation-report"].pages[3].extract_text().split())
    assert "Do not use the simulation" in summary
    assert "under-predicted by 0.22 m; the margin is 0.20 m" in summary


def test_statistics_of_one_file_without_a_project(vva, data):
    options = "--channel", "heave", "--dt", 0.774, "--intervals", "plain", "--json"
    found = vva("analyse", "statistics", data / "semisub-heave/Data01.csv", *options).json
    assert found["std"] == pytest.approx({"value": 1.1628, "low": 1.10, "high": 1.23}, rel=0.01)
    assert found["a90"] == pytest.approx({"value": 2.451, "low": 2.31, "high": 2.63}, rel=0.01)
