"""The MPI examples, against brute force. Every process stays on this machine."""

import itertools
import math
import os
import re
import signal
import subprocess
import time
import unittest
from pathlib import Path

import reference
from harness import (
    CC,
    CHECKOUT,
    TIMEOUT,
    WARNINGS,
    Installed,
    attempt,
    environment,
    refusal,
    require,
    run,
)

MPICC = ["mpicc", "-std=c99", "-O2", *WARNINGS]
# Shared memory and loopback only, for any user and any number of cores.
MPI_SETTINGS = {
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    # These plugins would look for X displays and graphics cards.
    "HWLOC_COMPONENTS": "-gl,-opencl",
}


def model_diameter(parents):
    def depth(tree, v):
        return 0 if tree[v] < 0 else 1 + depth(tree, tree[v])

    vertices = range(len(parents))
    return max(depth(reference.reroot(parents, root), v) for root in vertices for v in vertices)


def children_of(process):
    return [
        int(pid)
        for pid in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    ]


def trees_resumed(errors):
    return {
        int(process): int(trees)
        for process, trees in re.findall(r"process (\d+) resumes after (\d+)", errors)
    }


class Job(Installed):
    sources = ()

    def setUp(self):
        require("openmpi-bin", "mpirun", "--version")
        require("libopenmpi-dev", "mpicc", "-E", "-include", "mpi.h", "-x", "c", os.devnull)
        super().setUp()
        source = self.example("mpi")
        self.program = self.build(MPICC, *(source / name for name in self.sources))
        # A killed job leaves its scratch files behind, so they go in the test's directory.
        scratch = {"TMPDIR": self.work, "OMPI_MCA_btl_vader_backing_directory": self.work}
        self.settings = MPI_SETTINGS | scratch | {"LD_LIBRARY_PATH": self.lib}

    def command(self, processes, *arguments):
        words = [
            "mpirun",
            "--oversubscribe",
            "--bind-to",
            "none",
            "-n",
            processes,
            self.program,
            *arguments,
        ]
        return [str(word) for word in words]

    def launch(self, how, processes, *arguments):
        return how(*self.command(processes, *arguments), **self.settings)

    def histogram(self, vertices, leaves):
        program = self.work / "brute"
        if not program.exists():
            run(*CC, "-O2", CHECKOUT / "tests/integration/brute_diameters.c", "-o", program)
        return dict(map(int, line.split()) for line in run(program, vertices, leaves).splitlines())


