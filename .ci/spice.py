"""Compares seeded random netlists, each with every kind of element, with ngspice's AC analysis.

Usage: spice.py COMMAND...   where COMMAND runs tanfit. Both programs read the same file.
"""
import csv
import random
import subprocess
import sys
import tempfile
from pathlib import Path

SEEDS = range(1, 21)
TOLERANCE = 1e-6
NODES = ["0", *(f"n{k}" for k in range(1, 8))]
SOURCES = ["V1", "I1", "Vs"]
OUTPUTS = ["V(n1)", "V(n2,n5)", "V(n7)", "I(V1)", "I(Vs)", "I(L1)", "I(E1)"]
SUFFIXES = {"Meg": 1e6, "k": 1e3, "": 1.0, "m": 1e-3, "u": 1e-6, "n": 1e-9, "p": 1e-12}


def spelt(rng: random.Random, value: float) -> str:
    suffix = rng.choice([name for name, size in SUFFIXES.items() if 1e-3 < abs(value) / size < 1e4])
    return f"{value / SUFFIXES[suffix]:.12g}{suffix}"


def elements(rng: random.Random) -> tuple[list[str], dict[str, float]]:
    """A tree of resistors grounds each node, and each voltage source has a resistor in series. Also gives the values
    that tanfit gets as parameters."""
    lines: list[str] = []
    unknown: dict[str, float] = {}

    def pair() -> str:
        return " ".join(rng.sample(NODES, 2))

    def add(name: str, ends: str, typical: float) -> None:
        value = float(f"{typical * 10 ** rng.uniform(-1, 0):.6g}")
        style = rng.randrange(4)
        if style == 0:
            lines.append(f".param p_{name}={spelt(rng, value / 2)}")
        if style == 1:
            unknown[name] = value
        text = f"{{2*p_{name}}}" if style == 0 else spelt(rng, value)
        lines.append(f"{name} {ends}" + rng.choice([" ", "\t", "\n* a comment\n+ "]) + text)

    def behind_resistor(name: str) -> str:
        first, second = pair().split()
        add(f"R{name}", f"{first} x{name}", 1e3)
        return f"x{name} {second}"

    for k in range(1, len(NODES)):
        add(f"R{k}", f"{NODES[k]} {rng.choice(NODES[:k])}", 3e3)
    for name in SOURCES:
        lines.append(f"{name} {pair() if name == 'I1' else behind_resistor(name)} DC 0 AC <{name}>")
    for k in range(1, 4):
        add(f"C{k}", pair(), 1e-8)
        add(f"L{k}", behind_resistor(f"L{k}"), 1e-2)
    add("K1", "L1 L2", 0.7)
    add("K2", "L3 L2", 0.7)
    add("E1", f"{behind_resistor('E1')} {pair()}", -3)
    add("G1", f"{pair()} {pair()}", 2e-3)
    add("F1", f"{pair()} Vs", 2)
    add("H1", f"{behind_resistor('H1')} V1", -500)
    length = rng.choice([f"TD={rng.uniform(1, 9):.4f}u", f"F={rng.uniform(20, 90):.3f}k NL={rng.random():.4f}"])
    lines.append(f"T1 {behind_resistor('T1')} {pair()} Z0={rng.uniform(50, 900):.3f} {length}")
    return [rng.choice([line, line.upper(), line.lower()]) for line in lines], unknown


def deck(lines: list[str], driven: str, folder: Path) -> Path:
    text = "\n".join(lines)
    for name in SOURCES:
        for mark in (name, name.upper(), name.lower()):
            text = text.replace(f"<{mark}>", "1" if name == driven else "0")
    control = f"set numdgt=15\nac dec 2 1k 1Meg\nwrdata spice.txt {' '.join(OUTPUTS)}\nquit"
    path = folder / "random.cir"
    path.write_text(f"A random network\n{text}\n.control\n{control}\n.endc\n.end\n")
    return path


def by_ngspice(lines: list[str], folder: Path) -> dict[tuple[float, int, int], complex]:
    values = {}
    for j, source in enumerate(SOURCES, 1):
        (folder / "spice.txt").unlink(missing_ok=True)
        path = deck(lines, source, folder)
        subprocess.run(["ngspice", "-n", "-b", path], cwd=folder, check=True, capture_output=True)
        for line in (folder / "spice.txt").read_text().splitlines():
            row = [float(cell) for cell in line.split()]
            for i in range(len(OUTPUTS)):
                values[row[0], i + 1, j] = complex(row[3 * i + 1], row[3 * i + 2])
    return values


def worst_error(seed: int, command: list[str], folder: Path) -> float:
    lines, unknown = elements(random.Random(seed))
    expected = by_ngspice(lines, folder)
    bounds = ", ".join(f"{name}: [-1e9, 1e9]" if name[0] in "EH" else f"{name}: [1e-15, 1e9]" for name in unknown)
    (folder / "model.yaml").write_text(
        f"parameters: {{{bounds}}}\nnetlist:\n  elements: {{file: random.cir}}\n  outputs: [{', '.join(OUTPUTS)}]\n")
    (folder / "points.csv").write_text("freq_hz,output,input\n" + "".join(f"{f!r},{i},{j}\n" for f, i, j in expected))
    at = ",".join(f"{name}={value!r}" for name, value in unknown.items())
    done = subprocess.run([*command, "simulate", folder / "model.yaml", folder / "points.csv", "--at", at],
                          capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"seed {seed}: {done.stderr}")
    rows = csv.DictReader(line for line in done.stdout.splitlines() if not line.startswith("#"))
    worst = 0.0
    for ((f, _, j), value), row in zip(expected.items(), rows, strict=True):
        # An output that the graph makes zero is rounding in both programs, so it is judged beside the others.
        floor = TOLERANCE * max(abs(expected[f, i + 1, j]) for i in range(len(OUTPUTS)))
        error = abs(complex(float(row["re"]), float(row["im"])) - value)
        worst = max(worst, error / max(abs(value), floor, sys.float_info.min))
    return worst


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        errors = {seed: worst_error(seed, sys.argv[1:], Path(folder)) for seed in SEEDS}
    print(f"{len(errors)} netlists; the largest relative difference from ngspice is {max(errors.values()):.1e}")
    if failed := [seed for seed, error in errors.items() if not error <= TOLERANCE]:
        sys.exit(f"above {TOLERANCE} with the seeds {failed}")


if __name__ == "__main__":
    main()
