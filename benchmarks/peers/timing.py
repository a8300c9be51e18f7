"""What the peers share. Each prints lines of a key and its numbers, which the benchmark reads."""
import statistics
import time
from collections.abc import Callable, Iterable


def report(key: str, numbers: Iterable[float]) -> None:
    print(key, *(repr(float(number)) for number in numbers))


def report_time(work: Callable[[], object], seconds: float) -> None:
    """Repeats the work for about this long, and reports the median time of a call."""
    times: list[float] = []
    end = time.perf_counter() + seconds
    while not times or time.perf_counter() < end:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    report("seconds", [statistics.median(times)])
