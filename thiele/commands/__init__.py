"""One module per command. Each imports its machinery inside the function, so start-up stays quick."""
