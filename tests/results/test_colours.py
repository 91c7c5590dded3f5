from trussrel_gui.model.units import KIP
from trussrel_gui.results.colours import bands_for, legend_for
from trussrel_gui.results.view import Colouring


def test_force_bands_are_round_in_the_units_shown():
    forces = Colouring("Force", "force", "force", {"tie": 610 * KIP, "strut": -300 * KIP})
    legend = {meaning: colour for colour, meaning in legend_for(forces, "US")}
    assert list(legend) == ["below -400", "-400 to -200", "-200 to 0", "0 to 200", "200 to 400", "400 and above"]
    assert bands_for(forces, "US").colour(-201 * KIP) == legend["-400 to -200"]


def test_the_hue_changes_exactly_at_the_target():
    bands = bands_for(Colouring("Index", "index", "safety", {"a": 2.0, "b": 30.0}, centre=3.5))
    assert (bands.colour(3.499), bands.colour(3.5)) == bands.colours[2:4]
