"""The constructions behind results that the paper only cites. The claims check what they return."""
