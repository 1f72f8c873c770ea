"""The loads for which the calculators store a wall's whole field."""

from platebook.structure.named_loads import Fill, TopLine

DEPTHS = (0.02, 0.05, 0.1, 0.16, 0.23, 0.31, 0.4, 0.5, 0.6, 0.7, 0.8, 0.88, 0.95, 1.0)
"""Of the fills, as fractions of the height."""

SHAPES = ("uniform", "triangular")
LOADS = (*(Fill(shape, depth) for shape in SHAPES for depth in DEPTHS), TopLine())
