"""One measured figure beside its target."""
import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    label: str
    value: float
    limit: float | None = None
    detail: str = ""

    @property
    def missed(self) -> bool:
        return self.limit is not None and self.value > self.limit

    def __str__(self) -> str:
        target = "" if self.limit is None else f"<= {self.limit:g}"
        verdict = "MISS" if self.missed else ""
        return f"  {self.label:52}{self.value:8.2f}  {target:8}{verdict:6}{self.detail}".rstrip()


def _ratio(value: float, baseline: float) -> float:
    """A command that was stopped stays infinite, whatever became of its baseline."""
    return value if math.isinf(value) else value / baseline


def time_ratio(label: str, seconds: float, baseline: float, limit: float | None) -> Figure:
    detail = f"{seconds * 1e3:.1f} / {baseline * 1e3:.1f} ms"
    return Figure(label, _ratio(seconds, baseline), limit, detail)


def memory_ratio(label: str, peak: float, baseline: float, limit: float | None) -> Figure:
    detail = f"{peak / 2**20:.1f} / {baseline / 2**20:.1f} MB"
    return Figure(label, _ratio(peak, baseline), limit, detail)


def mean(title: str, figures: Iterable[Figure], limit: float | None) -> Figure:
    value = statistics.geometric_mean(figure.value for figure in figures)
    return Figure(f"{title}, geometric mean", value, limit)
