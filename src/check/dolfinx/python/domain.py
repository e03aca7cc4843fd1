# ---- The mesh with its labels ----


class Domain:
    """The mesh, refined and spread over the ranks. `d` is the dimension of its cells, and `dim` that of space."""

    def __init__(self, path, refine=0):
        file = np.load(path)
        subdivision = Subdivision(file, refine)
        self.d = d = subdivision.d
        self.dim = subdivision.points.shape[1]
        self.degree = subdivision.degree
        self.mesh = create_mesh(*subdivision.build(), lagrange(SHAPES[d], self.dim, self.degree, self.dim))
        topology = self.mesh.topology
        numbers = np.asarray(topology.original_cell_index)
        self.cells = np.arange(len(numbers), dtype=np.int32)
        self.owned = topology.index_map(d).size_local
        self.labelled = {
            k: subdivision.labelled_faces(file[f"simplices{k}"], file[f"labels{k}"], numbers) for k in range(d)
        }
        self.regions = file[f"labels{d}"][numbers // len(subdivision.children)]
        topology.create_connectivity(d - 1, d)
        topology.create_connectivity(d, d - 1)
        cells, faces, labels = self.labelled[d - 1]
        facets, once = np.unique(self.facets(cells, faces), return_index=True)
        self.cell_tags = dolfinx.mesh.meshtags(self.mesh, d, self.cells, self.regions)
        self.facet_tags = dolfinx.mesh.meshtags(self.mesh, d - 1, facets, labels[once])
        self.time = self.constant(0)
        self.followers = []
        self.region = None
        say(f"The mesh has {topology.index_map(d).size_global:,} cells, on {comm.size} rank{'s' * (comm.size > 1)}.")

    def constant(self, value):
        """A number that can change without the forms being compiled again."""
        return fem.Constant(self.mesh, np.array(value, dtype=np.float64))

    def change(self, constant, value):
        """Gives the time or a ramped parameter another value, and the interpolated data that use it too."""
        constant.value = value
        for constants, update in self.followers:
            if any(constant is other for other in constants):
                update()

    def measures(self, degree):
        """dx, ds and dS, for cells, boundary facets and inner facets, with a rule that is exact to this degree."""
        rule = {"quadrature_degree": degree}
        # Basix's default rules for tetrahedra have negative weights, or points on the faces, where data may jump.
        inside = {**rule, "quadrature_rule": "Xiao-Gimbutas"} if self.d == 3 else rule
        measure = lambda kind, tags, rule: ufl.Measure(kind, domain=self.mesh, subdomain_data=tags, metadata=rule)
        return measure("dx", self.cell_tags, inside), *(measure(kind, self.facet_tags, rule) for kind in ("ds", "dS"))

    def space(self, *degrees):
        """Lagrange elements, with a degree for each field."""
        element = lambda degree, count=None: lagrange(SHAPES[self.d], self.dim, degree, count)
        if len(set(degrees)) > 1:
            space = functionspace(self.mesh, mixed_element([element(degree) for degree in degrees]))
        else:
            space = functionspace(self.mesh, element(degrees[0], len(degrees) if len(degrees) > 1 else None))
        space.degrees = degrees
        return space

    def facets(self, cells, faces):
        return self.mesh.topology.connectivity(self.d, self.d - 1).array.reshape(-1, self.d + 1)[cells, faces]

    def faces(self, dimension, labels=None):
        """The simplices with these labels, or with any: a cell that holds each, and which of its faces it is."""
        whole = (self.cells, np.zeros_like(self.cells), self.regions)
        cells, faces, found = self.labelled.get(dimension, whole)
        chosen = slice(None) if labels is None else np.isin(found, labels)
        return cells[chosen], faces[chosen]

    def geometry(self):
        """The places of the mesh's nodes, and the nodes of each cell."""
        return self.mesh.geometry.x[:, : self.dim], cell_nodes(self.mesh.geometry, len(nodes_of(self.d, self.degree)))

    def inside(self, regions):
        """1 in these regions and 0 elsewhere."""
        if self.region is None:
            self.region = fem.Function(functionspace(self.mesh, ("DG", 0)))
            self.region.x.array[cell_dofs(self.region.function_space, 1)[:, 0]] = self.regions
        return sum(ufl.conditional(ufl.eq(self.region, label), 1.0, 0.0) for label in regions)

    def sides(self, expression, regions=None):
        """On an inner facet, the mean of what the cells on both sides say, or those of them that are in `regions`."""
        expression = self.formula(expression)
        if regions is None:
            return ufl.avg(expression)
        weight = self.inside(regions)
        return ufl.avg(weight * expression) / ufl.avg(weight)

    def formula(self, expression):
        """The same value as UFL that knows the mesh, which a plain number does not."""
        if ufl.domain.extract_domains(ufl.as_ufl(expression)):
            return expression
        return self.constant(number(expression))

    def sampler(self, expression, points):
        """Compiles an expression, and gives a function from cells to its values at these barycentric points of each."""
        expression = ufl.as_ufl(expression)
        if all(isinstance(leaf, CONSTANT) for leaf in ufl.corealg.traversal.traverse_unique_terminals(expression)):
            return lambda cells: np.full((len(cells), len(points)), number(expression))
        compiled = fem.Expression(expression, np.ascontiguousarray(points[:, 1:], dtype=np.float64))
        return lambda cells: evaluate(compiled, self.mesh, cells.astype(np.int32)).reshape(len(cells), len(points))

    def interpolated(self, datum):
        """A datum's linear interpolant, which vfem takes in its place by default with linear elements."""
        function = fem.Function(functionspace(self.mesh, ("DG", 1)))
        corners = NodalValues(self, datum, 1)

        def update():
            function.x.array[cell_dofs(function.function_space, self.d + 1)] = corners(self.cells)

        update()
        self.followers.append((constants_in(datum), update))
        return function


CONSTANT = (ufl.classes.ConstantValue, ufl.classes.MultiIndex, ufl.Constant)


def constants_in(expression):
    return list(ufl.algorithms.analysis.extract_constants(ufl.as_ufl(expression)))


def number(expression):
    """The value of a formula that does not vary in space."""
    values = {constant: float(constant.value) for constant in constants_in(expression)}
    return float(ufl.replace(ufl.as_ufl(expression), values)((0.0,)))
