#!/usr/bin/env python3
"""Builds a filter, installs PySpark under `target`, and runs `job.py`. It needs Java 17 or later."""

import os
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
TARGET = HERE.parent.parent / "target"


def main() -> None:
    environment = TARGET / "spark-venv"
    python = environment / "bin" / "python"
    if not python.exists():
        venv.create(environment, with_pip=True)
    build = ["cargo", "build", "--release", "-p", "filters", "--bin", "us-dates"]
    subprocess.run([*build, "--target-dir", TARGET], cwd=HERE, check=True)
    subprocess.run([python, "-m", "pip", "install", "-q", "pyspark==4.3.0"], check=True)
    settings = {
        "PYSPARK_PYTHON": str(python),
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_HOSTNAME": "localhost",
        "SPARK_SCALA_VERSION": "2.13",
    }
    job = [python, HERE / "job.py", TARGET / "release" / "us-dates"]
    sys.exit(subprocess.run(job, env=os.environ | settings, check=False).returncode)


if __name__ == "__main__":
    main()
