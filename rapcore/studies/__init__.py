"""Repeated runs that compare solvers, settings and limits, and random systems to try them on."""

from rapcore.studies.export import study_sheets
from rapcore.studies.findings import Findings, run_study
from rapcore.studies.generator import generate
from rapcore.studies.planning import Study, plan_study

__all__ = ["Findings", "Study", "generate", "plan_study", "run_study", "study_sheets"]
