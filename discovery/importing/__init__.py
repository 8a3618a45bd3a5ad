"""From people's own files to an instance.

`text` decodes a file, `formats` picks its reader, and each reader returns a `Listing` of what the
file says. `network` turns that into a graph, and `assembly` joins graphs and tokens.
"""
