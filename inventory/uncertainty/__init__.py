"""The ranges on an inventory's inputs, and picking the input that one is for."""
