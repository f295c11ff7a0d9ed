"""The labels of a box, for passes that are too long for one call."""

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.space import Rows
from rapcore.exact.incumbents import Incumbents
from rapcore.exact.labels import Labels, Stages, Trace
from rapcore.exact.lagrangian import ceilings
from rapcore.exact.series.boxes import Survey
from rapcore.exact.series.labelling import Cursor, expand, nondominated_labels, staged
from rapcore.exact.series.linearisation import knapsack_corners


def figures_of(labels: Floats, incumbents: Incumbents) -> tuple[Floats, Floats, Floats]:
    """(uses, failure, success) of complete designs."""
    cases, weights = len(incumbents.scenarios), incumbents.weights
    hazard = labels[:, -cases * len(weights) :].reshape(len(labels), cases, len(weights))
    return labels[:, cases : cases + len(incumbents.limits)], -np.expm1(-hazard) @ weights, np.exp(-hazard) @ weights


class SeriesStages(Stages):
    def __init__(self, survey: Survey, incumbents: Incumbents) -> None:
        self.survey, self.incumbents = survey, incumbents
        self.staged = staged(survey.series, survey.relaxation, survey.box.hazards, survey.request.objective)
        self.root, self.count, self.label_width = self.staged.root, len(self.staged.parts), self.staged.rows.shape[1]
        self.most_options = int(np.diff(self.staged.first).max())

    def expand(self, stage: int, labels: Floats, start: int, cutoff: float, out: Labels) -> tuple[int, int, int]:
        return expand(self.staged, labels, Cursor(stage, start, 0, cutoff), out)

    def thin(self, children: Labels) -> Labels:
        return children.take(nondominated_labels(self.staged, children.values))

    def finish(self, labels: Floats, trace: Trace) -> None:
        def rows(chosen: Ints) -> Rows:
            places = np.tile(self.staged.first[:-1], (len(chosen), 1))
            places[:, self.staged.parts] = trace.choices(chosen)
            return survey.options.rows(self.staged.options[places])

        survey, incumbents, revision = self.survey, self.incumbents, self.incumbents.revision
        incumbents.offer(*figures_of(labels, incumbents), rows)
        if incumbents.revision != revision:  # lower corners mean lower ceilings, under the same chord
            corners = knapsack_corners(
                survey.series, survey.relaxation.chord, incumbents.upper_bounds(survey.box.window)
            )
            np.minimum(self.staged.ceiling, ceilings(self.staged.cuts, corners), out=self.staged.ceiling)
