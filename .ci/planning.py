#!/usr/bin/env python3
"""Usage, from the project's root: planning.py PAPER_FOLDER

Runs the study and the design of Zhou and Li's example through ./tanfit, and compares with the folder's reference.json.
"""
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from reference import NAMES, close, tanfit

AT = ("--at", "zeta_p=0.1,omega_p=5")
EXAMPLE = Path("examples/paper")


def errors(experiment: Any) -> list[float]:
    return [experiment["rms_relative_error"][name] for name in NAMES]


def studies(paper: Path) -> Iterator[tuple[bool, str]]:
    reference = json.loads((paper / "reference.json").read_text())
    draws = ("--draws", paper / "draws.csv")
    # The example's own files, so that they are held to the reference too.
    study = tanfit("study", EXAMPLE / "model-lft.yaml", EXAMPLE / "values.yaml", EXAMPLE / "derivative.yaml", *AT,
                   *draws, "--config", EXAMPLE / "cccp.yaml")
    wins = [study["wins"][name] for name in NAMES]
    wanted = reference["derivative_wins_of_300"]["on_draws"]
    yield all(abs(a - b) <= 2 for a, b in zip(wins, wanted)), f"cccp: the derivative wins {wins} times"
    for name, experiment in zip(("values", "derivative"), study["experiments"]):
        holds = close(errors(experiment), reference[name]["cccp_rms_relative_error_on_draws"], 0.01)
        yield holds and experiment["failures"] == 0, f"cccp: RMS errors {errors(experiment)} from {name}"
    study = tanfit("study", paper / "model-tf.yaml", paper / "derivative.yaml", *AT, *draws, "--noise", "entrywise")
    experiment = study["experiments"][0]
    holds = all(error <= most for error, most in zip(errors(experiment), (0.052, 0.0062)))
    yield holds and experiment["failures"] == 0, f"search: RMS errors {errors(experiment)} from derivative"


def designs() -> Iterator[tuple[bool, str]]:
    for points, order, most in ((2, 0, 0.062), (1, 1, 0.0192)):
        plan = tanfit("design", EXAMPLE / "model.yaml", *AT, "--band-omega", "4:6", "--real-part", -0.05,
                      "--noise", "absolute", "--points", points, "--order", order)
        yield 0.95 * most <= plan["criterion"] <= most, f"design of order {order}: criterion {plan['criterion']}"


def main(paper: Path) -> int:
    results = [*studies(paper), *designs()]
    for holds, text in results:
        print("ok  " if holds else "FAIL", text)
    return 0 if all(holds for holds, _ in results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
