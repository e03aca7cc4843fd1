"""What a script written by vfem needs beside DOLFINx. This file is the same for every problem.

In order: the differences between versions, the mesh, values at nodes, periodic sides, Newton's method, time, modes,
outputs and files.
"""

import argparse
import itertools
import json
import logging
import math
import sys
import time
from pathlib import Path

from mpi4py import MPI
from petsc4py import PETSc

import basix
import dolfinx
import dolfinx.fem.petsc
import dolfinx.io
import numpy as np
import ufl
from dolfinx import fem

# ---- All that differs between DOLFINx 0.5, which Debian 12 has, and 0.9 or later ----

VERSION = tuple(int(number) for number in dolfinx.__version__.split(".")[:2])

if VERSION < (0, 6):
    functionspace, mixed_element, atan2 = fem.FunctionSpace, ufl.MixedElement, ufl.atan_2
    petsc_vector = lambda function: function.vector
    cell_dofs = lambda space, count: space.dofmap.list.array.reshape(-1, count)
    cell_nodes = lambda geometry, count: geometry.dofmap.array.reshape(-1, count)
    evaluate = lambda expression, mesh, cells: expression.eval(cells)

    def lagrange(shape, dim, degree, count=None):
        cell = ufl.Cell(shape, geometric_dimension=dim)
        return ufl.VectorElement("P", cell, degree, dim=count) if count else ufl.FiniteElement("P", cell, degree)
elif VERSION >= (0, 9):
    import basix.ufl

    functionspace, mixed_element, atan2 = fem.functionspace, basix.ufl.mixed_element, ufl.atan2
    petsc_vector = lambda function: function.x.petsc_vec
    cell_dofs = lambda space, count: space.dofmap.list
    cell_nodes = lambda geometry, count: geometry.dofmaps[0] if hasattr(geometry, "dofmaps") else geometry.dofmap
    evaluate = lambda expression, mesh, cells: expression.eval(mesh, cells)

    def lagrange(shape, dim, degree, count=None):
        return basix.ufl.element("Lagrange", shape, degree, shape=(count,) if count else None)
else:
    sys.exit(f"This script needs DOLFINx 0.5, or 0.9 or later, and this is {dolfinx.__version__}.")


def create_mesh(cells, points, element):
    """Each rank gets a layer of its neighbours' cells too, which integrals over interfaces need."""
    ghosts = dolfinx.mesh.GhostMode.shared_facet
    options = {"ghost_mode": ghosts}
    if (0, 9) <= VERSION and hasattr(dolfinx.mesh, "create_cell_partitioner"):
        cells_at_a_facet = [2] if VERSION >= (0, 11) else []
        options = {"partitioner": dolfinx.mesh.create_cell_partitioner(ghosts, *cells_at_a_facet)}
    coordinates = {"domain" if VERSION < (0, 6) else "e": ufl.Mesh(element)}
    return dolfinx.mesh.create_mesh(comm, cells, x=points, **coordinates, **options)
