# ---- Outputs ----

# A point may be this share of a cell's width outside the mesh, since straight cells cut off a curved boundary.
OUTSIDE = 0.25
# A maximum is sought on a lattice with this many intervals along an edge, by dimension, in this many cells of a rank.
LATTICE, CANDIDATES = {0: 1, 1: 512, 2: 48, 3: 16}, 500


def integral(form):
    """Each rank integrates over its own cells. UFL drops an integrand that it knows to be 0."""
    if form.empty() or all(isinstance(term.integrand(), ufl.classes.Zero) for term in form.integrals()):
        return 0.0
    return comm.allreduce(float(fem.assemble_scalar(fem.form(form))))


def map_of(nodes, weights):
    """The place with these barycentric coordinates in each cell, and its derivatives by all but the first of them."""
    d = weights.shape[1] - 1
    x = np.einsum("ci,cip->cp", weights, nodes[:, : d + 1])
    slopes = nodes[:, : d + 1].copy()
    for k, (i, j) in enumerate(faces_of(d, 1) if nodes.shape[1] > d + 1 else [], d + 1):
        bulge = 4 * nodes[:, k] - 2 * (nodes[:, i] + nodes[:, j])
        x += (weights[:, i] * weights[:, j])[:, None] * bulge
        slopes[:, i] += weights[:, [j]] * bulge
        slopes[:, j] += weights[:, [i]] * bulge
    return x, (slopes[:, 1:] - slopes[:, :1]).transpose(0, 2, 1)


class Point:
    """Called with an expression, it gives the mean of its values in the cells that hold the point."""

    def __init__(self, domain, *coordinates, regions=None):
        self.domain = domain
        point = np.array([number(x) for x in coordinates])
        x, nodes = domain.geometry()
        cells = domain.faces(domain.d, regions)[0]
        cells = cells[cells < domain.owned]
        first = x[nodes[cells, 0]]
        widths = np.max([np.linalg.norm(x[nodes[cells, i]] - first, axis=1) for i in range(1, domain.d + 1)], axis=0)
        near = np.linalg.norm(first - point, axis=1) < 2 * widths
        cells, widths = cells[near], widths[near]
        weights, distances = self.nearest_places(x[nodes[cells]] - point)
        least = -greatest(-distances)
        holds = (distances <= least + 1e-9 * widths) & (distances < OUTSIDE * widths)
        if not anywhere(holds):
            raise Failure(f"The point {tuple(point.tolist())} is outside the mesh, or the regions that have values.")
        self.cells = cells[holds]
        # All ranks compile together, so each needs the places of all.
        shares = comm.allgather(weights[holds].round(14) + 0)
        self.places = np.concatenate(shares)
        self.own = sum(len(share) for share in shares[: comm.rank]) + np.arange(len(self.cells))

    def nearest_places(self, nodes):
        """The barycentric coordinates of each cell's place nearest to 0, and its distance: the best of every face's."""
        d = self.domain.d
        best, least = np.zeros((len(nodes), d + 1)), np.full(len(nodes), np.inf)
        for face in (face for k in range(d + 1) for face in faces_of(d, k)):
            weights = np.zeros_like(best)
            weights[:, face] = 1 / len(face)
            directions = np.eye(d + 1)[face[1:]] - np.eye(d + 1)[face[0]]
            for _ in range(12 if len(face) > 1 and len(nodes) else 0):
                x, slopes = map_of(nodes, weights)
                steps = np.linalg.pinv(slopes @ directions[:, 1:].T) @ x[:, :, None]
                weights = np.clip(weights - steps[:, :, 0] @ directions, -2, 3)
            distances = np.linalg.norm(map_of(nodes, weights)[0], axis=1)
            better = (weights >= 0).all(axis=1) & (np.abs(weights.sum(axis=1) - 1) < 1e-9) & (distances < least)
            best[better], least[better] = weights[better], distances[better]
        return best, least

    def __call__(self, expression):
        values = self.domain.sampler(expression, self.places)(self.cells)
        return total(values[np.arange(len(self.cells)), self.own]) / len(self.places)


def maximum(domain, expression, labels=None, dimension=None, regions=None):
    """The greatest value on some labels: at the nodes, and then on a fine lattice in the cells that did best there."""
    d = domain.d
    k = d if dimension is None else dimension
    cells, faces = domain.faces(k, labels)
    if regions is not None:
        inside = np.isin(domain.regions[cells], regions)
        cells, faces = cells[inside], faces[inside]
    for n in (2, LATTICE[k]):
        lattice = (inner_points(k, n + k + 1) - 1) / n
        points = np.concatenate([lattice @ np.eye(d + 1)[face] for face in faces_of(d, k)])
        values = domain.sampler(expression, points)(cells).reshape(len(cells), len(faces_of(d, k)), len(lattice))
        peaks = np.fmax.reduce(values[np.arange(len(cells)), faces], axis=1)
        best = np.argsort(-peaks)[:CANDIDATES]
        cells, faces = cells[best], faces[best]
    return greatest(peaks)


def minimum(domain, expression, *where, **more):
    return -maximum(domain, -expression, *where, **more)
