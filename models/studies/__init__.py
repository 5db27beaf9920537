"""Many solves as one job: the experiment, fleet mix, sweeps and the search for savings.

A study is a pure function from the solves finished so far to its rows and the solves that it wants.
So to resume one is only to load the finished solves and ask again.
"""
