# ---- Periodic conditions ----

# Nodes match within this share of the mesh's size.
MATCH = 1e-6


class Periodic:
    """Field number `field` has the same values on the labels `first` and `second`. `shift` leads from one to the other."""

    def __init__(self, first, second, shift, field=0, dimension=None):
        self.sides, self.labels = (first, second), first + second
        self.shift, self.field, self.dimension = np.array(shift), field, dimension


def partners_of(places, others, tolerance):
    """For each place, the number of the nearest of the others, or −1 if none is within the tolerance."""
    # Along a slanting line few nodes fall together, so sorting leaves only a few to compare.
    direction = np.sqrt([2, 3, 5])[: places.shape[1]] / math.sqrt(10)
    order = np.argsort(others @ direction)
    lows, highs = (np.searchsorted((others @ direction)[order], places @ direction + s * tolerance) for s in (-1, 1))
    partners = np.full(len(places), -1)
    for k, (place, low, high) in enumerate(zip(places, lows, highs)):
        distances = np.linalg.norm(others[order[low:high]] - place, axis=1)
        if distances.min(initial=np.inf) <= tolerance:
            partners[k] = order[low + distances.argmin()]
    return partners


class Ties:
    """Unknowns that are one and the same. The matrix `copy` gives each follower the value of its leader.

    Partners may be on different ranks, so every rank hears of all the nodes of the periodic sides, and of no others.
    """

    def __init__(self, unknowns, conditions, held, outside):
        self.unknowns = unknowns
        self.follows = np.zeros(unknowns.owned, dtype=bool)
        self.copy = None
        if not conditions:
            return
        start = unknowns.vector.getOwnershipRange()[0]
        self.numbers = own = np.arange(start, start + unknowns.owned, dtype=PETSc.IntType)
        leaders = own.copy()
        for number, leader in self.leaders_of(conditions, held, outside).items():
            if start <= number < start + unknowns.owned:
                leaders[number - start] = leader
        self.follows = leaders != own
        # A follower keeps a 0 on the diagonal, which leaves a place there in the folded matrix.
        pairs = np.sort([own, leaders], axis=0).T
        kept = np.column_stack([np.ones(len(own), dtype=bool), self.follows])
        starts = np.append(0, np.cumsum(kept.sum(axis=1))).astype(PETSc.IntType)
        entries = (starts, pairs[kept], (pairs == leaders[:, None])[kept].astype(float))
        size, block = (unknowns.owned, PETSc.DETERMINE), unknowns.vector.getBlockSize()
        self.copy = PETSc.Mat().createAIJ((size, size), bsize=block, nnz=(2, 1), comm=comm)
        self.copy.setValuesCSR(*entries)
        self.copy.assemble()

    def gathered(self, condition, labels, held, outside):
        """The numbers and the places of a side's unknowns on all ranks, and whether each has a Dirichlet value."""
        unknowns = self.unknowns
        where = (condition.dimension, labels)
        places = np.zeros((unknowns.domain.dim, len(held)))
        for values, coordinate in zip(places, ufl.SpatialCoordinate(unknowns.domain.mesh)):
            unknowns.assigner(condition.field, coordinate, *where)(values)
        on = np.flatnonzero((unknowns.on(condition.field, *where) & ~outside)[: unknowns.owned])
        return [np.concatenate(comm.allgather(part)) for part in (self.numbers[on], places.T[on], held[on])]

    def leaders_of(self, conditions, held, outside):
        """Follows chains of partners, as at a corner. An unknown with a Dirichlet value keeps it, and leads the others."""
        tolerance = MATCH * math.hypot(*(greatest(axis) + greatest(-axis) for axis in self.unknowns.domain.geometry()[0].T))
        parents, fixed = {}, set()

        def root(number):
            while parents.setdefault(number, number) != number:
                number = parents[number]
            return number

        for condition in conditions:
            first, second = (self.gathered(condition, labels, held, outside) for labels in condition.sides)
            partners = partners_of(first[1] + condition.shift, second[1], tolerance)
            if (partners < 0).any() and not anywhere(outside):
                raise Failure(f"The periodic node at {first[1][partners.argmin()]} has no partner.")
            fixed.update(first[0][first[2]].tolist(), second[0][second[2]].tolist())
            for i, j in zip(first[0][partners >= 0].tolist(), second[0][partners[partners >= 0]].tolist()):
                parents[root(j)] = root(i)
        chosen = {root(number): number for number in sorted(fixed)}
        return {number: chosen.get(root(number), root(number)) for number in list(parents) if number not in fixed}

    def applied(self, method, owned):
        if self.copy is None:
            return owned
        x, y = self.copy.createVecs()
        x.array[:] = owned
        getattr(self.copy, method)(x, y)
        return y.array_r.copy()

    def fold(self, load):
        """Adds what a rank's own followers have to their leaders."""
        return self.applied("multTranspose", load)

    def unfold(self, values):
        """All a rank's values from its own, with each follower given its leader's."""
        return self.unknowns.spread(self.applied("mult", values[: self.unknowns.owned]))

    def fold_matrix(self, matrix):
        """Adds each follower's row and column to its leader's, and leaves them 0."""
        return matrix if self.copy is None else matrix.ptap(self.copy)
