# ---- Values at nodes: Dirichlet conditions and initial states ----

# An argument that misses a function's domain by less than this does so by rounding, as 1 - x**2 may at x = 1.
FORGIVEN = 1e-12


def forgiving(node):
    """The expression with such arguments of roots and inverse sines moved into their domains."""
    if not node.ufl_operands:
        return node
    first, *others = (forgiving(operand) for operand in node.ufl_operands)
    is_root = isinstance(node, (ufl.classes.Sqrt, ufl.classes.Power))
    if is_root or isinstance(node, (ufl.classes.Asin, ufl.classes.Acos)):
        inside = ufl.max_value(first, 0.0) if is_root else ufl.max_value(-1.0, ufl.min_value(first, 1.0))
        first = ufl.conditional(ufl.lt(abs(first - inside), FORGIVEN), inside, first)
    return node._ufl_expr_reconstruct_(first, *others)


class NodalValues:
    """A function from cells to the values of an expression at their nodes."""

    def __init__(self, domain, expression, degree):
        points = np.eye(domain.d + 1)[nodes_of(domain.d, degree)].mean(axis=1)
        self.exact = domain.sampler(expression, points)
        self.compile_forgiving = lambda: domain.sampler(forgiving(ufl.as_ufl(expression)), points)
        self.forgiving = None

    def __call__(self, cells):
        values = self.exact(cells)
        if not anywhere(np.isnan(values)):
            return values
        self.forgiving = self.forgiving or self.compile_forgiving()
        return np.where(np.isnan(values), self.forgiving(cells), values)


class Unknowns:
    """Where the fields of a space are in a vector. A rank's arrays list its own unknowns, then copies of others'."""

    def __init__(self, domain, space):
        self.domain = domain
        self.space = space
        self.degrees = space.degrees
        self.scratch = fem.Function(space)
        self.vector = petsc_vector(self.scratch)
        self.owned = self.vector.getLocalSize()
        parts = [space.sub(a) for a in range(len(self.degrees))] if len(self.degrees) > 1 else [space]
        self.of_cells = [cell_dofs(part, len(nodes_of(domain.d, k))) for part, k in zip(parts, self.degrees)]
        self.field = np.zeros(len(self.scratch.x.array), dtype=np.int8)
        for a, dofs in enumerate(self.of_cells):
            self.field[dofs] = a

    def add_ranks(self, values):
        """For each unknown, the sum of what the ranks have for it."""
        self.scratch.x.array[:] = values
        self.vector.ghostUpdate(PETSc.InsertMode.ADD, PETSc.ScatterMode.REVERSE)
        return self.spread(self.scratch.x.array[: self.owned])

    def spread(self, owned):
        """The rank's own values, followed by the copies."""
        self.scratch.x.array[: self.owned] = owned
        self.vector.ghostUpdate(PETSc.InsertMode.INSERT, PETSc.ScatterMode.FORWARD)
        return self.scratch.x.array.copy()

    def assemble(self, form):
        """The vector of a compiled linear form."""
        values = np.zeros(len(self.field))
        fem.assemble_vector(values, form)
        return self.add_ranks(values)

    def on_faces(self, a, dimension, faces):
        """For some faces of cells, which of the cell's nodes of field a are on each."""
        ends = nodes_of(self.domain.d, self.degrees[a])
        return np.array([np.isin(ends, face).all(axis=1) for face in faces_of(self.domain.d, dimension)])[faces]

    def on(self, a, dimension, labels):
        """True for the unknowns of field a on the simplices with these labels."""
        cells, faces = self.domain.faces(dimension, labels)
        marks = np.zeros(len(self.field))
        marks[self.of_cells[a][cells][self.on_faces(a, dimension, faces)]] = 1
        return self.add_ranks(marks) > 0

    def assigner(self, a, value, dimension, labels):
        """Gives a function that writes the present values of an expression into an array, on these labels."""
        cells, faces = self.domain.faces(dimension, labels)
        chosen = self.on_faces(a, dimension, faces)
        dofs = self.of_cells[a][cells][chosen]
        nodal = NodalValues(self.domain, value, self.degrees[a])

        def summed(entries):
            values = np.zeros(len(self.field))
            values[dofs] = entries
            return self.add_ranks(values)

        ranks = summed(1)

        def assign(array):
            np.divide(summed(nodal(cells)[chosen]), ranks, out=array, where=ranks > 0)

        return assign

    def extents(self, values):
        """The least and the greatest value of each field."""
        parts = [values[self.field == a] for a in range(len(self.degrees))]
        own = [[np.max(sign * part, initial=-np.inf) for part in parts] for sign in (-1, 1)]
        return np.max(comm.allgather(own), axis=0) * [[-1], [1]]


class Dirichlet:
    """Field number `field` equals `value` at the nodes of these labels. They are those of facets by default."""

    def __init__(self, value, labels, field=0, dimension=None):
        self.value, self.labels, self.field, self.dimension = value, labels, field, dimension
