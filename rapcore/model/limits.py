"""Sizes past which input is refused. All are far above real use; docs/reference/formats.md lists them."""

MAX_FILE_BYTES = 32 * 2**20
MAX_SUBSYSTEMS = 1_000  # at all levels together
MAX_NESTING = 4  # assemblies within each other
MAX_VERSIONS = 500  # in one subsystem
MAX_STATES = 100  # of one version
MAX_UNITS = 1_000  # in one subsystem
MAX_TEST_INTERVALS = 100  # of one subsystem
MAX_DEMAND_ROWS = 10_000
MAX_PATHS = 20_000
MAX_RESOURCES = 20
MAX_PINNED = 1_000
MAX_NAME_LENGTH = 500
MAX_MAGNITUDE = 1e18
MAX_DIAGRAM_NODES = 100_000
MAX_CAPACITY_SUMS = 2**21  # distinct totals that one subsystem can deliver below the peak demand
MAX_COPY_LEVELS = 20_000  # the same for one copy of an assembly
