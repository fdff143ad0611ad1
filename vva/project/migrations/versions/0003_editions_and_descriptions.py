"""Editions, several vessels, what evidence is of, judgements, stand-ins for lost runs, and channels left out of one."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

# Format 0002 tells such a channel only by a note that ends in this.
_LEFT_OUT = ": channel left out, as it is not critical"
_EVIDENCE = ("run", "ready_statistic", "result_table")
# Each new column of those, with its empty value.
_FILING = {
    "declared": "{}",
    "stated": "{}",
    "critical": "[]",
    "delivery": "",
    "place": "",
    "queries": "{}",
    "answered": "[]",
}
_PARTICULARS: dict[str, Any] = {"loading": sa.String(), "water": sa.String()}
_PARTICULARS |= dict.fromkeys(("speed_kn", "heading_deg", "wave_height_m", "modal_period_s"), sa.Float())


def upgrade() -> None:
    op.create_table(
        "edition",
        sa.Column("number", sa.Integer(), nullable=False, autoincrement=False),
        sa.Column("unmoved", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_edition")),
    )
    op.add_column("run", sa.Column("stand_in", sa.String(), nullable=False, server_default=""))
    op.add_column("run", sa.Column("left_out", sa.JSON(), nullable=False, server_default="{}"))
    run = sa.table("run", sa.column("id"), sa.column("notes", sa.JSON()), sa.column("left_out", sa.JSON()))
    for number, notes in op.get_bind().execute(sa.select(run.c.id, run.c.notes)).all():
        noted = (note.removesuffix(_LEFT_OUT).partition(": ") for note in notes if note.endswith(_LEFT_OUT))
        if left_out := {name: why for name, _, why in noted}:
            op.get_bind().execute(run.update().where(run.c.id == number).values(left_out=left_out))
    op.add_column("run", sa.Column("family", sa.String(), nullable=False, server_default=""))
    op.add_column("ready_statistic", sa.Column("exposure_s", sa.Float(), nullable=False, server_default="0"))
    op.add_column("project", sa.Column("vessels", sa.JSON(), nullable=False, server_default="[]"))
    op.add_column("condition", sa.Column("vessel", sa.String(), nullable=False, server_default=""))
    op.add_column("condition", sa.Column("evidence", sa.String(), nullable=False, server_default="model test"))
    texts = ("criterion", "file", "sha256", "judgement", "rationale", "code_version")
    op.create_table(
        "judgement",
        sa.Column("id", sa.Integer(), nullable=False, autoincrement=False),
        *(sa.Column(name, sa.String(), nullable=False) for name in texts),
        sa.Column("declared", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_judgement")),
    )
    for table in _EVIDENCE:
        for name, empty in _FILING.items():
            op.add_column(
                table, sa.Column(name, sa.JSON() if empty else sa.String(), nullable=False, server_default=empty)
            )
    _file_evidence()


def _file_evidence() -> None:
    """As evidence of what the definition says today, with no question open, since that is how it has been counting."""
    projects = _read("project", simulation=sa.JSON(), vessel=sa.JSON())
    if not projects:
        return
    vessel = {f"vessel {name}": value for name, value in projects[0]["vessel"].items()}
    conditions = {row.pop("id"): row for row in _read("condition", id=sa.String(), **_PARTICULARS)}
    for row in conditions.values():
        row["heading_deg"] = row["heading_deg"] and row["heading_deg"] % 360
    channels = _read("channel", name=sa.String(), physical_limit=sa.Float(), critical=sa.Boolean())
    limited = [c["name"] for c in channels if c["physical_limit"] is not None and c["critical"] is not False]
    critical = {name for name in limited if name.casefold() not in ("speed", "heading")}
    profiles, deliveries = _read("profile", name=sa.String(), reading=sa.JSON()), _deliveries()
    for table in _EVIDENCE:
        held: dict[str, Any] = (
            {"channels": sa.JSON(), "reading": sa.JSON()} if table == "run" else {"channel": sa.String()}
        )
        filed = []
        for row in _read(table, id=sa.Integer(), condition=sa.String(), source=sa.String(), **held):
            code = projects[0]["simulation"].get("name") if row["source"] == "simulation" else None
            said = conditions.get(row["condition"], {}) | {"code name": code} | vessel
            declared = {key: value for key, value in said.items() if value not in (None, "")}
            # Format 0002 does not say which profile a run was read by, but the run has its settings.
            used = (
                p for p in profiles if p["reading"] and _settings(p["reading"]) <= _settings(row.get("reading", {}))
            )
            declared |= {f"profile {profile['name'].casefold()}": profile["reading"] for profile in used}
            names = sorted(critical.intersection(row.get("channels") or [row.get("channel")]))
            delivery = deliveries.get((table.replace("_", " "), str(row["id"])), "")
            values = {"declared": declared, "critical": names, "delivery": delivery, "answered": ["format 0002"]}
            filed.append({"number": row["id"]} | values)
        columns = (sa.column(name, sa.JSON() if empty else sa.String()) for name, empty in _FILING.items())
        rows = sa.table(table, sa.column("id"), *columns)
        if filed:
            op.get_bind().execute(rows.update().where(rows.c.id == sa.bindparam("number")), filed)


def _settings(reading: dict[str, Any]) -> set[str]:
    """A run has its column mappings one by one, and without spaces."""
    return {
        f"{key} {part}" for key, value in reading.items() for part in str(value).replace(" ", "").split(";") if part
    }


def _deliveries() -> dict[tuple[str, str], str]:
    """The name of the table that brought each row, without a place, and the number of the import."""
    entries = _read("audit_entry", id=sa.Integer(), action=sa.String(), summary=sa.String(), details=sa.JSON())
    return {
        (detail.get("kind"), detail.get("key")): f"{entry['summary'].rpartition(': ')[0]}##{entry['id']}"
        for entry in entries
        if entry["action"] == "import"
        for detail in entry["details"]
        if detail.get("action") == "add"
    }


def _read(table: str, **types: Any) -> list[dict[str, Any]]:
    columns = (sa.column(name, kind) for name, kind in types.items())
    return [dict(row) for row in op.get_bind().execute(sa.table(table, *columns).select()).mappings()]
