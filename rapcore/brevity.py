"""Figures as engineers say them: 99.947%, 4.6 h a year and 607 k€."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from rapcore.analysis.figures import DURATION, FAILURE, MONEY, SUCCESS, Figure, Quantity, in_percent
from rapcore.analysis.headlines import brief_failure
from rapcore.decision import Around, Section, sections
from rapcore.examples import is_from_a_paper
from rapcore.model import EvaluatedDesign, Project, Range
from rapcore.text import failure_word, format_duration, format_percent, format_rounded

_MOST_DESIGNS = 500  # a longer list needs all digits
_MORE_DIGITS = 6


def _telling(show: Callable[[float, int], str], least: int, values: set[float], full: Quantity) -> int:
    """The fewest digits that tell the values apart as well as the full figures do."""
    wanted = len(set(map(full.show, values)))
    enough = (n for n in range(least, least + _MORE_DIGITS) if len({show(value, n) for value in values}) >= wanted)
    return next(enough, least + _MORE_DIGITS)


class Brevity:
    """Has as many digits as it takes to tell these designs apart. A paper's case keeps all its digits."""

    def __init__(self, project: Project, designs: Sequence[EvaluatedDesign]) -> None:
        self._project, self._short = project, dict[Quantity, Quantity]()
        if is_from_a_paper(project) or len(designs) > _MOST_DESIGNS:
            return
        digits = _telling(format_percent, 2, {project.goal.failure_of(each) for each in designs}, SUCCESS)
        of_money = _telling(format_rounded, 3, {each.costs.total for each in designs if each.costs}, MONEY)
        self._digits = digits
        self._short = {
            SUCCESS: Quantity(partial(format_percent, digits=digits), True, in_percent(digits).show),
            MONEY: Quantity(partial(format_rounded, digits=of_money)),
            DURATION: Quantity(partial(format_duration, digits=digits)),
        }

    def of(self, quantity: Quantity) -> Quantity:
        return self._short.get(quantity, quantity)

    def figures(self, full: Mapping[str, Figure]) -> dict[str, Figure]:
        if not self._short:
            return dict(full)
        short = {title: self._figure(figure) for title, figure in full.items()}
        return {(new.title if new.name != full[title].name else title): new for title, new in short.items()}

    def _figure(self, figure: Figure) -> Figure:
        is_failure = figure.quantity is FAILURE and figure.name == failure_word(self._project).capitalize()
        if is_failure and isinstance(figure.amount, Range):
            return brief_failure(self._project.system, figure.amount, self._digits)
        return figure._replace(quantity=self.of(figure.quantity))


def brief_sections(around: Around) -> dict[str, Section]:
    designs = around.neighbours.designs if around.neighbours else [around.design]
    return sections(around, Brevity(around.project, designs).of(SUCCESS))
