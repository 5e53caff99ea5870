"""Other people's tags: a `mapping` file and one of the `notations` make one of the `schemes`."""
