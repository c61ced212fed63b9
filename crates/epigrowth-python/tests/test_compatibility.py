import runpy


def test_the_script_of_0_1_still_works(root):
    assert runpy.run_path(root / "fixtures/release-0.1/script.py")["fit"].time_unit == "week"
