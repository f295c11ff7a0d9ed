"""Links between subsystems, and the path sets that they give."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from rapcore.model import InputError
from rapcore.model.limits import MAX_PATHS
from rapcore.model.systems import Link

Path = tuple[str, ...]
_MOST_STEPS = 25 * MAX_PATHS


def chain(path: Sequence[str]) -> list[Link]:
    """The links from the input through these subsystems to the output."""
    return list(pairwise([None, *path, None]))


def distances(links: Iterable[Link]) -> dict[str | None, int]:
    """The fewest links from the input to each subsystem that it reaches."""
    following = defaultdict(list)
    for start, end in links:
        following[start].append(end)
    found: dict[str | None, int] = {None: 0}
    queue: list[str | None] = [None]
    for name in queue:
        for end in following[name]:
            if end not in found:
                found[end] = found[name] + 1
                queue.append(end)
    return found


def routes(links: Sequence[Link]) -> Iterator[Path]:
    """Every way from the input to the output that has no shortcut. These are exactly the minimal path sets."""
    leads_out = distances((end, start) for start, end in links)
    following: defaultdict[str | None, list[str | None]] = defaultdict(list)
    for start, end in dict.fromkeys(links):
        if end in leads_out:
            following[start].append(end)
    # Each entry holds a way so far, and the subsystems that an earlier stop on it links to directly.
    pending: list[tuple[Path, frozenset[str | None]]] = [((), frozenset())]
    for _ in range(_MOST_STEPS):
        if not pending:
            return
        path, passed = pending.pop()
        ends = following[path[-1] if path else None]
        if None in ends:
            yield path
        else:
            wider = passed.union(ends)
            pending += [((*path, end), wider) for end in reversed(ends) if end is not None and end not in passed]
    raise InputError("These links are too tangled to follow every way from the input to the output.")


def paths_from_links(links: Sequence[Link]) -> tuple[Path, ...]:
    """The minimal path sets, each in the order of the flow. A link works in its own direction only."""
    paths = []
    for path in routes(links):
        paths.append(path)
        if len(paths) > MAX_PATHS:
            raise InputError(f"These links give more than {MAX_PATHS:,} paths from the input to the output.")
    return tuple(paths)


def memberships(paths: Sequence[Path]) -> dict[str, int]:
    """For each subsystem, one bit for every path that holds it."""
    bits: defaultdict[str, int] = defaultdict(int)
    for index, path in enumerate(paths):
        for name in path:
            bits[name] |= 1 << index
    return dict(bits)


def minimal(paths: Iterable[Path]) -> list[Path]:
    """Without repeats, and without the paths that hold another one."""
    by_members: dict[frozenset[str], Path] = {}
    for path in paths:
        by_members.setdefault(frozenset(path), tuple(dict.fromkeys(path)))
    distinct = list(by_members.values())
    bits, needless = memberships(distinct), 0
    for index, path in enumerate(distinct):
        holders = ~(1 << index)
        for name in path:
            holders &= bits[name]
        needless |= holders
    return [path for index, path in enumerate(distinct) if not needless >> index & 1]


def same_structure(first: Iterable[Path], second: Iterable[Path]) -> bool:
    return set(map(frozenset, minimal(first))) == set(map(frozenset, minimal(second)))
