"""A finished page as a Word document, with real headings, captions, tables and figures to mark up."""

from vva.documents.word.body import word_document

__all__ = ["word_document"]
