#!/usr/bin/env python3
"""Usage, from the project's root: reports.py

Opens each kind of report in headless Chromium, and checks that its figures are drawn and that a unit stays text.
The browser is $CHROMIUM, or else chromium on the PATH.
"""
import html
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

UNIT = "<b>x</b>"
EXAMPLE = Path("examples/paper")

# The labels of the vertical axes that each page must have.
EXPECTED = {
    "fit": ("|H| (dB)", "phase (degrees)", "Im H", "residual / noise", "correlations", "cost"),
    "study": ("|H| (dB)", "cost", "error of zeta_p", "error of omega_p", "ratio of errors"),
    "design": ("|H| (dB)", "phase (degrees)"),
    "compare": ("|H| (dB)", "residual / noise"),
}

# A report runs no script, so a page around it measures what the browser laid out.
INSPECTOR = """<!DOCTYPE html><pre id="found"></pre><script>
function chart(svg) {
  const box = svg.getBoundingClientRect();
  const inside = element => {
    const part = element.getBoundingClientRect();
    return part.left >= box.left - 1 && part.right <= box.right + 1
      && part.top >= box.top - 1 && part.bottom <= box.bottom + 1;
  };
  const series = [...svg.querySelectorAll('.series path')];
  return {
    label: svg.getAttribute('aria-label'),
    drawn: box.width > 50 && series.length > 0 && series.every(path => path.getTotalLength() > 0 && inside(path)),
    legible: [...svg.querySelectorAll('text')].every(text => text.getComputedTextLength() > 0 && inside(text)),
  };
}
function page({contentDocument: page}) {
  return {
    text: page.body.innerText,
    foreign: page.querySelectorAll('b, script, [src], [href]').length,
    charts: [...page.querySelectorAll('.charts svg')].map(chart),
  };
}
onload = () => found.textContent = JSON.stringify([...document.querySelectorAll('iframe')].map(page));
</script>"""


def make_reports(folder: Path) -> None:
    model, data = folder / "model.yaml", folder / "data.yaml"
    model.write_text((EXAMPLE / "model-lft.yaml").read_text().replace("rad/s", f'"{UNIT}"'))
    at, cccp = ("--at", "zeta_p=0.1,omega_p=5"), ("--config", EXAMPLE / "cccp.yaml")
    commands: list[tuple[object, ...]] = [
        ("simulate", model, EXAMPLE / "values.yaml", *at, "--perturb", "entrywise:0.02", "--output", data),
        ("recover", model, data, *cccp, "--report", folder / "fit.html"),
        ("study", model, data, EXAMPLE / "derivative.yaml", *at, *cccp, "--draws", EXAMPLE / "figure-2.csv",
         "--report", folder / "study.html"),
        ("design", model, *at, "--points", 2, "--band-omega", "4:6", "--report", folder / "design.html"),
        ("compare", model, EXAMPLE / "model-lft.yaml", "--data", data, "--report", folder / "compare.html"),
    ]
    for command in commands:
        subprocess.run(["./tanfit", *map(str, command)], stdout=subprocess.DEVNULL, check=True)


def inspect(folder: Path) -> Any:
    frames = "".join(f'<iframe src="{name}.html" width="1000" height="800"></iframe>' for name in EXPECTED)
    (folder / "inspector.html").write_text(INSPECTOR + frames)
    command = [
        os.environ.get("CHROMIUM", "chromium"), "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
        "--allow-file-access-from-files", f"--user-data-dir={folder / 'profile'}",
        *(["--no-sandbox"] if os.geteuid() == 0 else []),
        "--dump-dom", (folder / "inspector.html").as_uri(),
    ]
    browser = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    found = re.search(r'<pre id="found">(.+?)</pre>', browser.stdout, re.DOTALL)
    if not found:
        sys.exit(f"the browser measured nothing:\n{browser.stderr}")
    return json.loads(html.unescape(found[1]))


def faults(name: str, page: Any) -> Iterator[str]:
    if UNIT not in page["text"]:
        yield "the unit is not shown as text"
    if page["foreign"]:
        yield "the page holds markup from its input, a script or a link"
    for label in EXPECTED[name]:
        if not any(chart["label"].startswith(label) for chart in page["charts"]):
            yield f"there is no figure of {label}"
    for chart in page["charts"]:
        yield from (f"{chart['label']} is not {quality}" for quality in ("drawn", "legible") if not chart[quality])


def main() -> int:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        make_reports(Path(folder))
        pages = inspect(Path(folder))
    failed = False
    for name, page in zip(EXPECTED, pages, strict=True):
        found = list(faults(name, page))
        print("FAIL" if found else "ok  ", name, "; ".join(found) or f"has {len(page['charts'])} figures")
        failed |= bool(found)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
