"""The editions that a project has taken up, and the file that stands in for a lost run."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "edition",
        sa.Column("number", sa.Integer(), nullable=False, autoincrement=False),
        sa.Column("unmoved", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("number", name=op.f("pk_edition")),
    )
    op.add_column("run", sa.Column("stand_in", sa.String(), nullable=False, server_default=""))
