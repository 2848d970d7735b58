"""The `treeround` command. Its flags are the interface; the modules here export nothing."""

__all__: list[str] = []
