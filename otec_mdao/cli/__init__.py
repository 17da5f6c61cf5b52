"""The `otec` program: parse, call, show. It imports the model only to run, so that help is quick."""
