#!/usr/bin/env python3
"""Times urted beside other programs, checks that the distances agree, and prints Markdown."""

import argparse
import json
import os
import shlex
import subprocess
import sys
import venv
from pathlib import Path

import plot
import sections
from measure import HERE, PROJECT, Bench, BenchmarkError, Peer

ENVIRONMENT = PROJECT / "target" / "bench-venv"
PYTHON = ENVIRONMENT / "bin" / "python"
PYPI_PEERS = {"x-ted": "0.2.0", "edist": "1.2.2", "ViennaRNA": "2.8.0"}
GENERATED = (
    "random-200,random-1000,binary-1000,zigzag-500,binary+zigzag-500,deep-500,repeats-1000,"
    "rna-250,rna-1000,random-100x5000,near-1000,near-10000"
)
SECTIONS = {
    "peers": sections.headline,
    "options": sections.options,
    "machine": sections.machine,
    "algorithms": sections.algorithms,
    "similar": sections.similar,
    "tiny": sections.tiny,
}


def parse_peer(text: str) -> Peer:
    name, _, command = text.partition("=")
    if not name or not command.strip() or name in ("rooted", "unrooted", "fastest"):
        raise argparse.ArgumentTypeError(
            "a peer is NAME=COMMAND, with a name of its own"
        )
    return Peer(name, shlex.split(command))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add(
        "--pairs",
        metavar="FOLDER",
        help="NAME.a.tree and NAME.b.tree; default: generated pairs",
    )
    add("--only", metavar="A,B", help="keep the pairs whose names contain one of these")
    add(
        "--peer",
        type=parse_peer,
        action="append",
        default=[],
        metavar="NAME=COMMAND",
        help="gets `A.tree B.tree RUNS`, and prints `DISTANCE SECONDS` after each rooted run",
    )
    add("--section", choices=[*SECTIONS, "plot"], action="append", help="default: all")
    add(
        "--plot",
        type=Path,
        default=PROJECT / "target" / "time-by-size.svg",
        metavar="FILE",
    )
    add("--runs", type=int, default=5, help="runs of urted, of which the median counts")
    add(
        "--limit",
        type=float,
        default=10.0,
        metavar="SECONDS",
        help="for one run of a peer",
    )
    return parser.parse_args()


def install(requirement: str) -> bool:
    pip = [
        str(PYTHON),
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
    ]
    return (
        subprocess.run([*pip, requirement], stdout=sys.stderr, check=False).returncode
        == 0
    )


def pypi_peers() -> list[Peer]:
    peers = []
    for name, version in PYPI_PEERS.items():
        if install(f"{name}=={version}"):
            command = [str(PYTHON), str(HERE / "peers.py"), name]
            peers.append(
                Peer(name, command, says_ready=True, rna_only=name == "ViennaRNA")
            )
        else:
            print(f"{name} {version} does not install here, and is left out.")
    return peers


def build_timer() -> Path:
    build = ["cargo", "build", "--release", "--package=urted-bench"]
    command = [*build, "--message-format=json-render-diagnostics"]
    output = subprocess.check_output(command, cwd=PROJECT, text=True)
    programs = (json.loads(line).get("executable") for line in output.splitlines())
    return Path(next(program for program in programs if program))


def main() -> None:
    arguments = parse_arguments()
    wanted = arguments.section or [*SECTIONS, "plot"]
    has_peers = "peers" in wanted or "plot" in wanted
    if has_peers and Path(sys.prefix).resolve() != ENVIRONMENT.resolve():
        if not PYTHON.exists():
            venv.create(ENVIRONMENT, with_pip=True)
        os.execv(PYTHON, [str(PYTHON), *sys.argv])
    if "plot" in wanted and not install("matplotlib>=3.7"):
        raise BenchmarkError("the plot needs matplotlib, which does not install here")
    peers = arguments.peer + (pypi_peers() if has_peers else [])
    bench = Bench(build_timer(), arguments.runs, arguments.limit, peers)

    selection = [
        f"--pairs={arguments.pairs}" if arguments.pairs else f"--generate={GENERATED}"
    ]
    if arguments.only:
        selection.append(f"--only={arguments.only}")
    for name in wanted:
        if name == "plot":
            plot.draw(bench, arguments.plot)
        else:
            SECTIONS[name](bench, selection)


if __name__ == "__main__":
    try:
        main()
    except (BenchmarkError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"benchmark: {error}")
