"""What a project asks of a solver beyond the papers' models, as the descriptions of its fields say."""

from rapcore.model import Project
from rapcore.model.fields import Feature, set_fields
from rapcore.model.tree import walk


def features_of(project: Project) -> list[Feature]:
    found = (
        feature
        for owner in (project.system, *(site.item for site in walk(project.system)))
        for each in set_fields(owner)
        if (feature := each.about.feature) is not None and feature.when(each.value(owner))
    )
    return list(dict.fromkeys(found))
