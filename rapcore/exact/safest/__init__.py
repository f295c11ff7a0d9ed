"""The one design with the least worst regret over several sets of data."""
