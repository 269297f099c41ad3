"""Görlitz's 3.2 million rows to curves, against pandas.read_csv; and a synthetic record ten times as long."""

import gzip
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.support.measure import PEAK_MEMORY, REAL_DATA, report

# As idfcast is installed by default. With the gis extra's pyarrow, pandas makes no Python string of each time stamp.
PLAIN = "import sys; sys.modules['pyarrow'] = None; "
OURS = PLAIN + "import idfcast; work = idfcast.idf"
THEIRS = "import pandas; work = pandas.read_csv"
TIMED = "; import sys, time; start = time.perf_counter(); work(sys.argv[1]); print(time.perf_counter() - start); "


def measure(script, path, repeats):
    runs = [
        subprocess.check_output([sys.executable, "-c", script + TIMED + PEAK_MEMORY, path]).split()
        for _ in range(repeats)
    ]
    return min(float(seconds) for seconds, _ in runs), max(int(kilobytes) for _, kilobytes in runs) / 1024


real = REAL_DATA / "records/goerlitz_5min.csv.gz"
(seconds, megabytes), (pandas_seconds, _) = measure(OURS, real, 3), measure(PLAIN + THEIRS, real, 3)
basis = f"{seconds:.2f} s against {pandas_seconds:.2f} s, or {measure(THEIRS, real, 3)[0]:.2f} s with pyarrow"
report("3.2 million rows to curves: times pandas.read_csv", seconds / pandas_seconds, at_most=2, basis=basis)
report("Its peak memory, MB", megabytes, at_most=1000)

with TemporaryDirectory() as scratch:
    header, _, rows = gzip.decompress(real.read_bytes()).partition(b"\n")
    with gzip.open(long := Path(scratch, "synthetic.csv.gz"), "wb", compresslevel=1) as file:
        file.write(header + b"\n")
        for copy in range(10):
            # Moved on 32 years at a time, which keeps the leap years but for 2100 and the like.
            moved = b"\n" + rows
            for year in range(2020, 1990, -1):
                moved = moved.replace(b"\n%d-" % year, b"\n#%d-" % (year + 32 * copy))
            lines = moved.replace(b"#", b"")[1:].splitlines(keepends=True)
            file.write(b"".join(line for line in lines if line[2:10] != b"00-02-29" or line[:4] == b"2000"))
    long_seconds, long_megabytes = measure(OURS, long, 3)
report("Ten times the rows: times as long", long_seconds / seconds, at_most=12)
report("Ten times the rows: times the memory", long_megabytes / megabytes, at_most=10)
