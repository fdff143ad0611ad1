"""A document as a Word file."""

import docx


def test_word_has_real_headings_tables_captions_and_figures(vva, short):
    vva("report", "--format", "docx", "--document", "vv-report")
    document = docx.Document("documents/vv-report.docx")

    def styled(name):
        return [paragraph.text for paragraph in document.paragraphs if paragraph.style.name == name]

    assert styled("Heading 1") == ["Record of Changes", "Executive Summary", "1 Risks", "2 Results"]
    assert styled("Caption")[:2] == ["Figure 1. The hull", "Table 1. Sizes"]
    assert any(text.startswith("=1+1 <b>{{ 7 * 7 }}</b> \\x1b") for text in styled("Normal"))
    assert styled("List") == ["1. One", "2. Two"] and len(document.inline_shapes) == 2
    wide = next(table for table in document.tables if len(table.columns) == 11)
    assert wide.cell(1, 10).text == "1234.5" and "tblHeader" in wide.rows[0]._tr.xml
    assert [section.page_width > section.page_height for section in document.sections] == [False, True, False]
    assert "RESTRICTED" in document.sections[0].header.paragraphs[0].text
