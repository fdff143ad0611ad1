"""A stored run as a plot: its time history with its peaks."""

import numpy as np

from vva.assessment.result import Plot, Series
from vva.assessment.thresholds import thresholds_for
from vva.project.run_store import read_peaks, read_run
from vva.project.state import ProjectState
from vva.project.tables import Run
from vva.support.words import with_symbol
from vva_analysis.motions import half_cycle_peaks
from vva_analysis.motions.record import Floats, Indices

_MOST_POINTS = 2000
_PEAKS_SHOWN = 12


def run_plot(state: ProjectState, run: Run, channel: str) -> Plot:
    if run.kind == "campaign":
        peaks = read_peaks(state.project, run, channel)
        series = [_series("peaks of the envelope", peaks.times_s, peaks.values, _extremes(peaks.values), "points")]
    else:
        columns = read_run(state.project, run)
        time, values = columns["time"], columns[channel]
        largest = _largest_peaks(values, thresholds_for(state.edition, state.definition.tailoring).dead_band_sigma)
        series = [
            _series(channel, time, values, _extremes(values), "line"),
            _series("largest peaks", time, values, largest, "points"),
        ]
    label = with_symbol(channel, run.channels[channel]["unit"])
    return Plot(title="", x_label="Time (s)", y_label=label, series=tuple(series))


def _series(label: str, x: Floats, y: Floats, shown: Indices, style: str) -> Series:
    return Series.of(label, zip(x[shown].tolist(), y[shown].tolist(), strict=True), style=style)


def _extremes(values: Floats) -> Indices:
    """The lowest and highest sample of each stretch, so that thinning hides no peak."""
    present = np.flatnonzero(~np.isnan(values))
    if len(present) <= _MOST_POINTS:
        return present
    parts = np.array_split(present, _MOST_POINTS // 2)
    return np.unique([part[pick(values[part])] for part in parts for pick in (np.argmin, np.argmax)])


def _largest_peaks(values: Floats, dead_band_sigma: float) -> Indices:
    deviations = values - np.nanmean(values)
    starts, peaks = half_cycle_peaks(deviations, dead_band=dead_band_sigma * float(np.nanstd(values)))
    largest = np.argsort(peaks)[-_PEAKS_SHOWN:]
    places = [starts[n] + np.argmax(np.abs(deviations[starts[n] :]) == peaks[n]) for n in largest]
    return np.array(places, dtype=np.intp)
