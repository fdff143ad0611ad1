"""Why a stored run cannot support a pass, from what importing found in it."""

from vva.project.tables import Run


def fault_of(run: Run, channel: str) -> str:
    own = run.channels.get(channel)
    if own is None:
        why = run.left_out.get(channel)
        return f"it was unusable in {run.source_name} ({why}), which must be mended or excluded" if why else ""
    if own["upset"]:
        return f"{own['upset']} in {run.source_name}"
    if "doubt" in own:
        return (
            f"{run.source_name} has a fault in it ({own['doubt']}), and must be imported "
            "again with the channel critical, or with that accepted (--accept)"
        )
    return ""
