"""The settings of the checks on wave groups, the roll equation and the onsets."""

from typing import Annotated

from pydantic import Field

from vva.checks.elemental.settings import Scope
from vva.project.fields import Name, Number, Positive

_Percent = Annotated[Number, Field(gt=0, lt=100)]


class GroupSettings(Scope):
    peak_percent: _Percent = 20.0
    timing_percent: _Percent = 20.0
    critical_height: bool = True
    height_percent: _Percent = 10.0
    wave_percent: _Percent = 3.0
    roll_limit_deg: Positive = 90.0


class EquationSettings(Scope):
    tolerance_percent: _Percent = 20.0
    restoring_percent: _Percent = 10.0
    phase_deg: Annotated[Number, Field(gt=0, le=90)] = 20.0
    misfit_percent: _Percent = 20.0


class OnsetSettings(Scope):
    """`control` names the parameter. A `tolerance` is in its unit, and overrules that in percent."""

    control: Name = "control"
    tolerance_percent: _Percent = 10.0
    tolerance: Positive | None = None


class OscillationSettings(OnsetSettings):
    channel: Name = "heading"
    least_amplitude: Positive = 0.5


class SurfRidingSettings(OnsetSettings):
    """Without `celerity_kn`, that of the condition's period in deep water."""

    celerity_kn: Positive | None = None
