"""What the paper claims, and how it is tested.

`strategies` generates inputs, `claims` checks the reference, `printed` holds the literal readings
that fail, `audit` gives verdicts, and `oracle` checks other implementations.
`pytest --pyargs treeround_properties` runs the claims.
"""
