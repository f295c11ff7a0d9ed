"""The options of a subsystem that holds assemblies.

What is inside one copy matters only through its label: what it uses, and its hazards (`evaluation.copies`). Labels add
up over the subsystems of an assembly, so each assembly has a front of labels, built from the bottom up (`insides`).
Where that would be too large, it stays a sum of a few smaller `fronts`.

A choice of counts, with a part of each front, is a node of a branch and bound (`nodes`). The least of each entry over
those parts bounds all that the node stands for. At the top, nodes are split only while they are in the way of the
search, which sees the others as relaxed options (`source`).

Counts without a limit make fronts endless. So a front ends in relaxed entries where more units gain very little, and
is built again to a finer tolerance if a design with such an entry would matter.
"""
