"""The independent recomputation that the claims judge the reference by."""
