"""A simulated Solomon Systech OLED display, for testing drivers that are written in Python."""

from .display import Display, Error, Finding, Handle, Picture, Pin, Severity, Status, Verdict
from .suite import Area, Result, Score, Scorecard, run_suite

__all__ = ["Area", "Display", "Error", "Finding", "Handle", "Picture", "Pin", "Result", "Score",
           "Scorecard", "Severity", "Status", "Verdict", "run_suite"]
