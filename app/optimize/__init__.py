"""Step 2: the goal, the solver, and the solve as it runs."""
