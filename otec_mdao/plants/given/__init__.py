"""A plant stated as papers and vendors state one: by areas, flows, nameplates and curves.

Each module edits a finished flowsheet, from what its parts declare, so no cycle knows of any.
"""
