"""The `zerove` command. Its modules are private."""
