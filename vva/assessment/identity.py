"""What goes into a result's fingerprint. Signatures cover fingerprints, so no later vva may work them out otherwise.

The first release hashed every key of a setting or record, stated or not. Those keys are listed, here and in
`vva.checks`, and are always hashed. Any other key is hashed only where it differs from its default, so that adding one
changes no fingerprint.
"""

from collections.abc import Collection
from typing import Any

from pydantic import BaseModel

from vva.support.digests import fingerprint_of

# Never edited, but for the name of a class that is renamed.
_RECORDS = {
    "Adjustment": "parameter nominal value uncertainty reason",
    "Channel": "name unit physical_limit critical instrument_uncertainty description",
    "Condition": "id speed_kn heading_deg wave_height_m modal_period_s loading water uncertainty_percent",
    "Form": "equations nomenclature coordinates non_dimensionalisation state_variables interaction_terms",
    "HullRanges": "length_to_beam beam_to_draught draught_to_length block_coefficient froude_number",
    "ManoeuvringModel": "use purposes forces structure particulars form steps database database_ranges state_ranges "
    "adjustments pilots",
    "Particulars": "length_overall design_condition trim wetted_surface centre_of_buoyancy yaw_inertia "
    "roll_properties approach_speed engine propulsors open_water steering",
    "PilotAssessment": "pilot manoeuvres assessment",
    "StateRanges": "rudder_deg drift_deg yaw_rate speed_kn rpm roll_deg",
    "Steps": "particulars structure force_prediction force_modelling integration software manoeuvres",
    "Thresholds": "confidence_percent minimum_batches dead_band_sigma peaks_from a90_interval speed_tolerance_kn "
    "heading_tolerance_deg small_motion_percent non_rare_over_margin_percent non_rare_under_margin_percent "
    "rare_over_margin_percent rare_under_margin_percent non_rare_uncertainty_percent rare_uncertainty_percent "
    "box_1_needs_box_4 pass_percent fail_percent difference_confidence_percent exposure_tolerance_percent "
    "extrapolation_confidence_percent allowance_percent minimum_data_sets tier_3_percent capture_percent "
    "tier_3_2015_percent",
    "Vessel": "name type length_m beam_m draught_m displacement_t angle_of_maximum_gz_deg",
}
_KEYS = {name: frozenset(keys.split()) for name, keys in _RECORDS.items()}


def result_fingerprint(check: str, number: int, settings: BaseModel, keys: Collection[str], inputs: object) -> str:
    """The `keys` of the settings are hashed even where they have their defaults."""
    return fingerprint_of([check, number, _stated(settings, keys), inputs])


def identity_of(record: BaseModel | None, *, only: Collection[str] | None = None, without: Collection[str] = ()) -> Any:
    """As plain data, for a check's `inputs`. `model_dump` would change with every key that is added to it."""
    if record is None:
        return None
    stated = _stated(record, _KEYS.get(type(record).__name__, ()))
    return {key: value for key, value in stated.items() if (only is None or key in only) and key not in without}


def _stated(record: BaseModel, always: Collection[str]) -> dict[str, object]:
    return {
        key: _plain(getattr(record, key))
        for key, field in type(record).model_fields.items()
        if key in always or getattr(record, key) != field.get_default(call_default_factory=True)
    }


def _plain(value: object) -> object:
    if isinstance(value, tuple):
        return [_plain(inner) for inner in value]
    return identity_of(value) if isinstance(value, BaseModel) else value
