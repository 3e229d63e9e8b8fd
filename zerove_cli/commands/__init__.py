"""One file for each command. It reads options, makes one call into the library, and reports."""
