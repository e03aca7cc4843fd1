# ---- The run: its ranks, its command line and its messages ----

comm = MPI.COMM_WORLD
began = time.perf_counter()
# The form compiler would print every command that it gives to the C compiler.
logging.disable(logging.INFO)


class Failure(Exception):
    """A reason to stop that every rank knows of."""


def say(text):
    if comm.rank == 0:
        print(text, flush=True)


def stop(kind, error, traceback):
    """Any other error may be one rank's alone, and the rest would wait for it for ever."""
    if not isinstance(error, Failure):
        sys.__excepthook__(kind, error, traceback)
        if comm.size > 1:
            comm.Abort(1)
    elif comm.rank == 0:
        print(f"Stopped: {error}", file=sys.stderr, flush=True)


sys.excepthook = stop


def reduced(value, operation):
    """What a NumPy number of each rank comes to over all of them."""
    result = np.array([value])
    comm.Allreduce(MPI.IN_PLACE, result, op=operation)
    return result.item()


def anywhere(flags):
    return total(np.any(flags)) > 0


def greatest(values):
    return reduced(np.max(np.asarray(values, dtype=float), initial=-np.inf), MPI.MAX)


def total(values):
    return reduced(np.sum(values), MPI.SUM)


def command_line(script):
    """Reads the flags, and removes the result of an earlier run, which a failure would otherwise leave in place."""
    parser = argparse.ArgumentParser(description="Solves a problem that vfem wrote for DOLFINx.")
    parser.add_argument("--refine", type=int, default=0, metavar="K", help="halve every edge of the mesh K times")
    parser.add_argument("--no-fields", action="store_true", help="write no files for ParaView")
    run = parser.parse_args()
    if run.refine < 0:
        parser.error("--refine takes a whole number from 0 up")
    if np.dtype(PETSc.ScalarType) != np.float64:
        raise Failure("This script needs the build of DOLFINx for real numbers in double precision.")
    script = Path(script).resolve()
    run.folder = script.parent
    run.fields = script.with_name(f"{script.stem}-dolfinx")
    run.result = script.with_name(f"{script.stem}-dolfinx.json")
    if comm.rank == 0:
        run.result.unlink(missing_ok=True)
    return run
