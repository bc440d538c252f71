"""Figures of results. examples/plot.py uses them too, without the compiled library."""
