import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from trussrel_gui.errors import InputError
from trussrel_gui.model.typed_values import parse_amount, parse_number, typed_text, unit_size
from trussrel_gui.model.units import QUANTITIES, unit_of


@pytest.mark.parametrize(
    ("text", "quantity", "stored"),
    [
        ("12 ft", "length", 3.6576),
        ("12'6\"", "length", 3.81),
        ("-12' - 6 1/2\"", "length", -3.8227),
        ("12 ft 6 in", "length", 3.81),
        ('3/8"', "dimension", 0.009525),
        ("4500mm", "length", 4.5),
        ("250 MPa", "stress", 250e3),
        ("250 n/mm^2", "stress", 250e3),
        ("200000 mpa", "modulus", 200e6),
        ("36 ksi", "stress", 248211.26),
        ("53,8 cm2", "area", 53.8e-4),
        ("2 sq in", "area", 0.00129032),
        ("1000", "area", 0.001),
        ("10 kips", "force", 44.482216),
        ("1000 lb", "force", 4.4482216),
        ("10 t", "force", 98.0665),
        ("5 KN", "force", 5),
        ("3 kNm", "moment", 3),
        ("1 kip-ft", "moment", 1.3558179),
        ("640 plf", "line_load", 9.3400979),
        ("15%", "percent", 0.15),
        ("15", "percent", 0.15),
        ("10 %", "factor", 0.1),
        ("18 months", "years", 1.5),
        ("5 1/km", "curvature", 0.005),
        ("3.048 1/1000 ft", "curvature", 0.01),
        ("5 1/2", "curvature", 0.0055),
        ("90 deg", "angle", 1.5707963),
        ("−1.5e3", "force", -1500),
    ],
)
def test_amounts_are_stored_in_kn_and_m(text, quantity, stored):
    assert parse_amount(text, quantity, "SI") == pytest.approx(stored, rel=1e-7)


@pytest.mark.parametrize(
    ("text", "number"),
    [("12,3", 12.3), ("12.3", 12.3), ("0,125", 0.125), ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1 234,5", 1234.5)],
)
def test_a_decimal_comma_is_never_dropped(text, number):
    assert parse_number(text) == parse_amount(text, "length", "SI") == number


def test_a_comma_that_could_be_either_is_refused_unless_the_caller_knows():
    with pytest.raises(InputError, match=r"1\.234 or 1234"):
        parse_number("1,234")
    assert (parse_number("1,234", "decimal"), parse_number("1,234", "thousands")) == (1.234, 1234)


@pytest.mark.parametrize(
    "text",
    ["", "ft", "12 3", "1,2,3", "1.2.3", "nan", "inf", "1e999", "1_000", "12 kN", "3 m2", "1/0", "5'13\"", "2-3"],
)
def test_what_is_no_length_is_refused(text):
    with pytest.raises(InputError):
        parse_amount(text, "length", "SI")


def test_unit_names_are_looked_up_by_quantity():
    assert [unit_size(name, "length") for name in ("Metres", "in", "kN", "ton", "")] == [1, 0.0254, None, None, None]


@given(st.floats(-1e9, 1e9, allow_subnormal=False), st.sampled_from(sorted(QUANTITIES)), st.sampled_from(["SI", "US"]))
def test_what_is_shown_reads_back_in_the_other_system(stored, quantity, system):
    text = f"{typed_text(stored, quantity, system, 15)} {unit_of(quantity, system).symbol}"
    if "1/" not in text:
        assert parse_amount(text, quantity, "US" if system == "SI" else "SI") == pytest.approx(stored, rel=2e-14)


def test_the_units_on_screen_need_no_pint():
    code = "from trussrel_gui.model.typed_values import *; import sys; parse_amount('1 ft', 'length', 'SI'); "
    subprocess.run([sys.executable, "-c", f"{code}assert 'pint' not in sys.modules"], check=True)


def test_an_angle_does_not_scale_another_unit():
    with pytest.raises(InputError, match="give a number in m"):
        parse_amount("5 m deg", "length", "SI")
