"""From a block to elementary steps, and from steps to the umbral matrix and recurrence."""
