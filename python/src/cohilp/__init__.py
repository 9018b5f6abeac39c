"""Competitive, hierarchical facility location, with proofs of how far a plan is from the best.

The package drives one long-lived process of the cohilp executable, which holds the model and reads the files.
"""

from cohilp._errors import CohilpError, CohilpWarning, InputError
from cohilp._heuristics import Heuristic, Reporter
from cohilp._market import Calibration, Market, generate, read
from cohilp._plans import WorkingPlan
from cohilp._progress import Progress
from cohilp._results import Result
from cohilp._trials import Study, compare

__all__ = [
    "Calibration",
    "CohilpError",
    "CohilpWarning",
    "Heuristic",
    "InputError",
    "Market",
    "Progress",
    "Reporter",
    "Result",
    "Study",
    "WorkingPlan",
    "compare",
    "generate",
    "read",
]
