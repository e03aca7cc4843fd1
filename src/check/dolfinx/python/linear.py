# ---- Linear systems ----

MUMPS = {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "mumps", "mat_mumps_icntl_14": 100}

# What a constant does to the equations is 0 but for rounding if it is this share of what a rough field does.
CANCELLED = 1e-13


class Stalled(Failure):
    """A solver found no solution from where it started."""


class LinearSolver:
    """PETSc's solver with the given options. MUMPS takes over from an iteration that fails, and says so."""

    prefixes = (f"solver{k}_" for k in itertools.count(1))

    def __init__(self, matrix, options):
        self.matrix = matrix
        self.x, self.b = matrix.createVecs()
        self.iterations = 0
        self.configure(options)

    def configure(self, options):
        prefix = next(self.prefixes)
        for key, value in options.items():
            PETSc.Options(prefix)[key] = value
        self.ksp = PETSc.KSP().create(comm)
        self.ksp.setOptionsPrefix(prefix)
        self.ksp.setOperators(self.matrix)
        self.ksp.setFromOptions()

    @property
    def name(self):
        pc = self.ksp.getPC()
        if self.ksp.getType() == "preonly":
            return pc.getFactorSolverType()
        return f"{self.ksp.getType()} with {pc.getType()}, {self.iterations} iterations"

    def solve(self, load, negligible=0.0):
        """An iteration stops at its relative tolerance, or once its error has a `negligible` norm."""
        self.b.array[:] = load
        self.ksp.setTolerances(atol=negligible)
        self.ksp.solve(self.b, self.x)
        self.iterations += self.ksp.getIterationNumber()
        if self.ksp.getConvergedReason() > 0 and not anywhere(~np.isfinite(self.x.array_r)):
            return self.x.array_r.copy()
        if self.ksp.getType() == "preonly":
            # MUMPS does not recover from a failure, and the caller may try another matrix.
            self.configure(MUMPS)
            raise Stalled("The matrix is singular, or its factors do not fit in memory.")
        say(f"No convergence by {self.name} (PETSc's reason {self.ksp.getConvergedReason()}), so MUMPS takes over.")
        self.configure(MUMPS)
        return self.solve(load)


def add_rigid_motions(matrix, unknowns):
    """Tells multigrid the translations and rotations of an elastic body, which its coarse levels must hold."""
    dim = unknowns.domain.dim
    x = unknowns.space.tabulate_dof_coordinates()[: unknowns.owned // dim, :dim]
    x = x - [greatest(x[:, axis]) for axis in range(dim)]
    motions = [np.tile(direction, (len(x), 1)) for direction in np.eye(dim)]
    for i, j in itertools.combinations(range(dim), 2):
        motions.append(np.outer(x[:, i], np.eye(dim)[j]) - np.outer(x[:, j], np.eye(dim)[i]))
    basis = []
    for motion in motions:
        vector = matrix.createVecRight()
        vector.array[:] = motion.ravel()
        for earlier in basis:
            vector.axpy(-vector.dot(earlier), earlier)
        vector.normalize()
        basis.append(vector)
    matrix.setNearNullSpace(PETSc.NullSpace().create(vectors=basis, comm=comm))


def floats(matrix, own, free):
    """Whether a constant can be added to the unknowns `own` at no cost, as to the pressure in a closed vessel."""
    x, y = matrix.createVecs()

    def effect(multiply, values):
        x.array[:] = own * values
        multiply(x, y)
        return total(np.abs(y.array_r[free]))

    rough = np.random.default_rng(comm.rank).uniform(-1, 1, len(own))
    shifts, conserves = (effect(by, 1) < CANCELLED * effect(by, rough) for by in (matrix.mult, matrix.multTranspose))
    if shifts != conserves:
        raise Stalled("Nothing anchors a field whose equation is not symmetric. Give it a Dirichlet or Robin condition.")
    return shifts
