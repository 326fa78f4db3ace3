"""Starting next year's inventory from this one, and showing last year's quantities beside the new ones."""
