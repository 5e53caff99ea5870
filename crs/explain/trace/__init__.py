"""The searches that a trace shows. Start reading at `tracing`."""
