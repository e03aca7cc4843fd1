# ---- Refinement ----
# DOLFINx's own `refine` keeps neither curved cells nor the labels of edges and points, so the cells are cut here.
# A corner's set is written as bits: 0b101 is the edge from corner 0 to corner 2.

SHAPES = {1: "interval", 2: "triangle", 3: "tetrahedron"}

# Freudenthal's subdivision, under which cells never degenerate. "12" is the middle of the edge from corner 1 to 2.
CHILDREN = {
    1: ["00 01", "01 11"],
    2: ["00 01 02", "01 11 12", "02 12 22", "01 02 12"],
    3: ["00 01 02 03", "01 11 12 13", "02 12 22 23", "03 13 23 33"]
    + ["01 02 03 13", "01 02 12 13", "02 03 13 23", "02 12 13 23"],
}


def faces_of(d, k):
    """The corners of a cell's faces of dimension k, in the order of DOLFINx."""
    return [list(face) for face in basix.topology(getattr(basix.CellType, SHAPES[d]))[k]]


def nodes_of(d, degree):
    """The two corners between which each node of a Lagrange element lies."""
    return np.array([[corner, corner] for corner in range(d + 1)] + (faces_of(d, 1) if degree == 2 else []))


def bits_of(corners):
    return sum(1 << corner for corner in corners)


def inner_points(k, n):
    """The whole barycentric coordinates, adding up to n, of the lattice points strictly inside a k-simplex."""
    cuts = np.array(list(itertools.combinations(range(1, n), k)), dtype=np.int64).reshape(math.comb(n - 1, k), k)
    return np.diff(cuts, axis=1, prepend=0, append=n)


def keys_of(lattice, n):
    """Numbers that rise along `inner_points`."""
    return lattice @ (n + 1) ** np.arange(lattice.shape[1] - 1, -1, -1)


def own_share(count):
    return np.arange(count * comm.rank // comm.size, count * (comm.rank + 1) // comm.size)


class Subdivision:
    """The file's mesh with every edge halved `levels` times. Each rank builds its own share of the cells and nodes.

    Fine cell i is child i % len(children) of coarse cell i // len(children). The fine nodes are numbered by the coarse
    vertex, edge, face or cell that they lie inside, so the ranks agree on them without a message.
    """

    def __init__(self, file, levels):
        self.points = file["points"]
        self.d = d = int(file["d"])
        self.degree = int(file["degree"])
        self.cells = np.sort(file[f"simplices{d}"].astype(np.int64), axis=1)
        self.bulges = file["bulges"]
        self.bulging = np.sort(file["edges"].astype(np.int64), axis=1) @ [len(self.points), 1]
        self.n = 2**levels * self.degree
        if len(self.cells) * 2 ** (d * levels) >= 2**31 * comm.size:
            raise Failure(f"--refine {levels} would give a rank more cells than DOLFINx can number.")
        pairs = np.array([[[int(end) for end in pair] for pair in child.split()] for child in CHILDREN[d]])
        self.children = np.eye(d + 1, dtype=np.int32)[None]
        for _ in range(levels):
            self.children = self.children[:, pairs].sum(axis=3, dtype=np.int32).reshape(-1, d + 1, d + 1)

    def build(self):
        """This rank's cells, as numbers of nodes, and the places of its nodes."""
        d, n = self.d, self.n
        parents, children = np.divmod(own_share(len(self.cells) * len(self.children)), len(self.children))
        lattice = self.children[:, nodes_of(d, self.degree)].sum(axis=2) * self.degree // 2
        bits = (lattice > 0) @ (1 << np.arange(d + 1))
        first = np.zeros((len(self.cells), 2 ** (d + 1)), dtype=np.int64)
        within = np.zeros_like(bits)
        groups = []
        count = 0
        for k in range(min(d + 1, n)):
            inner, faces = inner_points(k, n), faces_of(d, k)
            distinct, numbers = np.unique(self.cells[:, faces].reshape(-1, k + 1), axis=0, return_inverse=True)
            for j, face in enumerate(faces):
                first[:, bits_of(face)] = count + len(inner) * numbers.reshape(-1, len(faces))[:, j]
                here = bits == bits_of(face)
                within[here] = np.searchsorted(keys_of(inner, n), keys_of(lattice[here][:, face], n))
            groups.append((count, distinct, inner))
            count += len(distinct) * len(inner)
        own = own_share(count)
        places = []
        for start, distinct, inner in groups:
            face, point = np.divmod(own[(own >= start) & (own < start + len(distinct) * len(inner))] - start, len(inner))
            places.append(self.place(distinct[face], inner[point] / n))
        return first[parents[:, None], bits[children]] + within[children], np.concatenate(places)

    def place(self, corners, weights):
        """x = Σ λi xi + Σ 4 λi λj bij, where bij leads from the middle of an edge to the curve that it follows."""
        x = sum(weights[:, [i]] * self.points[corners[:, i]] for i in range(corners.shape[1]))
        order = np.argsort(self.bulging)
        for i, j in itertools.combinations(range(corners.shape[1]), 2) if len(order) else []:
            edges = corners[:, i] * len(self.points) + corners[:, j]
            found = order[np.searchsorted(self.bulging, edges, sorter=order) % len(order)]
            x += (4 * weights[:, i] * weights[:, j] * (self.bulging[found] == edges))[:, None] * self.bulges[found]
        return x

    def labelled_faces(self, simplices, labels, numbers):
        """Among the fine cells with these numbers, the faces within labelled simplices: cell, its face, and label."""
        k = simplices.shape[1] - 1
        faces = faces_of(self.d, k)
        near = np.isin(self.cells, simplices)[:, faces].all(axis=2).nonzero()
        both = np.concatenate([np.sort(simplices, axis=1), self.cells[near[0][:, None], np.array(faces)[near[1]]]])
        same = np.unique(both, axis=0, return_inverse=True)[1].ravel()
        label_of = np.zeros(len(both), dtype=np.int32)
        label_of[same[: len(labels)]] = labels
        table = np.zeros((len(self.cells), 2 ** (self.d + 1)), dtype=np.int32)
        table[near[0], np.array([bits_of(face) for face in faces])[near[1]]] = label_of[same[len(labels) :]]
        parents, children = np.divmod(numbers, len(self.children))
        cells = np.flatnonzero(table.any(axis=1)[parents])
        bits = (self.children[:, faces] > 0).any(axis=2) @ (1 << np.arange(self.d + 1))
        found = table[parents[cells, None], bits[children[cells]]]
        rows, face = found.nonzero()
        return cells[rows], face, found[rows, face]
