"""Upstream data: where they are, whether they have changed, and what they hold."""
