"""Floors assembled from the published edge stiffness, for a file that sets `edge_points`."""
