import os
import signal
import subprocess
import sys
import threading

import pytest

STRINGS = ["a " * (1 + index % 17) for index in range(100)]


def test_a_batch_gives_each_strings_answer_on_any_number_of_threads(catalan):
    for threads in [None, 1, 5]:
        assert catalan.stringsums(iter(STRINGS), threads=threads) == [
            catalan.stringsum(own) for own in STRINGS
        ]
    assert catalan.parses(STRINGS, k=2) == [catalan.parse(own, k=2) for own in STRINGS]
    assert catalan.surprisals(STRINGS) == [catalan.surprisal(own) for own in STRINGS]
    assert (
        catalan.counts(STRINGS, threads=1).uses.tolist() == catalan.counts(STRINGS, threads=5).uses.tolist()
    )
    assert catalan.stringsums([]) == [] and catalan.counts([]).strings == 0


def test_threads_share_a_model(catalan):
    found = []
    threads = [threading.Thread(target=lambda: found.append(catalan.stringsums(STRINGS))) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == [catalan.stringsums(STRINGS)] * 4


# The work would take hours. The watcher can only report the library's threads if the GIL is free.
ENDLESS = """
import os, threading, time
from stringsum import Limits, Model

model = Model.read("S -> S S [1/2] | a [1/2]", limits=Limits(steps=2**62, memory=2**40))
model.counts(["a"])
strings = ["a " * 600] * 100_000
tasks = lambda: len(os.listdir("/proc/self/task"))
idle = tasks() + 1

def watch():
    while tasks() < idle + {threads}:
        time.sleep(0.01)
    time.sleep(0.3)
    print("working", flush=True)

threading.Thread(target=watch).start()
try:
    {work}
except KeyboardInterrupt:
    while {threads} > 1 and tasks() >= idle:
        time.sleep(0.01)
    print("stopped", model.stringsum("a"))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
@pytest.mark.parametrize(
    ("work", "threads"),
    [
        ("model.stringsums(strings, threads=3)", 3),
        ("model.train(strings, threads=2)", 2),
        ("model.surprisal('a ' * 9000)", 1),
    ],
)
def test_work_leaves_the_gil_free_and_ctrl_c_stops_it(work, threads):
    script = ENDLESS.format(work=work, threads=threads)
    restore = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    with subprocess.Popen(
        [sys.executable, "-c", restore + script], stdout=subprocess.PIPE, text=True
    ) as child:
        killer = threading.Timer(120, child.kill)
        killer.start()
        try:
            assert child.stdout.readline() == "working\n"
            os.kill(child.pid, signal.SIGINT)
            assert child.stdout.read() == "stopped 0.5\n"
        finally:
            killer.cancel()
            child.kill()
