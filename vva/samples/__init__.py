"""The synthetic evidence of each sample, generated from its seed. A module here is named after its sample.

Its `build(source, folder, progress)` starts the project and imports the evidence, through the public library.
"""
