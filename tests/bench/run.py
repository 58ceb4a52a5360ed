#!/usr/bin/env python3
"""Times urted beside other programs, checks that the distances agree, and prints Markdown."""

import argparse
import json
import os
import platform
import shlex
import subprocess
import sys
import tempfile
import venv
from collections.abc import Iterator
from pathlib import Path

import groups
import modules
import plot
import related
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
    "machine": sections.machine,
    "algorithms": sections.algorithms,
    "near": sections.near,
    "tiny": sections.tiny,
}
PLOTS = {
    "crossing": plot.crossing,
    "plot": plot.time_by_size,
    "distance": plot.time_by_distance,
}
EVERY_SECTION = [*groups.SECTIONS, *SECTIONS, *PLOTS]
USUAL_SECTIONS = [*groups.SECTIONS, "near", "crossing", "distance"]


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
        type=Path,
        action="append",
        default=[],
        metavar="FOLDER",
        help="a group of real pairs, as NAME.a.tree and NAME.b.tree",
    )
    add(
        "--skip",
        choices=["modules", "edited", "generated"],
        action="append",
        default=[],
        help="leave out one of the groups that the benchmark makes itself",
    )
    add(
        "--versions",
        nargs=2,
        metavar="COMMIT",
        help="a group of this project's Python files at two commits",
    )
    add(
        "--sequences",
        type=Path,
        metavar="FOLDER",
        help="pairs of RNA: pairs.tsv names records of the folder's *.dbn",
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
    add(
        "--section",
        choices=[*EVERY_SECTION, "all"],
        action="append",
        help=f"default: {', '.join(USUAL_SECTIONS)}",
    )
    add("--plots", type=Path, default=PROJECT / "target", metavar="FOLDER")
    add(
        "--timer",
        type=shlex.split,
        metavar="COMMAND",
        help="an urted-bench that is already built",
    )
    add(
        "--against",
        type=shlex.split,
        metavar="COMMAND",
        help="another build's urted-bench",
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


def sources(
    arguments: argparse.Namespace, scratch: Path
) -> Iterator[tuple[str, str, str]]:
    """Each group's title, its argument to the timer, and its target for the unrooted distance."""
    for folder in arguments.pairs:
        yield f"Real trees in {folder.resolve().name}", f"--pairs={folder}", "0.25"
    if "modules" not in arguments.skip:
        modules.write_pairs(scratch / "modules", seed=1)
        title = f"Syntax trees of modules of Python {platform.python_version()}"
        yield title, f"--pairs={scratch / 'modules'}", "0.4"
    if "edited" not in arguments.skip:
        related.write_edited(scratch / "edited", seed=1)
        yield "Modules and edited copies", f"--pairs={scratch / 'edited'}", ""
    if arguments.versions:
        related.write_versions(scratch / "versions", *arguments.versions)
        yield "Two versions of a file", f"--pairs={scratch / 'versions'}", ""
    if "generated" not in arguments.skip:
        yield "Generated trees", f"--generate={GENERATED}", ""


def report_groups(
    bench: Bench, arguments: argparse.Namespace, wanted: list[str]
) -> None:
    other = arguments.against and Bench(arguments.against, bench.runs, bench.limit)
    parts, is_empty = (arguments.only or "").split(","), True
    with tempfile.TemporaryDirectory() as scratch:
        for title, source, target in sources(arguments, Path(scratch)):
            folder = Path(tempfile.mkdtemp(dir=scratch))
            pairs = bench.write_pairs(folder, source)
            if pairs := [pair for pair in pairs if any(part in pair for part in parts)]:
                is_empty = False
                groups.report(
                    groups.Group(title, folder, pairs, target), bench, other, wanted
                )
    if is_empty:
        raise BenchmarkError("there are no such pairs")


def main() -> None:
    arguments = parse_arguments()
    wanted = arguments.section or USUAL_SECTIONS
    wanted = EVERY_SECTION if "all" in wanted else wanted
    has_peers = not {"peers", "plot", "distance"}.isdisjoint(wanted)
    has_plots = any(name in wanted for name in PLOTS)
    if (has_peers or has_plots) and Path(sys.prefix).resolve() != ENVIRONMENT.resolve():
        if not PYTHON.exists():
            venv.create(ENVIRONMENT, with_pip=True)
        os.execv(PYTHON, [str(PYTHON), *sys.argv])
    if has_plots and not install("matplotlib>=3.7"):
        raise BenchmarkError("the plots need matplotlib, which does not install here")
    peers = (pypi_peers() if has_peers else []) + arguments.peer
    timer = arguments.timer or [str(build_timer())]
    bench = Bench(timer, arguments.runs, arguments.limit, peers)

    if any(name in wanted for name in groups.SECTIONS):
        report_groups(bench, arguments, wanted)
    if arguments.sequences:
        sections.rna(bench, arguments.sequences)
    if rest := [name for name in (*SECTIONS, *PLOTS) if name in wanted]:
        print("\n## Generated trees, for particular questions")
    for name in rest:
        if name in PLOTS:
            PLOTS[name](bench, arguments.plots)
        else:
            SECTIONS[name](bench)


if __name__ == "__main__":
    try:
        main()
    except (BenchmarkError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"benchmark: {error}")
