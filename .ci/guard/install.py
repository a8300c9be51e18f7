#!/usr/bin/env python3
"""Builds what `benchmarks/run release` compares, and prints where it is.

Usage: install.py jars             the class path of the newest release
       install.py checkout         the launcher in that release's sources
       install.py zip release|tree the launcher in an unpacked zip
"""
import os
import shutil
import subprocess
import sys
from pathlib import Path

import builds


def release() -> builds.Build:
    return builds.of_commit(builds.listed(builds.ROOT / ".ci/releases")[-1])


def unpacked_zip(tree: Path, reuse: bool) -> Path:
    folder = tree / "target/unpacked"
    if not (reuse and any(folder.glob("*/bin/tanfit"))):
        for old in tree.glob("cli/target/quick/tanfit-*.zip"):
            old.unlink()  # It may be of another version.
        builds.maven(tree, "-Pquick", "-Dzip.phase=package", "-Dmaven.test.skip", "--projects", "cli", "--also-make",
                     "package")
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        subprocess.run(["unzip", "-q", next(tree.glob("cli/target/quick/tanfit-*.zip")), "-d", folder], check=True)
    return next(folder.glob("*/bin/tanfit"))


def main(arguments: list[str]) -> None:
    match arguments:
        case ["jars"]:
            print(os.pathsep.join(release().path("cli")))
        case ["checkout"]:
            print(release().tree / "tanfit")
        case ["zip", "release"]:
            print(unpacked_zip(release().tree, reuse=True))
        case ["zip", "tree"]:
            print(unpacked_zip(builds.ROOT, reuse=False))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
