#!/usr/bin/env python3
"""Usage, from the project's root: reference.py PAPER_FOLDER BACKEND...

Runs Zhou and Li's example through ./tanfit, and compares with the independent results in the folder's reference.json.
"""
import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

NAMES = ("zeta_p", "omega_p")
TRUTH = (0.1, 5.0)


def tanfit(*arguments: object) -> Any:
    command = ["./tanfit", *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def close(got: Sequence[float], want: Sequence[float], tolerance: float) -> bool:
    return len(got) == len(want) and all(math.isclose(a, b, rel_tol=tolerance) for a, b in zip(got, want))


def theta(result: Any) -> list[float]:
    return [result["solutions"][0]["parameters"][name] for name in NAMES]


def checks(paper: Path, backend: str, scratch: Path) -> Iterator[tuple[bool, str]]:
    reference = json.loads((paper / "reference.json").read_text())
    option = ("--backend", backend)
    for experiment in ("values", "derivative"):
        data = paper / f"{experiment}.yaml"
        gamma = reference[experiment]["gamma"][0]
        for run in reference[experiment]["cccp"]:
            noisy = [value * (1 + epsilon) for value, epsilon in zip(gamma, run["epsilon"])]
            scratch.write_text(re.sub(r"(?s)gamma:.*", f"gamma: {[noisy]}\n", data.read_text()))
            result = tanfit("recover", paper / "model-lft.yaml", scratch, "--config", paper / "cccp.yaml", *option)
            holds = close(theta(result), run["theta"], 1e-5) and close([result["iterations"]], [run["iterations"]], .01)
            yield holds, f"{experiment}: cccp gives {theta(result)} in {result['iterations']} iterations"
        simulated = tanfit("simulate", paper / "model-tf.yaml", data, "--at", "zeta_p=0.1,omega_p=5", *option)
        yield close(simulated["gamma"][0], gamma, 1e-10), f"{experiment}: simulated gamma {simulated['gamma'][0]}"
        for model in ("model-lft.yaml", "model-tf.yaml"):
            found = theta(tanfit("recover", paper / model, data, *option))
            yield close(found, TRUTH, 1e-8), f"{experiment}: the default solver gives {found} from {model}"


def main(paper: Path, backends: Sequence[str]) -> int:
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for backend in backends:
            for holds, text in checks(paper, backend, Path(folder) / "data.yaml"):
                print("ok  " if holds else "FAIL", backend, text, flush=True)
                failures += not holds
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]) if len(sys.argv) > 2 else __doc__)
