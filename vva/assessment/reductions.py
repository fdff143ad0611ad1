"""What has been computed from stored runs, under a fingerprint of its inputs, so that it is computed only once."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar, cast

from vva.assessment.result import CheckResult
from vva.support.digests import fingerprint_of
from vva.support.json_text import from_text, to_text
from vva.support.workers import spread

Content = dict[str, Any]
Shared = TypeVar("Shared")


@dataclass
class Reductions:
    """What is `stored` stays JSON text until it is asked for.

    `judged` has the conditions of earlier results by their fingerprints, so that a new run costs only its own.
    `results` has each criterion's latest, with its edition, for the checks that use it.
    Long work waits in the folder `staging` as it is finished, so that an assessment that is cut short can resume.
    """

    stored: Mapping[str, str] = field(default_factory=dict)
    new: dict[str, Content] = field(default_factory=dict)
    judged: Mapping[str, Content] = field(default_factory=dict)
    results: dict[str, tuple[CheckResult, int]] = field(default_factory=dict)
    staging: Path | None = None
    before_computing: Callable[[], None] | None = None
    _parsed: dict[str, Content] = field(default_factory=dict, init=False, repr=False)
    _shared: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    def result_of(self, criterion: str, fingerprint: str, edition: int) -> CheckResult | None:
        result, then = self.results.get(criterion, (None, 0))
        return result if result and (result.fingerprint, then) == (fingerprint, edition) else None

    def once(self, inputs: Hashable, compute: Callable[[], Shared]) -> Shared:
        """For what several checks need and none stores, such as the indices of a manoeuvre."""
        if inputs not in self._shared:
            self._shared[inputs] = compute()
        return cast(Shared, self._shared[inputs])

    def has(self, inputs: object) -> bool:
        return (key := fingerprint_of(inputs)) in self.stored or key in self.new

    def get(self, inputs: object, compute: Callable[[], Content]) -> Content:
        key = fingerprint_of(inputs)
        if key in self.stored:
            if key not in self._parsed:
                self._parsed[key] = from_text(self.stored[key])
            return self._parsed[key]
        if key not in self.new:
            self._report()
            self.new[key] = compute()
        return self.new[key]

    def prepare(self, lacking: Iterable[tuple[object, Callable[[], Content]]], *, long: bool) -> None:
        """Computes what `get` will be asked for; if that takes `long`, side by side. Each computation must pickle."""
        due = {fingerprint_of(inputs): compute for inputs, compute in lacking}
        # As text, they take a fifth of the memory while the workers still need theirs.
        texts = {key: text for key in due if (text := self._staged(key))}
        rest = {key: compute for key, compute in due.items() if key not in texts}
        for key, content in zip(rest, spread(list(rest.values()), worth_it=long), strict=True):
            texts[key] = to_text(content)
            if long:
                self._stage(key, texts[key])
            self._report()
        self.new |= {key: from_text(texts[key]) for key in due}

    def _report(self) -> None:
        if self.before_computing:
            self.before_computing()

    def _stage(self, key: str, text: str) -> None:
        """It only saves time, so it may fail. Its hash shows a file that was cut short."""
        if self.staging:
            with suppress(OSError):
                self.staging.mkdir(parents=True, exist_ok=True)
                (self.staging / key).write_text(f"{fingerprint_of([key, text])} {text}", encoding="ascii")

    def _staged(self, key: str) -> str | None:
        if self.staging:
            with suppress(OSError, ValueError):
                check, _, text = (self.staging / key).read_text(encoding="ascii").partition(" ")
                return text if check == fingerprint_of([key, text]) else None
        return None
