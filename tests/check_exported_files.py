#!/usr/bin/env python3
"""Open a saved run with NumPy and its snapshot with VTK, with no code of ours, and compare the two.

Usage: check_exported_files.py RUN.npz SNAPSHOT.vtk
"""
import json
import sys

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOLegacy import vtkPolyDataReader

run = np.load(sys.argv[1])
dimension = json.loads(run["header.json"])["settings"]["dimension"]
reader = vtkPolyDataReader()
reader.SetFileName(sys.argv[2])
reader.Update()
cloud = reader.GetOutput()
k = list(run["time"]).index(cloud.GetFieldData().GetArray("TimeValue").GetValue(0))

np.testing.assert_equal(cloud.GetNumberOfVerts(), len(run["mass"]))
np.testing.assert_array_equal(vtk_to_numpy(cloud.GetPoints().GetData())[:, :dimension], run["position"][k])
np.testing.assert_array_equal(vtk_to_numpy(cloud.GetPointData().GetArray("velocity"))[:, :dimension], run["velocity"][k])
np.testing.assert_array_equal(vtk_to_numpy(cloud.GetPointData().GetArray("density")), run["density"][k])
print(f"NumPy and VTK read the same {len(run['mass'])} particles.")
