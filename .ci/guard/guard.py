#!/usr/bin/env python3
"""Usage: .ci/guard/guard.py

Builds each commit in .ci/releases from the git history, and fails if the working tree breaks what it offered.
"""
import sys
from pathlib import Path

import builds
import command_line
import java_api


def breaks(tree: Path) -> list[str]:
    commits = builds.listed(builds.ROOT / ".ci/releases")
    releases = [builds.of_commit(commit) for commit in commits]
    current = builds.of_tree(tree)
    found = []
    for commit, release in zip(commits, releases):
        faults = [*java_api.breaks(release, current), *command_line.breaks(release, current, commit == commits[-1])]
        found += [f"{commit[:7]}: {fault}" for fault in faults]
    return found


def main() -> int:
    found = breaks(builds.ROOT)
    for fault in found:
        print("BROKEN", fault)
    print("Restore these, and add the new beside the old." if found else "ok: nothing that was released is broken")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(__doc__ if sys.argv[1:] else main())
