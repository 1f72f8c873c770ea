"""A thin plate of any outline, by finite elements. It shows what the simplified method is worth."""
