"""Measures the throughput of a core under Spark as a share of that of `recover --each`, on the same spectra."""
import argparse
import math
import os
import resource
import shutil
import subprocess
from pathlib import Path

import spark_home
import spectra

FOLDER = spark_home.ROOT / "target/spark/throughput"
SPECTRA_IN_A_TASK = 1000
WARM_UP_DIVISOR = 4  # The small batch pays for the start and for most of the JIT compiler's work.
JVM_OPTIONS = "-XX:+UseParallelGC"  # As docs/spark.md advises.
CORES = len(os.sched_getaffinity(0))


def cpu_seconds(command: list[str], folder: Path, name: str) -> float:
    """Of all threads, the compiler's and the collector's too. The comparison of the rows shows a failure."""
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime
    before = spent()
    with (folder / f"{name}.out").open("wb") as out, (folder / f"{name}.log").open("wb") as log:
        subprocess.run(command, cwd=folder, env=spark_home.environment(folder), stdout=out, stderr=log)
    return spent() - before


def measure(count: int) -> tuple[float, float]:
    """The seconds of --each on files, and of the job on Parquet with its driver and executor in one process."""
    folder = FOLDER / str(count)
    spectra.write(folder, count)
    each = cpu_seconds([str(spark_home.ROOT / "tanfit"), "recover", "--each", "model.json", "files"], folder, "each")
    settings = {"spark.sql.shuffle.partitions": str(max(CORES, count // SPECTRA_IN_A_TASK)),
                "spark.driver.extraJavaOptions": JVM_OPTIONS}
    job = spark_home.submit(folder, f"local[{CORES}]", settings,
                            "model.json", "--parquet", "spectra.parquet", "--output", "fits")
    spark = cpu_seconds(job, folder, "spark")
    if not (folder / "fits/_SUCCESS").exists():
        raise SystemExit(f"FAILED: see {folder}/spark.log")
    spectra.compare(spectra.read_csv((folder / "each.out").read_text()), spectra.read_parquet(folder / "fits"))
    print(f"| {count:,} spectra, start-up included | {each:.1f} s | {spark:.1f} s | {100 * each / spark:.0f} % |",
          flush=True)
    return each, spark


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--spectra", type=int, default=20_000, help="the size of the larger batch")
    large = parser.parse_args().spectra
    small = large // WARM_UP_DIVISOR
    shutil.rmtree(FOLDER, ignore_errors=True)
    print("| CPU time | `--each` | Spark | Spark's throughput |\n|---|---|---|---|", flush=True)
    first, second = measure(small), measure(large)
    each, spark = ((more - less) / (large - small) for less, more in zip(first, second))
    print(f"| Each further spectrum | {1e3 * each:.2f} ms | {1e3 * spark:.2f} ms | {100 * each / spark:.0f} % |")
    cores = math.ceil(1e7 * second[1] / large / 3600)
    print(f"\nExtrapolated from the larger batch: ten million such spectra in an hour would take {cores} cores.")


if __name__ == "__main__":
    main()
