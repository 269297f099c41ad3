"""The use cases: which data and which method answer a question."""
