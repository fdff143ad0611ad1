"""The acts of the process, the hash chain of the log, and the narrative's images."""

import sqlalchemy as sa
from alembic import op

from vva.project.audit_log import entry_hash

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "act",
        sa.Column("id", sa.Integer(), nullable=False, autoincrement=False),
        *(
            sa.Column(name, sa.String(), nullable=False)
            for name in ("at", "kind", "participant", "role", "subject", "choice", "reason")
        ),
        sa.Column("content", sa.JSON(), nullable=False),
        sa.Column("covers", sa.JSON(), nullable=False),
        *(sa.Column(name, sa.String(), nullable=False) for name in ("log_head", "key", "signature")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_act")),
    )
    op.add_column("project", sa.Column("images", sa.JSON(), nullable=False, server_default="[]"))
    op.add_column("audit_entry", sa.Column("rows", sa.JSON(), nullable=False, server_default="[]"))
    for name in ("previous", "hash"):
        op.add_column("audit_entry", sa.Column(name, sa.String(), nullable=False, server_default=""))

    connection, previous = op.get_bind(), ""
    if connection.dialect.name == "postgresql":
        # As a pragma makes them in SQLite: a definition is whole only at the end of its transaction.
        for table, parent in (
            ("requirement", "intended_use"),
            ("detailed_requirement", "requirement"),
            ("criterion", "detailed_requirement"),
        ):
            name = f"fk_{table}_parent"
            op.drop_constraint(name, table)
            op.create_foreign_key(name, table, parent, ["parent"], ["id"], deferrable=True, initially="DEFERRED")
    log = sa.Table("audit_entry", sa.MetaData(), autoload_with=connection)
    for entry in connection.execute(sa.select(log).order_by(log.c.id)).mappings().all():
        own = entry_hash({**entry, "previous": previous})
        connection.execute(sa.update(log).where(log.c.id == entry["id"]).values(previous=previous, hash=own))
        previous = own
