"""The `crs` command. `commands` lists them; each is a module with `configure` and `run`."""
