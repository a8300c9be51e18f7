"""Runs the job on a standalone cluster, once in peace and once while an executor is ended, against `recover --each`."""
import json
import os
import re
import shutil
import signal
import subprocess
import zipfile
from pathlib import Path
from typing import Any

import cluster
import spark_home
import spectra

SPECTRA = 300
TASKS = 12  # Enough that the job is far from done when an executor has finished its first.
FOLDER = spark_home.ROOT / "target/spark/check"
COMPILED = "Compiled the model"


def require(condition: object, what: str) -> None:
    if not condition:
        raise SystemExit(f"FAILED: {what}; the logs are in {FOLDER}")


def classes(jar: Path) -> set[str]:
    with zipfile.ZipFile(jar) as archive:
        return {name for name in archive.namelist() if name.endswith(".class")}


def check_jar() -> None:
    own = classes(spark_home.job_jar())
    for jar in (spark_home.HOME / "jars").iterdir():
        require(not own & classes(jar), f"the job's jar has classes of Spark's {jar.name}")


def each() -> list[spectra.Row]:
    done = subprocess.run([spark_home.ROOT / "tanfit", "recover", "--each", "model.json", "files"],
                          cwd=FOLDER, capture_output=True, encoding="utf-8")
    rows = spectra.read_csv(done.stdout)
    require(len(rows) == SPECTRA and sum(bool(row["error"]) for row in rows) == SPECTRA // 100,
            f"--each did not fit all spectra but the spoilt ones: {done.stderr}")
    return rows


def submit(spark: cluster.Cluster, name: str, *data: str) -> None:
    (FOLDER / f"{name}-events").mkdir()
    settings = {
        "spark.sql.shuffle.partitions": str(TASKS),
        "spark.driver.extraJavaOptions": spark_home.QUICK_START,
        "spark.executor.extraJavaOptions": spark_home.QUICK_START,
        "spark.cores.max": "2", "spark.scheduler.minRegisteredResourcesRatio": "1",
        "spark.scheduler.maxRegisteredResourcesWaitingTime": "200s",
        "spark.eventLog.enabled": "true", "spark.eventLog.dir": f"{name}-events",
        "spark.eventLog.compress": "false", "spark.eventLog.rolling.enabled": "false"}
    spark.launch(name, spark_home.submit(FOLDER, spark.url, settings, "model.json", *data, "--output", name))


def fitting_tasks(name: str) -> list[dict[str, Any]]:
    """The ends of the attempts at the job's last tasks, which fit and write, from Spark's event log."""
    log, = (FOLDER / f"{name}-events").glob("app-*")
    ends = [event for event in map(json.loads, log.read_text().splitlines())
            if event["Event"] == "SparkListenerTaskEnd" and event["Task Type"] == "ResultTask"]
    last = max(event["Stage ID"] for event in ends)
    return [event["Task Info"] | event["Task End Reason"] for event in ends if event["Stage ID"] == last]


def in_peace(spark: cluster.Cluster) -> None:
    submit(spark, "peace", "--parquet", "spectra.parquet")
    spark.finish("peace")
    tasks = fitting_tasks("peace")
    require([task["Reason"] for task in tasks] == ["Success"] * TASKS, "a task failed")
    require(len({task["Executor ID"] for task in tasks}) == 2, "only one executor has fitted")
    require([log.read_text().count(COMPILED) for log in FOLDER.glob("worker-*/*/*/stderr")] == [1, 1],
            "an executor did not compile the model exactly once")


def with_a_loss(spark: cluster.Cluster) -> None:
    earlier = set(FOLDER.glob("worker-*/*/*/stderr"))

    def at_its_second_task() -> cluster.Executor | None:
        spark.require_running("loss")
        for executor in spark.executors():
            if executor.log.exists() and executor.log not in earlier:
                if re.search("Finished task.*Running task", executor.log.read_text().partition(COMPILED)[2], re.DOTALL):
                    return executor
        return None

    submit(spark, "loss", "--csv", "spectra.csv")
    victim = cluster.wait_for("an executor to fit", at_its_second_task)
    os.kill(victim.pid, signal.SIGKILL)
    spark.finish("loss")
    tasks = fitting_tasks("loss")
    lost = {task["Partition ID"] for task in tasks
            if task["Reason"] == "ExecutorLostFailure" and task["Executor ID"] == victim.id}
    redone = {task["Partition ID"] for task in tasks
              if task["Reason"] == "Success" and task["Executor ID"] != victim.id}
    require(lost, "the executor was not ended in the middle of a task")
    require(lost <= redone, "the lost task was not retried")
    failed = sum(task["Reason"] != "Success" for task in tasks)
    print(f"ended executor {victim.id} (process {victim.pid}) in task {min(lost)} of {TASKS};"
          f" {failed} failed attempts were retried")


def main() -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    check_jar()
    spectra.write(FOLDER, SPECTRA)
    expected = each()
    with cluster.running(FOLDER, workers=2) as spark:
        in_peace(spark)
        with_a_loss(spark)
        for name in ("peace", "loss"):
            require(f"wrote {SPECTRA} rows" in spark.log(name), f"the job '{name}' miscounted its rows")
    peace, loss = (spectra.read_parquet(FOLDER / name) for name in ("peace", "loss"))
    worst = max(spectra.compare(expected, peace), spectra.compare(expected, loss))
    require({tuple(row.values()) for row in peace} == {tuple(row.values()) for row in loss}, "the two jobs differ")
    print(f"both jobs gave the {SPECTRA} rows of recover --each, to {worst:.0e}")


if __name__ == "__main__":
    main()
