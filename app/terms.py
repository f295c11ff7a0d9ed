"""What the terms mean. Each is shown where it appears, and all are listed under Help."""

TERMS = {
    "Subsystem": "A stage of the system, such as the pumps. It holds units side by side, so that one can stand in "
    "for another.",
    "Version": "A type of component that can be bought for a subsystem. The optimizer decides how many units of "
    "each version to use.",
    "Mixing": "With mixing, one subsystem may hold units of several versions. Without it, all its units are alike.",
    "Capacity": "What one unit delivers while it is up, in the same measure as the demand. The units of a subsystem "
    "add up, and the system delivers as much as its weakest subsystem.",
    "Availability": "The share of time that a unit is up. For the system: the chance that it meets the demand.",
    "Interval": "Where a probability is not known exactly, type its lower and upper bound, as in 0.95 - 0.98. "
    "Results then give an exact worst case and best case.",
    "State": "One level at which a unit can work, such as full, half or down, with its probability. The "
    "probabilities of a version add up to 1.",
    "Demand level": "An output that the system has to deliver for part of the time.",
    "Duration": "How long the demand level lasts, in hours, percent or any other measure. Only the proportions count.",
    "Minimum count": "Units of this version that every design must hold, such as those already installed.",
    "Maximum count": "The most units of this version that a design may hold.",
    "Resource": "Something that each unit uses and that can be limited: cost, weight, floor space, power.",
    "Mission time": "How long the system has to work without repair. Use one measure of time, such as hours, for "
    "this and for all lives.",
    "Life": "How a unit fails. Fixed: a given chance of surviving the mission. Exponential: a constant failure rate. "
    "Gamma (rate, shape) and Weibull (scale, shape): wear-out for a shape above 1.",
    "Failure rate": "Failures per unit of time. A gamma life has the mean shape / rate.",
    "MTBF": "Mean time between failures, here the mean life: 1 / rate, or shape / rate for a gamma life.",
    "Shape": "1 means no ageing. Above 1, units wear out; below 1, they fail early.",
    "Scale": "The Weibull characteristic life: the time by which 63% of the units have failed.",
    "Required units": "The subsystem works while at least this many of its units work (k out of n).",
    "Active redundancy": "All units run, and age, from the start. No switch is needed.",
    "Cold standby": "Spare units wait switched off and do not age. A switch starts one when a running unit fails. "
    "All units are of one version.",
    "Switch": "What detects a failure and starts a spare unit in cold standby. A reliability of 1 is a perfect switch.",
    "Alpha": "The cost factor: the price of a unit is alpha × (its mean life)^beta.",
    "Beta": "The cost exponent: how steeply the price rises with the mean life. At 1.5, twice the life costs 2.8 "
    "times as much.",
    "Target": "The least availability or reliability that a design must reach.",
    "Worst and best case": "With intervals, every probability at its least favourable bound, or at its most "
    "favourable one. The true figure lies between the two.",
    "Nines scale": "An axis on which each step adds a nine, so that 0.999 and 0.99999 are as easy to tell apart as "
    "0.9 and 0.999.",
    "Proved bound": "A figure that no design can beat. The gap is the share of the cost, or of the failure "
    "chance, that a better design could at most save. With no gap left, the design is proved optimal.",
    "Seed": "The start of the random numbers. The same seed repeats a run exactly.",
}
