"""A plain implementation with one bug switched on, to see what a cross-check reports.

python examples/planted_bugs.py                      # lists the bugs
treeround crosscheck round -- python examples/planted_bugs.py no-rescaling
"""

import json
import sys

from treeround_properties.oracle.planted import BUGS, planted

if __name__ == "__main__":
    if len(sys.argv) == 1:
        for name, bug in BUGS.items():
            print(f"{name:21} {bug.stage + ' --strict' * bug.tie_rule:26} {bug.description}")
    else:
        candidate = planted(BUGS[sys.argv[1]].stage, sys.argv[1])
        for line in sys.stdin:
            print(json.dumps(candidate(json.loads(line))), flush=True)
