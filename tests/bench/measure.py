"""Running urted's timer and the peers."""

import json
import queue
import statistics
import subprocess
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from peers import is_rna

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent
PEER_RUNS = 3
START_SECONDS = 20.0
"""What a peer from PyPI may take to load, beyond its time limit."""
OUTRUN = 4.0
"""A peer is stopped once it has taken this many times as long as the fastest, and a second."""


class BenchmarkError(Exception):
    """A program failed, or two disagree."""


@dataclass(frozen=True)
class Timing:
    pair: str
    setting: str
    distance: float
    seconds: float
    cells: int = 0
    workspace_bytes: int = 0
    touched_bytes: int | None = None


Timings = dict[str, dict[str, Timing]]
"""By pair, then by setting or peer."""


@dataclass(frozen=True)
class Peer:
    name: str
    command: Sequence[str]
    says_ready: bool = False
    rna_only: bool = False


@dataclass
class Bench:
    timer: Path
    runs: int
    limit: float
    peers: list[Peer] = field(default_factory=list)

    def urted(self, *arguments: str) -> Timings:
        command = [str(self.timer), "--json", f"--runs={self.runs}", *arguments]
        done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
        if done.returncode != 0:
            raise BenchmarkError(f"failed: {' '.join(command)}")
        timings: Timings = {}
        for line in done.stdout.splitlines():
            timing = Timing(**json.loads(line))
            timings.setdefault(timing.pair, {})[timing.setting] = timing
        return timings

    def write_pairs(self, folder: Path, *selection: str) -> list[str]:
        """Writes the selected pairs with plain labels, which every peer can read."""
        self.urted(*selection, f"--write={folder}")
        return sorted(
            path.name.removesuffix(".a.tree") for path in folder.glob("*.a.tree")
        )

    def race(self, folder: Path, pair: str, peers: Sequence[Peer]) -> dict[str, Timing]:
        """urted in both modes, and then the rooted time of each peer that finishes."""
        files = pair_files(folder, pair)
        selection = (f"--pairs={folder}", f"--name={pair}")
        timings = self.urted(*selection)[pair]
        limit = self.limit
        for peer in peers:
            expected = timings["rooted"]
            if peer.rna_only:
                if not all(map(is_rna, files)):
                    continue
                rna = self.urted(*selection, "--mode=rooted", "--costs=rna")
                expected = rna[pair]["rooted rna"]
            runs = run_peer(peer, files, limit)
            for distance, _ in runs:
                if distance != expected.distance:
                    raise BenchmarkError(
                        f"{pair}: {peer.name} gives {distance}, urted {expected.distance}"
                    )
            if runs:
                seconds = statistics.median(seconds for _, seconds in runs)
                timings[peer.name] = Timing(pair, peer.name, expected.distance, seconds)
                limit = min(limit, 1.0 + OUTRUN * seconds)
        return timings


def pair_files(folder: Path, pair: str) -> list[Path]:
    return [folder / f"{pair}.{side}.tree" for side in "ab"]


def run_peer(
    peer: Peer, files: Sequence[Path], limit: float
) -> list[tuple[float, float]]:
    """The distance and seconds of each run. No further run starts after half the limit."""
    command = [*peer.command, *map(str, files), str(PEER_RUNS)]
    lines: queue.SimpleQueue[str] = queue.SimpleQueue()
    runs: list[tuple[float, float]] = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:

        def forward() -> None:
            for line in process.stdout or ():
                lines.put(line)
            lines.put("")

        reader = threading.Thread(target=forward, daemon=True)
        reader.start()
        line = ""
        try:
            if peer.says_ready:
                line = lines.get(timeout=START_SECONDS)
                if not line:
                    raise BenchmarkError(f"{peer.name} did not start")
            while len(runs) < PEER_RUNS and sum(run[1] for run in runs) < limit / 2:
                line = lines.get(timeout=limit)
                if runs and not line:
                    break
                distance, seconds = line.split()
                runs.append((float(distance), float(seconds)))
        except queue.Empty:
            pass
        except ValueError:
            raise BenchmarkError(
                f"{peer.name} gave {line!r} for {files[0].name}, not a distance and seconds"
            ) from None
        finally:
            process.kill()
            reader.join(timeout=1.0)
    return runs
