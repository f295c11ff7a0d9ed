"""Which designs go into an export or a report. One file speaks of one catalog."""

from collections.abc import Sequence

from app.results.shortlist import Candidate, Shortlist
from rapcore import InputError
from rapcore.tables import Selection


def _one_catalog(shortlist: Shortlist) -> bool:
    """Whether the run's figures and those of the user's own designs rest on the same catalog."""
    run, document = shortlist.run, shortlist.document
    return run is None or not (document.is_outdated(run) or run.project.resources != document.project.resources)


def all_designs(shortlist: Shortlist, shown: Candidate | None) -> list[Candidate]:
    """Those with figures that can share a file with the design on show."""
    own = [candidate for candidate in shortlist.own if candidate.figures]
    found = [candidate for candidate in shortlist.candidates if not candidate.is_own]
    if _one_catalog(shortlist):
        return [*own, *found]
    return own if shown in own else found or own


def selection_of(shortlist: Shortlist, candidates: Sequence[Candidate]) -> Selection:
    """Raises InputError if they cannot be written."""
    if not candidates:
        raise InputError("There is no design to hand over. Solve first, or enter a design by hand.")
    for candidate in candidates:
        if candidate.figures is None:
            raise InputError(f"“{candidate.title}” has no figures. {candidate.fault or 'They are being worked out.'}")
    run, project, origins = shortlist.run, shortlist.document.project, {each.origin for each in candidates}
    designs = [candidate.figures for candidate in candidates if candidate.figures]
    is_numbered = origins == {"run"} and run is not None and run.project.goal.is_front
    names = None if is_numbered else [candidate.name for candidate in candidates]
    nearby = [each.figures for each in shortlist.candidates if each.origin == "around" and each.figures]
    if run is not None and not all(each.is_own for each in candidates):
        if any(each.is_own for each in candidates) and not _one_catalog(shortlist):
            raise InputError(
                "These designs cannot share a file. The run's figures belong to the catalog as it was, and those of "
                "your own designs to the catalog as it is now. Select only the one or the other, or solve again."
            )
        return Selection(run.project, designs, run.result, names, run.settings, nearby)
    if run is not None and _one_catalog(shortlist) and run.project.goal == project.goal:
        return Selection(project, designs, run.result, names, run.settings, nearby)  # a pin may be the answer
    return Selection(project, designs, None, names)
