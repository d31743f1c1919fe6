"""The package among threads, signals and forks, and as a command."""

import multiprocessing
import signal
import subprocess
import sys
import threading

import pytest

import genfun

BELL = "E.g.f.: exp(exp(x)-1)"
# Only a hang takes this many seconds.
PATIENCE = 120

unix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and fork")


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, timeout=PATIENCE, check=False)


def test_other_threads_run_during_work():
    ticks, is_done = [0], threading.Event()

    def tick():
        while not is_done.wait(0.001):
            ticks[0] += 1

    # With so long an interval, the other thread runs only if this one lets go of the GIL.
    interval = sys.getswitchinterval()
    thread = threading.Thread(target=tick)
    thread.start()
    sys.setswitchinterval(PATIENCE)
    try:
        before = ticks[0]
        genfun.coeff(BELL, 10**6, mod=998244353, threads=1)
        assert ticks[0] > before
    finally:
        sys.setswitchinterval(interval)
        is_done.set()
        thread.join()


@unix
@pytest.mark.parametrize(
    "call",
    [
        "genfun.coeff('a(n) = a(n-1)^2 + n, a(0) = 1', 10**8, mod=10**9 + 7, explain=True)",
        "genfun.coeff('E.g.f.: exp(exp(x)-1)', 30000, explain=True)",
        "genfun.huffman.count(200000, explain=True)",
    ],
)
def test_ctrl_c_stops_a_long_call_and_the_package_works_on(call):
    script = f"""
import genfun, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    {call}
except KeyboardInterrupt:
    print(genfun.terms("1/(1-2*x)", 4))
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        try:
            assert child.stderr.readline()
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=PATIENCE)[0] == b"[1, 2, 4, 8]\n"
        finally:
            child.kill()


def bell(index):
    return genfun.coeff(BELL, index, mod=998244353)


@unix
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_worker_computes_while_its_parent_has_a_job_open():
    expected = [bell(50000), bell(70000)]
    open_job = genfun.iter_terms("1/(1-x)^2", 10**6, mod=10**9)
    assert next(open_job) == (0, 1)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(bell, [50000, 70000]).get(PATIENCE) == expected
    assert next(open_job) == (1, 2)


def test_python_ends_with_a_job_left_open():
    done = python("-c", "import genfun; job = genfun.iter_terms('1/(1-x-x^2)', 10**5); print(next(job))")
    assert (done.returncode, done.stdout, done.stderr) == (0, "(0, 1)\n", "")


def test_no_other_package_is_needed():
    hide = (
        "import sys; sys.modules.update(dict.fromkeys(['numpy', 'sympy', 'dask', 'distributed', 'typing_extensions']))"
    )
    done = python(
        "-c", f"{hide}; import genfun; print(genfun.terms('1/(1-x)', 2)); genfun.distributed.terms('{BELL}', 900)"
    )
    assert done.stdout == "[1, 1]\n"
    assert "genfun[dask]" in done.stderr


def test_the_command_gives_the_same_tree_and_the_same_message():
    drawn = python("-m", "genfun", "tree", "random", "100", "--seed", "1")
    assert (drawn.returncode, drawn.stdout) == (0, f"{genfun.tree.random(100, seed=1)}\n")
    refused = python("-m", "genfun", "terms", "1/sqtr(x)")
    with pytest.raises(genfun.ParseError) as caught:
        genfun.terms("1/sqtr(x)")
    assert (refused.returncode, refused.stderr.splitlines()[0]) == (2, f"error: {caught.value.message}")
