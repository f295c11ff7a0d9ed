"""The published search methods. None of them proves anything."""
