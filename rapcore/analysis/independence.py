"""The remark on a figure that is too good to hold unless like units fail independently."""

from rapcore.analysis.spaces import as_built, evaluated, space_with
from rapcore.model import EvaluatedDesign, InputError, Project
from rapcore.model.places import with_values
from rapcore.model.tree import any_common_cause, units_in
from rapcore.text import failure_word, format_failure

_TINY = 1e-6  # a failure
_MODEST = 0.01  # at the low end of what plants see
_MATTERS = 2  # the factor by which that must raise the failure


def independence_remark(project: Project, design: EvaluatedDesign) -> str:
    """Empty unless the failure is below one in a million and a modest common cause would at least double it."""
    case = project.goal.basis
    if not 0 < (failure := getattr(design.failure, case)) < _TINY:
        return ""
    if not (parts := as_built(project, design)):
        return ""
    bare = project.model_copy(update={"system": project.system.model_copy(update={"subsystems": tuple(parts)})})
    unguarded = {
        (*site.holder.place, "common_cause", "same"): _MODEST
        for site, units, copies in units_in(bare.system, design)
        if site.holder and units * copies > 1 and not site.item.is_assembly and not any_common_cause(site.holders())
    }
    if not unguarded:
        return ""
    remark = "This figure holds only if like units never fail together."
    try:
        doubted = with_values(bare, unguarded).system.subsystems
        then = getattr(evaluated(space_with(project, doubted), design).failure, case)
    except InputError:  # the model has no common cause for these units, but the plant may
        return remark
    if then < _MATTERS * failure:
        return ""
    effect = f"would raise the {failure_word(project)} to {format_failure(then)}"
    return f"{remark} A common cause of just {_MODEST:.0%} {effect}."
