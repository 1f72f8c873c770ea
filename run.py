"""Set up .venv from the pinned requirements, then run one job in it. It needs only Python 3.11+.

python run.py build [SNAKEMAKE ARGS]      the handbook, into results/
python run.py test [PYTEST ARGS]          the tests
python run.py lint                        ruff and mypy
python run.py benchmark [ARGS]            the speed targets
python run.py platebook [ARGS]            the command
"""

import os
import shutil
import subprocess
import sys
import venv
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

# Windows would resolve a mapped drive to a UNC path, which cmd.exe cannot work in.
ROOT = Path(os.path.abspath(__file__) if os.name == "nt" else os.path.realpath(__file__)).parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PIP = [str(PYTHON), "-m", "pip", "--quiet", "--disable-pip-version-check"]

# Each job's file in requirements/, and its commands.
JOBS = {
    "build": ("build", [["snakemake"]]),
    "test": ("test", [["pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]]),
    "lint": ("test", [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]]),
    "benchmark": ("benchmark", [["benchmarks"]]),
    "platebook": ("build", [["platebook"]]),
}


def install(name: str) -> None:
    requirements = ROOT / "requirements" / f"{name}.txt"
    wanted = sha256(requirements.read_bytes() + sys.version.encode()).hexdigest()[:12]
    version, done = VENV / "made-by.txt", VENV / f"{name}-{wanted}.done"
    if not (PYTHON.exists() and version.exists() and version.read_text() == sys.version):
        venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
        version.write_text(sys.version)
    if not done.exists():
        print(f"Installing requirements/{name}.txt into .venv", file=sys.stderr, flush=True)
        pins = requirements.read_text("utf-8").split()
        install_immutables(next(pin for pin in pins if pin.startswith("immutables==")))
        subprocess.run([*PIP, "install", "-r", requirements], check=True, stdout=sys.stderr)
        done.touch()


def install_immutables(pin: str) -> None:
    """Snakemake needs it, and it has no wheel for Python 3.14. Its C part can be left out."""
    wheel = subprocess.run([*PIP, "install", "--only-binary=:all:", pin], capture_output=True)
    if not wheel.returncode:
        return
    with TemporaryDirectory() as folder:
        download = ["download", "--no-deps", "--no-binary=immutables", "--dest", folder, pin]
        subprocess.run([*PIP, *download], check=True, stdout=sys.stderr)
        shutil.unpack_archive(next(Path(folder).glob("*.tar.gz")), folder)
        setup = next(Path(folder).glob("*/setup.py"))
        setup.write_bytes(setup.read_bytes().replace(b"=ext_modules", b"=[]"))
        subprocess.run([*PIP, "install", setup.parent], check=True, stdout=sys.stderr)


def main(job: str = "", *arguments: str) -> int:
    if job not in JOBS or sys.version_info < (3, 11):
        print(__doc__, file=sys.stderr)
        return 2
    requirements, commands = JOBS[job]
    environment = os.environ | {"PYTHONPATH": str(ROOT / "pipeline")}
    folder = None if job == "platebook" else ROOT
    try:
        install(requirements)
        for command in commands:
            line = [str(PYTHON), "-m", *command, *arguments]
            subprocess.run(line, check=True, cwd=folder, env=environment)
    except subprocess.CalledProcessError as error:
        return error.returncode
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
