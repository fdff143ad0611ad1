"""A channel's numbers: both estimates, each test of them, and the difference drawn against its margins."""

from dataclasses import dataclass

from rich.console import Console, ConsoleOptions, RenderResult
from rich.text import Text

from vva.api.shapes import ChannelResult, Comparison, Estimate
from vva.support.words import sentence
from vva.tui.text import BAD, GOOD, plain

_LABEL_WIDTH = 12


@dataclass(frozen=True)
class ComparisonView:
    channel: Comparison

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        channel = self.channel
        yield plain(channel.reason, "bold")
        yield _line("Model test", channel.shown(channel.model, unit=True))
        yield _line("Simulation", channel.shown(channel.simulation, unit=True))
        if isinstance(channel, ChannelResult):
            titles = max((len(finding.title) for finding in channel.findings), default=0)
            for finding in channel.findings:
                verdict = ("met    ", GOOD) if finding.met else ("not met", BAD)
                yield Text.assemble(plain(finding.title.ljust(titles + 1)), verdict, "  ", plain(finding.text))
            if channel.difference and channel.margins:
                width = max(20, min(100, options.max_width - _LABEL_WIDTH - 1))
                difference, margins = _drawn(channel.difference, channel.margins, width)
                yield _line("Difference", difference)
                yield _line("Margins", margins)
        if channel.advice:
            yield plain(f"{sentence(channel.advice.flip)} {channel.advice.remedy}")
        if isinstance(channel, ChannelResult):
            yield from (plain(text, "dim") for text in (channel.evidence, *channel.warnings) if text)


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
