"""popview's speed and memory, measured against its targets."""
