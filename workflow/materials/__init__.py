"""Material selection by Ashby's method: screen, rank by S/ρ, and size a pair in each candidate."""

from .comparison import compare_materials
from .document import write_comparison
from .results import Comparison, SizedPair

__all__ = ["Comparison", "SizedPair", "compare_materials", "write_comparison"]
