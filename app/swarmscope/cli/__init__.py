"""The `swarmscope` command, one module per subcommand."""
