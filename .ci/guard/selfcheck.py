#!/usr/bin/env python3
"""Usage: .ci/guard/selfcheck.py

Breaks a copy of the sources in each way that the guard must notice, and fails unless it names them all.
"""
import re
import shutil
import sys
import tempfile
from pathlib import Path

import builds
import guard

# Each pattern is replaced in all main sources. The last text must then be in the guard's findings; it is
# empty for a change that is allowed, or that only keeps the copy compiling.
BREAKS = [
    (r"\bresponseAtHertz\b", "atHertz", "LinearSystem#responseAtHertz(double): METHOD_REMOVED"),
    (r"public interface Solver \{", r"\g<0> default void added() {}", ""),
    (r"public abstract class SolverContract \{", r"\g<0> protected abstract void added();", "SolverContract#added()"),
    (r"NOT_IDENTIFIABLE;(?=\s+/\*\* The name)", "NOT_IDENTIFIABLE, ADDED;", "Verdict was an enum of"),
    (r"case UNIQUE ->", "case ADDED, UNIQUE ->", ""),
    (r"(interface Experiment permits .*) \{", r"\1, Experiment.Added { record Added() implements Experiment {}",
     "Experiment was sealed to"),
    (r"exports org.tanfit.solver.convex;", "", "package org.tanfit.solver.convex was exported"),
    (r'"--strict"', '"--exact"', "recover: option --strict is gone"),
    (r'"time_limit"', '"limit"', "config key time_limit no longer"),
    (r'"max_starts"', '"starts"', "config key search.max_starts no longer"),
    (r'"interval95"', '"interval"', "recover: JSON key .solutions[].interval95 is gone"),
    (r'"noise_norm"', '"norm"', "study: CSV column noise_norm is gone"),
]


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        tree = Path(scratch, "tree")
        shutil.copytree(builds.ROOT, tree, ignore=shutil.ignore_patterns("target", ".git", ".mypy_cache"))
        for pattern, replacement, _ in BREAKS:
            sources = [file for file in tree.glob("*/src/main/**/*.java") if re.search(pattern, file.read_text())]
            if not sources:
                sys.exit(f"selfcheck: no source has {pattern}; adapt BREAKS")
            for file in sources:
                file.write_text(re.sub(pattern, replacement, file.read_text()))
        found = "\n".join(guard.breaks(tree))
    faults = [f"the guard missed '{text}'" for _, _, text in BREAKS if text not in found]
    if "recovery.Solver#added" in found:
        faults.append("the guard refused a new default method")
    print("\n".join([found, *faults]) if faults else "ok: the guard names each break that was made on purpose")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(__doc__ if sys.argv[1:] else main())
