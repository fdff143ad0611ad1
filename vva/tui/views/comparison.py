"""A channel's numbers: both estimates, each test of them, and the difference drawn against its margins."""

from dataclasses import dataclass

from rich.console import Console, ConsoleOptions, RenderResult
from rich.text import Text

from vva.assessment.result import ChannelResult, Comparison
from vva.support.words import sentence
from vva.tui.text import BAD, GOOD, plain
from vva_analysis.estimate import Estimate

_LABEL_WIDTH = 12


@dataclass(frozen=True)
class ComparisonView:
    found: Comparison

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        found = self.found
        yield plain(found.reason, "bold")
        yield _line("Model test", found.shown(found.model, unit=True))
        yield _line("Simulation", found.shown(found.simulation, unit=True))
        if isinstance(found, ChannelResult):
            titles = max((len(finding.title) for finding in found.findings), default=0)
            for finding in found.findings:
                verdict = ("met    ", GOOD) if finding.met else ("not met", BAD)
                yield Text.assemble(plain(finding.title.ljust(titles + 1)), verdict, "  ", plain(finding.text))
            if found.difference and found.margins:
                difference, margins = _drawn(
                    found.difference, found.margins, max(20, min(100, options.max_width - _LABEL_WIDTH - 1))
                )
                yield _line("Difference", difference)
                yield _line("Margins", margins)
        if found.advice:
            yield plain(f"{sentence(found.advice.flip)} {found.advice.remedy}")
        if isinstance(found, ChannelResult):
            yield from (plain(text, "dim") for text in (found.evidence, *found.warnings) if text)


def _line(label: str, text: str) -> Text:
    return plain(f"{label:<{_LABEL_WIDTH}}{text}")


def _drawn(difference: Estimate, margins: tuple[float, float], width: int) -> tuple[str, str]:
    low, high = min(difference.low, margins[0]), max(difference.high, margins[1])

    def place(value: float) -> int:
        return round((value - low) / (high - low or 1) * (width - 1))

    def bar(start: float, middle: float, end: float, glyphs: str) -> str:
        cells = [" "] * place(start) + [glyphs[1]] * (place(end) - place(start) + 1)
        cells[place(start)], cells[place(end)], cells[place(middle)] = glyphs[0], glyphs[3], glyphs[2]
        return "".join(cells)

    return bar(difference.low, difference.value, difference.high, "├─●┤"), bar(margins[0], 0, margins[1], "[═0]")
