"""The jars of the working tree, or of a commit."""
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
WORK = ROOT / "target/guard"
JAVA = [str(Path(os.environ["JAVA_HOME"], "bin/java")) if os.environ.get("JAVA_HOME") else "java",
        "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"]
LIST_LIBRARIES = ["org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath", "-DincludeScope=runtime"]
LIBRARIES = "target/quick/runtime-path"


def listed(file: Path) -> list[str]:
    """The lines that are neither empty nor comments."""
    return [line.strip() for line in file.read_text().splitlines() if line.strip() and not line.startswith("#")]


def published(tree: Path) -> list[str]:
    """The folders of the modules that the BOM names."""
    names = ElementTree.parse(tree / "bom/pom.xml").findall(".//{*}dependency/{*}artifactId")
    return [str(name.text).removeprefix("tanfit-") for name in names]


def own_jars(folder: Path) -> list[Path]:
    return sorted(folder.glob("target/quick/tanfit-*.jar"))


@dataclass(frozen=True)
class Build:
    tree: Path

    def jars(self) -> list[str]:
        return [str(jar) for module in published(self.tree) for jar in own_jars(self.tree / module)]

    def path(self, *modules: str) -> list[str]:
        """The jars of these modules, or of all, with those that they need."""
        folders = [self.tree / module for module in modules or published(self.tree)]
        needed = [jar for folder in folders for jar in (folder / LIBRARIES).read_text().split(os.pathsep) if jar]
        return sorted({*needed, *(str(jar) for folder in folders for jar in own_jars(folder))})

    def tanfit(self, folder: Path, *arguments: str) -> "subprocess.CompletedProcess[str]":
        command = [*JAVA, "--module-path", os.pathsep.join(self.path("cli")), "--add-modules", "ALL-MODULE-PATH",
                   "--module", "org.tanfit.cli/org.tanfit.cli.Main", *arguments]
        return subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")


def maven(folder: Path, *arguments: str) -> None:
    if subprocess.run(["mvn", "--batch-mode", "--quiet", *arguments], cwd=folder).returncode:
        sys.exit(f"guard: the build in {folder} failed; see Maven's output above")


def of_tree(tree: Path) -> Build:
    modules = published(tree)
    for jar in Build(tree).jars():
        os.remove(jar)  # It may be of another version.
    maven(tree, "-Pquick", "-Dmaven.test.skip", "--projects", ",".join(modules), "--also-make", "package",
          *LIST_LIBRARIES, f"-Dmdep.outputFile={LIBRARIES}")
    return Build(tree)


def of_commit(commit: str) -> Build:
    """Built once, and again only if a jar that it needs has gone."""
    build = Build(WORK / commit)
    finished = build.tree / "built"
    if finished.exists() and all(map(os.path.exists, build.path())):
        return build
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if archive.returncode:
        sys.exit(f"guard: the released commit {commit[:7]} is not in the history here, so nothing can be compared with"
                 " it; run 'git fetch --unshallow', or use a full clone")
    shutil.rmtree(build.tree, ignore_errors=True)
    build.tree.mkdir(parents=True)
    subprocess.run(["tar", "-x"], cwd=build.tree, input=archive.stdout, check=True)
    of_tree(build.tree)
    finished.touch()
    return build
