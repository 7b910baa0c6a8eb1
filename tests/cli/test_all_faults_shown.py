from pathlib import Path


def test_each_fault_has_a_line_of_its_own(cli, write_case):
    path = Path(write_case())
    path.write_text(
        path.read_text().replace('"diameter_m": 0.15', '\n"diameter_m": 150').replace('"years"', '\n"yeras"')
    )
    run = cli("check", path)
    first, second = run.err.splitlines()
    assert first.startswith("Error: borehole.diameter_m: ") and first.endswith("(line 2 of the case)")
    assert second == "Error: simulation.yeras: unknown key; did you mean 'years'? (line 3 of the case)"
    assert run.status == 2
