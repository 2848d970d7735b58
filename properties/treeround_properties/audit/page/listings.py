"""Source code as HTML: a Python function with the helpers that it calls, or a Coq statement."""

import inspect
import re
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name


def style() -> str:
    """Return the colours of the listings."""
    return "\n".join(HtmlFormatter(style="friendly").get_token_style_defs(".code"))


def listing(source: str, language: str) -> str:
    """Return a block of code."""
    coloured = highlight(source, get_lexer_by_name(language), HtmlFormatter(nowrap=True))
    return f'<pre class="code {language}">{coloured}</pre>'


@cache
def with_helpers(function: Callable[..., Any]) -> str:
    """Return the source of a function, then that of the functions of its module that it needs."""
    module = sys.modules[function.__module__]
    sources = {function.__name__: inspect.getsource(function)}
    pending = [function.__name__]
    for name in pending:
        for word in re.findall(r"(?<![\w.])(\w+)\(", sources[name]):
            helper = inspect.unwrap(vars(module).get(word) or len)
            if word not in sources and inspect.isfunction(helper) and helper.__module__ == module.__name__:
                sources[word] = inspect.getsource(helper)
                pending.append(word)
    return "\n\n".join(sources.values())
