"""How good somebody's answer is, and whether what it says of itself is true. Nothing here loads Hypothesis.

`bounds` closes in on the optimum, `sparse` does what needs no distance matrix, and `promises` gives the verdicts.
"""
