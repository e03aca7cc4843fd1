# ---- Modes ----

# A mode must have this share of a shape to take its sign from it.
RESEMBLANCE = 0.03


def count_below(K, M, shift):
    """How many eigenvalues are below a shift: by Sylvester's law, the negative pivots of K − shift M."""
    shifted = K.copy()
    shifted.axpy(-shift, M)
    shifted.setOption(PETSc.Mat.Option.SYMMETRIC, True)
    # MUMPS counts the pivots only if it keeps the last block from ScaLAPACK (13), and looks for null ones (24).
    solver = LinearSolver(shifted, {**MUMPS, "pc_type": "cholesky", "mat_mumps_icntl_13": 1, "mat_mumps_icntl_24": 1})
    solver.ksp.setUp()
    count = solver.ksp.getPC().getFactorMatrix().getInertia()[0]
    solver.ksp.destroy()
    return count


def eigenpairs_near(K, M, shift, count):
    """At least `count` eigenpairs, by SLEPc's Krylov-Schur method on (K − shift M)⁻¹ M."""
    from slepc4py import SLEPc

    eps = SLEPc.EPS().create(comm)
    eps.setOptionsPrefix("modes_")
    for key, value in MUMPS.items():
        PETSc.Options("modes_st_")[key] = value
    eps.setOperators(K, M)
    eps.setProblemType(SLEPc.EPS.ProblemType.GHEP)
    eps.getST().setType(SLEPc.ST.Type.SINVERT)
    eps.setTarget(shift)
    eps.setWhichEigenpairs(SLEPc.EPS.Which.TARGET_MAGNITUDE)
    eps.setDimensions(count)
    eps.setTolerances(1e-11)
    eps.setFromOptions()
    eps.solve()
    vectors = [K.createVecRight() for _ in range(eps.getConverged())]
    values = np.array([eps.getEigenpair(k, vector).real for k, vector in enumerate(vectors)])
    eps.destroy()
    return values, vectors


def symmetric_matrix(problem, form, free):
    whole = dolfinx.fem.petsc.assemble_matrix(fem.form(problem.derivative(form)))
    whole.assemble()
    whole = problem.ties.fold_matrix(whole)
    rows = np.flatnonzero(free) + whole.getOwnershipRange()[0]
    chosen = PETSc.IS().createGeneral(rows.astype(PETSc.IntType), comm=comm)
    matrix = whole.createSubMatrix(chosen, chosen)
    x, y, z = (matrix.createVecRight() for _ in range(3))
    x.setRandom()
    matrix.mult(x, y)
    matrix.multTranspose(x, z)
    if not (y - z).norm() <= 1e-10 * y.norm():
        raise Failure("Modes need a symmetric problem with finite coefficients.")
    return matrix


class Modes:
    """The `count` lowest λ of K u = λ M u, or those nearest to `near`, in rising order. Each mode has uᵀM u = 1.

    `paired` says that the fields are the two parts of complex ones. Then u and i u are two modes, and count as one.
    """

    def __init__(self, problem, mass, count, near=None, paired=False):
        self.problem, count = problem, round(count) * (2 if paired else 1)
        self.free = ~problem.held[: problem.unknowns.owned] & ~problem.ties.follows
        K, M = (symmetric_matrix(problem, form, self.free) for form in (problem.residual, mass))
        size = K.getSize()[0]
        count = min(count, size)
        top = K.getDiagonal().norm(PETSc.NormType.NORM_1) / M.getDiagonal().sum()
        # The shift keeps off 0 and off `near`, either of which may be an eigenvalue.
        shift = -1e-8 * top if near is None else near - 1e-6 * abs(near) - 1e-11 * top
        while near is None and count_below(K, M, shift) > 0:
            shift *= 4
            if shift < -1e8 * top:
                raise Failure("The eigenvalues have no lower end. Is the mass positive?")
        centre = shift if near is None else near
        # A Krylov method can miss one copy of a multiple eigenvalue, so the pivots confirm the count.
        for asked in (count + 2, 2 * count + 10, 4 * count + 40):
            values, vectors = eigenpairs_near(K, M, shift, min(asked, size))
            nearest = np.argsort(np.abs(values - centre))[:count]
            if len(nearest) < count:
                continue
            reach = (1 + 1e-6) * np.abs(values[nearest] - centre).max() + 1e-11 * top
            expected = count_below(K, M, centre + reach) - (0 if near is None else count_below(K, M, centre - reach))
            if np.sum(np.abs(values - centre) < reach) >= expected:
                break
        else:
            raise Failure(f"SLEPc did not find all {count} modes.")
        nearest = nearest[np.argsort(values[nearest])]
        if paired:
            if not np.allclose(values[nearest[::2]], values[nearest[1::2]], rtol=1e-7, atol=1e-11 * top):
                raise Failure("Complex modes need an equation that is linear in its complex fields.")
            nearest = nearest[::2]
        self.eigenvalues = [0.0 if abs(value) < 1e-14 * top else float(value) for value in values[nearest]]
        self.vectors = self.oriented([vectors[k] for k in nearest], M)
        say(f"Found {len(nearest)} modes of {problem.count:,} unknowns by SLEPc with MUMPS")

    def show(self, k):
        """Puts mode k, counted from 1, into the solution."""
        values = np.zeros(len(self.free))
        values[self.free] = self.vectors[k - 1].array_r
        self.problem.solution.x.array[:] = self.problem.ties.unfold(values)

    def oriented(self, vectors, M):
        """Scales each mode, with vfem's sign: it resembles a constant, or else a ramp along an axis, in some field."""
        unknowns = self.problem.unknowns
        x, nodes = unknowns.domain.geometry()
        shapes = np.ones((len(unknowns.field), 1 + x.shape[1]))
        middle = np.array([greatest(axis) - greatest(-axis) for axis in x.T]) / 2
        for dofs, degree in zip(unknowns.of_cells, unknowns.degrees):
            shapes[dofs, 1:] = x[nodes[:, nodes_of(unknowns.domain.d, degree)]].mean(axis=2) - middle
        vectors = [vector / math.sqrt(vector.dot(M * vector)) for vector in vectors]
        signs = np.zeros(len(vectors))
        shape = M.createVecRight()
        for values, a in itertools.product(shapes.T, self.problem.fields):
            shape.array[:] = (values * (unknowns.field == a))[: unknowns.owned][self.free]
            image = M * shape
            shares = np.array([vector.dot(image) for vector in vectors]) / (math.sqrt(shape.dot(image)) or 1)
            signs = np.where((signs == 0) & (np.abs(shares) > RESEMBLANCE), np.sign(shares), signs)
        return [vector * float(sign or 1) for vector, sign in zip(vectors, signs)]

    def eigenvalue(self, k):
        if not 1 <= k <= len(self.eigenvalues):
            raise Failure(f"There is no mode {k}: {len(self.eigenvalues)} were found.")
        return self.eigenvalues[round(k) - 1]

    def frequency(self, k):
        if self.eigenvalue(k) < 0:
            raise Failure(f"Mode {k} has no frequency, since its eigenvalue is negative.")
        return math.sqrt(self.eigenvalue(k)) / (2 * math.pi)
