"""A safety function's target, given as a band."""

from rapcore.model import InputError, Project, SafetySystem
from rapcore.model.safety import BANDS, target_of, tolerance_for


def target_band(project: Project) -> int:
    """0 unless the target and every fault tolerance are those of a band."""
    band = next((band for band in BANDS if project.goal.target == target_of(band)), 0)
    tolerances = (getattr(part, "fault_tolerance", 0) for part in project.system.subsystems)
    return band if min(tolerances, default=2) >= tolerance_for(band) else 0


def with_band(project: Project, band: int) -> Project:
    """The fault tolerance of an earlier band goes with it, and a higher one stays. Band 0 removes the target."""
    if not isinstance(system := project.system, SafetySystem):
        raise InputError("Only a safety function has bands.")
    if band and band not in BANDS:
        raise InputError(f"The bands are SIL {BANDS[0]} to SIL {BANDS[-1]}.")
    earlier = tolerance_for(target_band(project))
    parts = [
        part.replace(fault_tolerance=max(tolerance_for(band), part.fault_tolerance * (part.fault_tolerance != earlier)))
        for part in system.subsystems
    ]
    return project.replace(
        system=system.replace(subsystems=parts), goal=project.goal.replace(target=target_of(band) if band else None)
    )
