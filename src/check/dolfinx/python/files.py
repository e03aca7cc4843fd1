# ---- Files ----


class Pictures:
    """A .pvd file for ParaView, with the fields of one step under their own names."""

    def __init__(self, run, name, problem, fields):
        self.problem, self.file = problem, None
        if run.no_fields:
            return
        run.fields.mkdir(exist_ok=True)
        self.file = dolfinx.io.VTKFile(comm, str(run.fields / f"{name}.pvd"), "w")
        self.degree = max(problem.unknowns.degrees)
        space = problem.domain.space(self.degree)
        self.functions = [fem.Function(space, name=field) for field in fields]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.file:
            self.file.close()

    def write(self, instant=0.0):
        if not self.file:
            return
        unknowns = self.problem.unknowns
        ends = nodes_of(unknowns.domain.d, self.degree)
        values = self.problem.solution.x.array
        for function, dofs, degree in zip(self.functions, unknowns.of_cells, unknowns.degrees):
            nodal = values[dofs] if degree == self.degree else values[dofs][:, ends].mean(axis=2)
            function.x.array[cell_dofs(function.function_space, len(ends))] = nodal
        self.file.write_function(self.functions, float(instant))


def finish(run, problems, outputs):
    """Prints the outputs, and writes them beside the script."""
    outputs = {name: number(value) + 0 for name, value in outputs.items()}
    for name, value in outputs.items():
        if not math.isfinite(value):
            raise Failure(f"The output {name} has no finite value.")
        say(f"{name} = {value:.10g}")
    seconds = time.perf_counter() - began
    result = {"ranks": comm.size, "unknowns": max(problem.count for problem in problems), "outputs": outputs}
    if comm.rank == 0:
        more = {"seconds": round(seconds, 2), "dolfinx": dolfinx.__version__}
        run.result.write_text(json.dumps({**result, **more}, indent=2) + "\n")
    say(f"Wrote {run.result.name} after {seconds:.1f} s.")
