"""A project's editions, the file that stands in for a lost run, and the channels left out of one."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

# Format 0002 tells such a channel only by a note that ends in this.
_LEFT_OUT = ": channel left out, as it is not critical"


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
