import pytest

from extractors.document import Gap, Place, Table, Text
from extractors.frozen import replace


def test_values_with_equal_fields_are_equal_and_one_key():
    place = Place(3, box=(1, 2, 3, 4))
    assert {place: "found"}[replace(Place(3), box=(1, 2, 3, 4))] == "found"
    assert place not in (Place(3), replace(place, sheet="A"), None, (3, None))


def test_a_text_is_only_itself():
    assert len({Text("a"), Text("a")}) == 2


def test_a_value_shows_its_fields():
    assert repr(Gap(2, "damaged")) == "Gap(page=2, reason='damaged', picture=False)"


def test_a_changed_copy_keeps_the_other_fields_and_leaves_the_original():
    place = Place(3, 7, sheet="A", cell="B2")
    assert replace(place, line=8) == Place(3, 8, sheet="A", cell="B2")
    assert place.line == 7


def test_a_field_that_does_not_exist_cannot_be_changed():
    with pytest.raises(AttributeError):
        replace(Place(3), column=2)


def test_a_changed_copy_forgets_what_was_cached():
    table = Table(((Text("a"), Text("b")),))
    assert table.strings is table.strings
    assert replace(table, rows=((Text("c"), Text("d")),)).strings == ("c\td",)
