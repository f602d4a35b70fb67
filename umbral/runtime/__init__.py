"""Where work runs: threads and clusters, memory, progress and checkpoints."""
