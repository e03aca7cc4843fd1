"""Times DOLFINx with hypre on -div(grad u) = 1 in the unit box. Arguments: tolerance, PETSc's options, cells a side."""

import json
import sys
import time

import numpy as np
import ufl
from dolfinx import fem, mesh
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

tolerance = float(sys.argv[1])
PETSc.Options().insertString(sys.argv[2])


def solve(cells):
    d = len(cells)
    box = (mesh.create_unit_square if d == 2 else mesh.create_unit_cube)(MPI.COMM_SELF, *cells)
    space = (fem.functionspace if hasattr(fem, "functionspace") else fem.FunctionSpace)(box, ("Lagrange", 1))
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    stiffness = fem.form(ufl.inner(ufl.grad(u), ufl.grad(v)) * ufl.dx)
    load = fem.form(v * ufl.dx)
    walls = fem.locate_dofs_geometrical(space, lambda x: np.any(np.abs(x[:d] - 0.5) > 0.5 - 1e-9, axis=0))
    held = [fem.dirichletbc(0.0, walls, space)]

    # The mesh, the numbering, the compiled forms and the list of held unknowns come free.
    began = time.perf_counter()
    matrix = petsc.assemble_matrix(stiffness, bcs=held)
    matrix.assemble()
    rhs = petsc.assemble_vector(load)
    petsc.set_bc(rhs, held)
    solver = PETSc.KSP().create(box.comm)
    solver.setOperators(matrix)
    solver.setType("cg")
    solver.getPC().setType("hypre")
    solver.setTolerances(rtol=tolerance)
    solver.setFromOptions()
    solution = rhs.duplicate()
    solver.solve(rhs, solution)
    seconds = time.perf_counter() - began
    return {"seconds": seconds, "iterations": solver.getIterationNumber(), "largest": solution.max()[1]}


cells = [int(count) for count in sys.argv[3:]]
# A small solve first, which compiles the forms and loads every library.
solve([4] * len(cells))
print(json.dumps(solve(cells)))
