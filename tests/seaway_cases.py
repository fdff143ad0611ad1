"""What the tests of the accuracy report and of the advice share."""

from pathlib import Path

GRID = [
    {"id": f"{height}-{heading}", "speed_kn": 10, "heading_deg": heading, "wave_height_m": height}
    for height in (3, 6)
    for heading in (30, 60, 90)
]


def page(vva):
    vva("report", "--format", "html", "--document", "vv-report")
    return " ".join(Path("documents/vv-report.html").read_text(encoding="utf-8").split())
