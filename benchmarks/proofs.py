#!/usr/bin/env python3
"""Usage: benchmarks/proofs.py FOLDER [CASE...] [-- TANFIT_OPTION...]

Lists the boxes and the CPU seconds that `--solver convex` takes with each relaxation, and fails unless every case is
certified by both, with the same solutions. FOLDER holds cases/, measured/ and paper/. A case is a folder below it with
model.yaml and an expected.json that names the data. TANFIT names another command than this clone's.
"""
import json
import math
import os
import resource
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

TANFIT = os.environ.get("TANFIT", str(Path(__file__).resolve().parent.parent / "tanfit"))
RELAXATIONS = ("nearest", "ojalgo")
CASES = [f"cases/{name}" for name in
         ("two-lags", "two-lags-ordered", "giga-pico", "two-arcs", "dc-motor", "two-masses", "chain-4")]
CASES += ["measured/dummy-cell-1", "measured/high-impedance-rc", "measured/band-pass"]
PAPER = {"zeta_p": 0.1, "omega_p": 5.0}
SAME = 1e-5  # Fits stop at a relative gain of 1e-12 in the cost, and so at about its square root in the values.


class Proof(NamedTuple):
    solutions: list[dict[str, float]]
    boxes: int
    seconds: float
    fault: str


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def prove(relaxation: str, arguments: list[str], truth: dict[str, float]) -> Proof:
    """It has a fault unless the result is certified and an enclosure holds the truth."""
    before = cpu_seconds()
    run = subprocess.run([TANFIT, "recover", "--solver", "convex", "--set", f"convex.relaxation={relaxation}", "--json",
                          *arguments], capture_output=True, text=True)
    seconds = cpu_seconds() - before
    if run.returncode:
        return Proof([], 0, seconds, f"{relaxation}: exit {run.returncode}: {run.stderr.strip()}")
    result = json.loads(run.stdout)
    holds = result["certified"] is True and any(
        all(solution["enclosure"][key][0] <= value <= solution["enclosure"][key][1] for key, value in truth.items())
        for solution in result["solutions"])
    return Proof([solution["parameters"] for solution in result["solutions"]], result["iterations"], seconds,
                 "" if holds else f"{relaxation}: {result['termination']}")


def agree(first: Proof, second: Proof) -> bool:
    return len(first.solutions) == len(second.solutions) and all(
        any(all(math.isclose(value, other[key], rel_tol=SAME) for key, value in one.items())
            for other in second.solutions)
        for one in first.solutions)


def compare(name: str, arguments: list[str], truth: dict[str, float]) -> bool:
    """Prints one line. True if both relaxations prove the same solutions."""
    proofs = [prove(relaxation, arguments, truth) for relaxation in RELAXATIONS]
    faults = [proof.fault for proof in proofs if proof.fault] or ([] if agree(*proofs) else ["the solutions differ"])
    print(f"{name:28} {len(truth):10} {len(proofs[0].solutions):9}"
          + "".join(f" {proof.boxes:14} {proof.seconds:7.2f}" for proof in proofs)
          + "".join(f"  FAIL: {fault}" for fault in faults), flush=True)
    return not faults


def main(arguments: list[str]) -> int:
    split = arguments.index("--") if "--" in arguments else len(arguments)
    own, options = arguments[:split], arguments[split + 1:]
    if not own or not Path(own[0]).is_dir():
        sys.exit(__doc__)
    folder, chosen = Path(own[0]), own[1:]
    subprocess.run([TANFIT, "--help"], stdout=subprocess.DEVNULL, check=True)  # Builds, outside the timings.
    print(f"{'case':28} {'parameters':>10} {'solutions':>9}"
          + "".join(f" {relaxation + ' boxes':>14} {'CPU':>7}" for relaxation in RELAXATIONS))
    results = []
    for model in () if chosen else ("lft", "tf"):
        for data in ("values", "derivative"):
            files = [str(folder / "paper" / f"model-{model}.yaml"), str(folder / "paper" / f"{data}.yaml")]
            results.append(compare(f"paper, {model}, {data}", files + options, PAPER))
    for case in chosen or CASES:
        expected = json.loads((folder / case / "expected.json").read_text())
        files = [str(folder / case / "model.yaml"), str(folder / case / expected["data"])]
        results.append(compare(case, files + expected.get("options", []) + options, expected["solutions"][0]))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
