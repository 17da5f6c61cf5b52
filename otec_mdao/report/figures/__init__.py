"""The report's figures, a module for each topic.

A module has a number `ORDER` (low comes first) and a generator `figures(record)` of `Chart`,
`Drawing` and `Table`. It is called for every record, and yields nothing where its data is absent.
"""
