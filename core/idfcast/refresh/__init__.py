"""From upstream sources to a published dataset, in steps that can be repeated and resumed. See `steps`."""
