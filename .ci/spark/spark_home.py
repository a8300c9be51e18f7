"""Spark's programs, run from the jars that `build` lays out. They listen only on 127.0.0.1, on free ports."""
import os
import shlex
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
HOME = ROOT / "target/spark/home"
JAVA = str(Path(os.environ["JAVA_HOME"], "bin/java")) if os.environ.get("JAVA_HOME") else "java"
QUICK_START = "-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData"


def job_jar() -> Path:
    return max(ROOT.glob("spark/target/tanfit-spark-*.jar"), key=lambda jar: jar.stat().st_mtime)


def environment(folder: Path) -> dict[str, str]:
    """None of the user's settings of Spark or Hadoop, and all scratch files in this folder."""
    own = {key: value for key, value in os.environ.items() if not key.startswith(("SPARK_", "HADOOP_", "YARN_"))}
    return own | {
        "SPARK_HOME": str(HOME), "SPARK_SCALA_VERSION": "2.13", "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_HOSTNAME": "127.0.0.1", "SPARK_LOCAL_DIRS": str(folder), "SPARK_DAEMON_MEMORY": "256m",
        "SPARK_SUBMIT_OPTS": shlex.quote(f"-Djava.io.tmpdir={folder}"),
        "SPARK_DAEMON_JAVA_OPTS": f"{QUICK_START} -Dspark.master.rest.enabled=false"}


def java(*arguments: str | Path, env: dict[str, str] | None = None) -> str:
    """The output of a short program that has Spark's jars."""
    done = subprocess.run([JAVA, *QUICK_START.split(), "-cp", HOME / "jars/*", *arguments],
                          env=env, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise SystemExit(f"FAILED: {arguments[0]}\n{done.stderr}")
    return done.stdout


def command(folder: Path, main: str, *arguments: str | Path) -> list[str]:
    """The command line that Spark's launcher makes, as it does for bin/spark-class."""
    words = java("org.apache.spark.launcher.Main", f"org.apache.spark.deploy.{main}", *arguments,
                 env=environment(folder))
    return words.split("\0\n", 1)[-1].split("\0")[:-1]


def submit(folder: Path, master: str, settings: dict[str, str], *arguments: str | Path) -> list[str]:
    """The command line of spark-submit for the job."""
    settings = {"spark.ui.enabled": "false", "spark.driver.host": "127.0.0.1"} | settings
    options = [word for key, value in settings.items() for word in ("--conf", f"{key}={value}")]
    return command(folder, "SparkSubmit", "--master", master, *options, job_jar(), *arguments)
