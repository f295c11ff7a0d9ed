"""What each column of a table means: rules that give scored readings, in named phases."""
