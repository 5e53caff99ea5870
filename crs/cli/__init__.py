"""The `crs` command. `main` lists the commands; each is a module with `configure` and `run`."""
