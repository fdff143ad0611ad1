"""Loose files of runs, reduced to the peaks of their envelopes."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path

import numpy as np

from vva.checks.rare_events.campaigns import faults_in
from vva.evidence.loose_runs import notes_on, read_loose_runs, require_level
from vva.importing.symptoms import ends_in_gap
from vva.project.reading import Reading
from vva.project.run_store import Histories
from vva.project.tables import Run
from vva.support.errors import VvaError
from vva_analysis.extrapolation.envelope import Peaks, declustered, envelope_peaks
from vva_analysis.motions import Record
from vva_analysis.motions.decorrelation import steady_decorrelation_time
from vva_analysis.motions.record import Floats
from vva_analysis.motions.repetition import repeat_period_s


@dataclass(frozen=True, eq=False)
class LooseCampaign:
    """`faults` are reasons to think that an event is missing, or is none."""

    where: str
    unit: str
    records: list[Run]
    envelopes: list[Peaks]
    decorrelation_s: float
    faults: list[str]

    @cached_property
    def runs(self) -> list[Peaks]:
        """The independent peaks of each file."""
        return [declustered(peaks, decorrelation_s=self.decorrelation_s) for peaks in self.envelopes]

    @property
    def peaks(self) -> Floats:
        return np.concatenate([run.values for run in self.runs])

    @property
    def exposure_s(self) -> float:
        return sum(run.exposure_s for run in self.envelopes)

    @property
    def dt_s(self) -> float:
        return self.records[0].dt_s

    @property
    def warnings(self) -> list[str]:
        return notes_on(self.records)


def read_campaign(
    files: Sequence[Path],
    channel: str,
    reading: Reading,
    unit: str,
    decorrelation: float | None,
    target: float | None,
    source: str = "",
    tests: Sequence[Run] = (),
) -> LooseCampaign:
    def reduce(run: Run, histories: Histories) -> tuple[Peaks, float, bool, float | None]:
        record = Record(histories[channel], run.dt_s)
        # Where nothing says whose run it is, it may be a simulation's, and screening has not marked it.
        stops = not source and not run.channels[channel]["upset"] and ends_in_gap(record.values)
        return envelope_peaks(record), steady_decorrelation_time(record), stops, repeat_period_s(record)

    runs, reduced = read_loose_runs(
        files, reading, reduce, channels=[channel], kind="campaign", units={channel: unit}, source=source, tests=tests
    )
    require_level(target, runs[0].channels[channel]["unit"], "--target")
    where = f"{files[0]} and others" if len(files) > 1 else str(files[0])
    envelopes, decorrelations_s, stops, repeats = zip(*reduced, strict=True)
    if not any(len(peaks.values) for peaks in envelopes):
        raise VvaError(where, f"{channel} is constant, so it has no peaks", "check the column")
    faults = list(faults_in(runs, channel))
    faults += [f"{sum(stops)} of the runs end in missing values, so events may be missing"] if any(stops) else []
    loops = ((run, repeat_s) for run, repeat_s in zip(runs, repeats, strict=True) if repeat_s)
    faults += [f"{channel} repeats itself every {s:.0f} s in {run.source_name}" for run, s in islice(loops, 1)]
    decorrelation = decorrelation or statistics.median(decorrelations_s)
    return LooseCampaign(where, runs[0].channels[channel]["unit"], runs, list(envelopes), decorrelation, faults)
