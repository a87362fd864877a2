from dataclasses import replace

from extractors.document import Place, Run, Text


def test_values_with_equal_fields_are_equal_and_one_key():
    place = Place(3, box=(1, 2, 3, 4))
    assert {place: "found"}[replace(Place(3), box=(1, 2, 3, 4))] == "found"
    assert place not in (Place(3), replace(place, sheet="A"), None, (3, None))


def test_a_text_is_only_itself():
    assert len({Text("a"), Text("a")}) == 2


def test_a_value_shows_its_fields():
    assert repr(Run(0, 1, Place(2))).startswith("Run(start=0, end=1, place=Place(page=2, line=None")
