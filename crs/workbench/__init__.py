"""The inner interface, which joins the engines to text, glosses and drawing.

Start at `workbench.py`. The command line, the playground and notebooks ask it for all they need.
"""
