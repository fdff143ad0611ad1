"""The documentation that ITTC 7.5-02-06-03 asks of a manoeuvring model, as records."""

from typing import Annotated, Literal

from pydantic import Field

from vva.project.fields import Entry, Filled, Keyword, Name, NotNegative, Number, OneOrMany, Ordered, Text

Purpose = Literal["deep-water", "shallow-water", "restricted-water", "four-or-six-dof", "training"]
ForceSource = Literal["b1", "b2", "b3", "b4", "b5", "b6", "b7"]


Range = Annotated[tuple[Number, Number], Ordered]


class Particulars(Entry):
    """Beyond those of `vessel`. Each is text, with its units."""

    length_overall: Text = ""
    design_condition: Text = ""
    trim: Text = ""
    wetted_surface: Text = ""
    centre_of_buoyancy: Text = ""
    yaw_inertia: Text = ""
    roll_properties: Text = ""
    approach_speed: Text = ""
    engine: Text = ""
    propulsors: Text = ""
    open_water: Text = ""
    steering: Text = ""


class Form(Entry):
    equations: Text = ""
    nomenclature: Text = ""
    coordinates: Text = ""
    non_dimensionalisation: Text = ""
    state_variables: Text = ""
    interaction_terms: Text = ""


class Steps(Entry):
    """How each of the seven steps was checked."""

    particulars: Text = ""
    structure: Text = ""
    force_prediction: Text = ""
    force_modelling: Text = ""
    integration: Text = ""
    software: Text = ""
    manoeuvres: Text = ""


class HullRanges(Entry):
    length_to_beam: Range | None = None
    beam_to_draught: Range | None = None
    draught_to_length: Range | None = None
    block_coefficient: Range | None = None
    froude_number: Range | None = None


class StateRanges(Entry):
    """`yaw_rate` is rL/U."""

    rudder_deg: Range | None = None
    drift_deg: Range | None = None
    yaw_rate: Range | None = None
    speed_kn: Range | None = None
    rpm: Range | None = None
    roll_deg: Range | None = None


class Adjustment(Entry):
    """`uncertainty` is how far from `nominal` the parameter could lie, either way."""

    parameter: Name
    nominal: Number
    value: Number
    uncertainty: NotNegative
    reason: Filled


class PilotAssessment(Entry):
    pilot: Name
    manoeuvres: Text = ""
    assessment: Filled


class ManoeuvringModel(Entry):
    """`tuned_on` names the conditions whose manoeuvres it was fitted to. Empty means none, and None does not say."""

    use: Annotated[Literal["prediction", "simulator"], Keyword] | None = None
    purposes: Annotated[tuple[Annotated[Purpose, Keyword], ...], OneOrMany] = ()
    forces: Annotated[tuple[Annotated[ForceSource, Keyword], ...], OneOrMany] = ()
    structure: Annotated[Literal["whole-ship", "modular", "direct"], Keyword] | None = None
    particulars: Particulars = Field(default_factory=Particulars)
    form: Form = Field(default_factory=Form)
    steps: Steps = Field(default_factory=Steps)
    database: Text = ""
    database_ranges: HullRanges = Field(default_factory=HullRanges)
    state_ranges: StateRanges = Field(default_factory=StateRanges)
    adjustments: tuple[Adjustment, ...] = ()
    pilots: tuple[PilotAssessment, ...] = ()
    tuned_on: Annotated[tuple[Name, ...], OneOrMany] | None = None

    @property
    def is_fitted(self) -> bool:
        """By adjusting its parameters, or by system identification."""
        return bool(self.adjustments or {"b4", "b5"} & set(self.forces))
