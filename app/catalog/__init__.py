"""Step 1: the forms in which the system is entered."""
