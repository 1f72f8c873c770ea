"""The chapters that are the same in every handbook: examples, other methods and checks."""
