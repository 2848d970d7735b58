"""A verdict for every claim of the paper."""

from treeround_properties.audit.page import render_html
from treeround_properties.audit.report import note_text, run_audit

__all__ = ["note_text", "render_html", "run_audit"]
