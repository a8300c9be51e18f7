"""Breaks in the command: what a release listed, accepted or wrote, and the working tree does not."""
import csv
import glob
import json
import os
import re
import shlex
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from builds import HERE, ROOT, Build, listed

# What is gone is a break. So is another kind, unless either is unknown, which the empty text stands for.
Facts = dict[str, str]
NONSENSE = "zzzzzzzzzzzz"


def breaks(release: Build, current: Build, is_newest: bool) -> list[str]:
    commands = re.findall(r"(?m)^  ([a-z][\w-]*)  ", help_text(release).partition("Commands:")[2])
    calls = [expanded for line in listed(HERE / "calls") for expanded in expand(line)]
    uncalled = set(commands) - {call[0] for call in calls}
    if uncalled or not commands:
        sys.exit(f"guard: .ci/guard/calls needs a call of each command; the release's help lists {commands}")
    plugins = json.loads(release.tanfit(ROOT, "plugins", "--json").stdout)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = [*pool.map(partial(lost_options, release, current), [[], *([command] for command in commands)]),
                   *pool.map(partial(lost_config, release, current, plugins), config_keys(release, plugins)),
                   *pool.map(partial(lost_output, release, current, is_newest), calls)]
    return list(dict.fromkeys(fault for faults in results for fault in faults))


def lost(command: str, old: Facts, new: Facts) -> list[str]:
    return [f"{command}: {name} is gone" if name not in new else f"{command}: {name} was {kind}, and is now {new[name]}"
            for name, kind in old.items() if name not in new or (kind and new[name] not in (kind, ""))]


def help_text(build: Build, *command: str) -> str:
    return build.tanfit(ROOT, *command, "--help").stdout


def lost_options(release: Build, current: Build, command: list[str]) -> list[str]:
    old, new = (options(help_text(build, *command)) for build in (release, current))
    return lost(" ".join(command) or "tanfit", old, new)


def options(text: str) -> Facts:
    """Options start in the first seven columns, and descriptions further right."""
    lines = re.findall(r"(?m)^ {2,6}(-[\w-]+(?:, -[\w-]+)*)(=?)", text.partition("\nExample:")[0])
    return {f"option {name}": "one with a value" if value else "a switch"
            for names, value in lines for name in names.split(", ")}


def choices(message: str) -> list[str]:
    """What a refusal offers instead."""
    match = re.search(r"use one of: ([^)]*)\)", message)
    return match[1].split(", ") if match else []


def config_keys(release: Build, plugins: Any) -> list[str]:
    general = choices(configure(release, NONSENSE, 1))
    if not general:
        sys.exit("guard: the release does not list its config keys when it refuses one; adapt choices()")
    return [*general, *defaults(plugins)]


def defaults(plugins: Any) -> dict[str, object]:
    return {f"{plugin['id']}.{setting['key']}": setting["default"]
            for plugin in plugins["solvers"] + plugins["backends"] for setting in plugin["settings"]}


def configure(build: Build, key: str, value: object) -> str:
    """Why a config file with this one entry is refused; empty if it is not."""
    section, _, setting = key.partition(".")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "config.json").write_text(json.dumps({section: {setting: value} if setting else value}))
        run = build.tanfit(Path(folder), "plugins", "--config", "config.json")
    return f"exit {run.returncode}: {run.stderr.strip()}" if run.returncode else ""


def accepted_values(release: Build, key: str, default: object) -> list[object]:
    """Every value of a key that is a choice, and otherwise one."""
    if default is not None and not isinstance(default, str):
        return [default]
    if offered := choices(configure(release, key, NONSENSE)):
        return [*offered]
    for value in (default, 1, True, 0.5):
        if value is not None and not configure(release, key, value):
            return [value]
    sys.exit(f"guard: the release accepts no value that was tried for '{key}'; add one to accepted_values()")


def lost_config(release: Build, current: Build, plugins: Any, key: str) -> list[str]:
    values = accepted_values(release, key, defaults(plugins).get(key))
    return [f"config key {key} no longer takes {value} ({refusal})"
            for value in values if (refusal := configure(current, key, value))]


def expand(line: str) -> list[list[str]]:
    """The calls that a line stands for, as the head of the file of calls explains."""
    if "[--json]" in line:
        return expand(line.replace("[--json]", "")) + expand(line.replace("[--json]", "--json"))
    words = shlex.split(line)
    if "FIXTURE" not in words:
        return [words]
    files = sorted(glob.glob(glob.escape(str(ROOT)) + "/tests/src/test/resources/released/*/*"))
    return [[file if word == "FIXTURE" else word for word in words] for file in files]


def lost_output(release: Build, current: Build, is_newest: bool, call: list[str]) -> list[str]:
    refusal, old = output(release, release.tree, call)
    if refusal and is_newest:
        sys.exit(f"guard: the newest release refuses '{shlex.join(call)}' ({refusal}); mend .ci/guard/calls")
    if refusal:
        return []  # The call is for a later release.
    refusal, new = output(current, release.tree, call)
    return [f"'{shlex.join(call)}' now fails ({refusal})"] if refusal else lost(call[0], old, new)


def output(build: Build, folder: Path, call: list[str]) -> tuple[str, Facts]:
    """Why the call failed, if it did, and the names in what it wrote."""
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "out")
        run = build.tanfit(folder, *(str(file) if word == "OUT" else word for word in call))
        text = file.read_text(encoding="utf-8") if file.exists() else run.stdout
    # A batch exits with 1 after it has written the row of a bad file.
    if run.returncode not in ((0, 1) if "--each" in call else (0,)):
        return f"exit {run.returncode}: {run.stderr.strip()}", {}
    return "", names(text)


def names(text: str) -> Facts:
    """The keys of JSON, JSON lines or YAML, or the columns of CSV."""
    if text.startswith("{"):
        values = re.split(r"(?<=})\n(?={)", text)
        pairs = [pair for value in values for pair in json_keys(json.loads(value), "")]
        return dict(pairs) | {name: kind for name, kind in pairs if kind}
    lines = [line for line in text.splitlines() if not line.startswith("#")]
    if lines and re.match(r"\w+:", lines[0]):
        return {f"YAML key {key}": "" for key in re.findall(r"(\w+):", "\n".join(lines))}
    return {f"CSV column {column}": "" for column in next(csv.reader(lines), [])}


def json_keys(value: object, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"JSON key {path}.{key}", json_kind(item)
            yield from json_keys(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from json_keys(item, path + "[]")


def json_kind(value: object) -> str:
    kinds = {dict: "an object", list: "a list", str: "a text", bool: "a boolean", int: "a number", float: "a number"}
    return kinds.get(type(value), "")
