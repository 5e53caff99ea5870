"""What every layer may use: limits, Unicode cleaning, a bounded cache and the hook for displays."""
