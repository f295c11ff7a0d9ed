"""Finds links for a structure that is known by its path sets alone.

The paths do not say in which order the flow passes their subsystems. So each path in turn is threaded through the
links found so far, adding as few as possible, and a link is taken back if it opens a way that is no path.
"""

from collections.abc import Iterator, Sequence

from rapcore.diagram.links import Path, chain, distances, routes
from rapcore.model import InputError
from rapcore.model.systems import Link

_EFFORT = 60_000  # in links looked at; some tens of milliseconds


class _Search:
    def __init__(self, paths: Sequence[Path]) -> None:
        self.paths = sorted(paths, key=len)
        self.members = dict.fromkeys(map(frozenset, self.paths))
        self.effort = _EFFORT

    def sound(self, links: Sequence[Link]) -> bool:
        """Whether every way through the links holds a path. False too once the effort is spent."""
        self.effort -= len(links)
        for way in map(frozenset, routes(links)):
            self.effort -= 1 if way in self.members else len(self.members)
            if self.effort < 0 or not (way in self.members or any(path <= way for path in self.members)):
                return False
        return True

    def threadings(self, links: list[Link], at: str | None, rest: Path, new: int) -> Iterator[list[Link]]:
        """The links with a way from `at` through all of `rest` to the output, for exactly `new` links more."""
        ends: Sequence[str | None] = rest or [None]
        for end in ends:
            self.effort -= 1
            if self.effort < 0:
                return
            known = (at, end) in links
            if not (known or (new and self.sound([*links, (at, end)]))):
                continue
            wider, left = (links, new) if known else ([*links, (at, end)], new - 1)
            if end is None:
                if not left:
                    yield wider
            elif left <= len(rest):
                yield from self.threadings(wider, end, tuple(name for name in rest if name != end), left)

    def complete(self, links: list[Link]) -> list[Link] | None:
        self.effort -= len(links) + len(self.paths)
        ways = set(map(frozenset, routes(links)))
        missing = [path for path in self.paths if frozenset(path) not in ways]
        if not missing:
            return links
        linked = distances(links)
        path = min(missing, key=lambda path: sum(name not in linked for name in path))
        for new in range(1, len(path) + 2):
            for wider in self.threadings(links, None, path, new):
                if found := self.complete(wider):
                    return found
        return None


def recovered_links(paths: Sequence[Path]) -> tuple[Link, ...] | None:
    """Links that give these minimal paths. None if there are none, as for two out of three, or none were found."""
    as_written = list(dict.fromkeys(link for path in paths for link in chain(path)))
    search = _Search(paths)
    try:
        found = as_written if search.sound(as_written) else search.complete([])
    except (InputError, RecursionError):  # too tangled, or too long, to search
        return None
    return None if found is None else tuple(found)
