"""Pipes a log through a compiled filter on two executors, and compares with one process."""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

from pyspark import SparkConf, SparkContext

LINES = 400_000
EXECUTORS = 2


def make_log(path: Path) -> None:
    numbers = random.Random(1)
    with path.open("w", encoding="utf-8") as log:
        for line in range(LINES):
            month, day = numbers.randint(1, 12), numbers.randint(1, 28)
            log.write(f"{line} café paid {numbers.randint(1990, 2040)}-{month:02}-{day:02}\n")


def on_cluster(program: Path, log: Path) -> list[str]:
    settings = SparkConf().setAppName("revpeb")
    settings.setMaster(f"local-cluster[{EXECUTORS},1,1024]")
    settings.set("spark.driver.host", "127.0.0.1")
    settings.set("spark.ui.enabled", "false")
    # Otherwise the first executor to start might do all the work.
    settings.set("spark.scheduler.minRegisteredResourcesRatio", "1.0")
    settings.set("spark.cores.max", str(EXECUTORS))
    with SparkContext(conf=settings) as spark:
        # This puts the program in each executor's working folder.
        spark.addFile(str(program))
        lines = spark.textFile(str(log), minPartitions=4 * EXECUTORS)
        piped = lines.pipe(f"./{program.name} --threads 1", checkCode=True)
        parts = piped.glom().map(lambda part: (Path.cwd(), part)).collect()
    executors = len({folder for folder, _ in parts})
    if executors != EXECUTORS:
        sys.exit(f"{executors} executors took part, not {EXECUTORS}")
    return [line for _, part in parts for line in part]


def main() -> None:
    program = Path(sys.argv[1])
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "log.txt"
        make_log(log)
        alone = subprocess.check_output([program, log], encoding="utf-8").splitlines()
        if on_cluster(program, log) != alone:
            sys.exit("the cluster's result differs from that of one process")
    print(f"{EXECUTORS} executors and one process agree on {len(alone)} lines")


if __name__ == "__main__":
    main()
