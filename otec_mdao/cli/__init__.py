"""A module for each command: parse, call, print.

A module's function `command` becomes the command of the module's name. It imports the model only
when it runs, so that help is quick.
"""
