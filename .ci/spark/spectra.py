"""Simulated spectra of a cell with six parameters, as files and as a table, and the comparison of their fits."""
import csv
import io
import json
import math
import random
from pathlib import Path

import spark_home

CIRCUIT = "R0-p(R1,C1)-p(R2-W2,C2)"
HERTZ = [10 ** (5 - k / 7) for k in range(50)]  # From high to low, as an instrument sweeps.
TYPICAL = (10, 40, 2e-6, 150, 30, 4e-4)
NOISE = 0.005
TOLERANCE = 1e-6
Row = dict[str, str]


def simulate(draws: random.Random, spoilt: bool) -> list[str]:
    r0, r1, c1, r2, w2, c2 = (value * 2 ** draws.uniform(-1, 1) for value in TYPICAL)
    lines = []
    for hertz in HERTZ:
        s = 2j * math.pi * hertz
        z = r0 + 1 / (1 / r1 + s * c1) + 1 / (1 / (r2 + w2 * (1 - 1j) / math.sqrt(s.imag)) + s * c2)
        z += abs(z) * complex(draws.gauss(0, NOISE), draws.gauss(0, NOISE))
        lines.append(f"{hertz:.7g},{z.real:.7g},{z.imag:.7g}")
    return lines + ["0.001,NaN,NaN"] * spoilt


def write(folder: Path, count: int) -> None:
    """Makes model.json, files/, and their rows shuffled as spectra.csv and spectra.parquet. One in 100 has a NaN."""
    draws = random.Random(1)
    (folder / "files").mkdir(parents=True)
    (folder / "model.json").write_text(json.dumps({"circuit": CIRCUIT, "derived": {"tau1": "R1*C1"}}))
    table = []
    for k in range(count):
        lines = simulate(draws, spoilt=k % 100 == 99)
        (folder / f"files/{k}.csv").write_text("\n".join(["freq_hz,re,im", *lines, ""]))
        table += [f"files/{k}.csv,{line}" for line in lines]
    draws.shuffle(table)
    (folder / "spectra.csv").write_text("\n".join(["id,freq_hz,re,im", *table, ""]))
    spark_home.java(spark_home.HERE / "Parquet.java", "write", folder / "spectra.csv", folder / "spectra.parquet")


def read_csv(text: str) -> list[Row]:
    return list(csv.DictReader(io.StringIO(text)))


def read_parquet(folder: Path) -> list[Row]:
    """The files that a reader of the folder would take."""
    parts = [file for file in folder.iterdir() if not file.name.startswith(("_", "."))]
    return read_csv(spark_home.java(spark_home.HERE / "Parquet.java", "read", *parts))


def difference(column: str, expected: str, found: str) -> float:
    """Messages name the file and its lines, so only their presence is compared."""
    if column in ("warnings", "error"):
        return 0 if bool(expected) == bool(found) else math.inf
    try:
        return 0 if expected == found else abs(float(found) / float(expected) - 1)
    except (ValueError, ZeroDivisionError):
        return math.inf


def compare(expected: list[Row], found: list[Row]) -> float:
    """Requires the rows of `recover --each`, each once, and gives the largest relative difference."""
    if sorted(row["id"] for row in found) != sorted(row["file"] for row in expected):
        raise SystemExit(f"FAILED: rows are lost or doubled: {len(found)} for {len(expected)} spectra")
    columns = list(expected[0])[1:]
    if list(found[0])[1:] != columns:
        raise SystemExit(f"FAILED: the columns are {list(found[0])}, and those of --each {list(expected[0])}")
    by_id = {row["id"]: row for row in found}
    worst, name, column, wanted = max(
        (difference(column, row[column], by_id[row["file"]][column]), row["file"], column, row[column])
        for row in expected for column in columns)
    if not worst <= TOLERANCE:
        raise SystemExit(f"FAILED: {column} of {name} is '{by_id[name][column]}', and --each gives '{wanted}'")
    return worst
