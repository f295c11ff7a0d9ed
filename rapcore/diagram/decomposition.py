"""Takes a structure apart into groups in series, groups in parallel, and networks that are neither."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from rapcore.diagram.links import Path, memberships
from rapcore.diagram.recovery import recovered_links
from rapcore.model.systems import Link

# Past either of these, the paths are simply put in parallel.
_EFFORT = 500_000  # in names looked at
_DEEPEST = 60


@dataclass(frozen=True)
class Series:
    members: tuple["Group", ...]


@dataclass(frozen=True)
class Parallel:
    members: tuple["Group", ...]


@dataclass(frozen=True)
class Network:
    links: tuple[Link, ...]


Group = str | Series | Parallel | Network


def _clusters(names: Iterable[str], related: Callable[[str, str], bool]) -> list[set[str]]:
    """The connected components of a relation, in the order of their first names."""
    rest, clusters = list(names), []
    while rest:
        cluster = [rest.pop(0)]
        for name in cluster:
            joining = {other for other in rest if related(name, other)}
            cluster += joining
            rest = [other for other in rest if other not in joining]
        clusters.append(set(cluster))
    return clusters


def _within(paths: Sequence[Path], names: set[str]) -> list[Path]:
    """The distinct parts of the paths that lie among these subsystems."""
    parts: dict[frozenset[str], Path] = {}
    for path in paths:
        part = tuple(name for name in path if name in names)
        parts.setdefault(frozenset(part), part)
    return list(parts.values())


def _stages(paths: Sequence[Path], bits: dict[str, int]) -> list[set[str]]:
    """Groups in series: every way through one goes with every way through the others.

    Subsystems of different stages then occur independently among the paths, which suggests the groups.
    """
    shares = {name: member.bit_count() for name, member in bits.items()}

    def dependent(a: str, b: str) -> bool:
        return (bits[a] & bits[b]).bit_count() * len(paths) != shares[a] * shares[b]

    stages = [{name} for name in bits if shares[name] == len(paths)]
    varying = {name for name in bits if shares[name] < len(paths)}
    rest = set(varying)
    for cluster in _clusters((name for name in bits if name in varying), dependent):
        if len(_within(paths, cluster)) * len(_within(paths, varying - cluster)) == len(paths):
            stages.append(cluster)
            rest -= cluster
    position = {name: index for index, name in enumerate(bits)}
    return sorted([*stages, rest] if rest else stages, key=lambda stage: min(map(position.__getitem__, stage)))


def _joined(kind: type[Series] | type[Parallel], members: Iterable[Group]) -> Group:
    flat: list[Group] = []
    for member in members:
        flat += member.members if isinstance(member, kind) else [member]
    return kind(tuple(flat))


def _chain(path: Path) -> Group:
    return path[0] if len(path) == 1 else Series(path)


class _Splitting:
    def __init__(self) -> None:
        self.effort = _EFFORT

    def group(self, paths: Sequence[Path], depth: int, seek_links: bool) -> Group:
        if len(paths) == 1:
            return _chain(paths[0])
        self.effort -= sum(map(len, paths))
        if self.effort < 0 or depth > _DEEPEST:
            return Parallel(tuple(map(_chain, paths)))
        bits = memberships(paths)
        branches = _clusters(bits, lambda a, b: bool(bits[a] & bits[b]))
        if len(branches) > 1:
            inside = ([path for path in paths if path[0] in branch] for branch in branches)
            return _joined(Parallel, (self.group(branch, depth + 1, seek_links) for branch in inside))
        stages = _stages(paths, bits)
        if len(stages) > 1:
            return _joined(Series, (self.group(_within(paths, stage), depth + 1, seek_links) for stage in stages))
        if seek_links and (links := recovered_links(paths)):
            return Network(links)
        alternatives = []
        while paths:
            ((commonest, _),) = Counter(name for path in paths for name in path).most_common(1)
            alternatives.append(self.group([path for path in paths if commonest in path], depth + 1, False))
            paths = [path for path in paths if commonest not in path]
        return _joined(Parallel, alternatives)


def decomposed(paths: Sequence[Path]) -> Group:
    """The structure of these minimal paths. Where no links are found for it, subsystems appear more than once."""
    return _Splitting().group(paths, 0, seek_links=True)


def occurrences(group: Group) -> list[str]:
    """A name for every block of the drawing."""
    if isinstance(group, Network):
        return list(dict.fromkeys(name for link in group.links for name in link if name is not None))
    return [group] if isinstance(group, str) else [name for member in group.members for name in occurrences(member)]


def wiring(group: Group) -> list[Link]:
    """The links of a group in which no subsystem is repeated."""
    if isinstance(group, str):
        return [(None, group), (group, None)]
    if isinstance(group, Network):
        return list(group.links)
    if isinstance(group, Parallel):
        return [link for member in group.members for link in wiring(member)]
    links: list[Link] = []
    exits: list[str | None] = [None]
    for inner in map(wiring, group.members):
        links += [(before, end) for before in exits for start, end in inner if start is None]
        links += [link for link in inner if None not in link]
        exits = [start for start, end in inner if end is None]
    return links + [(last, None) for last in exits]
