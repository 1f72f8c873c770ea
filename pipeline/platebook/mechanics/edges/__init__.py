"""The edge stiffness of a panel: the published slope-deflection coefficients."""
