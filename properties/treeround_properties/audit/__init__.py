"""A verdict for every claim of the paper."""

from treeround_properties.audit.executing import UnfinishedAuditError
from treeround_properties.audit.notes import note_text
from treeround_properties.audit.page import render_html
from treeround_properties.audit.runs import audit_instance, run_audit

__all__ = ["UnfinishedAuditError", "audit_instance", "note_text", "render_html", "run_audit"]
