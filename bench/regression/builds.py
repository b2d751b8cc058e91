"""The programs to compare: ready ones, or revisions built once and kept by commit."""

import fcntl
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

PROGRAMS = ["stoa", "stoa_bench"]
KEPT_BUILDS = 10


@dataclass(frozen=True)
class Revision:
    commit: str  # empty for a ready program
    subject: str  # or that program's path

    @property
    def label(self) -> str:
        return self.commit[:7] or Path(self.subject).name


@dataclass(frozen=True)
class Build:
    revision: Revision
    stoa: Path
    kernels: Path | None


def ready(stoa: Path, kernels: Path | None) -> Build:
    beside = stoa.with_name("stoa_bench")
    return Build(Revision("", str(stoa)), stoa, kernels or (beside if beside.exists() else None))


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace")
    if done.returncode != 0:
        sys.exit(f"status {done.returncode} from {' '.join(map(str, command))}\n{done.stdout[-4000:]}")
    return done.stdout.strip()


def resolve(repository: Path, name: str) -> Revision:
    git = ["git", "-C", str(repository)]
    commit = output_of(*git, "rev-list", "--max-count=1", "--end-of-options", f"{name}^{{commit}}", "--")
    return Revision(commit, output_of(*git, "log", "-1", "--format=%s", commit))


def compile_commit(repository: Path, commit: str, target: Path) -> None:
    """`target` appears only once it is whole."""
    print(f"building {commit[:7]}", file=sys.stderr)
    with tempfile.TemporaryDirectory(prefix="building-", dir=target.parent) as name:
        archive, source, programs = (Path(name) / part for part in ["source.tar", "source", "programs"])
        source.mkdir()
        programs.mkdir()
        output_of("git", "-C", repository, "archive", "-o", archive, commit)
        output_of("tar", "-xf", archive, "-C", source)
        output_of("cmake", "-S", source, "-B", source / "build", "-G", "Ninja", "-DSTOA_BUILD_TESTS=ON")
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        output_of("cmake", "--build", source / "build", "--parallel", jobs, "--target", *PROGRAMS)
        for program in PROGRAMS:
            shutil.copy(source / "build" / program, programs)
        programs.rename(target)


def built(repository: Path, name: str, cache: Path) -> Build:
    revision = resolve(repository, name)
    folder = cache.resolve() / "builds" / revision.commit
    folder.parent.mkdir(parents=True, exist_ok=True)
    with (cache / "builds.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            compile_commit(repository, revision.commit, folder)
        os.utime(folder)
        commits = sorted(folder.parent.glob("[0-9a-f]" * len(revision.commit)), key=os.path.getmtime)
        for unused in commits[:-KEPT_BUILDS]:
            shutil.rmtree(unused)
    return Build(revision, folder / "stoa", folder / "stoa_bench")
