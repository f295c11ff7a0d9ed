import json


def test_the_lightest_design_and_its_safest_choice(rap):
    _, out, _ = rap("solve", "satellite", "--goal", "cheapest", "--target", "0.98", "--resource", "mass", "--around")
    assert "Lowest mass with" in out and "A little more or less mass" in out and "The safest choice" in out


def test_the_safest_choice_has_the_figures_of_an_answer_in_json(rap):
    data = json.loads(rap("solve", "data_centre", "--around", "--json").out)
    assert data["around"]["safest"]["design"].keys() == data["designs"][0].keys()
