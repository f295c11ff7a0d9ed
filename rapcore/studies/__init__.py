"""Repeated runs that compare solvers, settings and limits, and random systems to try them on."""

from rapcore.studies.findings import Findings, run_study
from rapcore.studies.generator import generate
from rapcore.studies.planning import Study, plan_study
from rapcore.studies.tables import study_sheets

__all__ = ["Findings", "Study", "generate", "plan_study", "run_study", "study_sheets"]
