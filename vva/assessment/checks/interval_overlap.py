"""The intervals of simulation and model test must overlap (Smith and Zuzick 2015, §4.1)."""

from vva.assessment.comparison.as_check import comparison_check
from vva.assessment.comparison.comparer import Comparer
from vva.assessment.comparison.overlap import EXPLANATION, judge_overlap
from vva.assessment.comparison.settings import MotionSettings

CHECK = comparison_check(
    Comparer(
        name="interval-overlap",
        title="Overlap of intervals",
        settings=MotionSettings,
        explanation=(EXPLANATION,),
        judge=judge_overlap,
    )
)
