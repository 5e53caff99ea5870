"""What every layer may use: limits, Unicode cleaning, graph walks, caches and displays."""
