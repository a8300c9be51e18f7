#!/usr/bin/env python3
"""Usage: benchmarks/proofs.py FOLDER [CASE...] [-- TANFIT_OPTION...]

Lists the boxes and the seconds that `--solver convex` takes, and fails unless every case is certified. FOLDER holds
cases/, measured/ and paper/. A case is a folder below it with model.yaml and an expected.json that names the data.
"""
import json
import resource
import subprocess
import sys
from pathlib import Path

TANFIT = Path(__file__).resolve().parent.parent / "tanfit"
CASES = [f"cases/{name}" for name in
         ("two-lags", "two-lags-ordered", "giga-pico", "two-arcs", "dc-motor", "two-masses", "chain-4")]
CASES += ["measured/dummy-cell-1", "measured/high-impedance-rc"]
PAPER = {"zeta_p": 0.1, "omega_p": 5.0}


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def prove(name: str, arguments: list[str], truth: dict[str, float]) -> bool:
    """Prints one line. True if the result is certified and an enclosure holds the truth."""
    before = cpu_seconds()
    run = subprocess.run([str(TANFIT), "recover", "--solver", "convex", "--json", *arguments],
                         capture_output=True, text=True)
    if run.returncode:
        print(f"{name:28} FAIL: exit {run.returncode}: {run.stderr.strip()}")
        return False
    result = json.loads(run.stdout)
    holds = result["certified"] is True and any(
        all(solution["enclosure"][key][0] <= value <= solution["enclosure"][key][1] for key, value in truth.items())
        for solution in result["solutions"])
    print(f"{name:28} {len(truth):10} {len(result['solutions']):9} {result['iterations']:7} {result['seconds']:8.2f}"
          f" {cpu_seconds() - before:8.2f}{'' if holds else '  FAIL: ' + result['termination']}", flush=True)
    return holds


def main(arguments: list[str]) -> int:
    split = arguments.index("--") if "--" in arguments else len(arguments)
    own, options = arguments[:split], arguments[split + 1:]
    if not own or not Path(own[0]).is_dir():
        sys.exit(__doc__)
    folder, chosen = Path(own[0]), own[1:]
    subprocess.run([str(TANFIT), "--help"], stdout=subprocess.DEVNULL, check=True)  # Builds, outside the timings.
    print(f"{'case':28} {'parameters':>10} {'solutions':>9} {'boxes':>7} {'seconds':>8} {'CPU':>8}")
    results = []
    for model in () if chosen else ("lft", "tf"):
        for data in ("values", "derivative"):
            files = [str(folder / "paper" / f"model-{model}.yaml"), str(folder / "paper" / f"{data}.yaml")]
            results.append(prove(f"paper, {model}, {data}", files + options, PAPER))
    for case in chosen or CASES:
        expected = json.loads((folder / case / "expected.json").read_text())
        files = [str(folder / case / "model.yaml"), str(folder / case / expected["data"])]
        results.append(prove(case, files + expected.get("options", []) + options, expected["solutions"][0]))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
