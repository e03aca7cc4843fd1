# ---- Time ----

TR_GAIN, TR_WEIGHT = 1 - math.sqrt(0.5), math.sqrt(2) / 4
# The time between frames is halved at most this often. A step that short crosses a jump in the data.
MOST_HALVINGS = 24


class March:
    """Steps a problem in time. A state is (u, v, a): the solution, and its first and second derivatives.

    `orders` has each field's highest derivative in time. With no `scheme` named, a wave takes Newmark's average
    acceleration, which keeps its energy, and all else takes TR-BDF2, which damps what is stiff.
    """

    def __init__(self, problem, orders, scheme=None):
        self.problem = problem
        self.orders = np.array(orders)
        self.order = self.orders[problem.unknowns.field]
        self.scheme = scheme or ["backward-euler", "tr-bdf2", "newmark"][max(orders)]
        self.functions = [problem.solution, *problem.rates]
        self.state = self.read()
        self.before = None

    def read(self):
        arrays = [function.x.array.copy() for function in self.functions]
        return arrays + [np.zeros_like(arrays[0]) for _ in range(3 - len(arrays))]

    def write(self, instant, state):
        self.problem.domain.change(self.problem.domain.time, instant)
        for function, values in zip(self.functions, state):
            function.x.array[:] = values

    def stage(self, instant, gains, u_base, v_base, guess, **patience):
        """Solves the equations at an instant, with u = u_base + g v and v = v_base + g a for each field's gain g."""
        g = gains[self.problem.unknowns.field]
        wave = self.order == 2
        v = np.where(wave, v_base + g * guess[2], (guess[0] - u_base) / g)
        self.write(instant, [np.where(wave, u_base + g * v, guess[0]), v, guess[2]])
        for power, gain in enumerate(self.problem.gains, 1):
            gain.value = gains**-power
        self.problem.newton(**{"iterations": 20, "least_damping": 1 / 64, **patience})
        return self.read()

    def settle(self, now, length):
        """Finds the rates that the equations give to a state, from very short steps of backward Euler."""
        self.write(now, self.state)
        self.problem.solution.x.array[:] += self.problem.shortfall()
        u, v, a = self.read()
        constrained = min(self.orders) == 0
        h = length * (1e-4 if constrained else 1e-6)
        count = 1 + max(self.orders) if constrained else 1
        probe = [u, v, 0 * a]
        for k in range(1, count + 1):
            guess = [np.where(self.order == 0, u, probe[0]), probe[1], 0 * a]
            gains = np.full(len(self.orders), h)
            probe = self.stage(now + k * h, gains, probe[0], probe[1], guess, iterations=200, least_damping=1e-10)
        free = ~self.problem.held
        a = np.where(self.order == 2, probe[2], 0)
        v = np.where((self.order == 2) & free & (not constrained), v, probe[1] - count * h * a)
        v[(self.order == 0) & free] = 0
        self.state = [np.where(free & constrained, probe[0] - count * h * v, u), v, a]
        self.before = None

    def rules(self, h):
        """For each field, y₁ = y₀ + past (y₋₁ − y₀) + h (slope ẏ₀ + gain ẏ₁) as (past, slope, gain)."""
        backward, trapezoid = (0, 0, 1), (0, 0.5, 0.5)
        ratio = h / self.before[1] if self.before else 0
        bdf2 = (-(ratio**2) / (1 + 2 * ratio), 0, (1 + ratio) / (1 + 2 * ratio))
        by_order = {
            "backward-euler": [backward] * 3,
            "crank-nicolson": [backward, trapezoid, trapezoid],
            "bdf2": [bdf2] * 3,
            "newmark": [backward, bdf2, trapezoid],
        }
        return np.array(by_order[self.scheme], dtype=float)[self.orders].T

    def take(self, now, h):
        """The state after one step, and an estimate of that step's error."""
        u, v, a = self.state
        if self.scheme == "tr-bdf2":
            gains = np.full(len(self.orders), TR_GAIN * h)
            middle = self.stage(now + 2 * TR_GAIN * h, gains, u + TR_GAIN * h * v, v, self.state)
            new = self.stage(now + h, gains, u + TR_WEIGHT * h * (v + middle[1]), v, middle)
            return new, h * ((4 * TR_WEIGHT - 1) * v - middle[1] + 2 * TR_GAIN * new[1]) / 3
        rules = self.rules(h)
        past, slope, gain = rules[:, self.problem.unknowns.field]
        old = self.before[0] if self.before else self.state
        bases = (u + past * (old[0] - u) + h * slope * v, v + past * (old[1] - v) + h * slope * a)
        new = self.stage(now + h, rules[2] * h, *bases, self.state)
        new[2] = np.where(self.order == 2, new[2], (new[1] - v) / h)
        miss = new[0] - u - h * v
        return new, np.where(gain == 1, miss / 2, (miss - h * h * a / 2) / 3)

    def keep(self, state, h):
        self.before, self.state = (self.state, h), state

    def equal_steps(self, start, end, steps, frames=100):
        """Yields the time of each frame, with the solution and its rates in place."""
        steps, frames, h = round(steps), min(round(frames), round(steps)), (end - start) / round(steps)
        shown = {math.floor(frame * steps / frames + 0.5) for frame in range(frames + 1)}
        self.settle(start, h)
        for k in range(steps + 1):
            if k > 0:
                self.keep(self.take(start + (k - 1) * h, h)[0], h)
            if k in shown:
                self.write(end if k == steps else start + k * h, self.state)
                yield float(self.problem.domain.time.value)
        self.report(steps)

    def chosen_steps(self, start, end, tolerance=1e-4, frames=100):
        """The same with steps that are halved and doubled to keep the error within a share of each field's range."""
        unknowns, frames = self.problem.unknowns, round(frames)
        spacing = (end - start) / frames
        # The errors of many steps add up. Backward Euler would need too many to allow for that.
        allowed = tolerance * (1 if self.scheme == "backward-euler" else 0.02)
        judged = ~self.problem.held & (self.order > 0)
        self.settle(start, spacing)
        seen = unknowns.extents(self.state[0])
        self.write(start, self.state)
        yield start
        share, steps = 1 / 16, 0
        for frame in range(frames):
            done = 0.0
            while done < 1:
                now, h = start + (frame + done) * spacing, share * spacing
                shortest = share <= 2**-MOST_HALVINGS
                try:
                    state, error = self.take(now, h)
                    low, high = unknowns.extents(state[0])
                    extents = np.array([np.minimum(low, seen[0]), np.maximum(high, seen[1])])
                    ranges = np.maximum(extents[1] - extents[0], 1e-7 * np.abs(extents).max(axis=0))
                    ranges = np.maximum(ranges, FAINT * greatest(ranges[self.orders > 0]) or 1)
                    excess = greatest(np.abs(error / ranges[unknowns.field])[judged]) / allowed
                except Stalled as stalled:
                    if shortest:
                        raise Failure(f"At t = {now:.6g} the solution may blow up. {stalled}") from None
                    excess = np.inf
                if excess > 1 and not shortest:
                    share /= 2
                    continue
                self.keep(state, h)
                seen, done, steps = extents, done + share, steps + 1
                if excess > 1:
                    self.settle(now + h, spacing)
                elif excess < 0.1 and share < 1 and done % (2 * share) == 0:
                    share *= 2
            self.write(end if frame + 1 == frames else start + (frame + 1) * spacing, self.state)
            yield float(self.problem.domain.time.value)
        self.report(steps)

    def report(self, steps):
        say(f"Took {steps} steps of {self.scheme} for {self.problem.count:,} unknowns, by {self.problem.solver.name}")
