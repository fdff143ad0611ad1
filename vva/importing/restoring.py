"""Putting back the stored file of a run that was lost or damaged, from its source file.

The new file need not have the old one's bytes: Parquet names the library that wrote it. It then stands in for the old.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from vva.errors import VvaError
from vva.importing.likeness import slot_of
from vva.importing.staging import StagedRun, reduce_file
from vva.project.reading import Reading
from vva.project.state import ProjectState
from vva.project.stored_files import data_path, is_intact
from vva.project.tables import Run


@dataclass
class Restoration:
    """`files` has the hash of each restored run's new file, by the run's number.

    Of the staged runs, so many were `taken` for that alone, and the `rest` are to be admitted.
    """

    files: dict[int | None, str]
    rest: list[StagedRun]
    remarks: list[str]
    taken: int = 0


def restore(staged: Sequence[StagedRun], state: ProjectState, keep: Callable[[str, bytes], None]) -> Restoration:
    """A file that comes again with the options of a lost run only restores it, so that no evidence changes unasked.

    `keep` is given the content of any file that was not among those staged.
    """
    delivered, lost = {item.run.source_sha256 for item in staged}, defaultdict(list)
    for run in state.runs:
        if run.source_sha256 in delivered and not is_intact(data_path(state.project, run)):
            lost[run.source_sha256].append(run)
    found = Restoration({}, [], [])
    for item in staged:
        restored = [
            (run, sha256) for run in lost[item.run.source_sha256] if (sha256 := _file_for(run, item, state, keep))
        ]
        found.files.update((run.id, sha256) for run, sha256 in restored)
        if not (same := [run for run, _ in restored if _asked(run) == _asked(item.run)]):
            found.rest.append(item)
        elif same[-1].state == "replaced" or same[-1].content != item.run.content:
            found.remarks.append(
                f"{item.run.source_name}: run {same[-1].id} is restored as it was, and nothing else is changed. "
                "Importing the file once more would make a new run of it"
            )
    found.taken = len(staged) - len(found.rest)
    return found


def _asked(run: Run) -> object:
    return slot_of(run), run.kind, run.variant, run.reading


def _file_for(run: Run, item: StagedRun, state: ProjectState, keep: Callable[[str, bytes], None]) -> str | None:
    if (run.kind, run.content) == (item.run.kind, item.run.content):
        return item.run.data_sha256
    # It had other options or fewer channels, perhaps before they were made critical.
    request = replace(item.request, reading=Reading.model_validate(run.reading), kind=run.kind, source=run.source)
    channels = [channel for channel in state.definition.channels if channel.name in (*run.channels, *run.left_out)]
    for declared in (channels, [channel.model_copy(update={"critical": False}) for channel in channels]):
        try:
            fields, content = reduce_file(request, declared, request.path)
        except VvaError:
            continue
        if (again := Run(**fields)).content == run.content:
            keep(again.data_sha256, content)
            return again.data_sha256
    return None
