"""What a project says about itself: everything but its runs and results. `docs/definition.md` is its reference."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from vva.project.fields import Entry, Filled, Keyword, Name, NotNegative, Number, OneOrMany, Ordered, Positive, Text
from vva.project.manoeuvring_model import ManoeuvringModel
from vva.project.measured_evidence import MODEL_TEST, TRIAL, Evidence
from vva.project.reading import Profile
from vva.support.units import conversion_factor
from vva.support.words import plain_name

# These two feed the condition criteria, in these units, and are not judged as motions.
MEAN_CHANNELS = {"speed": "kn", "heading": "deg"}

# The numbers that describe a condition, each with its sign in an id.
NUMBERS = {"speed_kn": "V", "heading_deg": "H", "wave_height_m": "Hs", "modal_period_s": "Tp"}

Water = Annotated[Literal["deep", "shallow", "restricted"], Keyword]


class Simulation(Entry):
    name: Text = ""
    version: Text = ""
    developer: Text = ""


class Vessel(Entry):
    name: Text = ""
    type: Text = ""
    length_m: Positive | None = None
    beam_m: Positive | None = None
    draught_m: Positive | None = None
    displacement_t: Positive | None = None
    angle_of_maximum_gz_deg: Positive | None = None

    @property
    def label(self) -> str:
        return self.name


class ListedVessel(Vessel):
    """One of several, which conditions name by its `id`."""

    id: Name

    @property
    def label(self) -> str:
        return self.id


class Acronym(Entry):
    term: Name
    meaning: Filled


class Image(Entry):
    """A picture that a section of the narrative shows. `vva load` finds these itself."""

    section: Name
    file: Filled
    sha256: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]


class FrontMatter(Entry):
    programme: Text = ""
    version: Text = ""
    preparer: Text = ""
    sponsor: Text = ""
    distribution_statement: Text = ""
    marking: Text = ""
    paper: Annotated[Literal["a4", "letter"], Keyword] = "a4"
    acronyms: tuple[Acronym, ...] = ()


class Channel(Entry):
    name: Name
    unit: Text = ""
    physical_limit: Positive | None = None
    critical: bool | None = None
    instrument_uncertainty: NotNegative = 0.0
    description: Text = ""

    @property
    def key(self) -> str:
        return plain_name(self.name)

    @property
    def judged(self) -> bool:
        """A motion with a physical limit is critical unless it says otherwise, so that none is overlooked."""
        return self.key not in MEAN_CHANNELS and self.physical_limit is not None and self.critical is not False

    @property
    def stored_unit(self) -> str:
        return MEAN_CHANNELS.get(self.key, self.unit)

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.key == "time":
            raise ValueError("time is part of every run and is not declared as a channel")
        if self.key in MEAN_CHANNELS:
            if self.unit and conversion_factor(self.unit, self.stored_unit) != 1:
                raise ValueError(f"{self.name} is kept in {self.stored_unit}; files in other units are converted")
        elif self.critical and self.physical_limit is None:
            raise ValueError(f"critical channel '{self.name}' needs a physical_limit, on which the four boxes rest")
        elif self.judged and not self.unit:
            raise ValueError(f"critical channel '{self.name}' needs the unit of its physical_limit ('-' for none)")
        return self


class Condition(Entry):
    id: Name
    speed_kn: Number | None = None
    heading_deg: Annotated[Number, Field(ge=-360, le=360)] | None = None
    wave_height_m: NotNegative | None = None
    modal_period_s: Positive | None = None
    loading: Text = ""
    water: Water = "deep"
    uncertainty_percent: NotNegative = 0.0
    vessel: Text = ""
    evidence: Evidence = MODEL_TEST

    @property
    def is_apart(self) -> bool:
        """From the model test, whose criteria and scope it stays out of."""
        return self.evidence != MODEL_TEST

    @property
    def is_trial(self) -> bool:
        return self.evidence == TRIAL


def default_id(condition: Condition, stated: Iterable[str]) -> str:
    """From those of its particulars that are `stated`, in their order, as in Deep-V10-H90."""
    evidence = "Trial" if condition.is_trial else "S" + condition.evidence.partition(":")[2]
    said = dict(condition) | {"uncertainty_percent": None, "evidence": evidence if condition.is_apart else None}
    values = ((key, said[key]) for key in stated)
    return "-".join(
        f"{NUMBERS[key]}{value:g}" if key in NUMBERS else str(value) for key, value in values if value is not None
    )


class Criterion(Entry):
    """Keys other than these three are the settings of its check."""

    model_config = ConfigDict(extra="allow")

    id: Name
    text: Text = ""
    check: Annotated[str, Keyword] | None = None

    @property
    def settings(self) -> dict[str, Any]:
        return dict(self.model_extra or {})


class DetailedRequirement(Entry):
    id: Name
    text: Text = ""
    metric: Text = ""
    criterion: Criterion | None = None


class Requirement(Entry):
    id: Name
    text: Text = ""
    details: tuple[DetailedRequirement, ...] = ()


Range = Annotated[tuple[Positive, Positive], Ordered]


class VesselRange(Entry):
    type: Text = ""
    length_m: Range | None = None
    displacement_t: Range | None = None
    beam_to_draught: Range | None = None


class IntendedUse(Entry):
    id: Name
    statement: Text = ""
    accreditation: Annotated[Literal["quantitative", "qualitative"], Keyword] = "quantitative"
    failure_mode: Text = ""
    vessel_range: VesselRange = VesselRange()
    conditions: Annotated[tuple[Name, ...], OneOrMany] = ()
    requirements: tuple[Requirement, ...] = ()


class Tailoring(Entry):
    """A departure from a published value, for the whole project or for one criterion or channel."""

    setting: Annotated[Name, AfterValidator(plain_name)]
    value: Any
    rationale: Filled
    criterion: Text = ""
    channel: Text = ""


class Participant(Entry):
    name: Name
    role: Annotated[Literal["aa", "arp", "scp", "msp", "other"], Keyword] = "other"
    chair: bool = False
    organisation: Text = ""
    responsibility: Text = ""
    contact: Text = ""


@dataclass(frozen=True)
class PlacedCriterion:
    """A criterion with its place in the flow-down, and the path to it in the definition file."""

    use: IntendedUse
    requirement: Requirement
    detail: DetailedRequirement
    criterion: Criterion
    path: tuple[str | int, ...]

    @property
    def shared_id(self) -> str:
        """That of its criterion as it was written, if that serves several intended uses."""
        return shared_id(self.criterion.id, self.use.id)


def id_under(name: str, use: str) -> str:
    """What serves several intended uses keeps its id under the first, and has this one under each of the others."""
    return f"{name}@{use}"


def shared_id(name: str, use: str) -> str:
    return name.removesuffix(id_under("", use))


class Definition(Entry):
    name: Filled
    synthetic: bool = False
    simulation: Simulation = Simulation()
    vessel: Vessel = Vessel()
    vessels: tuple[ListedVessel, ...] = ()
    documents: FrontMatter = FrontMatter()
    manoeuvring_model: ManoeuvringModel | None = None
    channels: tuple[Channel, ...] = ()
    conditions: tuple[Condition, ...] = ()
    intended_uses: tuple[IntendedUse, ...] = ()
    tailoring: tuple[Tailoring, ...] = ()
    participants: tuple[Participant, ...] = ()
    profiles: tuple[Profile, ...] = ()
    narrative: dict[str, Text] = Field(default_factory=dict)
    images: tuple[Image, ...] = ()

    def criteria(self) -> Iterator[PlacedCriterion]:
        for i, use in enumerate(self.intended_uses):
            for j, requirement in enumerate(use.requirements):
                for k, detail in enumerate(requirement.details):
                    if detail.criterion:
                        path = ("intended_uses", i, "requirements", j, "details", k, "criterion")
                        yield PlacedCriterion(use, requirement, detail, detail.criterion, path)

    def criterion_ids(self, use: str) -> list[str]:
        return [placed.criterion.id for placed in self.criteria() if placed.use.id == use]

    @property
    def fleet(self) -> tuple[Vessel, ...]:
        return self.vessels or (self.vessel,)

    def vessel_of(self, condition: Condition) -> Vessel:
        return next((vessel for vessel in self.vessels if vessel.id == condition.vessel), self.fleet[0])

    def vessels_in(self, conditions: Iterable[Condition]) -> list[Vessel]:
        """All of them, if there is no condition."""
        return list(dict.fromkeys(map(self.vessel_of, conditions)) or self.fleet)

    def conditions_of(self, use: IntendedUse) -> tuple[Condition, ...]:
        """Those of the model test, which alone can make up its scope."""
        listed = set(use.conditions)
        return tuple(c for c in self.conditions if not c.is_apart and (not listed or c.id in listed))

    def apart_from(self, use: IntendedUse) -> tuple[Condition, ...]:
        """Its trials and its models at other scales. One that no use lists bears on every use of its vessel."""
        if not (apart := [condition for condition in self.conditions if condition.is_apart]):
            return ()
        listed = {name for other in self.intended_uses for name in other.conditions}
        vessels = self.vessels_in(self.conditions_of(use))
        unclaimed = (c.id for c in apart if c.id not in listed and self.vessel_of(c) in vessels)
        its = {*use.conditions, *unclaimed}
        return tuple(condition for condition in apart if not use.conditions or condition.id in its)
