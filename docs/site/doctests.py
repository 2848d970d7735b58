"""A griffe extension. Markdown would take a docstring's `>>>` for a quotation, so examples get a fence."""

import re
from typing import Any

import griffe


class FenceExamples(griffe.Extension):
    """Put each run of doctest lines in a code block."""

    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        if obj.docstring:
            obj.docstring.value = re.sub(r"(?m)^>>> .*(\n.+)*", r"```pycon\n\g<0>\n```", obj.docstring.value)
