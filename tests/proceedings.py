"""One small synthetic project, taken through the process on the command line. The `stage` fixture copies it.

U1 covers C1 and C2 and passes. U2 covers C3, where the simulation's σ is 10° low, and fails.
"""

from pathlib import Path

from pypdf import PdfReader

from builders import NON_RARE, ROLL, import_ready, import_run, pair, roll, write, write_run

PASSPHRASE = "correct horse"
AA, CHAIR, SECOND, THIRD, SCP, MSP = "Authority", "Chair", "Second", "Third", "Controller", "Proponent"
PEOPLE = [
    {"name": AA, "role": "aa"},
    {"name": CHAIR, "role": "arp", "chair": True},
    {"name": SECOND, "role": "arp"},
    {"name": THIRD, "role": "arp"},
    {"name": SCP, "role": "scp", "chair": True},
    {"name": MSP, "role": "msp"},
]
SEA = {"speed_kn": 10, "wave_height_m": 5, "modal_period_s": 11}
COVERED = ("--code-version", "1", "--failure-mode", "large roll", "--type", "ferry", "--length", "140")
# The four documents cut down to what the process writes, since a page takes a third of a second to lay out.
OUTLINE = """
documents:
  - {name: accreditation-plan, title: Accreditation Plan, purpose: plans, sections: [{title: Risks, narrative: risks}]}
  - name: vv-plan
    title: V&V Plan
    purpose: plans
    sections: [{title: Tasks, narrative: vv_tasks}]
    appendices: [{title: Accreditation Plan, encloses: accreditation-plan}]
  - name: vv-report
    title: V&V Report
    purpose: reports
    report: true
    sections: [{title: Changes, template: changed_criteria}, {title: Reviews, template: reviews}]
  - name: accreditation-report
    title: Accreditation Report
    purpose: reports
    report: true
    sections: [{title: Changes, template: changed_criteria}, {title: Recommendations, template: recommendations}]
"""


def use(number, conditions, *, vote=None, **more):
    decay = {"check": "attachment", "file": "decay.txt", "judgement": "pass", "judged_by": SCP, "rationale": "Alike."}
    criteria = {
        "DECAY": decay,
        "GATE": {"check": "panel-vote", "about": [f"DECAY{number}"], **(vote or {})},
        "SIGMA": NON_RARE,
    }
    details = [
        {
            "id": f"D-{name}{number}",
            "text": "Detail.",
            "metric": "Metric.",
            "criterion": {"id": f"{name}{number}", "text": "Met.", **settings},
        }
        for name, settings in criteria.items()
    ]
    return {
        "id": f"U{number}",
        "statement": "Use.",
        "failure_mode": "Large roll",
        "vessel_range": {"type": "Ferry", "length_m": [130, 150]},
        "conditions": conditions,
        "requirements": [{"id": f"H{number}", "text": "Requirement.", "details": details}],
    } | more


def described(**changes):
    return {
        "name": "Test",
        "synthetic": True,
        "simulation": {"name": "Code", "version": "1"},
        "channels": [ROLL],
        "conditions": [{"id": f"C{n}", "heading_deg": 30 * n, **SEA} for n in (1, 2, 3)],
        "intended_uses": [use(1, ["C1", "C2"]), use(2, ["C3"])],
        "participants": PEOPLE,
        "narrative": {"risks": "Few.", "limitations": "Deep water.", "vv_tasks": "Compare."},
    } | changes


def change(vva, *, status=0, **changes):
    return vva("load", write("d.yaml", described(**changes)), status=status)


def act(vva, name, *arguments, status=0):
    return vva(*arguments, "--as", name, status=status)


def enrol(vva, name, *options, by=AA, status=0):
    public = vva("key", "new", name, "--json").json["public"]
    return act(vva, by, "key", "enrol", public, *options, status=status)


def cast(vva, subject, *choices):
    for name, choice in zip((CHAIR, SECOND, THIRD), choices, strict=False):
        act(vva, name, "vote", subject, choice, "--reason", f"So thinks {name}.")


def tasks(vva):
    return [(task["people"], task["command"]) for task in vva("status", "--json").json["next"] if not task["optional"]]


def stale(vva):
    return {(found["kind"], found["subject"]) for found in vva("status", "--json").json["stale"]}


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())


def draft(vva, name):
    vva("report", "--format", "html", "--document", name)
    return " ".join(Path(f"documents/{name}.html").read_text(encoding="utf-8").split())


def started(vva):
    write("decay.txt", "Synthetic.")
    write("templates/outline.yaml", OUTLINE)
    vva("init", ".", "--from", write("d.yaml", described()))


def enrolled(vva):
    for person in PEOPLE:
        enrol(vva, person["name"])


def designated(vva):
    act(vva, MSP, "submit", "designation-request")
    act(vva, AA, "approve", "designation-request")


def plan_submitted(vva):
    act(vva, CHAIR, "submit", "accreditation-plan")


def planned(vva):
    act(vva, AA, "approve", "accreditation-plan")
    act(vva, MSP, "submit", "vv-plan")
    act(vva, SCP, "approve", "vv-plan")
    import_run(vva, write_run("m.csv", roll(1, std=3)))
    import_run(vva, write_run("s.csv", roll(2, std=3)), source="simulation")
    import_ready(vva, pair("C2", 20, 21) + pair("C3", 20, 10))
    vva("assess")


def reported(vva):
    act(vva, SCP, "review", "--reason", "On schedule.")
    act(vva, MSP, "submit", "vv-report")
    act(vva, SCP, "approve", "vv-report")


def gated(vva):
    for gate in ("GATE1", "GATE2"):
        for name in (CHAIR, SECOND):
            act(vva, name, "vote", gate, "yes")


def in_review(vva):
    act(vva, SCP, "submit", "accreditation-report")


def recommended(vva):
    for subject in ("U1", "U2"):
        for name in (CHAIR, SECOND):
            act(vva, name, "vote", subject, "yes")
        act(vva, CHAIR, "confirm", subject)
    act(vva, CHAIR, "approve", "accreditation-report")
    act(vva, CHAIR, "submit", "recommendation-letter")


def decided(vva):
    act(vva, AA, "decide", "U1", "accredit")
    act(vva, AA, "decide", "U2", "deny", "--reason", "It under-predicts roll.")


STAGES = (started, enrolled, designated, plan_submitted, planned, reported, gated, in_review, recommended, decided)
