"""Tables: bytes become cells, the cells a layout, and the layout a dataset."""
