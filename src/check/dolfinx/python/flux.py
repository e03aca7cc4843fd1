# ---- Fluxes ----


def flux(problem, labels, field=0, dimension=None, robin=None):
    """What enters through some labels: the reactions at their Dirichlet nodes, less their share of the `robin` terms.

    That is far more accurate than integrating the gradient, and all the fluxes balance the sources exactly.
    """
    domain, unknowns = problem.domain, problem.unknowns
    k = domain.d - 1 if dimension is None else dimension
    now = float(domain.time.value)
    domain.change(domain.time, problem.instant)
    own = (unknowns.field == field) & ~problem.outside
    # Cut open, a periodic side is held by its partner.
    conditions = [condition for condition in [*problem.conditions, *problem.periodic] if condition.field == field]
    held = {label for condition in conditions if condition.dimension == k for label in condition.labels}
    chosen, others = sorted(held & set(labels)), sorted(held - set(labels))
    nodes = own & unknowns.on(field, k, chosen)
    # A point on a held side carries nothing of its own.
    for condition in conditions:
        if condition.dimension > k:
            nodes &= ~unknowns.on(field, condition.dimension, condition.labels)
    amounts = problem.imbalance()
    shared = nodes & unknowns.on(field, k, others)
    if anywhere(shared):
        # Where two labels meet, each gets what the cells beside it say, and the rest is divided by their measures.
        ours, theirs = (conormal(problem, part) if k == domain.d - 1 else 0 for part in (chosen, others))
        near, far = (measures_at_nodes(unknowns, field, k, part) for part in (chosen, others))
        amounts = np.where(shared, ours + (amounts - ours - theirs) * near / np.where(shared, near + far, 1), amounts)
    amounts = np.where(nodes, amounts, 0)
    terms = [term for term in robin.integrals() if term.subdomain_id() in labels] if robin is not None else []
    if terms:
        amounts -= own * unknowns.assemble(fem.form(ufl.Form(terms)))
    domain.change(domain.time, now)
    return total(amounts[: unknowns.owned])


def uses_place(expression):
    return bool(ufl.algorithms.extract_type(expression, ufl.SpatialCoordinate))


def conormal(problem, labels):
    """∫ (conormal derivative) v over some facets: the cells' integrand with v n in place of ∇v, and 0 in place of v."""
    domain, v = problem.domain, problem.test
    n = ufl.FacetNormal(domain.mesh)
    swap = {ufl.grad(v): ufl.outer(v, n) if v.ufl_shape else v * n, v: ufl.zero(*v.ufl_shape)}
    integrand = 0
    for term in problem.residual.integrals_by_type("cell"):
        share = 1 if term.subdomain_id() == "everywhere" else domain.inside([term.subdomain_id()])
        integrand += share * ufl.replace(ufl.algorithms.expand_derivatives(term.integrand()), swap)
    if isinstance(integrand, ufl.classes.Zero):
        return 0
    _, ds, dS = domain.measures(2 * max(problem.unknowns.degrees))
    if domain.d > 1 and max(problem.unknowns.degrees) == 1 and not uses_place(integrand):
        # As in vfem, a hat function takes the value at its own node, unless a formula might jump there.
        weights = [1 / math.factorial(domain.d)] * domain.d
        corners = np.eye(domain.d)[:, 1:].tolist()
        rule = {"quadrature_rule": "custom", "quadrature_points": corners, "quadrature_weights": weights}
        ds, dS = ds(metadata=rule), dS(metadata=rule)
    form = integrand * ds(tuple(labels))
    cells_at = np.diff(domain.mesh.topology.connectivity(domain.d - 1, domain.d).offsets)
    if anywhere(cells_at[domain.facets(*domain.faces(domain.d - 1, labels))] > 1):
        form += (integrand("+") + integrand("-")) * dS(tuple(labels))
    return problem.unknowns.assemble(fem.form(form))


def measures_at_nodes(unknowns, field, k, labels):
    """For each unknown, the sum of the measures of the labelled k-simplices at its node."""
    domain = unknowns.domain
    cells, faces = domain.faces(k, labels)
    cells, faces = cells[cells < domain.owned], faces[cells < domain.owned]
    x, nodes = domain.geometry()
    corners = x[nodes[cells[:, None], np.array(faces_of(domain.d, k))[faces]]]
    edges = corners[:, 1:] - corners[:, :1]
    sizes = np.sqrt(np.linalg.det(edges @ edges.transpose(0, 2, 1)))
    sums = np.zeros(len(unknowns.field))
    np.add.at(sums, unknowns.of_cells[field][cells], sizes[:, None] * unknowns.on_faces(field, k, faces))
    return unknowns.add_ranks(sums)
