"""`python -m treeround_cli`."""

from treeround_cli.main import main

if __name__ == "__main__":
    main()
