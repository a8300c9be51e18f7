#!/usr/bin/env python3
"""Usage: .ci/guard/guard.py

Builds each commit in .ci/releases from the git history, and fails if the working tree breaks what it offered.
"""
import sys

import builds
import command_line
import java_api


def breaks(current: builds.Build) -> list[str]:
    commits = builds.listed(builds.ROOT / ".ci/releases")
    found = []
    for commit in commits:
        release = builds.of_commit(commit)
        faults = [*java_api.breaks(release, current), *command_line.breaks(release, current, commit == commits[-1])]
        found += [f"{commit[:7]}: {fault}" for fault in faults]
    return found


def main() -> int:
    found = breaks(builds.of_tree(builds.ROOT))
    for fault in found:
        print("BROKEN", fault)
    print("Restore these, and add the new beside the old." if found else "ok: nothing that was released is broken")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(__doc__ if sys.argv[1:] else main())
