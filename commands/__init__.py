"""The commands of `feederplan`. Each imports what it needs when it runs, so that all start quickly.

Private: see docs/python.md.
"""
