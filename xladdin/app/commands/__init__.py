"""The commands, one module each. Each imports its work only when it is run."""
