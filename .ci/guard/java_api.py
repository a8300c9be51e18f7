"""Breaks in the packages that a release exported to everyone."""
import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from builds import HERE, JAVA, LIST_LIBRARIES, Build, maven


def breaks(release: Build, current: Build) -> Iterator[str]:
    old, new = exports(release), exports(current)
    for subject, fact in sorted(old.items()):
        if new.get(subject) != fact:
            yield f"{subject} was {fact}, and is now {new.get(subject, 'gone or hidden')}"
    types = {subject.removeprefix("type ") for subject in old if subject.startswith("type ")}
    compared = {node.attrib["fullyQualifiedName"]: node for node in japicmp(release, current).iter("class")}
    for name in sorted(types):
        yield from incompatible(compared[name], name)


def exports(build: Build) -> dict[str, str]:
    command = [*JAVA, "--class-path", os.pathsep.join(build.path()), str(HERE / "Exports.java"), *build.jars()]
    lines = [line.partition("\t") for line in subprocess.check_output(command, text=True).splitlines()]
    return {subject: fact for subject, _, fact in lines}


def japicmp(release: Build, current: Build) -> ElementTree.Element:
    """Its report on all classes, exported or not."""
    with tempfile.TemporaryDirectory() as scratch:
        libraries, report = Path(scratch, "libraries"), Path(scratch, "report.xml")
        maven(HERE, *LIST_LIBRARIES, f"-Dmdep.outputFile={libraries}")
        command = [*JAVA, "--class-path", libraries.read_text(), "japicmp.JApiCmp", "--xml-file", str(report)]
        for side, build in (("old", release), ("new", current)):
            command += [f"--{side}", ";".join(build.jars()), f"--{side}-classpath", os.pathsep.join(build.path())]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        return ElementTree.parse(report).getroot()


def incompatible(node: ElementTree.Element, place: str) -> Iterator[str]:
    """The changes in a class, or in a part of one, that break a source or a binary."""
    if node.tag in ("method", "constructor"):
        parameters = ", ".join(parameter.attrib["type"] for parameter in node.iter("parameter"))
        place += f"#{node.attrib['name']}({parameters})"
    elif node.tag == "field":
        place += f"#{node.attrib['name']}"
    elif node.tag == "compatibilityChange" and "false" in (node.get("sourceCompatible"), node.get("binaryCompatible")):
        yield f"{place}: {node.attrib['type']}"
    for child in node:
        yield from incompatible(child, place)
