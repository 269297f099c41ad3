"""API Gateway's part, played on a laptop."""