class Diameters(Job):
    sources = ("diameters.c", "checkpoint.c", "job.c")

    def answer(self, vertices, leaves):
        histogram, family = (
            self.histogram(vertices, leaves),
            reference.TreesWithLeafCount(vertices, leaves),
        )
        shortest = min(histogram)
        first = next(
            rank for rank in itertools.count() if model_diameter(family.unrank(rank)) == shortest
        )
        lines = [f"diameter {length}: {trees}\n" for length, trees in histogram.items()]
        return "".join(lines) + f"first of diameter {shortest}: rank {first}\n"

    def kill_midway(self, processes, saves):
        # Saving after every tree makes the job too slow to finish, and the kill likely in a save.
        files = [saves / f"shard-{shard}" for shard in range(processes)]
        seen = {file: {file.read_bytes()} if file.exists() else set() for file in files}
        deadline = time.monotonic() + TIMEOUT
        command, settings = self.command(processes, 9, 5, saves, 1), environment(**self.settings)
        quiet = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.DEVNULL)
        with subprocess.Popen(command, env=settings, **quiet) as job:
            try:
                while min(map(len, seen.values())) < 20:
                    self.assertIsNone(job.poll(), "the job ended before it was killed")
                    self.assertLess(time.monotonic(), deadline, "the job saves nothing")
                    for file in filter(Path.exists, files):
                        seen[file].add(file.read_bytes())
                    time.sleep(0.01)
                for worker in children_of(job):
                    os.kill(worker, signal.SIGKILL)
                self.assertNotEqual(job.wait(TIMEOUT), 0)
            finally:
                job.terminate()
        self.assertEqual(
            len({len(contents) for versions in seen.values() for contents in versions}),
            1,
            "a torn file",
        )

    def test_one_and_two_processes_agree_with_brute_force(self):
        # The last family has one tree, so that one of two shards is empty.
        for vertices, leaves in [(9, 5), (8, 2), (7, 3), (7, 6), (2, 2)]:
            answer = self.answer(vertices, leaves)
            for processes in [1, 2]:
                with self.subTest(vertices=vertices, leaves=leaves, processes=processes):
                    saves = self.work / f"saves-{vertices}-{leaves}-{processes}"
                    self.assertEqual(self.launch(run, processes, vertices, leaves, saves), answer)

    def test_a_killed_job_resumes(self):
        answer, count = self.answer(9, 5), reference.TreesWithLeafCount(9, 5).count
        for processes in [1, 2]:
            with self.subTest(processes=processes):
                saves, share = self.work / f"saves-{processes}", count // processes
                for _ in range(2):
                    self.kill_midway(processes, saves)
                resumed = self.launch(attempt, processes, 9, 5, saves, 50000)
                self.assertEqual((resumed.returncode, resumed.stdout), (0, answer), resumed.stderr)
                done = trees_resumed(resumed.stderr)
                self.assertEqual(len(done), processes)
                self.assertTrue(all(0 < trees < share for trees in done.values()), done)

                finished = self.launch(attempt, processes, 9, 5, saves)
                self.assertEqual(finished.stdout, answer)
                self.assertEqual(
                    trees_resumed(finished.stderr), dict.fromkeys(range(processes), share)
                )

    def test_another_jobs_checkpoints_are_refused_and_kept(self):
        for processes in [1, 2]:
            saves = self.work / f"saves-{processes}"
            self.launch(run, processes, 7, 3, saves)
            before = {file: file.read_bytes() for file in saves.iterdir()}
            for other in [(3 - processes, 7, 3), (processes, 8, 3), (processes, 7, 4)]:
                with self.subTest(saved_by=processes, other=other):
                    errors = self.launch(refusal, *other, saves)
                    self.assertRegex(
                        errors, rf"is for 7 vertices, 3 leaves and process \d of {processes}"
                    )
                    self.assertEqual({file: file.read_bytes() for file in saves.iterdir()}, before)

    def test_a_damaged_checkpoint_is_refused_and_can_be_deleted(self):
        saves = self.work / "saves"
        self.launch(run, 2, 7, 3, saves)
        file = saves / "shard-1"
        good = file.read_bytes()
        for bad in [good[:-1], good + b"\0", good[:120] + bytes([good[120] ^ 1]) + good[121:]]:
            file.write_bytes(bad)
            self.assertIn("shard-1 is damaged", self.launch(refusal, 2, 7, 3, saves))
        file.unlink()
        (saves / "shard-1.new").write_bytes(good[:10])
        self.assertEqual(self.launch(run, 2, 7, 3, saves), self.answer(7, 3))

    def test_an_empty_family_and_bad_arguments(self):
        self.assertIn("no tree has", self.launch(run, 2, 7, 1, self.work / "saves"))
        for arguments, message in [
            ([7], "usage:"),
            (["7x", 3, self.work], "VERTICES must be a whole number from 1 to 64"),
            ([7, 3, self.work, 0], "INTERVAL must be"),
            ([7, 3, self.work / "no/parent"], "cannot make"),
        ]:
            self.assertIn(message, self.launch(refusal, 1, *arguments))


class Estimate(Job):
    sources = ("estimate.c", "job.c")

    def test_the_estimate_is_right_and_ignores_the_number_of_processes(self):
        one, two = (self.launch(run, processes, 9, 5, 1, 25) for processes in [1, 2])
        self.assertEqual(one, two)
        self.assertNotEqual(one, self.launch(run, 1, 9, 5, 2, 25))

        histogram = self.histogram(9, 5)
        mean, square = (
            sum(d**p * trees for d, trees in histogram.items()) / sum(histogram.values())
            for p in [1, 2]
        )
        estimate = float(re.fullmatch(r"mean diameter of 25000 trees: (.*)\n", one)[1])
        self.assertAlmostEqual(estimate, mean, delta=5 * math.sqrt((square - mean**2) / 25000))


if __name__ == "__main__":
    unittest.main()
