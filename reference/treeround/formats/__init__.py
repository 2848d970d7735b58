"""Files in, JSON out."""
