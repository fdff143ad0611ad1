"""A document as one HTML file, with its numbers and cross-references."""

from builders import import_ready, pair, start
from pages import page, text_of


def test_html_needs_no_other_file_and_every_reference_leads_somewhere(vva):
    start(vva)
    import_ready(vva, pair("C1", 20, 10))
    found = page(vva, "accreditation-report")
    addresses = found.xpath("//@src | //@href")
    assert all(address.startswith(("data:", "#")) for address in addresses)
    assert {address[1:] for address in addresses if address[0] == "#"} <= set(found.xpath("//@id"))
    numbers = [text_of(label) for label in found.xpath("//p[@class='caption']/span")]
    assert numbers == [f"Table {n}." for n in range(1, len(numbers) + 1)]
    (reference,) = found.xpath("//a[@href='#decision-rules']")
    assert text_of(found.get_element_by_id("decision-rules").getprevious()).startswith(
        f"{text_of(reference)}. The four"
    )
