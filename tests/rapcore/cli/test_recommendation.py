def test_the_lightest_design_and_its_safest_choice(rap):
    _, out, _ = rap("solve", "satellite", "--goal", "cheapest", "--target", "0.98", "--resource", "mass", "--around")
    assert "Lowest mass with" in out and "A little more or less mass" in out and "The safest choice" in out
