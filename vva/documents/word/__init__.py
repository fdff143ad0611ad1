"""A finished page as a Word document, with real headings, captions, tables and figures to mark up."""
