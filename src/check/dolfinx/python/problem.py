# ---- A step of the problem, and Newton's method ----

# Newton's method ends at a correction of this share of each field, or at the second where rounding stops its progress.
CONVERGED, ROUNDING = 1e-9, 1e-6
# A field with less than this share of the largest one's size may be 0 but for that one's errors.
FAINT = 1e-4
# The sources of a pure Neumann problem must cancel. A coarse mesh may leave this share of them.
MOST_IMBALANCE = 0.25


class Problem:
    """residual(solution; test) = 0 for every test function, with Dirichlet conditions. A later one wins at a node.

    `regions` are where the equations hold, if that is not everywhere. `rates` are the functions that stand for the
    first and the second derivative of the solution in time. `weight` is that of volume, for a field's mean.
    `periodic` are the conditions that join two sides.
    """

    def __init__(
        self, domain, residual, solution, conditions, solver=MUMPS, regions=None, rates=(), weight=1, periodic=()
    ):
        self.domain, self.residual, self.solution, self.regions = domain, residual, solution, regions
        self.conditions, self.options, self.rates, self.weight = conditions, solver, rates, weight
        self.unknowns = unknowns = Unknowns(domain, solution.function_space)
        self.fields = range(len(unknowns.degrees))
        self.test = residual.arguments()[0]
        self.outside = ~np.any([unknowns.on(a, domain.d, regions) for a in self.fields], axis=0)
        self.zero, self.held = self.outside.copy(), self.outside.copy()
        self.assigners = []
        for condition in [*conditions, *periodic]:
            if condition.dimension is None:
                condition.dimension = domain.d - 1
        for condition in conditions:
            where = (condition.dimension, condition.labels)
            self.held |= unknowns.on(condition.field, *where)
            self.assigners.append(unknowns.assigner(condition.field, condition.value, *where))
        self.periodic, self.ties = periodic, Ties(unknowns, periodic, self.held, self.outside)
        self.count = total(~self.outside[: unknowns.owned] & ~self.ties.follows)
        # How much each rate of each field changes with the field itself, which the scheme in time decides.
        self.gains = [domain.constant(np.zeros(len(self.fields))) for _ in rates]
        self.jacobian = self.derivative(residual)
        self.linear = not set(self.jacobian.coefficients()) & {solution, *rates}
        self.instant = 0.0
        self.forms = self.whole = self.matrix = self.solver = self.assembled_for = self.volumes = None

    def hold_on_axis(self, field):
        """A radial displacement is 0 where x is, since the body would tear or overlap there."""
        radius = np.full(len(self.held), np.inf)
        self.unknowns.assigner(field, ufl.SpatialCoordinate(self.domain.mesh)[0], self.domain.d, None)(radius)
        on_axis = np.abs(radius) <= 1e-12 * greatest(radius[np.isfinite(radius)])
        self.zero |= on_axis
        self.held |= on_axis

    def derivative(self, form):
        """UFL differentiates a form by the solution, so nobody has to work out Newton's matrix."""
        trial = ufl.TrialFunction(self.unknowns.space)
        result = ufl.derivative(form, self.solution, trial)
        for rate, gain in zip(self.rates, self.gains):
            change = ufl.as_vector([gain[a] * trial[a] for a in self.fields]) if trial.ufl_shape else gain[0] * trial
            result += ufl.derivative(form, rate, change)
        if self.regions is not None:
            # The matrix needs a diagonal entry for the unknowns outside the regions too.
            result += self.domain.constant(0) * ufl.inner(trial, self.test) * self.domain.measures(2)[0]
        return ufl.algorithms.expand_derivatives(result)

    def start_from(self, *values, function=None):
        """Sets each field of the solution, or of one of its rates, to an expression."""
        array = (self.solution if function is None else function).x.array
        for a, value in enumerate(values):
            self.unknowns.assigner(a, value, self.domain.d, self.regions)(array)
        array[:] = self.ties.unfold(array)
        if anywhere(~np.isfinite(array)):
            raise Failure("An initial value is not finite at some node.")

    def shortfall(self):
        """What the solution lacks of its Dirichlet values."""
        wanted = self.solution.x.array.copy()
        for assign in self.assigners:
            assign(wanted)
        wanted[self.zero] = 0
        if anywhere(~np.isfinite(wanted[self.held])):
            raise Failure("A Dirichlet value is not finite at some node.")
        return self.ties.unfold(wanted) - self.solution.x.array

    def move(self, change):
        self.solution.x.array[:] += change
        for rate, gain in zip(self.rates, self.gains):
            rate.x.array[:] += gain.value[self.unknowns.field] * change

    def imbalance(self):
        """The residual, by unknown. At a Dirichlet node it is the reaction."""
        self.forms = self.forms or (fem.form(self.residual), fem.form(self.jacobian))
        return self.unknowns.assemble(self.forms[0])

    def assemble(self):
        """Newton's matrix. That of a linear problem is kept, with its factors, until a constant in it changes."""
        constants = [constant.value.tolist() for constant in self.jacobian.constants()]
        followed = any(used for used, _ in self.domain.followers) and self.jacobian.coefficients()
        if self.linear and not followed and constants == self.assembled_for:
            return
        if self.whole is None:
            self.whole = dolfinx.fem.petsc.create_matrix(self.forms[1])
        self.assembled_for = None
        self.whole.zeroEntries()
        dolfinx.fem.petsc.assemble_matrix(self.whole, self.forms[1])
        self.whole.assemble()
        if not np.isfinite(self.whole.norm(PETSc.NormType.INFINITY)):
            raise Stalled("A coefficient, or its derivative by the solution, is not finite somewhere.")
        self.hand_over(self.ties.fold_matrix(self.whole))
        self.fix_rows()
        self.assembled_for = constants

    def hand_over(self, matrix):
        """Gives the solver a matrix. Only a periodic problem has a new one each time."""
        if matrix is self.matrix:
            return
        matrix.setOption(PETSc.Mat.Option.KEEP_NONZERO_PATTERN, True)
        if self.options.get("pc_type") == "gamg" and len(self.fields) == self.domain.dim:
            add_rigid_motions(matrix, self.unknowns)
        if self.matrix is not None:
            self.solver.ksp.destroy()
            self.matrix.destroy()
        self.matrix, self.solver = matrix, LinearSolver(matrix, self.options)

    def fix_rows(self):
        """Takes out the equations of the held unknowns, and of one unknown of each field that nothing anchors."""
        owned = self.unknowns.owned
        free = ~self.held[:owned] & ~self.ties.follows
        self.fixed = ~free
        self.floating = []
        for a in set(self.fields) - {condition.field for condition in self.conditions}:
            own = free & (self.unknowns.field[:owned] == a)
            if floats(self.matrix, own, free):
                self.floating.append(own)
                if comm.rank == greatest([comm.rank] if own.any() else []):
                    self.fixed[np.argmax(own)] = True
        rows = (np.flatnonzero(self.fixed) + self.matrix.getOwnershipRange()[0]).astype(PETSc.IntType)
        # A linear problem starts with its Dirichlet values in place, so it can lose their columns and stay symmetric.
        (self.matrix.zeroRowsColumns if self.linear else self.matrix.zeroRows)(rows)
        if self.floating and self.volumes is None:
            say("Nothing anchors a field, so it gets zero mean.")
            tests = sum(self.test[a] for a in self.fields) if self.test.ufl_shape else self.test
            dx = self.domain.measures(5)[0](tuple(self.regions) if self.regions else "everywhere")
            self.volumes = self.ties.fold(self.unknowns.assemble(fem.form(self.weight * tests * dx))[:owned])

    def correction(self, imbalance, first=False):
        """The change of the solution that would remove an imbalance, according to the matrix."""
        owned = self.unknowns.owned
        u = self.solution.x.array[:owned]
        load = np.where(self.held[:owned], 0, -self.ties.fold(imbalance[:owned]))
        if anywhere(~np.isfinite(load)):
            raise Stalled("The equations are not finite somewhere.")
        for own in self.floating:
            excess, gross = total(load[own]), total(np.abs(load[own]))
            if first and self.linear and abs(excess) > MOST_IMBALANCE * gross > CONVERGED * total(np.abs(load)):
                raise Stalled(f"Nothing anchors a field, so its sources must add up to 0, but they give {excess:.4g}.")
            load[own] -= excess * self.volumes[own] / total(self.volumes[own])
        load[self.fixed] = 0
        lacking = np.zeros(owned) if self.linear else self.shortfall()[:owned]
        change = self.solver.solve(load + lacking, 0.0 if first else 0.1 * CONVERGED * math.sqrt(total(u**2)))
        for own in self.floating:
            change[own] -= total(self.volumes[own] * (u + change)[own]) / total(self.volumes[own])
        return self.ties.unfold(change)

    def newton(self, iterations=60, least_damping=1e-10):
        """Damps a step until the correction after it is smaller than its own (Deuflhard's test). Gives their number."""
        self.instant = float(self.domain.time.value)
        if self.linear or self.rates:
            self.move(self.shortfall())
        u = self.solution.x.array
        imbalance = self.imbalance()
        largest = lambda values: np.abs(self.unknowns.extents(values)).max(axis=0)
        start = largest(u)
        step = None
        for iteration in range(1, iterations + 1):
            if step is None:
                self.assemble()
                step = self.correction(imbalance, first=iteration == 1)
            scales = np.max([start, largest(u), largest(u + step)], axis=0)
            scales = np.maximum(scales, FAINT * scales.max() or 1)[self.unknowns.field]
            size_of = lambda change: math.sqrt(total((change / scales)[: self.unknowns.owned] ** 2) / self.count)
            size, damping = size_of(step), 1.0
            self.move(step)
            while size > CONVERGED:
                imbalance = self.imbalance()
                following = None if anywhere(~np.isfinite(imbalance)) else self.correction(imbalance)
                left = np.inf if following is None else size_of(following)
                if left <= (1 - damping / 4) * size:
                    break
                if size < ROUNDING:
                    return iteration
                damping /= 2
                self.move(-damping * step)
                if damping < least_damping:
                    raise Stalled("Newton's method found no step that helps.")
            if size <= CONVERGED:
                return iteration
            if left <= CONVERGED:
                self.move(following)
                return iteration
            # While the corrections fall fast, the old matrix is good enough.
            step = following if left < size / 50 else None
        raise Stalled(f"Newton's method did not converge in {iterations} iterations.")

    def solve(self):
        """Finds the steady state. A linear problem takes one step of Newton's method."""
        try:
            steps = self.newton()
        except Stalled as first:
            if self.linear:
                raise
            say(f"{first} Starting again from a smooth guess.")
            steps = self.from_smooth_guess()
        say(f"Solved for {self.count:,} unknowns by {self.solver.name}" + f", in {steps} Newton steps" * (steps > 1))

    def from_smooth_guess(self):
        """At a constant guess the matrix may be singular, as the p-Laplacian's is. This one solves u − L²Δu = 1."""
        u, v = self.solution, self.test
        one = ufl.as_vector([1] * len(self.fields)) if v.ufl_shape else 1
        dx = self.domain.measures(4)[0](tuple(self.regions) if self.regions else "everywhere")
        u.x.array[:] = 0
        width = max(greatest(axis) + greatest(-axis) for axis in self.domain.geometry()[0].T)
        smooth = (width**2 * ufl.inner(ufl.grad(u), ufl.grad(v)) + ufl.inner(u - one, v)) * dx
        Problem(self.domain, smooth, u, self.conditions, regions=self.regions, periodic=self.periodic).newton()
        try:
            return self.newton()
        except Stalled as stalled:
            raise Failure(f"{stalled} There may be no solution. Otherwise try a closer guess, or a ramp.") from None

    def ramp(self, parameter, start, guess=()):
        """Solves with a parameter at `start`, and follows the solution to its own value, halving a stage that fails."""
        end = float(parameter.value)
        between = lambda s: start * (end / start) ** s if start * end > 0 else start + s * (end - start)
        self.domain.change(parameter, start)
        self.start_from(*guess)
        self.solve()
        reached, length = 0.0, 0.5
        while reached < 1:
            share, kept = min(1, reached + length), self.solution.x.array.copy()
            self.domain.change(parameter, end if share == 1 else between(share))
            try:
                steps = self.newton(iterations=15, least_damping=1 / 8)
                say(f"The ramp is at {float(parameter.value):.6g}, after {steps} Newton steps.")
                reached, length = share, length * (2 if steps <= 4 else 1)
            except Stalled:
                self.solution.x.array[:] = kept
                length = (share - reached) / 2
                if length < 1e-3:
                    raise Failure(f"The ramp found no solution beyond {between(reached):.6g}.") from None
