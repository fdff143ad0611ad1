"""Those rules of PDF/A-3b that can be checked without a validator."""

from pypdf import PdfReader


def assert_archival(path):
    reader = PdfReader(path, strict=True)
    root = reader.trailer["/Root"]
    assert reader.pdf_header == "%PDF-1.7" and len(reader.trailer["/ID"]) == 2 and not reader.is_encrypted
    xmp = root["/Metadata"].get_data().decode()
    assert 'pdfaid:part="3"' in xmp and 'pdfaid:conformance="B"' in xmp
    assert reader.metadata.producer in xmp and reader.xmp_metadata.dc_title["x-default"] == reader.metadata.title
    (intent,) = root["/OutputIntents"]
    assert intent["/S"] == "/GTS_PDFA1" and intent["/DestOutputProfile"].get_data()[36:40] == b"acsp"
    for attached in root["/AF"]:
        assert attached["/AFRelationship"] == "/Source" and attached["/F"] and attached["/UF"]
        assert attached["/EF"]["/F"]["/Subtype"] == "/application/json"
    for page in reader.pages:
        for font in page["/Resources"].get("/Font", {}).values():
            (inner,) = font["/DescendantFonts"]
            assert {"/FontFile2", "/FontFile3"} & set(inner["/FontDescriptor"])
        for annotation in page.get("/Annots", ()):
            assert annotation["/Subtype"] == "/Link" and annotation["/F"] == 4
